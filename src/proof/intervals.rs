//! The axioms about intervals, at named points.

use super::axioms::Axioms;
use super::table::{Literal, Operator, System, Table};
use crate::syntax::Relation;

type Interval = (Literal, Literal);

/// How `[c, d]` lies to `[a, b]`. Each end is known by its place in `[a, b, c, d]`.
struct Placing {
    /// The end of `[a, b]` that `c` is, and the one that `d` is.
    ties: [Option<usize>; 2],
    /// The pairs of which the first is before the second.
    order: &'static [(usize, usize)],
}

impl Placing {
    fn of(relation: Relation) -> Self {
        const A: usize = 0;
        const B: usize = 1;
        const C: usize = 2;
        const D: usize = 3;
        let (ties, order): (_, &[_]) = match relation {
            Relation::After => ([Some(B), None], &[(C, D)]),
            Relation::AfterInverse => ([None, Some(A)], &[(C, D)]),
            Relation::Later => ([None, None], &[(B, C), (C, D)]),
            Relation::LaterInverse => ([None, None], &[(C, D), (D, A)]),
            Relation::Begins => ([Some(A), None], &[(D, B)]),
            Relation::BeginsInverse => ([Some(A), None], &[(B, D)]),
            Relation::Ends => ([None, Some(B)], &[(A, C)]),
            Relation::EndsInverse => ([None, Some(B)], &[(C, A)]),
            Relation::During => ([None, None], &[(A, C), (D, B)]),
            Relation::DuringInverse => ([None, None], &[(C, A), (B, D)]),
            Relation::Overlaps => ([None, None], &[(A, C), (C, B), (B, D)]),
            Relation::OverlapsInverse => ([None, None], &[(C, A), (A, D), (D, B)]),
            Relation::RightNeighbour => ([Some(B), None], &[]),
            Relation::LeftNeighbour => ([None, Some(A)], &[]),
        };
        Self { ties, order }
    }
}

