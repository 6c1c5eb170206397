//! The axiom schemas of the interval operators, stated at named points.
//!
//! An existential operator has two kinds of axiom. Its operands hold at the witness points that are
//! chosen for it, as after Skolemisation, and it follows from an instance at any points.
//!
//! In each method, `f` is the formula that the axioms are about, and is not negated.

use super::axioms::Axioms;
use super::{Literal, Operator, Table};
use crate::syntax::Relation;

/// Two points: the start and the end.
type Interval = [Literal; 2];

/// One of the ends of two intervals `[a, b]` and `[c, d]`.
#[derive(Clone, Copy)]
enum Endpoint {
    A,
    B,
    C,
    D,
}

impl Endpoint {
    fn of(self, [a, b]: Interval, [c, d]: Interval) -> Literal {
        match self {
            Self::A => a,
            Self::B => b,
            Self::C => c,
            Self::D => d,
        }
    }
}

/// The definition of a relation: how `[c, d]` lies to `[a, b]`.
struct Definition {
    /// The end of `[a, b]` that `c` equals, if any.
    c_equals: Option<Endpoint>,
    /// The end of `[a, b]` that `d` equals, if any.
    d_equals: Option<Endpoint>,
    /// In each pair, the first end is before the second.
    order: &'static [(Endpoint, Endpoint)],
}

impl Definition {
    fn of(relation: Relation) -> Self {
        use Endpoint::{A, B, C, D};
        let new = |c_equals, d_equals, order| Self {
            c_equals,
            d_equals,
            order,
        };
        match relation {
            Relation::After => new(Some(B), None, &[(C, D)]),
            Relation::AfterInverse => new(None, Some(A), &[(C, D)]),
            Relation::Later => new(None, None, &[(B, C), (C, D)]),
            Relation::LaterInverse => new(None, None, &[(C, D), (D, A)]),
            Relation::Begins => new(Some(A), None, &[(D, B)]),
            Relation::BeginsInverse => new(Some(A), None, &[(B, D)]),
            Relation::Ends => new(None, Some(B), &[(A, C)]),
            Relation::EndsInverse => new(None, Some(B), &[(C, A)]),
            Relation::During => new(None, None, &[(A, C), (D, B)]),
            Relation::DuringInverse => new(None, None, &[(C, A), (B, D)]),
            Relation::Overlaps => new(None, None, &[(A, C), (C, B), (B, D)]),
            Relation::OverlapsInverse => new(None, None, &[(C, A), (A, D), (D, B)]),
            Relation::RightNeighbour => new(Some(B), None, &[]),
            Relation::LeftNeighbour => new(None, Some(A), &[]),
        }
    }

    /// `other`, with each end that must equal an end of `present` replaced by that end.
    fn tie(&self, present: Interval, other: Interval) -> Interval {
        let c = self.c_equals.unwrap_or(Endpoint::C);
        let d = self.d_equals.unwrap_or(Endpoint::D);
        [c.of(present, other), d.of(present, other)]
    }
}

/// The intervals on which the two operands of `C`, `D` or `T` hold, if the formula holds on
/// `[a, b]` because of the point `m`. `None` for any other operator.
fn operand_intervals(operator: &Operator, [a, b]: Interval, m: Literal) -> Option<[Interval; 2]> {
    match operator {
        Operator::Chop => Some([[a, m], [m, b]]),
        Operator::ExtendLeft => Some([[m, a], [m, b]]),
        Operator::ExtendRight => Some([[b, m], [a, m]]),
        _ => None,
    }
}

impl Table {
    fn before(&mut self, a: Literal, b: Literal) -> Literal {
        self.add(Operator::Before, &[a, b])
    }

    fn same(&mut self, a: Literal, b: Literal) -> Literal {
        self.add(Operator::Same, &[a, b])
    }

    /// The formula that says that `[a, b]` is an interval.
    pub(crate) fn is_interval(&mut self, [a, b]: Interval) -> Literal {
        let before = self.before(a, b);
        if self.system.has_strict_intervals() {
            return before;
        }
        let same = self.same(a, b);
        !self.and(&[!before, !same])
    }

    fn on(&mut self, interval: Interval, formula: Literal) -> Literal {
        self.add_commuting(Operator::On, &interval, formula)
    }

    /// The formulas that together say that `other` is an interval in `relation` to `present`.
    fn related(&mut self, relation: Relation, present: Interval, other: Interval) -> Vec<Literal> {
        let definition = Definition::of(relation);
        let point = |endpoint: Endpoint| endpoint.of(present, other);
        let mut conditions = vec![self.is_interval(other)];
        for &(first, second) in definition.order {
            conditions.push(self.before(point(first), point(second)));
        }
        if let Some(end) = definition.c_equals {
            conditions.push(self.same(point(end), point(Endpoint::C)));
        }
        if let Some(end) = definition.d_equals {
            conditions.push(self.same(point(end), point(Endpoint::D)));
        }
        conditions
    }

