//! Translates the user's formula into the table, by the definition of each derived operator.
//!
//! The checker does this itself, so that it need not trust the normal form of the search.

use super::{Literal, Operator, Table};
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Op};
use smallvec::SmallVec;

impl Table {
    /// Adds the user's formula. Returns `None` if it has an operator that no rule is about.
    pub(crate) fn translate(
        &mut self,
        expr: &Expr,
        run: &mut Run,
    ) -> Result<Option<Literal>, Interrupt> {
        run.fold(expr, |expr, operands: &mut [Option<Literal>], _| {
            let operands: Option<SmallVec<[Literal; 2]>> = operands.iter().copied().collect();
            Ok(operands.and_then(|operands| self.translate_operator(expr.op(), &operands)))
        })
    }

    fn translate_operator(&mut self, op: &Op, operands: &[Literal]) -> Option<Literal> {
        use Operator::*;
        // An operator reads only as many of these as it has operands.
        let a = operands.first().copied().unwrap_or(Literal::TRUE);
        let b = operands.last().copied().unwrap_or(Literal::TRUE);
        Some(match op {
            Op::True | Op::Top => Literal::TRUE,
            Op::False | Op::Bottom => Literal::FALSE,
            Op::Atom(name) => self.add(Atom(name.clone()), &[]),
            Op::Not => !a,
            Op::And => self.and(&[a, b]),
            Op::Or => !self.and(&[!a, !b]),
            Op::Implies => self.implies(a, b),
            Op::Iff => self.iff(a, b),

            Op::Next => self.strong_next(a),
            Op::WeakNext => !self.strong_next(!a),
            Op::Eventually => self.eventually(a),
            Op::Always => self.always(a),
            Op::Until => self.add(Until, &[a, b]),
            Op::Release => !self.add(Until, &[!a, !b]),
            Op::WeakUntil => {
                let neither = self.and(&[!a, !b]);
                !self.add(Until, &[!b, neither])
            }

            Op::Yesterday => self.add(Yesterday, &[a]),
            Op::WeakYesterday => !self.add(Yesterday, &[!a]),
            Op::Once => self.add(Since, &[Literal::TRUE, a]),
            Op::Historically => !self.add(Since, &[Literal::TRUE, !a]),
            Op::Since => self.add(Since, &[a, b]),
            Op::Triggered => !self.add(Since, &[!a, !b]),

            Op::Knows(agent) => self.add(Knows(agent.clone()), &[a]),
            Op::Considers(agent) => !self.add(Knows(agent.clone()), &[!a]),
            Op::AllPaths => self.add(AllPaths, &[a]),
            Op::SomePath => !self.add(AllPaths, &[!a]),

            Op::AllRelated(role) => self.add(AllRelated(role.clone()), &[a]),
            Op::SomeRelated(role) => !self.add(AllRelated(role.clone()), &[!a]),
            Op::Necessarily => self.add(Necessarily, &[a]),
            Op::Possibly => !self.add(Necessarily, &[!a]),
            Op::Everywhere => self.add(Everywhere, &[a]),
            Op::Somewhere => !self.add(Everywhere, &[!a]),
            Op::Included => {
                let concept = self.implies(a, b);
                self.add(Everywhere, &[concept])
            }
            Op::Equal => {
                let concept = self.iff(a, b);
                self.add(Everywhere, &[concept])
            }
            Op::Instance(object) => self.add_commuting(Object(object.clone()), &[], a),
            Op::Related(role, objects) => self.add(Related(role.clone(), objects.clone()), &[]),

            Op::Point => self.point_interval(),
            Op::Unit => self.unit_interval(),
            Op::Tail => {
                let unit = self.unit_interval();
                self.add(Chop, &[unit, a])
            }
            Op::Chop => self.add(Chop, &[a, b]),
            Op::ExtendLeft => self.add(ExtendLeft, &[a, b]),
            Op::ExtendRight => self.add(ExtendRight, &[a, b]),
            Op::SomeInterval(relation) => self.add(SomeInterval(*relation), &[a]),
            Op::EveryInterval(relation) => !self.add(SomeInterval(*relation), &[!a]),

            Op::Predicate(..) | Op::Forall(_) | Op::Exists(_) | Op::Prefix(_) | Op::Infix(_) => {
                return None;
            }
        })
    }

    fn implies(&mut self, a: Literal, b: Literal) -> Literal {
        !self.and(&[a, !b])
    }

    fn iff(&mut self, a: Literal, b: Literal) -> Literal {
        let only_a = self.and(&[a, !b]);
        let only_b = self.and(&[!a, b]);
        self.and(&[!only_a, !only_b])
    }

    /// That there is a next moment, and `operand` holds there.
    fn strong_next(&mut self, operand: Literal) -> Literal {
        let last = self.last();
        let next = self.next(operand);
        self.and(&[!last, next])
    }

    /// That the present interval is a single point.
    fn point_interval(&mut self) -> Literal {
        if self.system.has_strict_intervals() {
            Literal::FALSE
        } else {
            self.add(Operator::Pi, &[])
        }
    }

    /// That the present interval is no single point, and has no point strictly inside.
    fn unit_interval(&mut self) -> Literal {
        let proper = !self.point_interval();
        let divisible = self.add(Operator::Chop, &[proper, proper]);
        self.and(&[proper, !divisible])
    }
}
