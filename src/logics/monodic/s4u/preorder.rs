//! The first-order rule of S4.
//!
//! | rule | formula | parts or neighbour |
//! |---|---|---|
//! | T | `box a` | `a` |
//! | ◇ | `dia a` | `a` here, or else in a neighbour that also has every `box b` |

use crate::calculus::{Internal, ProofTerm};
use crate::dag::{FormulaSet, Id};
use crate::logics::monodic::framework::{FirstOrderRule, Formulas, Kind, Neighbour, Operator};
use crate::logics::monodic::quasimodel::ACCESSIBILITY;
use crate::proof;
use crate::sat::Expansion;
use crate::syntax::{Name, Op};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Modality {
    /// `box a`; negated, `dia !a`.
    Necessary(Id),
    /// The formula holds in another world that this one reaches.
    Elsewhere(Id),
}

/// The first-order rule of [`S4u`](crate::S4u).
pub struct Preorder {
    relation: Name,
}

impl Preorder {
    pub(super) fn new() -> Self {
        Self {
            relation: ACCESSIBILITY.into(),
        }
    }
}

fn witnessed<'a>(
    formulas: &'a Formulas<Modality>,
    of: &'a FormulaSet,
) -> impl Iterator<Item = (Id, Id)> + 'a {
    of.iter()
        .filter_map(|formula| match formulas.as_first_order(formula)? {
            (&Modality::Elsewhere(demand), true) => Some((formula, demand)),
            _ => None,
        })
}

fn is_box(formulas: &Formulas<Modality>, formula: Id) -> bool {
    matches!(
        formulas.as_first_order(formula),
        Some((Modality::Necessary(_), true))
    )
}

impl FirstOrderRule for Preorder {
    type Operator = Modality;

    fn lower(&mut self, formulas: &mut Formulas<Modality>, op: &Op, operands: &[Id]) -> Id {
        let sign = *op == Op::Necessarily;
        let body = operands[0].signed(sign);
        if body.positive() == Id::TRUE || is_box(formulas, body) {
            return operands[0];
        }
        let costs = [body, !body].map(|formula| formulas.cost(formula).saturating_add(2));
        formulas
            .own_costing(Operator(Kind::Rule(Modality::Necessary(body))), costs)
            .signed(sign)
    }

    fn expand(&mut self, formulas: &mut Formulas<Modality>, formula: Id) -> Expansion {
        match formulas.as_first_order(formula) {
            Some((&Modality::Necessary(body), true)) => Expansion::alpha("T", [body]).kept(),
            Some((&Modality::Necessary(body), false)) => Expansion::beta(
                "◇",
                [!body, formulas.first_order(Modality::Elsewhere(!body))],
            ),
            _ => Expansion::elementary(),
        }
    }

    fn neighbours(&mut self, formulas: &mut Formulas<Modality>, of: &FormulaSet) -> Vec<Neighbour> {
        let boxes: FormulaSet = of
            .iter()
            .filter(|&formula| is_box(formulas, formula))
            .collect();
        let neighbour = |(_, demand)| {
            let mut demands = boxes.clone();
            demands.insert(demand);
            Neighbour::new(&self.relation, demands)
        };
        witnessed(formulas, of).map(neighbour).collect()
    }

    fn blame(
        &mut self,
        formulas: &mut Formulas<Modality>,
        of: &FormulaSet,
        index: usize,
        demands: &FormulaSet,
    ) -> FormulaSet {
        let Some((_, demand)) = witnessed(formulas, of).nth(index) else {
            return FormulaSet::new();
        };
        // The diamond itself is to blame: it could not be met here either.
        let diamond = !formulas.first_order(Modality::Necessary(!demand));
        demands
            .iter()
            .filter(|&formula| formula != demand)
            .chain([diamond])
            .collect()
    }

    fn proof_term(&self, _: Internal, &operator: &Modality) -> Option<ProofTerm> {
        Some(match operator {
            Modality::Necessary(body) => ProofTerm::new(proof::Operator::Necessarily, [body]),
            Modality::Elsewhere(body) => !ProofTerm::new(proof::Operator::Necessarily, [!body]),
        })
    }

    fn show(&self, &operator: &Modality, asserted: bool) -> (String, Vec<Id>) {
        match operator {
            Modality::Necessary(body) => (
                if asserted { "box {}" } else { "dia {}" }.into(),
                vec![body.signed(asserted)],
            ),
            Modality::Elsewhere(body) => (
                if asserted {
                    "elsewhere[{}]"
                } else {
                    "!elsewhere[{}]"
                }
                .into(),
                vec![body],
            ),
        }
    }
}
