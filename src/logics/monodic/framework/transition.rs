//! The transition rule (Definitions 4.2 and 4.13), with a breakpoint construction for untils.
//!
//! Each type leaves a cube for the next moment. An until belongs to a run, not to a state, so types
//! *owe* their untils: all of them after a breakpoint, and from then on the ones not yet met. The
//! tableau's one eventuality for all types is to reach the next breakpoint.

use super::cubes::CubeStatus;
use super::flock::Flock;
use super::{FirstOrderRule, Kind, Temporalisation};
use crate::calculus::{Successor, TransitionRule};
use crate::dag::{FormulaSet, Id, View};
use crate::run::{Interrupt, Run};
use std::cmp::Reverse;

/// The step from a flock to the next moment.
pub(super) struct Transition {
    pub(super) next: Successor,
    pub(super) is_breakpoint: bool,
}

impl<R: FirstOrderRule> Temporalisation<R> {
    /// The cube that `ty` leaves: the operands of its `X` formulas.
    pub(super) fn next_cube(&self, ty: &FormulaSet) -> FormulaSet {
        self.types.formulas.next_moment(ty).demands
    }

    /// The until that `formula` owes, if it owes one.
    fn as_owed(&self, formula: Id) -> Option<Id> {
        match self.types.formulas.as_kind(formula)? {
            (&Kind::Owed(until), _) => Some(until),
            _ => None,
        }
    }

    /// `cube` with nothing owed.
    pub(super) fn without_owed(&self, cube: &FormulaSet) -> FormulaSet {
        cube.iter()
            .map(|formula| self.as_owed(formula).unwrap_or(formula))
            .collect()
    }

    /// `cube` with all its untils owed.
    pub(super) fn with_all_owed(&mut self, cube: &FormulaSet) -> FormulaSet {
        let mut owing = cube.clone();
        for formula in cube.iter() {
            if let View::Until(..) = self.types.formulas.view(formula) {
                owing.insert(self.owed(formula));
            }
        }
        owing
    }

    /// The formula that owes `until`.
    fn owed(&mut self, until: Id) -> Id {
        let formulas = &mut self.types.formulas;
        if let Some(owed) = formulas.find_kind(Kind::Owed(until)) {
            return owed;
        }
        let owed = formulas.kind(Kind::Owed(until));
        // No type may put it off at a moment that denies the mark.
        let unmarked = FormulaSet::from_iter([!formulas.kind(Kind::Owing), formulas.next(owed)]);
        self.types.saturator.exclude(&unmarked, None);
        owed
    }

    /// The step from a moment with these `sentences`, whose types leave these `cubes`.
    pub(super) fn transition(
        &mut self,
        sentences: &FormulaSet,
        mut cubes: Vec<FormulaSet>,
        run: &mut Run,
    ) -> Result<Transition, Interrupt> {
        let mut next = self.types.formulas.next_moment(sentences);
        let is_breakpoint = cubes
            .iter()
            .flat_map(FormulaSet::iter)
            .all(|formula| self.as_owed(formula).is_none());
        if is_breakpoint {
            cubes = cubes.iter().map(|cube| self.with_all_owed(cube)).collect();
        } else {
            next.postponed.insert(self.types.formulas.kind(Kind::Owing));
        }
        for cube in maximal_cubes(cubes, run)? {
            next.demands.insert(self.someone(cube, CubeStatus::Carried));
        }
        // The constant-domain axiom: if nobody satisfies `X a` now, nobody satisfies `a` next.
        for sentence in sentences.iter() {
            if let Some((cube, false)) = self.as_cube(sentence)
                && self.cubes.is_exhaustive(cube)
            {
                let operands = self.next_cube(&self.cubes[cube]);
                next.demands
                    .insert(!self.someone(operands, CubeStatus::Known));
            }
        }
        Ok(Transition {
            next,
            is_breakpoint,
        })
    }

    /// Whether the label after `flock` has `demand`, or carries a cube that implies it.
    fn is_forced_after(&self, flock: &Flock, demand: Id) -> bool {
        let label = &flock.next.demands;
        if label.contains(demand) {
            return true;
        }
        let carried = label
            .iter()
            .filter_map(|sentence| self.as_carried(sentence));
        self.as_carried(demand)
            .is_some_and(|cube| self.cubes.is_within_any(cube, carried))
    }

    /// The sentence about `flock` that forces `demand` on the next moment. Returns `None` for the
    /// empty cube, which needs no cause.
    fn cause_of(&mut self, flock: &Flock, demand: Id) -> Option<Id> {
        debug_assert!(
            self.is_forced_after(flock, demand),
            "the flock does not force this demand"
        );
        let Some((cube, sign)) = self.as_cube(demand) else {
            let cause = self.types.formulas.next(demand);
            debug_assert!(flock.sentences.contains(cause));
            return Some(cause);
        };
        // After a breakpoint an until is owed whether or not the type owed it.
        let cube = if flock.is_breakpoint {
            self.without_owed(&self.cubes[cube])
        } else {
            self.cubes[cube].clone()
        };
        if cube.is_empty() {
            return None;
        }
        let before = self.types.formulas.before(&cube);
        Some(self.someone(before, CubeStatus::Decided).signed(sign))
    }
}

/// The cubes that are no subset of another, from the largest down.
///
/// A larger cube stands in for a smaller one. Owed untils are members like any other, so no
/// obligation is lost that way.
fn maximal_cubes(mut cubes: Vec<FormulaSet>, run: &mut Run) -> Result<Vec<FormulaSet>, Interrupt> {
    cubes.sort_by_key(|cube| Reverse(cube.len()));
    let mut maximal: Vec<FormulaSet> = Vec::new();
    for cube in cubes {
        run.step(1 + maximal.len())?;
        if !maximal.iter().any(|larger| cube.is_subset(larger)) {
            maximal.push(cube);
        }
    }
    Ok(maximal)
}

impl<R: FirstOrderRule> TransitionRule for Temporalisation<R> {
    fn successors(&mut self, flock: &Flock) -> Vec<Successor> {
        debug_assert!(
            flock.next.postponed.is_subset(&flock.sentences),
            "a flock holds the marks that its successor postpones"
        );
        vec![flock.next.clone()]
    }

    fn blame(&mut self, flock: &Flock, index: usize, demands: &FormulaSet) -> FormulaSet {
        debug_assert_eq!(index, 0, "a flock has one successor");
        demands
            .iter()
            .filter_map(|demand| self.cause_of(flock, demand))
            .collect()
    }
}