    pub(super) fn interval_axioms(&mut self, f: Literal, axioms: &mut Axioms) {
        match self.view(f) {
            (Operator::Before, &[a, b]) => {
                let same = self.same(a, b);
                let after = self.before(b, a);
                axioms.add(&[f, same], &[]);
                axioms.add(&[f, after], &[]);
                if self.system.has_linear_intervals() {
                    axioms.add(&[], &[f, same, after]);
                }
            }
            (Operator::Same, &[a, b]) if a == b => axioms.add(&[], &[f]),
            (Operator::Same, &[a, b]) => {
                let converse = self.same(b, a);
                axioms.add(&[converse], &[f]);
            }
            (Operator::Start, _) => {
                let end = self.add(Operator::End, &[]);
                let is_interval = self.is_interval([f, end]);
                axioms.add(&[], &[is_interval]);
            }
            (Operator::On, &[a, b, inner]) if inner.is_positive() => {
                self.on_axioms(f, [a, b], inner, axioms);
            }
            (operator, operands) => {
                if operator.is_interval_existential() && operands.contains(&Literal::FALSE) {
                    axioms.add(&[f], &[]);
                }
            }
        }
    }

    /// `f` says that `inner` holds on `interval`.
    fn on_axioms(&mut self, f: Literal, interval: Interval, inner: Literal, axioms: &mut Axioms) {
        let [a, b] = interval;
        if *self.operator(a) == Operator::Start && *self.operator(b) == Operator::End {
            axioms.equate(&[], f, inner);
        }
        let operator = self.operator(inner).clone();
        let operands = self.operands(inner).to_vec();
        let is_interval = self.is_interval(interval);
        let witness_start = self.add(Operator::WitnessStart, &[f]);
        let witness_end = self.add(Operator::WitnessEnd, &[f]);

        let mut consequences = Vec::new();
        if let Some(parts) = operand_intervals(&operator, interval, witness_start) {
            for (part, operand) in parts.into_iter().zip(operands) {
                consequences.push(self.is_interval(part));
                consequences.push(self.on(part, operand));
            }
        } else if let Operator::SomeInterval(relation) = operator {
            let witness = Definition::of(relation).tie(interval, [witness_start, witness_end]);
            consequences = self.related(relation, interval, witness);
            consequences.push(self.on(witness, operands[0]));
        } else if operator == Operator::Pi {
            let same = self.same(a, b);
            axioms.equate(&[is_interval], f, same);
        }
        for consequence in consequences {
            axioms.add(&[is_interval, f], &[consequence]);
        }
    }

    /// The axioms about `f` at the points `c` and `d`.
    pub(super) fn interval_instance(&mut self, f: Literal, [c, d]: Interval, axioms: &mut Axioms) {
        match self.view(f) {
            // Two points within `[c, d]` are comparable.
            (Operator::Before, &[a, b]) => {
                let within = [
                    self.before(c, a),
                    self.before(a, d),
                    self.before(c, b),
                    self.before(b, d),
                ];
                let same = self.same(a, b);
                let after = self.before(b, a);
                axioms.add(&within, &[f, same, after]);
            }
            (Operator::On, &[a, b, inner]) if inner.is_positive() => {
                // A formula has the same value on equal intervals.
                let are_equal = [self.same(a, c), self.same(b, d)];
                let on_other = self.on([c, d], inner);
                axioms.equate(&are_equal, f, on_other);
                self.existential_instance(f, [a, b], inner, [c, d], axioms);
            }
            _ => {}
        }
    }

    /// `f` says that `inner` holds on `interval`. If `inner` is existential, `f` follows from the
    /// instance at `[c, d]`. `C`, `D` and `T` need just the point `c`.
    fn existential_instance(
        &mut self,
        f: Literal,
        interval: Interval,
        inner: Literal,
        [c, d]: Interval,
        axioms: &mut Axioms,
    ) {
        let operator = self.operator(inner).clone();
        let operands = self.operands(inner).to_vec();
        let mut conditions = vec![self.is_interval(interval)];
        if let Some([first, second]) = operand_intervals(&operator, interval, c) {
            conditions.push(self.is_interval(first));
            let second_is_interval = self.is_interval(second);
            if operator == Operator::Chop {
                conditions.push(second_is_interval);
            } else {
                // For `D` and `T` that follows by transitivity.
                axioms.add(&conditions, &[second_is_interval]);
            }
            conditions.push(self.on(first, operands[0]));
            conditions.push(self.on(second, operands[1]));
            axioms.add(&conditions, &[f]);
        } else if let Operator::SomeInterval(relation) = operator {
            conditions.extend(self.related(relation, interval, [c, d]));
            conditions.push(self.on([c, d], operands[0]));
            axioms.add(&conditions, &[f]);
        }
    }
}