/// Where the operands of `C`, `D` or `T` on `[a, b]` hold, for the point `m`.
fn halves(operator: &Operator, (a, b): Interval, m: Literal) -> Option<[Interval; 2]> {
    match operator {
        Operator::Chop => Some([(a, m), (m, b)]),
        Operator::ExtendLeft => Some([(m, a), (m, b)]),
        Operator::ExtendRight => Some([(b, m), (a, m)]),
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

    pub(crate) fn is_interval(&mut self, (a, b): Interval) -> Literal {
        if matches!(
            self.system,
            System::Intervals {
                is_strict: true,
                ..
            }
        ) {
            return self.before(a, b);
        }
        let neither = [!self.before(a, b), !self.same(a, b)];
        !self.and(&neither)
    }

    fn on(&mut self, (a, b): Interval, formula: Literal) -> Literal {
        self.lens(Operator::On, &[a, b], formula)
    }

    /// All that makes `[c, d]` an interval in `relation` to `[a, b]`.
    fn related(&mut self, relation: Relation, (a, b): Interval, (c, d): Interval) -> Vec<Literal> {
        let Placing { ties, order } = Placing::of(relation);
        let ends = [a, b, c, d];
        let mut conditions = vec![self.is_interval((c, d))];
        conditions.extend(
            order
                .iter()
                .map(|&(first, second)| self.before(ends[first], ends[second])),
        );
        conditions.extend(
            ties.into_iter()
                .zip([c, d])
                .filter_map(|(tie, end)| Some(self.same(ends[tie?], end))),
        );
        conditions
    }

    pub(super) fn about_intervals(&mut self, f: Literal, axioms: &mut Axioms) {
        match self.view(f) {
            (Operator::Before, &[a, b]) => {
                let same = self.same(a, b);
                let after = self.before(b, a);
                axioms.add(&[f, same], &[]);
                axioms.add(&[f, after], &[]);
                if matches!(
                    self.system,
                    System::Intervals {
                        is_linear: true,
                        ..
                    }
                ) {
                    axioms.add(&[], &[f, same, after]);
                }
            }
            (Operator::Same, &[a, b]) => axioms.add(
                &[if a == b {
                    Literal::TRUE
                } else {
                    self.same(b, a)
                }],
                &[f],
            ),
            (Operator::Start, _) => {
                let end = self.add(Operator::End, &[]);
                axioms.add(&[], &[self.is_interval((f, end))]);
            }
            (
                Operator::Chop
                | Operator::ExtendLeft
                | Operator::ExtendRight
                | Operator::SomeInterval(_),
                operands,
            ) if operands.contains(&Literal::FALSE) => {
                axioms.add(&[f], &[]);
            }
            (Operator::On, &[a, b, inner]) if inner.is_positive() => {
                self.about_on(f, (a, b), inner, axioms)
            }
            _ => {}
        }
    }

    /// `f` says that `inner` holds on `own`.
    fn about_on(
        &mut self,
        f: Literal,
        own @ (a, b): Interval,
        inner: Literal,
        axioms: &mut Axioms,
    ) {
        if (self.view(a).0, self.view(b).0) == (&Operator::Start, &Operator::End) {
            axioms.equate(&[], f, inner);
        }
        let operator = self.view(inner).0.clone();
        let operands = self.view(inner).1.to_vec();
        let is_interval = self.is_interval(own);
        let [start, end] =
            [Operator::WitnessStart, Operator::WitnessEnd].map(|point| self.add(point, &[f]));
        let mut consequences = Vec::new();
        if let Some(halves) = halves(&operator, own, start) {
            for (half, operand) in halves.into_iter().zip(operands) {
                consequences.extend([self.is_interval(half), self.on(half, operand)]);
            }
        } else if let Operator::SomeInterval(relation) = operator {
            let ties = Placing::of(relation)
                .ties
                .map(|tie| tie.map(|place| [a, b][place]));
            let witness = (ties[0].unwrap_or(start), ties[1].unwrap_or(end));
            consequences = self.related(relation, own, witness);
            consequences.push(self.on(witness, operands[0]));
        } else if operator == Operator::Pi {
            axioms.equate(&[is_interval], f, self.same(a, b));
        }
        for consequence in consequences {
            axioms.add(&[is_interval, f], &[consequence]);
        }
    }

    /// The axioms about `f` at the points `c` and `d`.
    pub(super) fn interval_instance(
        &mut self,
        f: Literal,
        other @ (c, d): Interval,
        axioms: &mut Axioms,
    ) {
        match self.view(f) {
            // Two points within `[c, d]` are comparable.
            (Operator::Before, &[a, b]) => {
                let within = [(c, a), (a, d), (c, b), (b, d)]
                    .map(|(first, second)| self.before(first, second));
                axioms.add(&within, &[f, self.same(a, b), self.before(b, a)]);
            }
            (Operator::On, &[a, b, inner]) if inner.is_positive() => {
                let operator = self.view(inner).0.clone();
                let operands = self.view(inner).1.to_vec();
                axioms.equate(
                    &[self.same(a, c), self.same(b, d)],
                    f,
                    self.on(other, inner),
                );
                let mut conditions = vec![self.is_interval((a, b))];
                if let Some([first, second]) = halves(&operator, (a, b), c) {
                    conditions.push(self.is_interval(first));
                    // For `D` and `T` the second is an interval by transitivity.
                    match operator {
                        Operator::Chop => conditions.push(self.is_interval(second)),
                        _ => axioms.add(&conditions, &[self.is_interval(second)]),
                    }
                    conditions.extend([self.on(first, operands[0]), self.on(second, operands[1])]);
                    axioms.add(&conditions, &[f]);
                } else if let Operator::SomeInterval(relation) = operator {
                    conditions.extend(self.related(relation, (a, b), other));
                    conditions.push(self.on(other, operands[0]));
                    axioms.add(&conditions, &[f]);
                }
            }
            _ => {}
        }
    }
}
