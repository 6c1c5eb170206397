//! The proof terms of the game's formulas: what each means to the proof checker.
//!
//! The followed path is the checker's present path. The fairness of a residual has a proof term
//! only if the residual is a single until or `G F`. A disjunction would need proof rules of its
//! own.

use crate::calculus::{Meaning, ProofTerm};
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
    /// What `formula`, which is not negated, means in a proof.
    pub(super) fn branching_proof_term(&self, formula: Id) -> Option<ProofTerm> {
        let operator = match self.meaning(formula) {
            Meaning::Term(term) => return Some(term),
            Meaning::Own(&operator) => operator,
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
                let conjuncts = vec![ProofTerm::Of(goal), eventually(ProofTerm::Of(then))];
                let goal = ProofTerm::Apply(And, conjuncts);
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
                        let once_more = eventually(ProofTerm::Of(state));
                        if matches!(operator, Operator::Fair { .. }) {
                            ProofTerm::Apply(AllPaths, vec![once_more])
                        } else {
                            ProofTerm::WaitingOnAllPaths(Box::new(once_more))
                        }
                    }
                    _ => return None,
                }
            }
            _ => return None,
        })
    }
}
