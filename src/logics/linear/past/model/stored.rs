//! The stored form of [`Trace`].

use super::Trace;
use crate::model::stored::{Format, stored_as};
use crate::model::{ModelError, Valuation};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredTrace {
    format: Format,
    states: Vec<Valuation>,
}

impl StoredTrace {
    fn of(trace: &Trace) -> Self {
        Self {
            format: Format,
            states: trace.states().to_vec(),
        }
    }

    fn read(self) -> Result<Trace, ModelError> {
        Trace::new(self.states)
    }
}

stored_as!(Trace, StoredTrace);
