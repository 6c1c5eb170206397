//! Sentences of the form "some individual satisfies all of these formulas".
//!
//! There are exponentially many, so the solver hears of one only when a lesson mentions it.

use super::types::Types;
use super::{FirstOrderRule, Kind};
use crate::dag::{FormulaSet, Id};
use crate::run::Reservation;
use crate::util::hash::Interner;

/// How far the tableau has taken up a cube. Each uptake includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum CubeStatus {
    /// It may stand in a label, for a type that continues from the moment before.
    Carried,
    /// The solver knows it, and assumes it whenever a label carries a larger cube.
    Known,
    /// Each moment decides it. Where it is denied, no type may contain the cube.
    Decided,
    /// For constant domains, with a cube of `X` formulas: where it is asserted some type has the
    /// cube, and where it is denied nobody satisfies their operands at the next moment.
    Exhaustive,
}

#[derive(Default)]
pub(super) struct Cubes {
    sets: Interner<FormulaSet>,
    uptakes: Vec<CubeStatus>,
    /// The sentences of the cubes that have reached those uptakes.
    pub(super) known: Vec<(usize, Id)>,
    pub(super) decided: Vec<Id>,
    pub(super) reservation: Reservation,
}

impl Cubes {
    /// The sentence that someone satisfies `cube`, taken up to `uptake` at least.
    pub(super) fn someone<R: FirstOrderRule>(
        &mut self,
        cube: FormulaSet,
        uptake: CubeStatus,
        types: &mut Types<R>,
    ) -> Id {
        let (number, is_new) = self.sets.insert(cube);
        self.uptakes.extend(is_new.then_some(CubeStatus::Carried));
        self.reservation.add(if is_new {
            64 + self.sets[number].heap_bytes()
        } else {
            0
        });
        let sentence = types.formulas.kind(Kind::Someone(number));
        let before = self.uptakes[number];
        self.uptakes[number] = before.max(uptake);
        if before < CubeStatus::Known && uptake >= CubeStatus::Known {
            self.known.push((number, sentence));
            let mut denied = self.sets[number].clone();
            denied.insert(!sentence);
            types.saturator.exclude(&denied, None);
        }
        if before < CubeStatus::Decided && uptake >= CubeStatus::Decided {
            self.decided.push(sentence);
        }
        sentence
    }

    pub(super) fn set(&self, number: usize) -> &FormulaSet {
        &self.sets[number]
    }

    pub(super) fn uptake(&self, number: usize) -> CubeStatus {
        self.uptakes[number]
    }

    pub(super) fn uptake_of(&self, cube: &FormulaSet) -> Option<CubeStatus> {
        self.sets.find(cube).map(|number| self.uptakes[number])
    }
}
