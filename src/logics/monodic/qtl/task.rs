//! The pieces of a [translation](super::translation): a task, and how its result is made from the
//! results of other tasks.

use super::individuals::Terms;
use super::normal_form::Variable;
use super::weakening::Time;
use crate::dag::Id;
use crate::syntax::{Expr, Name};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum TranslationMode {
    /// The result says the same as the formula, of the individuals in the range.
    Exact,
    /// The result follows from the formula, wherever that is evaluated at this time.
    Weak(Time),
}

/// A formula to translate.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Task {
    pub(super) formula: Id,
    /// A term for each free variable of the formula, in their order.
    pub(super) terms: Terms,
    pub(super) mode: TranslationMode,
}

/// How the result of a task is made.
pub(super) enum Decomposition {
    Leaf(Expr),
    Compound(Combinator, Vec<Subtask>),
    /// The conjunction of the instances of `body`, for each way to fill `variables` from the range.
    /// They may be very many, so they are made one at a time.
    Instances {
        variables: Vec<Variable>,
        body: Id,
    },
}

impl Decomposition {
    /// Applies `combinator` to the plain results of `tasks`.
    pub(super) fn of(combinator: Combinator, tasks: impl IntoIterator<Item = Task>) -> Self {
        Self::Compound(combinator, tasks.into_iter().map(Subtask::from).collect())
    }

    /// The result, from the `results` of all subtasks.
    pub(super) fn combine(self, results: Vec<Expr>) -> Expr {
        match self {
            Self::Leaf(result) => result,
            Self::Compound(combinator, _) => combinator.apply(results),
            Self::Instances { .. } => Expr::conjunction(results),
        }
    }
}

/// The operator that joins the results of subtasks.
#[derive(Clone, Copy)]
pub(super) enum Combinator {
    And,
    Or,
    Not,
    Next,
    Until,
    Release,
    /// `goal | hold & X rest`. Its operands are the goal, two translations of `hold`, and the rest.
    UnrolledUntil,
    /// `hold & (trigger | X rest)`, with its operands in the same order.
    UnrolledRelease,
}

impl Combinator {
    fn apply(self, results: Vec<Expr>) -> Expr {
        match (self, &results[..]) {
            (Self::And, _) => Expr::conjunction(results),
            (Self::Or, _) => Expr::disjunction(results),
            (Self::Not, [a]) => !a,
            (Self::Next, [a]) => a.clone().next(),
            (Self::Until, [a, b]) => a.clone().until(b),
            (Self::Release, [a, b]) => a.clone().release(b),
            (Self::UnrolledUntil, [goal, hold_now, hold_always, rest]) => {
                goal | (hold_now & hold_always & rest.clone().next())
            }
            (Self::UnrolledRelease, [trigger, hold_now, hold_always, rest]) => {
                hold_now & hold_always & (trigger | rest.clone().next())
            }
            _ => unreachable!("a combinator has as many subtasks as operands"),
        }
    }
}

/// A task whose result is an instance of a quantifier, or else just an operand.
pub(super) struct Subtask {
    pub(super) task: Task,
    /// The variables that stay, and must be bound around the result.
    pub(super) bound: Vec<Name>,
    /// The atoms that say that the late individuals of the instance exist.
    pub(super) existence_atoms: Vec<Name>,
    pub(super) is_universal: bool,
}

impl From<Task> for Subtask {
    fn from(task: Task) -> Self {
        Self {
            task,
            bound: Vec::new(),
            existence_atoms: Vec::new(),
            is_universal: true,
        }
    }
}

impl Subtask {
    /// The `result` of the task, relativised to the individuals that exist, and quantified.
    pub(super) fn wrap(&self, result: &Expr) -> Expr {
        let mut body = result.clone();
        for exists in self.existence_atoms.iter().map(Expr::atom) {
            body = if self.is_universal {
                exists.implies(body)
            } else {
                exists & body
            };
        }
        for variable in &self.bound {
            body = if self.is_universal {
                body.forall(variable)
            } else {
                body.exists(variable)
            };
        }
        body
    }
}
