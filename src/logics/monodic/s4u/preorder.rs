//! The first-order rule of S4: the usual tableau rules for a reflexive and transitive relation.
//!
//! | rule | formula | parts or neighbour |
//! |---|---|---|
//! | T | `box a` | `a` |
//! | ◇ | `dia a` | `a` here, or else in a neighbour that also has every `box b` |

use crate::calculus::{Internal, ProofTerm};
use crate::dag::{Costs, FormulaSet, Id};
use crate::logics::monodic::framework::{FirstOrderRule, Formulas, Kind, Neighbour};
use crate::logics::monodic::quasimodel::ACCESSIBILITY;
use crate::proof;
use crate::sat::Expansion;
use crate::syntax::{Name, Op};

/// What `box a` and `dia a` cost a β rule, beyond `a`.
const MODALITY_COST: u16 = 2;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Modality {
    /// `box a`; negated, `dia !a`.
    Necessary(Id),
    /// The formula holds in another world that this world reaches.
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

/// The formulas that a type needs in other worlds. Each gets a neighbour.
fn needed_elsewhere(formulas: &Formulas<Modality>, ty: &FormulaSet) -> impl Iterator<Item = Id> {
    ty.iter()
        .filter_map(|formula| match formulas.as_first_order(formula)? {
            (&Modality::Elsewhere(needed), true) => Some(needed),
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
        let is_necessity = *op == Op::Necessarily;
        let body = operands[0].signed(is_necessity);
        // In S4 a modality changes no constant, `box box a` is `box a`, and `dia dia a` is `dia a`.
        if body.positive() == Id::TRUE || is_box(formulas, body) {
            return operands[0];
        }
        let costs = Costs {
            asserted: formulas.cost(body).saturating_add(MODALITY_COST),
            negated: formulas.cost(!body).saturating_add(MODALITY_COST),
        };
        let necessity = formulas.kind_with_costs(Kind::Rule(Modality::Necessary(body)), costs);
        necessity.signed(is_necessity)
    }

    fn expand(&mut self, formulas: &mut Formulas<Modality>, formula: Id) -> Expansion {
        match formulas.as_first_order(formula) {
            Some((&Modality::Necessary(body), true)) => Expansion::alpha("T", [body]).kept(),
            Some((&Modality::Necessary(body), false)) => {
                let elsewhere = formulas.first_order(Modality::Elsewhere(!body));
                Expansion::beta("◇", [!body, elsewhere])
            }
            _ => Expansion::elementary(),
        }
    }

    fn neighbours(&mut self, formulas: &mut Formulas<Modality>, ty: &FormulaSet) -> Vec<Neighbour> {
        let boxes: FormulaSet = ty
            .iter()
            .filter(|&formula| is_box(formulas, formula))
            .collect();
        let neighbour = |needed| {
            let mut demands = boxes.clone();
            demands.insert(needed);
            Neighbour::new(&self.relation, demands)
        };
        needed_elsewhere(formulas, ty).map(neighbour).collect()
    }

    fn blame(
        &mut self,
        formulas: &mut Formulas<Modality>,
        ty: &FormulaSet,
        index: usize,
        demands: &FormulaSet,
    ) -> FormulaSet {
        let Some(needed) = needed_elsewhere(formulas, ty).nth(index) else {
            return FormulaSet::new();
        };
        let boxes = demands.iter().filter(|&demand| demand != needed);
        debug_assert!(
            boxes
                .clone()
                .all(|demand| is_box(formulas, demand) && ty.contains(demand)),
            "the blame forces every demand on the neighbour"
        );
        // The diamond itself is to blame, not just its second branch. This world has the boxes too,
        // so the diamond could not be met here either.
        let diamond = !formulas.first_order(Modality::Necessary(!needed));
        boxes.chain([diamond]).collect()
    }

    fn proof_term(&self, _: Internal, &operator: &Modality) -> Option<ProofTerm> {
        Some(match operator {
            Modality::Necessary(body) => ProofTerm::new(proof::Operator::Necessarily, [body]),
            Modality::Elsewhere(body) => !ProofTerm::new(proof::Operator::Necessarily, [!body]),
        })
    }

    fn show(&self, &operator: &Modality, asserted: bool) -> (String, Vec<Id>) {
        let (text, operand) = match (operator, asserted) {
            (Modality::Necessary(body), true) => ("box {}", body),
            (Modality::Necessary(body), false) => ("dia {}", !body),
            (Modality::Elsewhere(body), true) => ("elsewhere[{}]", body),
            (Modality::Elsewhere(body), false) => ("!elsewhere[{}]", body),
        };
        (text.into(), vec![operand])
    }
}
