//! How the output of `--each` names a requirement.

use crate::output::on_one_line;
use serde::Serialize;
use std::fmt;
use temporal_tableaux::{Location, Name};

/// Which requirement a verdict is about. It prints as `line 4: name`.
#[derive(Serialize)]
pub(super) struct Heading {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    line: usize,
}

impl Heading {
    pub(super) fn new(name: Option<&Name>, location: Option<&Location>) -> Self {
        Self {
            name: name.map(|name| name.as_str().into()),
            line: location.map_or(0, |location| location.line),
        }
    }
}

impl fmt::Display for Heading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}", self.line)?;
        if let Some(name) = &self.name {
            write!(f, ": {}", on_one_line(name))?;
        }
        Ok(())
    }
}
