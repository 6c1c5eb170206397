//! The operators of the normal form, and the labelled formulas that the searches make of them.

use super::Order;
use super::relations::Relations;
use crate::dag::{Dag, Id};

pub(super) type Formulas = Dag<Operator>;
pub(super) type Point = u32;
pub(super) type Interval = (Point, Point);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Operator {
    Pi,
    /// Asserted it is an *existential*, which needs a witness; negated, a *universal*.
    Modal(Modality),

    /// This is the interval on which the whole formula holds.
    Start(Id, Interval),
    /// In the finite search: the formula holds on the interval; negated, its negation does.
    On(Id, Interval),
    /// In the tableau: the pair is an interval, and the formula holds on it. A branch asks nothing by denying this.
    Asserted(Id, Interval),
    Before(Point, Point),
    /// Two names of one point, the older first.
    Same(Point, Point),
    /// For proofs: the point itself.
    Point(Point),
    /// The axiom that the points within an interval are comparable.
    Linearity,
    /// For explanations: the last of these holds if all the others fail, by the axioms of an order.
    Transitivity(Box<[Id]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Modality {
    Binary(Binary, [Id; 2]),
    /// The operand holds on some interval in one of the relations.
    Related(Relations, Id),
}

impl Modality {
    pub(super) fn operands(&self) -> &[Id] {
        match self {
            Self::Binary(_, operands) => operands,
            Self::Related(_, operand) => std::slice::from_ref(operand),
        }
    }

    /// The name of its rule, when it is asserted or negated.
    pub(super) fn rule(self, is_asserted: bool) -> &'static str {
        let [asserted, negated] = match self {
            Self::Binary(Binary::C, _) => ["C", "¬C"],
            Self::Binary(Binary::D, _) => ["D", "¬D"],
            Self::Binary(Binary::T, _) => ["T", "¬T"],
            Self::Related(..) => ["◇", "□"],
        };
        if is_asserted { asserted } else { negated }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Binary {
    C,
    D,
    T,
}

impl Binary {
    /// Where the operands must hold, for a formula on `[a, b]` and the witness `m`.
    pub(super) fn intervals<P: Copy>(self, (a, b): (P, P), m: P) -> [(P, P); 2] {
        match self {
            Self::C => [(a, m), (m, b)],
            Self::D => [(m, a), (m, b)],
            Self::T => [(b, m), (a, m)],
        }
    }
}

impl Formulas {
    pub(super) fn modal(&mut self, modality: Modality) -> Id {
        if modality.operands().contains(&Id::FALSE) {
            return Id::FALSE;
        }
        let witness = modality.operands().iter().fold(4_u16, |sum, &operand| {
            sum.saturating_add(self.cost(operand))
        });
        self.own_costing(Operator::Modal(modality), [witness, 2])
    }

    pub(super) fn text(&self, formula: Id, order: Order) -> String {
        self.show(formula, |operator, sign| {
            let not = if sign { "" } else { "!" };
            match *operator {
                Operator::Pi => (format!("{not}pi"), vec![]),
                Operator::Modal(Modality::Binary(binary, operands)) => {
                    (format!("{not}({{}} {binary:?} {{}})"), operands.to_vec())
                }
                Operator::Modal(Modality::Related(relations, operand)) if sign => {
                    (format!("<{relations}> {{}}"), vec![operand])
                }
                Operator::Modal(Modality::Related(relations, operand)) => {
                    (format!("[{relations}] {{}}"), vec![!operand])
                }
                Operator::On(inner, (a, b)) => {
                    (format!("[c{a}, c{b}] {{}}"), vec![inner.signed(sign)])
                }
                Operator::Start(inner, (a, b)) => {
                    (format!("start on [c{a}, c{b}] with {{}}"), vec![inner])
                }
                Operator::Asserted(inner, (a, b)) => (
                    format!("{}[c{a}, c{b}] {{}}", if sign { "" } else { "not " }),
                    vec![inner],
                ),
                Operator::Before(a, b) if !sign && order == Order::Linear => {
                    (format!("c{b} ≤ c{a}"), vec![])
                }
                Operator::Before(a, b) => (
                    format!("c{a} {} c{b}", if sign { "<" } else { "≮" }),
                    vec![],
                ),
                Operator::Same(a, b) => (
                    format!("c{a} {} c{b}", if sign { "=" } else { "≠" }),
                    vec![],
                ),
                Operator::Point(point) => (format!("c{point}"), vec![]),
                Operator::Linearity => ("intervals are linear".into(), vec![]),
                Operator::Transitivity(_) => (String::new(), vec![]),
            }
        })
    }
}
