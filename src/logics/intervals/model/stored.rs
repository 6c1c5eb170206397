//! The serde form of [`Intervals`].

use super::Intervals;
use crate::model::stored::{Format, stored_as};
use crate::model::{ModelError, Valuation, require};
use crate::util::hash::Set;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredIntervals {
    format: Format,
    points: usize,
    /// Pairs that generate the order.
    before: Vec<(usize, usize)>,
    start: (usize, usize),
    valuations: Vec<Labelled>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Labelled {
    interval: (usize, usize),
    atoms: Valuation,
}

impl StoredIntervals {
    fn of(model: &Intervals) -> Self {
        let valuations = model
            .valuations()
            .map(|(interval, atoms)| Labelled {
                interval,
                atoms: atoms.clone(),
            })
            .collect();
        Self {
            format: Format,
            points: model.points(),
            before: model.steps().collect(),
            start: model.start(),
            valuations,
        }
    }

    fn read(self) -> Result<Intervals, ModelError> {
        let mut model = Intervals::new(self.points, self.before, self.start)?;
        let mut seen = Set::default();
        for Labelled { interval, atoms } in self.valuations {
            let (a, b) = interval;
            let is_new = seen.insert(interval);
            require!(is_new, "the interval [{a}, {b}] comes twice");
            model.set(interval, atoms)?;
        }
        Ok(model)
    }
}

stored_as!(Intervals, StoredIntervals);
