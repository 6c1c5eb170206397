//! The operators of the normal form, and the labelled formulas that the searches make of them.
//!
//! One DAG holds both: a labelled formula such as `[c0, c1] p` is a formula with an operator of its
//! own.

use super::Order;
use super::relations::Relations;
use crate::dag::{Costs, Dag, Id};
use std::slice;

/// The costs of a formula and of its negation, if neither asks anything of other intervals. β rules
/// try cheaper branches first.
pub(super) const NO_COSTS: Costs = Costs {
    asserted: 0,
    negated: 0,
};
/// What an existential costs beyond its operands.
const EXISTENTIAL_COST: u16 = 4;
/// What a universal costs, whatever its operands.
const UNIVERSAL_COST: u16 = 2;

pub(super) type Formulas = Dag<Operator>;
/// The name of a point. Explanations show the point n as `cn`.
pub(super) type Point = u32;
/// A start and an end.
pub(super) type Interval = (Point, Point);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Operator {
    Pi,
    /// Asserted, this is an *existential*, which needs a witness. Negated, it is a *universal*.
    Modal(Modality),

    /// The whole formula holds on this interval, at which the model starts.
    Start(Id, Interval),
    /// In the finite search: the formula holds on the interval. Negated, this says that the
    /// negation of the formula holds there.
    On(Id, Interval),
    /// In the tableau: the pair is an interval, and the formula holds on it. Negated, this asks
    /// nothing of a branch.
    Asserted(Id, Interval),
    Before(Point, Point),
    /// Two names of one point, the older first.
    Same(Point, Point),
    /// For proofs: the point itself.
    Point(Point),
    /// The axiom that the points within an interval are comparable.
    Linearity,
    /// For explanations: the last of these comparisons holds if all the others fail, by the axioms
    /// of an order.
    Transitivity(Box<[Id]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Modality {
    /// `C`, `D` or `T`, with its left and right operands.
    Binary(Binary, [Id; 2]),
    /// The operand holds on some interval in one of the relations.
    Related(Relations, Id),
}

impl Modality {
    pub(super) fn operands(&self) -> &[Id] {
        match self {
            Self::Binary(_, operands) => operands,
            Self::Related(_, operand) => slice::from_ref(operand),
        }
    }

    /// The name of the rule for this modality, when it is asserted or negated.
    pub(super) fn rule(self, is_asserted: bool) -> &'static str {
        if is_asserted {
            self.existential_rule()
        } else {
            self.universal_rule()
        }
    }

    pub(super) fn existential_rule(self) -> &'static str {
        match self {
            Self::Binary(Binary::C, _) => "C",
            Self::Binary(Binary::D, _) => "D",
            Self::Binary(Binary::T, _) => "T",
            Self::Related(..) => "◇",
        }
    }

    fn universal_rule(self) -> &'static str {
        match self {
            Self::Binary(Binary::C, _) => "¬C",
            Self::Binary(Binary::D, _) => "¬D",
            Self::Binary(Binary::T, _) => "¬T",
            Self::Related(..) => "□",
        }
    }
}

/// Venema's three binary modalities.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Binary {
    C,
    D,
    T,
}

impl Binary {
    /// Where the left and right operands must hold, for a formula on `[a, b]` and the witness `m`.
    pub(super) fn intervals<P: Copy>(self, (a, b): (P, P), m: P) -> [(P, P); 2] {
        match self {
            Self::C => [(a, m), (m, b)],
            Self::D => [(m, a), (m, b)],
            Self::T => [(b, m), (a, m)],
        }
    }
}

impl Formulas {
    /// The existential with `modality`.
    pub(super) fn modal(&mut self, modality: Modality) -> Id {
        if modality.operands().contains(&Id::FALSE) {
            return Id::FALSE;
        }
        let mut cost = EXISTENTIAL_COST;
        for &operand in modality.operands() {
            cost = cost.saturating_add(self.cost(operand));
        }
        self.own_with_costs(Operator::Modal(modality), Costs::new(cost, UNIVERSAL_COST))
    }

    /// `formula` as explanations show it.
    pub(super) fn text(&self, formula: Id, order: Order) -> String {
        self.show(formula, |operator, sign| operator.template(sign, order))
    }
}

impl Operator {
    /// The text of this operator, or of its negation unless `sign`, and the operands that go where
    /// the text has `{}`.
    fn template(&self, sign: bool, order: Order) -> (String, Vec<Id>) {
        let not = if sign { "" } else { "!" };
        match *self {
            Self::Pi => (format!("{not}pi"), vec![]),
            Self::Modal(Modality::Binary(binary, operands)) => {
                (format!("{not}({{}} {binary:?} {{}})"), operands.to_vec())
            }
            Self::Modal(Modality::Related(relations, operand)) if sign => {
                (format!("<{relations}> {{}}"), vec![operand])
            }
            Self::Modal(Modality::Related(relations, operand)) => {
                (format!("[{relations}] {{}}"), vec![!operand])
            }
            Self::On(inner, (a, b)) => (format!("[c{a}, c{b}] {{}}"), vec![inner.signed(sign)]),
            Self::Start(inner, (a, b)) => (format!("start on [c{a}, c{b}] with {{}}"), vec![inner]),
            Self::Asserted(inner, (a, b)) if sign => (format!("[c{a}, c{b}] {{}}"), vec![inner]),
            Self::Asserted(inner, (a, b)) => (format!("not [c{a}, c{b}] {{}}"), vec![inner]),
            Self::Before(a, b) if sign => (format!("c{a} < c{b}"), vec![]),
            Self::Before(a, b) if order == Order::Linear => (format!("c{b} ≤ c{a}"), vec![]),
            Self::Before(a, b) => (format!("c{a} ≮ c{b}"), vec![]),
            Self::Same(a, b) if sign => (format!("c{a} = c{b}"), vec![]),
            Self::Same(a, b) => (format!("c{a} ≠ c{b}"), vec![]),
            Self::Point(point) => (format!("c{point}"), vec![]),
            Self::Linearity => ("intervals are linear".into(), vec![]),
            Self::Transitivity(_) => (String::new(), vec![]),
        }
    }
}
