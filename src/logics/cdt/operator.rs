//! The normal form, in which only `C`, `D`, `T` and `pi` remain, and labelled formulas.

use crate::budget::{Interrupt, Run};
use crate::dag::{Dag, Id, View};
use crate::syntax::{Expr, Op, Relation};

pub(super) type Formulas = Dag<Operator>;
pub(super) type Point = u32;
pub(super) type Interval = (Point, Point);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Operator {
    Pi,
    Binary(Modality, Id, Id),

    /// The formula holds on the interval; negated, its negation does.
    On(Id, Interval),
    /// This is the interval on which the whole formula holds.
    Start(Id, Interval),
    /// The branch asserts the formula on the interval; negated, it need not.
    Asserted(Id, Interval),
    Before(Point, Point),
    /// Two names of one point, the older first.
    Same(Point, Point),
    /// The branch has introduced the point.
    Present(Point),
    /// An instance of a rule: if all of `premises`, one of `cases`.
    Instance {
        rule: &'static str,
        premises: Box<[Id]>,
        cases: Box<[Id]>,
    },
    /// The label of the search among this many points.
    Points(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Modality {
    C,
    D,
    T,
}

impl Modality {
    /// Where the operands must hold, for a formula on `[a, b]` and the witness `m`.
    pub(super) fn intervals(self, (a, b): Interval, m: Point) -> [Interval; 2] {
        match self {
            Self::C => [(a, m), (m, b)],
            Self::D => [(m, a), (m, b)],
            Self::T => [(b, m), (a, m)],
        }
    }
}

impl Formulas {
    pub(super) fn lower_intervals(&mut self, expr: &Expr, is_strict: bool, run: &mut Run) -> Result<Id, Interrupt> {
        let pi = if is_strict { Id::FALSE } else { self.own_costing(Operator::Pi, [0, 0]) };
        self.lower(expr, run, |dag, op, operands| match (op, operands) {
            (Op::Point, _) => pi,
            (Op::Unit, _) => dag.unit(pi),
            (Op::Tail, &[a]) => {
                let unit = dag.unit(pi);
                dag.binary(Modality::C, unit, a)
            }
            (Op::Chop, &[a, b]) => dag.binary(Modality::C, a, b),
            (Op::ExtendLeft, &[a, b]) => dag.binary(Modality::D, a, b),
            (Op::ExtendRight, &[a, b]) => dag.binary(Modality::T, a, b),
            (&Op::SomeInterval(relation), &[a]) => dag.diamond(relation, a, pi),
            (&Op::EveryInterval(relation), &[a]) => !dag.diamond(relation, !a, pi),
            _ => unreachable!("{op:?} is not in the grammar"),
        })
    }

    fn binary(&mut self, modality: Modality, a: Id, b: Id) -> Id {
        if a == Id::FALSE || b == Id::FALSE {
            return Id::FALSE;
        }
        let witness = self.cost(a).saturating_add(self.cost(b)).saturating_add(4);
        self.own_costing(Operator::Binary(modality, a, b), [witness, 2])
    }

    fn unit(&mut self, pi: Id) -> Id {
        let divisible = self.binary(Modality::C, !pi, !pi);
        self.and([!pi, !divisible])
    }

    /// `<relation> a`
    fn diamond(&mut self, relation: Relation, a: Id, pi: Id) -> Id {
        use Relation::*;
        let proper = |dag: &mut Self, a| dag.and([a, !pi]);
        let (outer, inner) = match relation {
            Begins => return self.binary(Modality::C, a, !pi),
            Ends => return self.binary(Modality::C, !pi, a),
            BeginsInverse => return self.binary(Modality::T, !pi, a),
            EndsInverse => return self.binary(Modality::D, !pi, a),
            RightNeighbour => return self.binary(Modality::T, a, Id::TRUE),
            LeftNeighbour => return self.binary(Modality::D, a, Id::TRUE),
            After => (RightNeighbour, proper(self, a)),
            AfterInverse => (LeftNeighbour, proper(self, a)),
            Later => (After, self.diamond(After, a, pi)),
            LaterInverse => (AfterInverse, self.diamond(AfterInverse, a, pi)),
            During => (Begins, self.diamond(Ends, a, pi)),
            DuringInverse => (BeginsInverse, self.diamond(EndsInverse, a, pi)),
            Overlaps | OverlapsInverse => {
                let (shrink, grow) = if relation == Overlaps { (Ends, BeginsInverse) } else { (Begins, EndsInverse) };
                let grown = self.diamond(grow, a, pi);
                (shrink, proper(self, grown))
            }
        };
        self.diamond(outer, inner, pi)
    }

    /// The value of a formula that depends on nothing but the interval.
    pub(super) fn fixed_value(&self, formula: Id, (a, b): Interval) -> Option<bool> {
        match self.view(formula) {
            View::Constant(value) => Some(value),
            View::Own(Operator::Pi, sign) => Some((a == b) == sign),
            _ => None,
        }
    }

    pub(super) fn text(&self, formula: Id) -> String {
        self.show(formula, |operator, sign| {
            let not = if sign { "" } else { "!" };
            match *operator {
                Operator::Pi => (format!("{not}pi"), vec![]),
                Operator::Binary(modality, a, b) => (format!("{not}({{}} {modality:?} {{}})"), vec![a, b]),
                Operator::On(inner, (a, b)) | Operator::Start(inner, (a, b)) => {
                    (format!("[c{a}, c{b}] {{}}"), vec![inner.signed(sign)])
                }
                Operator::Asserted(inner, (a, b)) => {
                    (format!("{}[c{a}, c{b}] {{}}", if sign { "" } else { "not " }), vec![inner])
                }
                Operator::Before(a, b) => (format!("c{a} {} c{b}", if sign { "<" } else { "≮" }), vec![]),
                Operator::Same(a, b) => (format!("c{a} {} c{b}", if sign { "=" } else { "≠" }), vec![]),
                Operator::Present(point) => (format!("{not}new c{point}"), vec![]),
                Operator::Instance { .. } => (String::new(), vec![]),
                Operator::Points(count) => (format!("{count} {}", if count == 1 { "point" } else { "points" }), vec![]),
            }
        })
    }
}
