//! Constant domains by abstraction refinement (CEGAR): every individual must have a predecessor.
//!
//! The tableau starts as the one for expanding domains, which already refutes most formulas. It may
//! find a lasso in which some type continues no type of the moment before. If no predecessor can be
//! [added](super::completion), the cube that a predecessor would have becomes
//! [`CubeStatus::Exhaustive`], and the search starts again. These cubes play the part of the
//! papers' minimal types, but only the ones that a failure has called for exist.
//!
//! The refinement ends. A newcomer decides every formula of [`Temporalisation::newcomer_cuts`], so
//! once its cube is exhaustive, it either has a predecessor or cannot occur. And there are only
//! finitely many formulas and cubes.

use super::cubes::{CubeId, CubeStatus};
use super::{FirstOrderRule, Kind, Temporalisation};
use crate::dag::{FormulaSet, Id};
use crate::logics::monodic::quasimodel::Domain;

/// With more carried cubes than this, every new type is a newcomer. Moments then share their
/// context, and so their types.
const MAX_CUBES_TO_CONTINUE: usize = 16;

impl<R: FirstOrderRule> Temporalisation<R> {
    /// What a type must meet unless it is carried: it continues one of the `carried` cubes if it
    /// can, and else it is a newcomer.
    pub(super) fn entry_condition(&mut self, carried: &[CubeId]) -> Option<Id> {
        if self.domain != Domain::Constant {
            return None;
        }
        if carried.iter().all(|&cube| self.cubes[cube].is_empty()) {
            return None;
        }
        if carried.len() > MAX_CUBES_TO_CONTINUE {
            return Some(self.newcomer_condition());
        }
        let cubes = carried
            .iter()
            .map(|&cube| self.without_owed(&self.cubes[cube]))
            .collect();
        Some(self.continues_or_is_newcomer(cubes))
    }

    /// The entry condition that makes every new type a newcomer.
    pub(super) fn newcomer_condition(&mut self) -> Id {
        self.continues_or_is_newcomer(Vec::new())
    }

    fn continues_or_is_newcomer(&mut self, cubes: Vec<FormulaSet>) -> Id {
        let formulas = &mut self.types.formulas;
        let cuts = self.newcomer_cuts.iter().map(Kind::Cut);
        let newcomer: FormulaSet = cuts
            .chain([Kind::Newcomer])
            .map(|kind| formulas.kind(kind))
            .collect();
        let mut options: Vec<Id> = cubes
            .into_iter()
            .map(|cube| formulas.kind(Kind::Continues(cube)))
            .collect();
        options.push(formulas.and(newcomer.iter()));
        let condition = formulas.or(options);
        formulas.kind(Kind::EntryCondition(condition))
    }

    /// Makes newcomers decide all formulas of `cubes`, and says whether any of them is new.
    pub(super) fn add_newcomer_cuts(&mut self, cubes: &[FormulaSet]) -> bool {
        let cuts: FormulaSet = cubes
            .iter()
            .flat_map(FormulaSet::iter)
            .map(Id::positive)
            .collect();
        let has_new = !cuts.is_subset(&self.newcomer_cuts);
        self.newcomer_cuts = self.newcomer_cuts.union(&cuts);
        has_new
    }

    /// The cube of `X` formulas that a type has if it becomes `ty`.
    pub(super) fn predecessor_cube(&mut self, ty: &FormulaSet) -> FormulaSet {
        let decided = ty
            .iter()
            .filter(|formula| self.newcomer_cuts.contains(formula.positive()))
            .collect();
        self.types.formulas.before(&decided)
    }

    /// Makes the predecessor cubes of `types` exhaustive, so that no later lasso lacks a
    /// predecessor for these types. Says whether that has changed anything.
    pub(super) fn require_predecessors(&mut self, types: &[FormulaSet]) -> bool {
        let mut is_refined = false;
        for ty in types {
            let cube = self.predecessor_cube(ty);
            let known = self.cubes.find(&cube);
            is_refined |= !known.is_some_and(|cube| self.cubes.is_exhaustive(cube));
            self.someone(cube, CubeStatus::Exhaustive);
        }
        is_refined
    }
}
