//! Which instances can matter to a refutation.
//!
//! A fact that no instance asserts may as well be false at all times. So `Actor(x) -> …` needs no instance for a term
//! until something says that it may be an actor. Leaving out an instance only weakens, so nothing here bears on
//! soundness; and attempts go on until no new fact comes up, so each instance that matters is taken in the end.

use super::individuals::{Term, Terms, UNNAMED};
use super::outline::{Argument, Operator, Outline, Variable};
use crate::dag::{Id, View};
use crate::run::Reservation;
use crate::syntax::Name;
use crate::util::hash::{Interner, Map, Set};
use smallvec::SmallVec;

/// How many subformulas of an instance are looked at.
const MAX_VISITS: usize = 64;
const BYTES_PER_TUPLE: usize = 48;

/// Which arguments are given.
type Pattern = SmallVec<[bool; 8]>;

#[derive(Default)]
struct Extension {
    tuples: Interner<Terms>,
    /// For each pattern: how many tuples it has taken in, and their given arguments.
    projections: Map<Pattern, (usize, Set<Terms>)>,
}

/// The facts that some instance has asserted.
#[derive(Default)]
pub(super) struct Asserted {
    extensions: Map<Name, Extension>,
    /// Whether one has come up since this was last cleared.
    pub(super) has_grown: bool,
    /// The work since this was last cleared.
    pub(super) visits: usize,
    pub(super) reservation: Reservation,
}

/// The term of each variable that has one; the latest counts.
pub(super) type Binding = SmallVec<[(Variable, Term); 8]>;

fn terms(arguments: &[Argument], binding: &Binding) -> Terms {
    let term = |&argument: &Argument| match argument {
        Argument::Constant(number) => number,
        Argument::Variable(variable) => binding
            .iter()
            .rfind(|(own, _)| *own == variable)
            .map_or(UNNAMED, |&(_, term)| term),
    };
    arguments.iter().map(term).collect()
}

impl Asserted {
    pub(super) fn insert(&mut self, predicate: &Name, arguments: &[Argument], binding: &Binding) {
        if self
            .extensions
            .entry(predicate.clone())
            .or_default()
            .tuples
            .insert(terms(arguments, binding))
            .1
        {
            self.has_grown = true;
            self.reservation.add(BYTES_PER_TUPLE);
        }
    }

    /// Whether some fact has these `terms`, with anything in the place of [`UNNAMED`].
    fn has_match(&mut self, predicate: &Name, terms: &Terms) -> bool {
        let Some(Extension {
            tuples,
            projections,
        }) = self.extensions.get_mut(predicate)
        else {
            return false;
        };
        let pattern: Pattern = terms.iter().map(|&term| term != UNNAMED).collect();
        let given = |tuple: &Terms| {
            tuple
                .iter()
                .zip(&pattern)
                .filter(|(_, is_given)| **is_given)
                .map(|(&term, _)| term)
                .collect::<Terms>()
        };
        let (taken, projection) = projections.entry(pattern.clone()).or_default();
        let new = &tuples[std::mem::replace(taken, tuples.len())..];
        self.reservation.add(BYTES_PER_TUPLE * new.len());
        projection.extend(new.iter().map(given));
        projection.contains(&given(terms))
    }

    /// Whether `formula` is sure to hold where no other facts do, whatever the variables beyond `binding` are.
    pub(super) fn is_idle(
        &mut self,
        formula: Id,
        binding: &mut Binding,
        outline: &Outline,
    ) -> bool {
        self.is_idle_until(self.visits + MAX_VISITS, formula, binding, outline)
    }

    fn is_idle_until(
        &mut self,
        last_visit: usize,
        formula: Id,
        binding: &mut Binding,
        outline: &Outline,
    ) -> bool {
        self.visits += 1;
        let operands = outline.operands(formula);
        let mut is_idle = |operand: &Id, binding: &mut Binding| {
            self.visits < last_visit && self.is_idle_until(last_visit, *operand, binding, outline)
        };
        match outline.dag.view(formula) {
            View::Own(Operator::Fact(predicate, arguments), sign) => {
                !sign && !self.has_match(predicate, &terms(arguments, binding))
            }
            View::Own(&Operator::Forall(variable, _), _) => {
                binding.push((variable, UNNAMED));
                let answer = is_idle(&operands[0], binding);
                binding.pop();
                answer
            }
            View::And(_) => operands.iter().all(|operand| is_idle(operand, binding)),
            View::NotAnd(_) => operands.iter().any(|operand| is_idle(operand, binding)),
            _ => operands
                .last()
                .is_some_and(|operand| is_idle(operand, binding)),
        }
    }
}
