//! Sentences of the form "some individual satisfies all formulas of this cube".
//!
//! There are exponentially many cubes, so the solver is told of one only when a learned clause
//! mentions it.

use super::types::Types;
use super::{FirstOrderRule, Kind};
use crate::dag::{FormulaSet, Id, View};
use crate::run::Reservation;
use crate::util::hash::Interner;
use std::ops::Index;

/// The memory of a cube in the tables here, without the heap block of its set.
const BYTES_PER_CUBE: usize = 64;

/// The number of a cube.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct CubeId(usize);

/// How far the tableau has taken up a cube. Each status includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum CubeStatus {
    /// The cube may stand in a label, for a type that continues from the moment before.
    Carried,
    /// The solver knows the cube's sentence, and assumes it whenever a label carries a superset.
    Known,
    /// Each moment decides the sentence. Where it is denied, no type may contain the cube.
    Decided,
    /// For constant domains, and only for a cube of `X` formulas. Where the sentence is asserted,
    /// some type has the cube. Where it is denied, nobody satisfies the operands of those formulas
    /// at the next moment.
    Exhaustive,
}

/// A cube that the solver knows, with the sentence that someone satisfies it.
pub(super) struct KnownCube {
    pub(super) cube: CubeId,
    pub(super) sentence: Id,
}

#[derive(Default)]
pub(super) struct Cubes {
    sets: Interner<FormulaSet>,
    statuses: Vec<CubeStatus>,
    /// The cubes that are at least [`CubeStatus::Known`].
    pub(super) known: Vec<KnownCube>,
    /// The sentences of the cubes that are at least [`CubeStatus::Decided`].
    pub(super) decided: Vec<Id>,
    pub(super) reservation: Reservation,
}

impl Cubes {
    /// The sentence that someone satisfies `set`. Raises the cube to at least `status`.
    pub(super) fn someone<R: FirstOrderRule>(
        &mut self,
        set: FormulaSet,
        status: CubeStatus,
        types: &mut Types<R>,
    ) -> Id {
        let is_next = |formula| matches!(types.formulas.view(formula), View::Next(_));
        debug_assert!(
            status != CubeStatus::Exhaustive || set.iter().all(is_next),
            "an exhaustive cube has only `X` formulas"
        );
        let (index, is_new) = self.sets.insert(set);
        let cube = CubeId(index);
        if is_new {
            self.statuses.push(CubeStatus::Carried);
            let bytes = BYTES_PER_CUBE + self[cube].heap_bytes();
            self.reservation.add(bytes);
        }
        let sentence = types.formulas.kind(Kind::Someone(cube));
        let old_status = self.statuses[index];
        self.statuses[index] = old_status.max(status);
        let reaches = |threshold| old_status < threshold && threshold <= status;
        if reaches(CubeStatus::Known) {
            self.known.push(KnownCube { cube, sentence });
            // No type has the cube where the context says that nobody does.
            let mut nogood = self[cube].clone();
            nogood.insert(!sentence);
            types.saturator.exclude(&nogood, None);
        }
        if reaches(CubeStatus::Decided) {
            self.decided.push(sentence);
        }
        sentence
    }

    pub(super) fn find(&self, set: &FormulaSet) -> Option<CubeId> {
        self.sets.find(set).map(CubeId)
    }

    pub(super) fn is_exhaustive(&self, cube: CubeId) -> bool {
        self.statuses[cube.0] == CubeStatus::Exhaustive
    }

    /// Whether `cube` is a subset of one of `others`.
    pub(super) fn is_within_any(
        &self,
        cube: CubeId,
        mut others: impl Iterator<Item = CubeId>,
    ) -> bool {
        others.any(|other| self[cube].is_subset(&self[other]))
    }
}

impl Index<CubeId> for Cubes {
    type Output = FormulaSet;

    fn index(&self, cube: CubeId) -> &FormulaSet {
        &self.sets[cube.0]
    }
}
