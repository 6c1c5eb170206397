//! Formulas that mean more than their rules say, such as `a < b`.
//!
//! Take `a < b`, `b < c` and `c < a`. No clause forbids them. The theory hears each as the solver
//! assigns it, and answers the third with all three. The solver then has that clause, and goes on
//! as after any other conflict.

use super::solver::{Conflict, Solver};
use super::tracer::Source;
use super::variable_map::VariableMap;
use super::{Expansion, Literal, Shape};
use crate::dag::Id;
use std::cmp::Reverse;

/// Rules, with a judge of the elementary formulas that they lead to.
pub(crate) trait TheoryPropagator {
    /// The rule of `formula`, which is asked for once.
    fn expand(&mut self, formula: Id) -> Expansion;

    /// Takes `formula` to be true. `place` grows from one call to the next.
    ///
    /// # Errors
    /// Two or more formulas that cannot all hold: this one, which is then not taken, and earlier ones.
    fn assume(&mut self, formula: Id, place: usize) -> Result<(), Vec<Id>>;

    /// Forgets what it has assumed from `place` on.
    fn retract(&mut self, place: usize);

    /// Whether `formula` is true in the solution at hand, if it is one of the theory's. Only advice.
    fn favours(&self, formula: Id) -> Option<bool>;

    /// The steps that it has taken since the last call.
    fn take_work(&mut self) -> usize;
}

/// Where formulas get their meaning.
pub(super) enum Meaning<'a> {
    Rule(&'a mut dyn FnMut(Id) -> Expansion),
    Theory(&'a mut dyn TheoryPropagator),
}

impl Meaning<'_> {
    #[inline]
    pub(super) fn theory(&self) -> Option<&dyn TheoryPropagator> {
        match self {
            Self::Rule(_) => None,
            Self::Theory(theory) => Some(*theory),
        }
    }
}

impl Solver {
    /// Tells `theory` what has been assigned since it last heard. All of that is of the current level.
    pub(super) fn consult(
        &mut self,
        theory: &mut dyn TheoryPropagator,
        variable_map: &mut VariableMap,
    ) -> Option<Conflict> {
        theory.retract(self.consulted);
        self.work += self.trail.len() - self.consulted;
        let mut outcome = Ok(());
        while outcome.is_ok()
            && let Some(literal) = self.trail.get(self.consulted)
        {
            if let Some(formula) = variable_map.entries[literal.index()].formula {
                outcome = theory.assume(formula, self.consulted);
            }
            self.consulted += usize::from(outcome.is_ok());
        }
        self.work += theory.take_work();
        let mut clause: Vec<Literal> = outcome
            .err()?
            .iter()
            .map(|&formula| !variable_map.literal(formula, self))
            .collect();
        clause.sort_by_key(|&literal| Reverse(self.level_of(literal)));
        self.record_given(&clause, Source::Theory);
        let glue = clause
            .chunk_by(|&a, &b| self.level_of(a) == self.level_of(b))
            .count();
        Some(Conflict(
            clause[0],
            self.clauses.add(&clause, Some(glue as u32)),
        ))
    }
}

/// Of the open `cases` of a β formula, the one that disturbs the theory's solution least.
pub(super) fn least_disturbing(
    cases: impl Iterator<Item = Literal>,
    theory: &dyn TheoryPropagator,
    variable_map: &VariableMap,
) -> Option<Literal> {
    let disturbance = |literal: Literal| match variable_map.entries[literal.index()]
        .formula
        .and_then(|formula| theory.favours(formula))
    {
        Some(true) => Disturbance::None,
        None => Disturbance::Unknown,
        Some(false) => Disturbance::Certain,
    };
    cases.min_by_key(|&case| {
        let is_conjunction = variable_map.entries[case.index()].shape == Some(Shape::All);
        let conjuncts = if is_conjunction {
            variable_map.parts(case)
        } else {
            &[]
        };
        conjuncts
            .iter()
            .take(CONJUNCTS_WEIGHED)
            .map(|&part| disturbance(part))
            .max()
            .unwrap_or_else(|| disturbance(case))
    })
}

/// A long conjunction is judged by its start.
const CONJUNCTS_WEIGHED: usize = 6;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Disturbance {
    None,
    Unknown,
    Certain,
}
