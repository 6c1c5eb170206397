//! What the stored forms of all models share. `docs/json.md` describes them.
//!
//! Whatever a release has written must stay readable: add optional fields, or raise the format
//! and keep reading the old one. Each model is read through its public constructor, so a file can
//! make nothing that a caller could not.

use super::{Lasso, ModelError, Valuation};
use crate::syntax::Name;
use serde::de::{Error as _, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::collections::BTreeMap;
use std::marker::PhantomData;

/// The version of the format, which every model and report carries.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Format;

const FORMAT: u64 = 1;

impl Serialize for Format {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u64(FORMAT)
    }
}

impl<'de> Deserialize<'de> for Format {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match u64::deserialize(deserializer)? {
            FORMAT => Ok(Self),
            other => Err(D::Error::custom(format!(
                "this release reads format {FORMAT}, not format {other}"
            ))),
        }
    }
}

impl Serialize for Name {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

impl<'de> Deserialize<'de> for Name {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer).map(Self::from)
    }
}

/// Gives `$model` serde's traits by way of `$stored`, which has `of` and `read`.
macro_rules! stored_as {
    ($model:ty, $stored:ty) => {
        impl serde::Serialize for $model {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                <$stored>::of(self).serialize(serializer)
            }
        }

        impl<'de> serde::Deserialize<'de> for $model {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                <$stored>::deserialize(deserializer)?
                    .read()
                    .map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(crate) use stored_as;

/// A map that refuses a name which comes twice.
#[derive(Serialize)]
pub(crate) struct ByName<T>(pub(crate) BTreeMap<Name, T>);

impl<T> Default for ByName<T> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for ByName<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Entries<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> Visitor<'de> for Entries<T> {
            type Value = ByName<T>;

            fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str("an object with names as keys")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<ByName<T>, A::Error> {
                let mut map = BTreeMap::new();
                while let Some((name, value)) = entries.next_entry::<Name, T>()? {
                    if map.insert(name.clone(), value).is_some() {
                        return Err(A::Error::custom(format!("the name {name} comes twice")));
                    }
                }
                Ok(ByName(map))
            }
        }

        deserializer.deserialize_map(Entries(PhantomData))
    }
}

impl ByName<bool> {
    fn of(valuation: &Valuation) -> Self {
        Self(
            valuation
                .iter()
                .map(|(name, value)| (name.clone(), value))
                .collect(),
        )
    }

    fn read(self) -> Result<Valuation, ModelError> {
        Ok(self.0.into_iter().collect())
    }
}

stored_as!(Valuation, ByName<bool>);

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredLasso {
    format: Format,
    states: Vec<Valuation>,
    loop_start: usize,
}

impl StoredLasso {
    fn of(lasso: &Lasso) -> Self {
        Self {
            format: Format,
            states: lasso.states().to_vec(),
            loop_start: lasso.loop_start(),
        }
    }

    fn read(self) -> Result<Lasso, ModelError> {
        Lasso::new(self.states, self.loop_start)
    }
}

stored_as!(Lasso, StoredLasso);

/// Implements `Serialize` for a struct whose `optional` fields are left out where their test says so.
///
/// A format without field names, such as postcard, cannot tell that one is missing. So they are left out
/// only in formats for people to read.
macro_rules! serialize_sparsely {
    (impl$(<$parameter:ident: $bound:path>)? for $type:ty as $name:literal: $($field:ident),+; optional $($optional:ident if $test:path),+) => {
        impl$(<$parameter: $bound>)? serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                use serde::ser::SerializeStruct;
                let may_skip = serializer.is_human_readable();
                let count = [$(stringify!($field)),+].len() $(+ usize::from(!(may_skip && $test(&self.$optional))))+;
                let mut fields = serializer.serialize_struct($name, count)?;
                $(fields.serialize_field(stringify!($field), &self.$field)?;)+
                $(match may_skip && $test(&self.$optional) {
                    true => fields.skip_field(stringify!($optional))?,
                    false => fields.serialize_field(stringify!($optional), &self.$optional)?,
                })+
                fields.end()
            }
        }
    };
}
pub(crate) use serialize_sparsely;
