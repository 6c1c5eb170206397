//! What labelled formulas mean in a proof. There a point is named by the formula whose witness it is.

use super::labelled::{Labelled, Origin};
use crate::calculus::ProofTerm;
use crate::dag::{Id, View};
use crate::logics::intervals::operator::{Binary, Interval, Modality, Operator};
use crate::proof;

impl Labelled {
    fn ends(&mut self, (a, b): Interval) -> [Id; 2] {
        [a, b].map(|point| self.dag.own(Operator::Point(point)))
    }

    fn on(&mut self, formula: Id, interval: Interval) -> ProofTerm {
        ProofTerm::new(
            proof::Operator::On,
            self.ends(interval).into_iter().chain([formula]),
        )
    }

    pub(super) fn proof_term(&mut self, formula: Id) -> Option<ProofTerm> {
        let operator = match self.dag.proof_term(formula) {
            Ok(term) => return Some(term),
            Err(operator) => operator.clone(),
        };
        Some(match operator {
            Operator::Pi => ProofTerm::new(proof::Operator::Pi, []),
            Operator::Modal(Modality::Binary(Binary::C, operands)) => {
                ProofTerm::new(proof::Operator::Chop, operands)
            }
            Operator::Modal(Modality::Binary(Binary::D, operands)) => {
                ProofTerm::new(proof::Operator::ExtendLeft, operands)
            }
            Operator::Modal(Modality::Binary(Binary::T, operands)) => {
                ProofTerm::new(proof::Operator::ExtendRight, operands)
            }
            Operator::Modal(Modality::Related(relations, operand)) => {
                ProofTerm::new(proof::Operator::SomeInterval(relations.only()?), [operand])
            }
            Operator::Start(root, _) => ProofTerm::Of(root),
            Operator::Asserted(inner, interval) => ProofTerm::Apply(
                proof::Operator::And,
                vec![
                    ProofTerm::IsInterval(self.ends(interval)),
                    self.on(inner, interval),
                ],
            ),
            Operator::Before(a, b) => ProofTerm::new(proof::Operator::Before, self.ends((a, b))),
            Operator::Same(a, b) => ProofTerm::new(proof::Operator::Same, self.ends((a, b))),
            Operator::Linearity => ProofTerm::TRUE,
            Operator::Point(point) => {
                let Origin {
                    existential,
                    is_end,
                    ..
                } = self.origins[point as usize];
                match existential.map(|existential| self.dag.view(existential)) {
                    Some(View::Own(&Operator::Asserted(inner, interval), _)) => {
                        let end = if is_end {
                            proof::Operator::WitnessEnd
                        } else {
                            proof::Operator::WitnessStart
                        };
                        ProofTerm::Apply(end, vec![self.on(inner, interval)])
                    }
                    _ => ProofTerm::new(
                        if is_end {
                            proof::Operator::End
                        } else {
                            proof::Operator::Start
                        },
                        [],
                    ),
                }
            }
            Operator::On(..) | Operator::Transitivity(_) => return None,
        })
    }
}
