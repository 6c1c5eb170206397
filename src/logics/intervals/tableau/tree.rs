//! The tableau so far. The solver holds all its branches at once, so a rule that is applied on one
//! branch is applied on every branch that has its premise.

use super::encoding::RelationEncoding;
use super::labelled::LabelledFormulas;
use crate::dag::{FormulaSet, Id};
use crate::logics::intervals::operator::Interval;
use crate::logics::intervals::relations::Relations;
use crate::run::{Reservation, Run};
use crate::sat::Saturator;
use crate::util::hash::{Map, Set};
use crate::util::heap_size::HeapSize;
use std::sync::Arc;

/// An estimate of the memory of an encoding with half a dozen cases.
const BYTES_PER_ENCODING: usize = 400;
/// A consequence takes an element of a growing list, which may have as much again to spare.
const BYTES_PER_APPLICATION: usize = 2 * size_of::<Id>();

pub(super) struct Tree {
    pub(super) formulas: LabelledFormulas,
    pub(super) saturator: Saturator,
    /// How many times a rule has been applied.
    pub(super) applications: usize,
    /// Each labelled universal with each site at which it has been instantiated. For `C`, `D` and
    /// `T`, a site is one point, twice.
    pub(super) instantiated: Set<(Id, Interval)>,
    /// The labelled existentials that have their witness.
    pub(super) witnessed: Set<Id>,
    encodings: Map<Relations, Arc<RelationEncoding>>,
    reservation: Reservation,
}

impl Tree {
    pub(super) fn new(formulas: LabelledFormulas, run: &Run) -> Self {
        Self {
            formulas,
            saturator: Saturator::new(),
            applications: 0,
            instantiated: Set::default(),
            witnessed: Set::default(),
            encodings: Map::default(),
            reservation: run.reservation(),
        }
    }

    /// Puts `consequence` on every branch that has `premise`, now and later.
    pub(super) fn conclude(&mut self, premise: Id, consequence: Id) {
        if consequence == Id::TRUE {
            return;
        }
        self.applications += 1;
        let consequences = self.formulas.consequences.entry(premise).or_default();
        consequences.push(consequence);
        self.saturator.add_part(premise, consequence);
    }

    /// Closes every branch that has all of `comparisons`.
    pub(super) fn exclude_comparisons(&mut self, comparisons: &[Id]) {
        self.applications += 1;
        let comparisons: FormulaSet = comparisons.iter().copied().collect();
        self.saturator.exclude(&comparisons, None);
    }

    /// Brings the reservation up to date. The DAG and the saturator have reservations of their own.
    pub(super) fn report_memory(&mut self) {
        let bytes = self.instantiated.heap_bytes()
            + self.witnessed.heap_bytes()
            + self.encodings.len() * BYTES_PER_ENCODING
            + self.applications * BYTES_PER_APPLICATION
            + self.formulas.heap_bytes();
        self.reservation.set(bytes);
    }

    /// The encoding of `relations`, which is worked out once.
    pub(super) fn encoding(&mut self, relations: Relations) -> Arc<RelationEncoding> {
        let encode = || Arc::new(RelationEncoding::of(relations, self.formulas.logic));
        Arc::clone(self.encodings.entry(relations).or_insert_with(encode))
    }
}
