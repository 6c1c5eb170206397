//! The tableau so far: all its branches at once, as the solver holds them.

use super::description::Description;
use super::labelled::Labelled;
use crate::dag::Id;
use crate::logics::intervals::operator::Interval;
use crate::logics::intervals::relations::Relations;
use crate::run::{Reservation, Run};
use crate::sat::Saturator;
use crate::util::hash::{Map, Set};
use crate::util::heap_size::HeapSize;
use std::sync::Arc;

/// With its half a dozen cases.
const BYTES_PER_DESCRIPTION: usize = 400;

pub(super) struct Tree {
    pub(super) labelled: Labelled,
    pub(super) saturator: Saturator,
    /// How many times a rule has been applied.
    pub(super) applications: usize,
    /// Each universal with the points at which it has been instantiated. For `C`, `D` and `T` that is one point, twice.
    pub(super) instantiated: Set<(Id, Interval)>,
    /// The existentials whose witness has been placed.
    pub(super) witnessed: Set<Id>,
    descriptions: Map<Relations, Arc<Description>>,
    reservation: Reservation,
}

impl Tree {
    pub(super) fn new(labelled: Labelled, run: &Run) -> Self {
        Self {
            labelled,
            saturator: Saturator::new(),
            applications: 0,
            instantiated: Set::default(),
            witnessed: Set::default(),
            descriptions: Map::default(),
            reservation: run.reservation(),
        }
    }

    /// Puts `consequence` on every branch that has `premise`, now and later.
    pub(super) fn conclude(&mut self, premise: Id, consequence: Id) {
        if consequence != Id::TRUE {
            self.applications += 1;
            self.labelled
                .consequences
                .entry(premise)
                .or_default()
                .push(consequence);
            self.saturator.add_part(premise, consequence);
        }
    }

    /// Closes every branch that has all of `comparisons`.
    pub(super) fn exclude_comparisons(&mut self, comparisons: &[Id]) {
        self.applications += 1;
        self.saturator
            .exclude(&comparisons.iter().copied().collect(), None);
    }

    /// The DAG and the saturator count themselves.
    pub(super) fn report_memory(&mut self) {
        let sets = self.instantiated.heap_bytes() + self.witnessed.heap_bytes();
        let descriptions = self.descriptions.len() * BYTES_PER_DESCRIPTION;
        self.reservation.set(
            sets + descriptions
                + 2 * size_of::<Id>() * self.applications
                + self.labelled.heap_bytes(),
        );
    }

    pub(super) fn description(&mut self, relations: Relations) -> Arc<Description> {
        let logic = self.labelled.logic;
        Arc::clone(
            self.descriptions
                .entry(relations)
                .or_insert_with(|| Arc::new(Description::of(relations, logic))),
        )
    }
}
