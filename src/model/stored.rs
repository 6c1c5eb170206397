//! What the serde forms of all models share. `docs/json.md` describes those forms.
//!
//! Whatever a release has written must stay readable: add optional fields, or raise the format
//! and keep reading the old one. Each model is read through its public constructor, so a file can
//! make nothing that a caller could not.

use super::{Lasso, ModelError, Valuation};
use crate::syntax::Name;
use serde::de::{Error as _, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::collections::BTreeMap;
use std::fmt;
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

/// Implements `Serialize` and `Deserialize` for `$model` by way of `$stored`.
///
/// `$stored::of` makes the stored form of a model, and `$stored::read` validates a stored form and
/// makes the model.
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
        struct ByNameVisitor<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> Visitor<'de> for ByNameVisitor<T> {
            type Value = ByName<T>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("an object with names as keys")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<ByName<T>, A::Error> {
                let mut map = BTreeMap::new();
                while let Some((name, value)) = entries.next_entry::<Name, T>()? {
                    let earlier = map.insert(name.clone(), value);
                    if earlier.is_some() {
                        return Err(A::Error::custom(format!("the name {name} comes twice")));
                    }
                }
                Ok(ByName(map))
            }
        }

        deserializer.deserialize_map(ByNameVisitor(PhantomData))
    }
}

impl ByName<bool> {
    fn of(valuation: &Valuation) -> Self {
        let literals = valuation.iter().map(|(name, value)| (name.clone(), value));
        Self(literals.collect())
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

/// Implements `Serialize` for a struct whose `optional` fields are left out where their test says
/// so.
///
/// A format without field names, such as postcard, cannot tell that a field is missing. So fields
/// are left out only in human-readable formats.
macro_rules! serialize_sparsely {
    (
        impl$(<$parameter:ident: $bound:path>)? for $type:ty as $name:literal:
        $($field:ident),+;
        optional $($optional:ident if $test:path),+
    ) => {
        impl$(<$parameter: $bound>)? serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                use serde::ser::SerializeStruct;
                let may_skip = serializer.is_human_readable();
                let mut count = [$(stringify!($field)),+].len();
                $(
                    if !(may_skip && $test(&self.$optional)) {
                        count += 1;
                    }
                )+
                let mut fields = serializer.serialize_struct($name, count)?;
                $(fields.serialize_field(stringify!($field), &self.$field)?;)+
                $(
                    if may_skip && $test(&self.$optional) {
                        fields.skip_field(stringify!($optional))?;
                    } else {
                        fields.serialize_field(stringify!($optional), &self.$optional)?;
                    }
                )+
                fields.end()
            }
        }
    };
}
pub(crate) use serialize_sparsely;
