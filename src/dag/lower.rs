//! From an [`Expr`] to a formula of a [`Dag`], in linear time.

use super::{Dag, Id, Ids};
use crate::run::{Interrupt, Run, Technique};
use crate::syntax::{Expr, Op};
use smallvec::smallvec;
use std::hash::Hash;

/// A conjunction, or its negation, that is still collecting operands.
#[derive(Clone)]
pub(crate) struct Junction {
    conjuncts: Ids,
    sign: bool,
}

impl Junction {
    pub(super) fn is_finished(&self) -> bool {
        self.conjuncts.len() == 1
    }

    pub(crate) fn take(&mut self) -> Self {
        std::mem::replace(self, Id::TRUE.into())
    }
}

/// The conjunction.
impl FromIterator<Id> for Junction {
    fn from_iter<I: IntoIterator<Item = Id>>(conjuncts: I) -> Self {
        Self {
            conjuncts: conjuncts.into_iter().collect(),
            sign: true,
        }
    }
}

impl From<Id> for Junction {
    fn from(formula: Id) -> Self {
        Self {
            conjuncts: smallvec![formula],
            sign: true,
        }
    }
}

impl std::ops::Not for Junction {
    type Output = Self;

    fn not(self) -> Self {
        Self {
            sign: !self.sign,
            ..self
        }
    }
}

impl<K: Hash + Eq> Dag<K> {
    /// Adds `expr`. Connectives, atoms and the operators of LTL are known; `own` makes the
    /// formula for any other operator from those of its operands.
    ///
    /// # Errors
    /// If `run` is interrupted.
    pub fn lower(
        &mut self,
        expr: &Expr,
        run: &mut Run,
        mut own: impl FnMut(&mut Self, &Op, &[Id]) -> Id,
    ) -> Result<Id, Interrupt> {
        let root = run.fold(expr, |expr, operands, run| {
            Ok(self.apply(expr, operands, run).unwrap_or_else(|| {
                let operands: Ids = operands
                    .iter()
                    .map(|operand| self.finish(operand, run))
                    .collect();
                own(self, expr.op(), &operands).into()
            }))
        })?;
        Ok(self.finish(&root, run))
    }

    pub(crate) fn finish(&mut self, junction: &Junction, run: &Run) -> Id {
        run.attach(&mut self.reservation);
        let conjunction = match junction.conjuncts[..] {
            [only] => only,
            ref many
                if run.explaining || (run.recording.is_some() && !run.uses(Technique::Merging)) =>
            {
                self.and_keeping_clash(many.iter().copied())
            }
            ref many if run.uses(Technique::Merging) => self.and_merging(many),
            ref many => self.and(many.iter().copied()),
        };
        conjunction.signed(junction.sign)
    }

    /// Applies the operator of `expr`, unless it is one of a logic's own.
    pub(crate) fn apply(
        &mut self,
        expr: &Expr,
        operands: &mut [Junction],
        run: &Run,
    ) -> Option<Junction> {
        run.attach(&mut self.reservation);
        self.note_sources(expr, operands.iter(), run);
        let junction = match (expr.op(), operands) {
            (Op::True, _) => Id::TRUE.into(),
            (Op::False, _) => Id::FALSE.into(),
            (Op::Atom(name), _) => self.atom(name).into(),
            (Op::Not, [a]) => !a.take(),
            (Op::And, [a, b]) => self.join(a.take(), b.take(), run),
            (Op::Or, [a, b]) => !self.join(!a.take(), !b.take(), run),
            (Op::Implies, [a, b]) => !self.join(a.take(), !b.take(), run),
            (op, operands) if *op == Op::Iff || op.is_temporal() => {
                let a = self.finish(operands.first()?, run);
                let b = operands.get(1).map_or(a, |b| self.finish(b, run));
                Junction::from(match op {
                    Op::Next => self.next(a),
                    Op::Eventually => self.until(Id::TRUE, a),
                    Op::Always => self.release(Id::FALSE, a),
                    Op::Until => self.until(a, b),
                    Op::Release => self.release(a, b),
                    Op::WeakUntil => {
                        let either = self.or([a, b]);
                        self.release(b, either)
                    }
                    _ => self.iff(a, b),
                })
            }
            _ => return None,
        };
        // A shared junction would be copied into each of its parents.
        Some(if expr.is_shared() {
            self.finish(&junction, run).into()
        } else {
            junction
        })
    }

    fn join(&mut self, a: Junction, b: Junction, run: &Run) -> Junction {
        let [mut a, mut b] = [a, b].map(|side| {
            if side.sign {
                side.conjuncts
            } else {
                smallvec![self.finish(&side, run)]
            }
        });
        if a.len() < b.len() {
            std::mem::swap(&mut a, &mut b);
        }
        a.append(&mut b);
        Junction {
            conjuncts: a,
            sign: true,
        }
    }
}
