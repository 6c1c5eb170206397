//! Theory propagation, as in DPLL(T), for formulas that mean more than their rules say.
//!
//! Take `a < b`, `b < c` and `c < a`. No clause forbids them together. The solver passes each to
//! the theory once it is assigned, and the theory rejects the third, with all three as the reason.
//! The solver stores the clause that denies them, and goes on as after any other conflict.
//!
//! A theory reports conflicts, and gives advice on decisions. It assigns no literal itself.

use super::solver::{Conflict, Solver};
use super::tracer::Source;
use super::tuning::MAX_WEIGHED_CONJUNCTS;
use super::variable_map::VariableMap;
use super::{Expansion, Literal, Shape};
use crate::dag::Id;
use std::cmp::Reverse;

/// α and β rules, with a theory solver for the elementary formulas that they lead to.
pub(crate) trait TheoryPropagator {
    /// The rule of `formula`. The solver asks once for each formula.
    fn expand(&mut self, formula: Id) -> Expansion;

    /// Takes `formula` to be true. `position` is its index on the solver's trail, which is higher
    /// than that of every formula assumed and not retracted.
    ///
    /// # Errors
    /// Two or more distinct formulas that cannot all hold: `formula`, which is then not assumed,
    /// and earlier ones.
    fn assume(&mut self, formula: Id, position: usize) -> Result<(), Vec<Id>>;

    /// Forgets the formulas that were assumed at `position` or later.
    fn retract(&mut self, position: usize);

    /// Whether `formula` is true in the theory's present solution, or `None` if it is no formula of
    /// the theory. This only guides decisions.
    fn favours(&self, formula: Id) -> Option<bool>;

    /// The steps that the theory has taken since the last call.
    fn take_work(&mut self) -> usize;
}

/// The rules that a request is saturated by.
pub(super) enum Rules<'a> {
    Plain(&'a mut dyn FnMut(Id) -> Expansion),
    Theory(&'a mut dyn TheoryPropagator),
}

impl Rules<'_> {
    #[inline]
    pub(super) fn theory(&self) -> Option<&dyn TheoryPropagator> {
        match self {
            Self::Plain(_) => None,
            Self::Theory(theory) => Some(*theory),
        }
    }
}

impl Solver {
    /// Passes the new part of the trail to `theory`, and returns the conflict if it rejects that.
    ///
    /// The new part must be of the current level, so that a conflict has a literal of that level.
    pub(super) fn propagate_theory(
        &mut self,
        theory: &mut dyn TheoryPropagator,
        variable_map: &mut VariableMap,
    ) -> Option<Conflict> {
        debug_assert!(self.level_starts.last().unwrap_or(&0) <= &self.theory_checked);
        theory.retract(self.theory_checked);
        self.work += self.trail.len() - self.theory_checked;
        let outcome = self.assume_in_theory(theory, variable_map);
        self.work += theory.take_work();
        let nogood = outcome.err()?;
        Some(self.add_theory_conflict(&nogood, variable_map))
    }

    fn assume_in_theory(
        &mut self,
        theory: &mut dyn TheoryPropagator,
        variable_map: &VariableMap,
    ) -> Result<(), Vec<Id>> {
        while let Some(&literal) = self.trail.get(self.theory_checked) {
            if let Some(formula) = variable_map[literal].formula {
                theory.assume(formula, self.theory_checked)?;
            }
            self.theory_checked += 1;
        }
        Ok(())
    }

    /// Stores the clause that denies `nogood` as a learned clause, and returns it as the conflict.
    fn add_theory_conflict(&mut self, nogood: &[Id], variable_map: &mut VariableMap) -> Conflict {
        let mut clause: Vec<Literal> = nogood
            .iter()
            .map(|&formula| !variable_map.literal(formula, self))
            .collect();
        debug_assert!(clause.len() >= 2 && self.is_falsified(&clause));
        // The watches must be the literals that backtracking unassigns first.
        clause.sort_by_key(|&literal| Reverse(self.level_of(literal)));
        debug_assert_eq!(self.level_of(clause[0]), self.level());
        self.trace_original(&clause, Source::Theory);
        let lbd = clause
            .chunk_by(|&a, &b| self.level_of(a) == self.level_of(b))
            .count();
        Conflict {
            literal: clause[0],
            antecedent: self.clauses.add(&clause, lbd as u32),
        }
    }
}

/// Whether making a literal true would force the theory to change its solution. Less is better.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Disturbance {
    None,
    Unknown,
    Certain,
}

/// Of the unassigned `cases` of a β formula, the first that disturbs the theory's solution least.
/// A conjunction counts as its worst conjunct.
pub(super) fn least_disturbing(
    cases: impl Iterator<Item = Literal>,
    theory: &dyn TheoryPropagator,
    variable_map: &VariableMap,
) -> Option<Literal> {
    let disturbance = |literal: Literal| match advice(literal, theory, variable_map) {
        Some(true) => Disturbance::None,
        None => Disturbance::Unknown,
        Some(false) => Disturbance::Certain,
    };
    cases.min_by_key(|&case| {
        let conjuncts = match variable_map[case].shape {
            Some(Shape::Alpha) => variable_map.parts(case),
            Some(Shape::Beta) | None => &[],
        };
        conjuncts
            .iter()
            .take(MAX_WEIGHED_CONJUNCTS)
            .map(|&conjunct| disturbance(conjunct))
            .max()
            .unwrap_or_else(|| disturbance(case))
    })
}

/// The value of `literal` in the theory's present solution, if it has one there.
pub(super) fn advice(
    literal: Literal,
    theory: &dyn TheoryPropagator,
    variable_map: &VariableMap,
) -> Option<bool> {
    theory.favours(variable_map[literal].formula?)
}
