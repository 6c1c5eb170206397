//! The transition rule (Definitions 4.2 and 4.13), and eventualities along runs.
//!
//! Each type leaves a cube for the next moment. An until belongs to a run, not to a state, so
//! types *owe* their untils: at a breakpoint all of them, and from then on those not yet met.
//! The tableau's one eventuality is to reach the next breakpoint.

use super::cubes::CubeStatus;
use super::flock::Flock;
use super::{FirstOrderRule, Kind, Temporalisation};
use crate::calculus::{Successor, TransitionRule};
use crate::dag::{FormulaSet, Id, View};
use crate::run::{Interrupt, Run};

impl<R: FirstOrderRule> Temporalisation<R> {
    pub(super) fn is_owed(&self, formula: Id) -> bool {
        matches!(
            self.types.formulas.as_kind(formula),
            Some((Kind::Owed(_), _))
        )
    }

    /// `cube` with nothing owed.
    pub(super) fn plain(&self, cube: &FormulaSet) -> FormulaSet {
        let plain = |formula| {
            if let Some((&Kind::Owed(until), _)) = self.types.formulas.as_kind(formula) {
                until
            } else {
                formula
            }
        };
        cube.iter().map(plain).collect()
    }

    /// `cube` with all its untils owed.
    pub(super) fn owing_all(&mut self, cube: &FormulaSet) -> FormulaSet {
        let formulas = &mut self.types.formulas;
        let mut owing = cube.clone();
        for until in cube.iter() {
            if matches!(formulas.view(until), View::Until(..)) {
                let is_new = formulas
                    .find_own(super::Operator(Kind::Owed(until)))
                    .is_none();
                let owed = formulas.kind(Kind::Owed(until));
                if is_new {
                    let unmarked = [!formulas.kind(Kind::Owing), formulas.next(owed)];
                    self.types
                        .saturator
                        .exclude(&FormulaSet::from_iter(unmarked), None);
                }
                owing.insert(owed);
            }
        }
        owing
    }

    /// The next label, from the cubes that the types leave; and whether this is a breakpoint.
    pub(super) fn transition(
        &mut self,
        sentences: &FormulaSet,
        mut cubes: Vec<FormulaSet>,
        run: &mut Run,
    ) -> Result<(Successor, bool), Interrupt> {
        let mut next = self.types.formulas.next_moment(sentences);
        let is_breakpoint = !cubes
            .iter()
            .flat_map(FormulaSet::iter)
            .any(|formula| self.is_owed(formula));
        if is_breakpoint {
            cubes = cubes.iter().map(|cube| self.owing_all(cube)).collect();
        } else {
            next.postponed.insert(self.types.formulas.kind(Kind::Owing));
        }
        // A larger cube stands in for a smaller one. Debts count, so none is lost that way.
        cubes.sort_by_key(|cube| std::cmp::Reverse(cube.len()));
        let mut largest: Vec<FormulaSet> = Vec::new();
        for cube in cubes {
            run.step(1 + largest.len())?;
            if !largest.iter().any(|larger| cube.is_subset(larger)) {
                largest.push(cube);
            }
        }
        for cube in largest {
            next.demands.insert(
                self.cubes
                    .someone(cube, CubeStatus::Carried, &mut self.types),
            );
        }
        // The constant-domain axiom: what nobody is about to be, nobody will be.
        for sentence in sentences.iter() {
            if let Some((cube, false)) = self
                .as_cube(sentence)
                .filter(|&(cube, _)| self.cubes.uptake(cube) == CubeStatus::Exhaustive)
            {
                let operands = self
                    .types
                    .formulas
                    .next_moment(self.cubes.set(cube))
                    .demands;
                next.demands.insert(!self.cubes.someone(
                    operands,
                    CubeStatus::Known,
                    &mut self.types,
                ));
            }
        }
        Ok((next, is_breakpoint))
    }
}

impl<R: FirstOrderRule> TransitionRule for Temporalisation<R> {
    fn successors(&mut self, flock: &Flock) -> Vec<Successor> {
        vec![flock.next.clone()]
    }

    fn blame(&mut self, flock: &Flock, _: usize, demands: &FormulaSet) -> FormulaSet {
        let cause = |demand| {
            let Some((cube, sign)) = self.as_cube(demand) else {
                return Some(self.types.formulas.next(demand));
            };
            let cube = if flock.is_breakpoint {
                self.plain(self.cubes.set(cube))
            } else {
                self.cubes.set(cube).clone()
            };
            let before = self.types.formulas.before(&cube);
            (!before.is_empty()).then(|| {
                self.cubes
                    .someone(before, CubeStatus::Decided, &mut self.types)
                    .signed(sign)
            })
        };
        demands.iter().filter_map(cause).collect()
    }
}
