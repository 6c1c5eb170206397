//! What the formulas of the game mean in a proof.
//!
//! The followed path is the checker's present one. Under `A`, only a residual that is a single until or `G F` has
//! a sense: one that is a disjunction would need rules of its own.

use crate::calculus::Sense;
use crate::dag::{Id, View};
use crate::logics::branching::ectl::operator::{Formulas, Operator, Path};
use crate::proof::Operator::{AllPaths, And, Next, Until, Witness};

fn eventually(goal: Sense) -> Sense {
    Sense::Apply(Until, vec![Sense::TRUE, goal])
}

fn along(path: Path, formula: Sense) -> Sense {
    match path {
        Path::Followed => formula,
        Path::Of(existential) => Sense::Apply(Witness, vec![Sense::Of(!existential), formula]),
    }
}

impl Formulas {
    pub(super) fn path_sense(&self, formula: Id) -> Option<Sense> {
        let operator = match self.sense(formula) {
            Ok(sense) => return Some(sense),
            Err(&operator) => operator,
        };
        Some(match operator {
            Operator::All(path) => Sense::new(AllPaths, [path]),
            Operator::Now(state) => Sense::Of(state),
            Operator::Until { hold, goal, then: Id::TRUE } => Sense::new(Until, [hold, goal]),
            Operator::Until { hold, goal, then } => {
                let goal = Sense::Apply(And, vec![Sense::Of(goal), eventually(Sense::Of(then))]);
                Sense::Apply(Until, vec![Sense::Of(hold), goal])
            }
            Operator::Recurs(state) => !eventually(!eventually(Sense::Of(state))),
            Operator::Along(path, inner) => along(path, Sense::Of(inner)),
            Operator::Then(path, state) => along(path, Sense::new(Next, [state])),
            Operator::Fair { residual, .. } | Operator::Waits { residual, .. } => match self.view(residual) {
                View::Own(Operator::Until { then: Id::TRUE, .. }, true) => {
                    Sense::WaitingOnAllPaths(Box::new(Sense::Of(residual)))
                }
                View::Own(&Operator::Recurs(state), true) => match (operator, eventually(Sense::Of(state))) {
                    (Operator::Fair { .. }, soon) => Sense::Apply(AllPaths, vec![soon]),
                    (_, soon) => Sense::WaitingOnAllPaths(Box::new(soon)),
                },
                _ => return None,
            },
            _ => return None,
        })
    }
}
