//! What the formulas of the game mean in a proof.
//!
//! The followed path is the checker's present one. Under `A`, only a residual that is a single until or `G F` has
//! a sense: one that is a disjunction would need rules of its own.

use crate::calculus::ProofTerm;
use crate::dag::{Id, View};
use crate::logics::branching::ectl::operator::{Formulas, Operator, Path};
use crate::proof::Operator::{AllPaths, And, Next, Until, Witness};

fn eventually(goal: ProofTerm) -> ProofTerm {
    ProofTerm::Apply(Until, vec![ProofTerm::TRUE, goal])
}

fn along(path: Path, formula: ProofTerm) -> ProofTerm {
    match path {
        Path::Followed => formula,
        Path::Of(existential) => {
            ProofTerm::Apply(Witness, vec![ProofTerm::Of(!existential), formula])
        }
    }
}

impl Formulas {
    pub(super) fn path_sense(&self, formula: Id) -> Option<ProofTerm> {
        let operator = match self.proof_term(formula) {
            Ok(term) => return Some(term),
            Err(&operator) => operator,
        };
        Some(match operator {
            Operator::All(path) => ProofTerm::new(AllPaths, [path]),
            Operator::Now(state) => ProofTerm::Of(state),
            Operator::Until {
                hold,
                goal,
                then: Id::TRUE,
            } => ProofTerm::new(Until, [hold, goal]),
            Operator::Until { hold, goal, then } => {
                let goal = ProofTerm::Apply(
                    And,
                    vec![ProofTerm::Of(goal), eventually(ProofTerm::Of(then))],
                );
                ProofTerm::Apply(Until, vec![ProofTerm::Of(hold), goal])
            }
            Operator::Recurs(state) => !eventually(!eventually(ProofTerm::Of(state))),
            Operator::Along(path, inner) => along(path, ProofTerm::Of(inner)),
            Operator::Then(path, state) => along(path, ProofTerm::new(Next, [state])),
            Operator::Fair { residual, .. } | Operator::Waits { residual, .. } => {
                match self.view(residual) {
                    View::Own(Operator::Until { then: Id::TRUE, .. }, true) => {
                        ProofTerm::WaitingOnAllPaths(Box::new(ProofTerm::Of(residual)))
                    }
                    View::Own(&Operator::Recurs(state), true) => {
                        match (operator, eventually(ProofTerm::Of(state))) {
                            (Operator::Fair { .. }, soon) => ProofTerm::Apply(AllPaths, vec![soon]),
                            (_, soon) => ProofTerm::WaitingOnAllPaths(Box::new(soon)),
                        }
                    }
                    _ => return None,
                }
            }
            _ => return None,
        })
    }
}
