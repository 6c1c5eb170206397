//! Writing JSON to standard output, with the values of variables.

use crate::exit::Failure;
use crate::output::print;
use serde::{Serialize, Serializer};
use serde_json::json;
use serde_json::ser::Formatter;
use std::collections::BTreeMap;
use std::io::{self, Write};
use temporal_tableaux::{Name, Number, Value};

/// The `format` field of an analysis or a hierarchy.
pub(crate) const FORMAT: u32 = 1;

/// Prints `value` on one line.
pub(crate) fn print_json(value: &impl Serialize) -> Result<(), Failure> {
    print(|out| {
        let mut serializer = serde_json::Serializer::with_formatter(&mut *out, EscapingControls);
        value.serialize(&mut serializer)?;
        writeln!(out)
    })
}

/// Compact JSON that also escapes the control characters which JSON allows raw, U+007F to U+009F.
/// Some terminals obey those.
struct EscapingControls;

impl Formatter for EscapingControls {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        let mut written = 0;
        for (offset, c) in fragment.char_indices().filter(|(_, c)| c.is_control()) {
            write!(out, "{}\\u{:04x}", &fragment[written..offset], u32::from(c))?;
            written = offset + c.len_utf8();
        }
        out.write_all(&fragment.as_bytes()[written..])
    }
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
