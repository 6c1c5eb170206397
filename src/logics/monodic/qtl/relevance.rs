//! Relevance filtering: which instances can matter to a refutation.
//!
//! A fact that no instance asserts may as well be false at all times. So `Actor(x) -> …` needs no
//! instance for a term until something says that the term may be an actor.
//!
//! Leaving out an instance only weakens the translation, so nothing here bears on soundness. And
//! refinement goes on until no new fact comes up, so each instance that matters is taken in the
//! end.

use super::individuals::{Term, Terms, UNNAMED};
use super::normal_form::{Argument, NormalForm, Operator, Variable};
use crate::dag::{Id, View};
use crate::run::{Reservation, Run};
use crate::syntax::Name;
use crate::util::hash::{Interner, Map, Set};
use smallvec::SmallVec;

/// How many subformulas of an instance are looked at.
const MAX_VISITS: usize = 64;
/// The memory of a tuple in a relation or in a projection.
const BYTES_PER_TUPLE: usize = 48;

/// For each argument, whether it is given.
type Pattern = SmallVec<[bool; 8]>;

/// The terms of some variables. If a variable occurs twice, its last term counts.
pub(super) type Binding = SmallVec<[(Variable, Term); 8]>;

/// The tuples that have been asserted of one predicate.
#[derive(Default)]
struct Relation {
    tuples: Interner<Terms>,
    projections: Map<Pattern, Projection>,
}

/// The given arguments of the tuples of a relation. It is brought up to date when it is used.
#[derive(Default)]
struct Projection {
    /// How many tuples of the relation it covers.
    covered: usize,
    tuples: Set<Terms>,
}

/// The facts that some instance has asserted.
pub(super) struct AssertedFacts {
    relations: Map<Name, Relation>,
    /// Whether a new fact has come up since this flag was last cleared.
    pub(super) has_grown: bool,
    /// How many subformulas have been looked at since this count was last cleared.
    pub(super) visits: usize,
    reservation: Reservation,
}

/// The terms of `arguments`. A variable that `binding` lacks is [`UNNAMED`].
fn terms(arguments: &[Argument], binding: &Binding) -> Terms {
    let term = |&argument: &Argument| match argument {
        Argument::Constant(term) => term,
        Argument::Variable(variable) => binding
            .iter()
            .rfind(|(bound, _)| *bound == variable)
            .map_or(UNNAMED, |&(_, term)| term),
    };
    arguments.iter().map(term).collect()
}

/// The terms of `tuple` that `pattern` says are given.
fn project(tuple: &Terms, pattern: &Pattern) -> Terms {
    tuple
        .iter()
        .zip(pattern)
        .filter(|&(_, &is_given)| is_given)
        .map(|(&term, _)| term)
        .collect()
}

impl AssertedFacts {
    pub(super) fn new(run: &Run) -> Self {
        Self {
            relations: Map::default(),
            has_grown: false,
            visits: 0,
            reservation: run.reservation(),
        }
    }

    pub(super) fn insert(&mut self, predicate: &Name, arguments: &[Argument], binding: &Binding) {
        let relation = self.relations.entry(predicate.clone()).or_default();
        let (_, is_new) = relation.tuples.insert(terms(arguments, binding));
        if is_new {
            self.has_grown = true;
            self.reservation.add(BYTES_PER_TUPLE);
        }
    }

    /// Whether some fact has these `terms`, with anything in the place of [`UNNAMED`].
    fn has_match(&mut self, predicate: &Name, terms: &Terms) -> bool {
        let Some(relation) = self.relations.get_mut(predicate) else {
            return false;
        };
        let pattern: Pattern = terms.iter().map(|&term| term != UNNAMED).collect();
        let projection = relation.projections.entry(pattern.clone()).or_default();
        let new_tuples = &relation.tuples[projection.covered..];
        self.reservation.add(BYTES_PER_TUPLE * new_tuples.len());
        projection
            .tuples
            .extend(new_tuples.iter().map(|tuple| project(tuple, &pattern)));
        projection.covered = relation.tuples.len();
        projection.tuples.contains(&project(terms, &pattern))
    }

    /// Whether `formula` is sure to hold if only asserted facts are ever true, whatever the
    /// variables beyond `binding` stand for.
    pub(super) fn is_vacuous(
        &mut self,
        formula: Id,
        binding: &mut Binding,
        normal_form: &NormalForm,
    ) -> bool {
        let last_visit = self.visits + MAX_VISITS;
        self.is_vacuous_within(last_visit, formula, binding, normal_form)
    }

    /// Like [`is_vacuous`](Self::is_vacuous), but false once the count of visits reaches
    /// `last_visit`.
    fn is_vacuous_within(
        &mut self,
        last_visit: usize,
        formula: Id,
        binding: &mut Binding,
        normal_form: &NormalForm,
    ) -> bool {
        if self.visits >= last_visit {
            return false;
        }
        self.visits += 1;
        let operands = normal_form.operands(formula);
        let mut is_vacuous = |operand: Id, binding: &mut Binding| {
            self.is_vacuous_within(last_visit, operand, binding, normal_form)
        };
        match normal_form.dag.view(formula) {
            View::Own(Operator::Fact(predicate, arguments), sign) => {
                !sign && !self.has_match(predicate, &terms(arguments, binding))
            }
            View::Own(&Operator::Forall(variable, _), _) => {
                binding.push((variable, UNNAMED));
                let answer = is_vacuous(operands[0], binding);
                binding.pop();
                answer
            }
            View::And(_) => operands.iter().all(|&operand| is_vacuous(operand, binding)),
            View::NotAnd(_) => operands.iter().any(|&operand| is_vacuous(operand, binding)),
            // A temporal formula holds if its last operand holds at all times.
            _ => operands
                .last()
                .is_some_and(|&operand| is_vacuous(operand, binding)),
        }
    }
}
