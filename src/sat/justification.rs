//! The branch of the tableau inside the solver's assignment, kept as a justification frontier.
//!
//! A formula is on the branch if the label holds it, if it is a part of an α formula on the branch,
//! or if it is the one true part picked for a β formula on the branch. That part justifies the β
//! formula. Once every β formula is justified, the branch is a state, whatever else the solver has
//! assigned.
//!
//! Invariant: once the branch has followed the solver back to its level, every literal on the
//! branch is true.

use super::solver::{Solver, Value};
use super::theory::{TheoryPropagator, least_disturbing};
use super::tuning::BRANCH_MARKS_GROWTH;
use super::variable_map::VariableMap;
use super::{Literal, Shape};
use crate::util::heap_size::vec_bytes;

/// What the branch needs before it can grow.
pub(super) enum Need {
    /// The rule of this literal.
    Expansion(Literal),
    /// A decision that makes this unassigned literal true.
    Decision(Literal),
}

/// How many items of each work list are done.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    /// The literals of the branch whose rule has been applied.
    unfolded: usize,
    /// The β formulas that are justified.
    justified: usize,
    /// The formulas of [`Request::avoid`](super::Request::avoid) that have a value.
    pub(super) avoided: usize,
    /// The formulas of [`Request::settle`](super::Request::settle) that have a value.
    pub(super) settled: usize,
}

/// How far the branch had got when the solver opened a level.
#[derive(Clone, Copy)]
struct Checkpoint {
    branch_len: usize,
    betas_len: usize,
    cursor: Cursor,
}

#[derive(Default)]
pub(super) struct Justification {
    pub(super) branch: Vec<Literal>,
    /// One for each literal, up to the highest that has been on the branch or a little beyond.
    is_on_branch: Vec<bool>,
    /// The β formulas on the branch.
    betas: Vec<Literal>,
    pub(super) cursor: Cursor,
    /// One for each level of the solver above 0.
    checkpoints: Vec<Checkpoint>,
}

impl Justification {
    /// Puts `literal` on the branch, unless it is there.
    #[inline]
    pub(super) fn add(&mut self, literal: Literal) {
        match self.is_on_branch.get_mut(literal.index()) {
            Some(true) => return,
            Some(is_on_branch) => *is_on_branch = true,
            None => self.grow_and_mark(literal),
        }
        self.branch.push(literal);
    }

    #[cold]
    fn grow_and_mark(&mut self, literal: Literal) {
        self.is_on_branch
            .resize(literal.index() + BRANCH_MARKS_GROWTH, false);
        self.is_on_branch[literal.index()] = true;
    }

    #[inline]
    pub(super) fn contains(&self, literal: Literal) -> bool {
        self.is_on_branch.get(literal.index()) == Some(&true)
    }

    pub(super) fn heap_bytes(&self) -> usize {
        vec_bytes(&self.branch)
            + vec_bytes(&self.is_on_branch)
            + vec_bytes(&self.betas)
            + vec_bytes(&self.checkpoints)
    }

    /// Opens a level in `solver`, and notes where to return to when that level is undone.
    pub(super) fn open_level(&mut self, solver: &mut Solver) {
        debug_assert_eq!(self.checkpoints.len(), solver.level());
        self.checkpoints.push(Checkpoint {
            branch_len: self.branch.len(),
            betas_len: self.betas.len(),
            cursor: self.cursor,
        });
        solver.open_level();
    }

    /// Follows the solver back to `level`.
    #[inline]
    pub(super) fn backtrack(&mut self, level: usize) {
        let Some(&checkpoint) = self.checkpoints.get(level) else {
            return;
        };
        for literal in self.branch.drain(checkpoint.branch_len..) {
            self.is_on_branch[literal.index()] = false;
        }
        self.betas.truncate(checkpoint.betas_len);
        self.checkpoints.truncate(level);
        self.cursor = checkpoint.cursor;
    }

    /// Applies the α rules, and collects the β formulas. Stops at a literal that has not been
    /// expanded, and returns it.
    #[inline]
    pub(super) fn unfold(&mut self, variable_map: &VariableMap) -> Option<Literal> {
        while let Some(&literal) = self.branch.get(self.cursor.unfolded) {
            match variable_map[literal].shape {
                None => return Some(literal),
                Some(Shape::Alpha) => {
                    for &part in variable_map.parts(literal) {
                        self.add(part);
                    }
                }
                Some(Shape::Beta) => self.betas.push(literal),
            }
            self.cursor.unfolded += 1;
        }
        None
    }

    /// Extends the branch as far as the assignment allows, which must be fully propagated. Returns
    /// `None` once every β formula is justified.
    pub(super) fn extend(
        &mut self,
        variable_map: &VariableMap,
        solver: &mut Solver,
        theory: Option<&dyn TheoryPropagator>,
    ) -> Option<Need> {
        debug_assert!(solver.is_fully_propagated());
        loop {
            if let Some(literal) = self.unfold(variable_map) {
                return Some(Need::Expansion(literal));
            }
            let beta = *self.betas.get(self.cursor.justified)?;
            debug_assert_eq!(solver.value(beta), Value::True);
            let parts = variable_map.parts(beta);
            solver.work += 1 + parts.len() / 8;
            if !parts.iter().any(|&part| self.contains(part)) {
                let Some(true_part) = with_value(parts, Value::True, solver).next() else {
                    let mut cases = with_value(parts, Value::Unassigned, solver);
                    let case = match theory {
                        None => cases.next(),
                        Some(theory) => least_disturbing(cases, theory, variable_map),
                    };
                    debug_assert!(case.is_some(), "propagation has missed a conflict");
                    return case.map(Need::Decision);
                };
                self.add(true_part);
            }
            self.cursor.justified += 1;
        }
    }
}

#[inline]
fn with_value(
    literals: &[Literal],
    value: Value,
    solver: &Solver,
) -> impl Iterator<Item = Literal> {
    let literals = literals.iter().copied();
    literals.filter(move |&literal| solver.value(literal) == value)
}
