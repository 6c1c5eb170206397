//! What labelled formulas mean in a proof.
//!
//! In a proof, a point is a Skolem term: it is named by the formula whose witness it is.

use super::labelled::{Endpoint, LabelledFormulas};
use crate::calculus::{Meaning, ProofTerm};
use crate::dag::{Id, View};
use crate::logics::intervals::operator::{Binary, Interval, Modality, Operator, Point};
use crate::proof;

impl LabelledFormulas {
    /// What `formula`, which is not negated, means in a proof. `None` if proofs cannot say it.
    pub(super) fn proof_term(&mut self, formula: Id) -> Option<ProofTerm> {
        let operator = match self.dag.meaning(formula) {
            Meaning::Term(term) => return Some(term),
            Meaning::Own(operator) => operator.clone(),
        };
        Some(match operator {
            Operator::Pi => ProofTerm::new(proof::Operator::Pi, []),
            Operator::Modal(modality) => modal_term(modality)?,
            Operator::Start(root, _) => ProofTerm::Of(root),
            Operator::Asserted(inner, interval) => {
                let is_interval = ProofTerm::IsInterval(self.ends(interval));
                let holds = self.holds_term(inner, interval);
                ProofTerm::Apply(proof::Operator::And, vec![is_interval, holds])
            }
            Operator::Before(a, b) => ProofTerm::new(proof::Operator::Before, self.ends((a, b))),
            Operator::Same(a, b) => ProofTerm::new(proof::Operator::Same, self.ends((a, b))),
            Operator::Linearity => ProofTerm::TRUE,
            Operator::Point(point) => self.point_term(point),
            Operator::On(..) | Operator::Transitivity(_) => return None,
        })
    }

    /// The formulas that stand for the points `a` and `b`.
    fn ends(&mut self, (a, b): Interval) -> [Id; 2] {
        [a, b].map(|point| self.dag.own(Operator::Point(point)))
    }

    /// The term that says that `formula` holds on `interval`.
    fn holds_term(&mut self, formula: Id, interval: Interval) -> ProofTerm {
        let [a, b] = self.ends(interval);
        ProofTerm::new(proof::Operator::On, [a, b, formula])
    }

    fn point_term(&mut self, point: Point) -> ProofTerm {
        let origin = self.origins[point as usize];
        if let Some(existential) = origin.existential
            && let View::Own(&Operator::Asserted(inner, interval), _) = self.dag.view(existential)
        {
            let end = match origin.endpoint {
                Endpoint::Start => proof::Operator::WitnessStart,
                Endpoint::End => proof::Operator::WitnessEnd,
            };
            return ProofTerm::Apply(end, vec![self.holds_term(inner, interval)]);
        }
        debug_assert_eq!(origin.generation, 0);
        let end = match origin.endpoint {
            Endpoint::Start => proof::Operator::Start,
            Endpoint::End => proof::Operator::End,
        };
        ProofTerm::new(end, [])
    }
}

/// `None` for a diamond over several relations, which proofs lack.
fn modal_term(modality: Modality) -> Option<ProofTerm> {
    let operator = match modality {
        Modality::Binary(Binary::C, _) => proof::Operator::Chop,
        Modality::Binary(Binary::D, _) => proof::Operator::ExtendLeft,
        Modality::Binary(Binary::T, _) => proof::Operator::ExtendRight,
        Modality::Related(relations, _) => proof::Operator::SomeInterval(relations.only()?),
    };
    let operands = modality.operands().iter().copied();
    Some(ProofTerm::new(operator, operands))
}
