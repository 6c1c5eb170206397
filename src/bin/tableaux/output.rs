//! What the command writes about one question.

use crate::source::Source;
use crate::{Failure, harmless, print};
use serde::{Serialize, Serializer};
use serde_json::json;
use std::collections::BTreeMap;
use std::fmt;
use temporal_tableaux::{Error, Location, Name, Number, Value};

/// Which requirement a verdict is about.
#[derive(Serialize)]
pub(crate) struct Heading {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    line: usize,
}

impl Heading {
    pub(crate) fn new(name: Option<&Name>, location: Option<&Location>) -> Self {
        Self {
            name: name.map(|name| name.as_str().into()),
            line: location.map_or(0, |location| location.line),
        }
    }

    /// The line for a requirement that cannot be read.
    pub(crate) fn print_refusal(&self, error: &Error, as_json: bool) -> Result<(), Failure> {
        #[derive(Serialize)]
        struct Refused<'a> {
            #[serde(flatten)]
            heading: &'a Heading,
            error: String,
        }
        match as_json {
            true => print_json(&Refused {
                heading: self,
                error: error.to_string(),
            }),
            false => print(&|out| writeln!(out, "error {self}")),
        }
    }
}

impl fmt::Display for Heading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}", self.line)?;
        self.name
            .as_ref()
            .map_or(Ok(()), |name| write!(f, ": {}", on_one_line(name)))
    }
}

pub(crate) fn on_one_line(text: &str) -> String {
    harmless(&text.replace('\n', " "))
}

/// A requirement as it stands in its text, on one line.
pub(crate) fn quotation(source: &Source, location: &Location) -> String {
    source.text[location.bytes.clone()]
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

/// A report, with what only the command adds to it.
#[derive(Serialize)]
pub(crate) struct Extended<'a, R> {
    #[serde(flatten)]
    pub(crate) heading: Option<&'a Heading>,
    #[serde(flatten)]
    pub(crate) report: &'a R,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) values: Vec<Values>,
}

pub(crate) fn print_json(value: &impl Serialize) -> Result<(), Failure> {
    print(&|out| {
        serde_json::to_writer(&mut *out, value)?;
        writeln!(out)
    })
}

/// The values of a state, as a JSON object.
pub(crate) struct Values(BTreeMap<Name, Value>);

impl Serialize for Values {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| match value {
            Value::Number(number) => (name, number_as_json(*number)),
            other => (name, json!(other.to_string())),
        }))
    }
}

pub(crate) fn values_as_json(states: Vec<BTreeMap<Name, Value>>) -> Vec<Values> {
    states.into_iter().map(Values).collect()
}

/// A number that JSON would round is written as a string.
fn number_as_json(number: Number) -> serde_json::Value {
    match number
        .as_integer()
        .and_then(|integer| i64::try_from(integer).ok())
    {
        Some(integer) => json!(integer),
        None if number.to_f64().to_string() == number.to_string() => json!(number.to_f64()),
        None => json!(number.to_string()),
    }
}
