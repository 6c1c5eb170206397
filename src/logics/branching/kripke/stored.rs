//! The stored form of [`Kripke`].

use super::Kripke;
use crate::model::stored::{Format, stored_as};
use crate::model::{ModelError, Valuation};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredKripke {
    format: Format,
    states: Vec<Valuation>,
    successors: Vec<Vec<usize>>,
}

impl StoredKripke {
    fn of(model: &Kripke) -> Self {
        Self {
            format: Format,
            states: model.states().to_vec(),
            successors: model.successors().to_vec(),
        }
    }

    fn read(self) -> Result<Kripke, ModelError> {
        Kripke::new(self.states, self.successors)
    }
}

stored_as!(Kripke, StoredKripke);
