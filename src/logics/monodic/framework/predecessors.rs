//! Constant domains: every individual has a past.
//!
//! The tableau starts as the one for expanding domains, which already refutes most formulas. If it
//! finds a lasso in which some type continues no type of the moment before, and none can be [added](super::pasts),
//! the cube that such a
//! predecessor would have becomes [`CubeStatus::Exhaustive`], and the search starts again. These cubes
//! play the part of the papers' minimal types, but only those that a failure has called for exist.
//!
//! This ends. A newcomer decides every formula of the history, so once its cube is exhaustive it
//! either has a predecessor or cannot occur; and there are finitely many formulas and cubes.

use super::cubes::CubeStatus;
use super::{FirstOrderRule, Kind, Temporalisation};
use crate::dag::{FormulaSet, Id};
use crate::logics::monodic::quasimodel::Domain;

/// With more carried cubes than this, every new type is a newcomer. Moments then share their context, and their types.
const MAX_OFFERED: usize = 16;

impl<R: FirstOrderRule> Temporalisation<R> {
    /// What a type must meet unless it is carried: to continue a carried cube if it can, and else to
    /// decide the history.
    pub(super) fn entry(&mut self, carried: &[usize]) -> Option<Id> {
        if self.domain != Domain::Constant
            || carried.iter().all(|&cube| self.cubes.set(cube).is_empty())
        {
            return None;
        }
        let offered = if carried.len() <= MAX_OFFERED {
            carried
        } else {
            &[]
        };
        let cubes: Vec<FormulaSet> = offered
            .iter()
            .map(|&cube| self.plain(self.cubes.set(cube)))
            .collect();
        Some(self.entry_among(cubes))
    }

    pub(super) fn entry_as_newcomer(&mut self) -> Id {
        self.entry_among(Vec::new())
    }

    fn entry_among(&mut self, cubes: Vec<FormulaSet>) -> Id {
        let formulas = &mut self.types.formulas;
        let kinds = self.history.iter().map(Kind::Cut).chain([Kind::Newcomer]);
        let newcomer: FormulaSet = kinds.map(|kind| formulas.kind(kind)).collect();
        let mut ways: Vec<Id> = cubes
            .into_iter()
            .map(|cube| formulas.kind(Kind::Continues(cube)))
            .collect();
        ways.push(formulas.and(newcomer.iter()));
        let entry = formulas.or(ways);
        formulas.kind(Kind::Entry(entry))
    }

    /// Adds to the history what the `futures` of a lasso's types are about, and says whether any of that is new.
    pub(super) fn extend_history(&mut self, futures: &[FormulaSet]) -> bool {
        let history = self.history.union(
            &futures
                .iter()
                .flat_map(FormulaSet::iter)
                .map(Id::positive)
                .collect(),
        );
        std::mem::replace(&mut self.history, history) != self.history
    }

    /// The cube of a type that becomes `own`.
    pub(super) fn predecessor(&mut self, own: &FormulaSet) -> FormulaSet {
        let decided = own
            .iter()
            .filter(|formula| self.history.contains(formula.positive()))
            .collect();
        self.types.formulas.before(&decided)
    }

    /// Makes sure that the next lasso fails in another way than by these types without a predecessor.
    pub(super) fn refine(&mut self, orphans: &[FormulaSet]) -> bool {
        let mut is_refined = false;
        for orphan in orphans {
            let predecessor = self.predecessor(orphan);
            is_refined |= self.cubes.uptake_of(&predecessor) != Some(CubeStatus::Exhaustive);
            self.cubes
                .someone(predecessor, CubeStatus::Exhaustive, &mut self.types);
        }
        is_refined
    }
}
