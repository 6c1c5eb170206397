//! The stored form of [`Quasimodel`].

use super::{Individual, Moment, Quasimodel};
use crate::model::stored::{ByName, Format, serialize_sparsely, stored_as};
use crate::model::{ModelError, Valuation};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredQuasimodel {
    format: Format,
    moments: Vec<StoredMoment>,
    loop_start: usize,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredMoment {
    #[serde(default)]
    propositions: Valuation,
    individuals: Vec<StoredIndividual>,
    #[serde(default)]
    relations: ByName<BTreeSet<Vec<usize>>>,
    #[serde(default)]
    objects: ByName<usize>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredIndividual {
    labels: Valuation,
    next: usize,
    #[serde(default)]
    detours: Vec<usize>,
}

serialize_sparsely!(impl for StoredIndividual as "StoredIndividual": labels, next; optional detours if Vec::is_empty);

impl StoredQuasimodel {
    fn of(model: &Quasimodel) -> Self {
        let individual = |Individual {
                              labels,
                              next,
                              detours,
                          }| StoredIndividual {
            labels,
            next,
            detours,
        };
        let moment = |Moment {
                          propositions,
                          individuals,
                          relations,
                          objects,
                      }| StoredMoment {
            propositions,
            individuals: individuals.into_iter().map(individual).collect(),
            relations: ByName(relations),
            objects: ByName(objects),
        };
        Self {
            format: Format,
            moments: model.moments().cloned().map(moment).collect(),
            loop_start: model.loop_start(),
        }
    }

    fn read(self) -> Result<Quasimodel, ModelError> {
        let individual = |StoredIndividual {
                              labels,
                              next,
                              detours,
                          }| Individual {
            labels,
            next,
            detours,
        };
        let moment = |StoredMoment {
                          propositions,
                          individuals,
                          relations,
                          objects,
                      }| Moment {
            propositions,
            individuals: individuals.into_iter().map(individual).collect(),
            relations: relations.0,
            objects: objects.0,
        };
        Quasimodel::new(
            self.moments.into_iter().map(moment).collect(),
            self.loop_start,
        )
    }
}

stored_as!(Quasimodel, StoredQuasimodel);
