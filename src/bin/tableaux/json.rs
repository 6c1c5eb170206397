//! Writing JSON to standard output, with the values of variables.

use crate::exit::Failure;
use crate::output::print;
use serde::{Serialize, Serializer};
use serde_json::json;
use std::collections::BTreeMap;
use std::io::Write;
use temporal_tableaux::{Name, Number, Value};

/// The `format` field of an analysis or a hierarchy.
pub(crate) const FORMAT: u32 = 1;

/// Prints `value` on one line.
pub(crate) fn print_json(value: &impl Serialize) -> Result<(), Failure> {
    print(|out| {
        serde_json::to_writer(&mut *out, value)?;
        writeln!(out)
    })
}

/// The values of the variables in one state, as a JSON object.
pub(crate) struct StateValues(pub(crate) BTreeMap<Name, Value>);

impl Serialize for StateValues {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| match value {
            Value::Number(number) => (name, number_as_json(*number)),
            other => (name, json!(other.to_string())),
        }))
    }
}

/// A number that JSON would round is written as a string.
fn number_as_json(number: Number) -> serde_json::Value {
    if let Some(integer) = number.as_integer()
        && let Ok(integer) = i64::try_from(integer)
    {
        json!(integer)
    } else if number.to_f64().to_string() == number.to_string() {
        json!(number.to_f64())
    } else {
        json!(number.to_string())
    }
}
