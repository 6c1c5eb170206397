//! The branch of the tableau inside the solver's assignment.
//!
//! A formula is on the branch if the label holds it, or it is a part of an α formula on the
//! branch, or it is the one true part picked for a β formula there. Once every β formula has its
//! part, the branch is a state, whatever else the solver has assigned.

use super::solver::{Solver, Value};
use super::theory::{TheoryPropagator, least_disturbing};
use super::variable_map::VariableMap;
use super::{Literal, Shape};
use crate::util::heap_size::array;

/// What the branch needs next.
pub(super) enum Need {
    Expansion(Literal),
    Choice(Literal),
}

#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    /// Formulas of the branch that have been taken apart.
    pub(super) unfolded: usize,
    /// β formulas that have their part.
    resolved: usize,
    /// Entries of the request's lists that have a value.
    pub(super) avoided: usize,
    pub(super) settled: usize,
}

#[derive(Default)]
pub(super) struct Justification {
    pub(super) branch: Vec<Literal>,
    on_branch: Vec<bool>,
    betas: Vec<Literal>,
    pub(super) cursor: Cursor,
    /// For each level of the solver but the last, how things stood when it was left.
    checkpoints: Vec<(usize, usize, Cursor)>,
}

impl Justification {
    #[inline]
    pub(super) fn add(&mut self, literal: Literal) {
        match self.on_branch.get_mut(literal.index()) {
            Some(true) => return,
            Some(is_on_branch) => *is_on_branch = true,
            None => self.mark_new(literal),
        }
        self.branch.push(literal);
    }

    #[cold]
    fn mark_new(&mut self, literal: Literal) {
        self.on_branch.resize(literal.index() + 64, false);
        self.on_branch[literal.index()] = true;
    }

    #[inline]
    pub(super) fn holds(&self, literal: Literal) -> bool {
        self.on_branch.get(literal.index()) == Some(&true)
    }

    pub(super) fn heap_bytes(&self) -> usize {
        array(&self.branch) + array(&self.on_branch) + array(&self.betas) + array(&self.checkpoints)
    }

    pub(super) fn open_level(&mut self, solver: &mut Solver) {
        self.checkpoints
            .push((self.branch.len(), self.betas.len(), self.cursor));
        solver.open_level();
    }

    /// Follows the solver back to `level`.
    #[inline]
    pub(super) fn backtrack(&mut self, level: usize) {
        let Some(&(branch, betas, cursor)) = self.checkpoints.get(level) else {
            return;
        };
        for literal in self.branch.drain(branch..) {
            self.on_branch[literal.index()] = false;
        }
        self.betas.truncate(betas);
        self.checkpoints.truncate(level);
        self.cursor = cursor;
    }

    /// Applies α rules. Stops at a formula that has not been expanded, and returns it.
    #[inline]
    pub(super) fn unfold(&mut self, variable_map: &VariableMap) -> Option<Literal> {
        while let Some(&literal) = self.branch.get(self.cursor.unfolded) {
            match variable_map.entries[literal.index()].shape {
                None => return Some(literal),
                Some(Shape::All) => variable_map
                    .parts(literal)
                    .iter()
                    .for_each(|&part| self.add(part)),
                Some(Shape::Any) => self.betas.push(literal),
            }
            self.cursor.unfolded += 1;
        }
        None
    }

    /// Extends the branch as far as the assignment, which must be fully propagated, allows.
    pub(super) fn extend(
        &mut self,
        variable_map: &VariableMap,
        solver: &mut Solver,
        theory: Option<&dyn TheoryPropagator>,
    ) -> Option<Need> {
        loop {
            if let Some(literal) = self.unfold(variable_map) {
                return Some(Need::Expansion(literal));
            }
            let parts = variable_map.parts(*self.betas.get(self.cursor.resolved)?);
            solver.work += 1 + parts.len() / 8;
            if !parts.iter().any(|&part| self.holds(part)) {
                let solver = &*solver;
                let with_value = |value| {
                    parts
                        .iter()
                        .copied()
                        .filter(move |&part| solver.value(part) == value)
                };
                let Some(part) = with_value(Value::True).next() else {
                    let mut open = with_value(Value::Unassigned);
                    let choice = match theory {
                        None => open.next(),
                        Some(theory) => least_disturbing(open, theory, variable_map),
                    };
                    return choice.map(Need::Choice);
                };
                self.add(part);
            }
            self.cursor.resolved += 1;
        }
    }
}
