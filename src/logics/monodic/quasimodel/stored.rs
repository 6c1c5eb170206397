//! The stored form of [`Quasimodel`], for serde. Reading it back verifies the model.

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

serialize_sparsely!(
    impl for StoredIndividual as "StoredIndividual": labels, next;
    optional detours if Vec::is_empty
);

impl StoredQuasimodel {
    fn of(model: &Quasimodel) -> Self {
        Self {
            format: Format,
            moments: model.moments().map(StoredMoment::of).collect(),
            loop_start: model.loop_start(),
        }
    }

    fn read(self) -> Result<Quasimodel, ModelError> {
        let moments = self.moments.into_iter().map(StoredMoment::read).collect();
        Quasimodel::new(moments, self.loop_start)
    }
}

impl StoredMoment {
    fn of(moment: &Moment) -> Self {
        Self {
            propositions: moment.propositions.clone(),
            individuals: moment
                .individuals
                .iter()
                .map(StoredIndividual::of)
                .collect(),
            relations: ByName(moment.relations.clone()),
            objects: ByName(moment.objects.clone()),
        }
    }

    fn read(self) -> Moment {
        let individuals = self.individuals.into_iter().map(StoredIndividual::read);
        Moment {
            propositions: self.propositions,
            individuals: individuals.collect(),
            relations: self.relations.0,
            objects: self.objects.0,
        }
    }
}

impl StoredIndividual {
    fn of(individual: &Individual) -> Self {
        Self {
            labels: individual.labels.clone(),
            next: individual.next,
            detours: individual.detours.clone(),
        }
    }

    fn read(self) -> Individual {
        Individual {
            labels: self.labels,
            next: self.next,
            detours: self.detours,
        }
    }
}

stored_as!(Quasimodel, StoredQuasimodel);
