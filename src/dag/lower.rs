//! Lowering: from an [`Expr`] to a formula of a [`Dag`], in linear time.
//!
//! An `Expr` has binary connectives, and a `Dag` has conjunctions of any length. Making a node for
//! each link of `a & b & c & …` would be quadratic. So a chain collects its operands in a
//! [`Junction`], and gets its node only once another operator needs it.

use super::{Dag, Id, Ids};
use crate::run::{Interrupt, Run, Technique};
use crate::syntax::{Expr, Op};
use smallvec::smallvec;
use std::hash::Hash;
use std::mem;
use std::ops::Not;

/// A conjunction, or its negation, that is still collecting operands.
#[derive(Clone)]
pub(crate) struct Junction {
    conjuncts: Ids,
    /// `false` if the conjunction is negated.
    sign: bool,
}

impl Junction {
    /// Whether the junction is a single formula, and so needs no new node.
    pub(super) fn is_finished(&self) -> bool {
        self.conjuncts.len() == 1
    }

    /// Moves the junction out, and leaves `true`.
    pub(crate) fn take(&mut self) -> Self {
        mem::replace(self, Id::TRUE.into())
    }
}

/// Collects formulas into their conjunction.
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

impl Not for Junction {
    type Output = Self;

    fn not(self) -> Self {
        Self {
            sign: !self.sign,
            ..self
        }
    }
}

impl<K: Hash + Eq> Dag<K> {
    /// Adds `expr`. Connectives, atoms and the operators of LTL are built in. For any other
    /// operator, `lower_own` makes the formula from the formulas of the operands.
    ///
    /// # Errors
    /// If `run` is interrupted.
    pub fn lower(
        &mut self,
        expr: &Expr,
        run: &mut Run,
        mut lower_own: impl FnMut(&mut Self, &Op, &[Id]) -> Id,
    ) -> Result<Id, Interrupt> {
        let root = run.fold(expr, |expr, operands, run| {
            if let Some(junction) = self.lower_builtin(expr, operands, run) {
                return Ok(junction);
            }
            let operands: Ids = operands
                .iter()
                .map(|operand| self.finish_junction(operand, run))
                .collect();
            Ok(lower_own(self, expr.op(), &operands).into())
        })?;
        Ok(self.finish_junction(&root, run))
    }

    /// Makes the formula of `junction`, simplified as far as `run` allows.
    pub(crate) fn finish_junction(&mut self, junction: &Junction, run: &Run) -> Id {
        run.attach(&mut self.reservation);
        let conjuncts = &junction.conjuncts[..];
        if let [only] = conjuncts {
            return only.signed(junction.sign);
        }
        let merges = run.uses(Technique::Merging);
        let keeps_clashes = run.explaining || (run.recording.is_some() && !merges);
        let conjunction = if keeps_clashes {
            self.and_keeping_clash(conjuncts.iter().copied())
        } else if merges {
            self.and_merging(conjuncts)
        } else {
            self.and(conjuncts.iter().copied())
        };
        conjunction.signed(junction.sign)
    }

    /// Applies the operator of `expr` to `operands`. `None` if it is an operator of a logic's own.
    pub(crate) fn lower_builtin(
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
            (Op::And, [a, b]) => self.conjoin(a.take(), b.take(), run),
            (Op::Or, [a, b]) => !self.conjoin(!a.take(), !b.take(), run),
            (Op::Implies, [a, b]) => !self.conjoin(a.take(), !b.take(), run),
            (op, operands) if *op == Op::Iff || op.is_temporal() => {
                let a = self.finish_junction(operands.first()?, run);
                let b = operands.get(1).map_or(a, |b| self.finish_junction(b, run));
                self.apply_to_formulas(op, a, b).into()
            }
            _ => return None,
        };
        // A shared junction would be copied into each of its parents.
        if expr.is_shared() {
            Some(self.finish_junction(&junction, run).into())
        } else {
            Some(junction)
        }
    }

    /// Applies `<->` or a temporal operator. A unary operator ignores `b`.
    fn apply_to_formulas(&mut self, op: &Op, a: Id, b: Id) -> Id {
        match op {
            Op::Next => self.next(a),
            Op::Eventually => self.until(Id::TRUE, a),
            Op::Always => self.release(Id::FALSE, a),
            Op::Until => self.until(a, b),
            Op::Release => self.release(a, b),
            Op::WeakUntil => {
                let either = self.or([a, b]);
                self.release(b, either)
            }
            _ => {
                debug_assert!(*op == Op::Iff);
                self.iff(a, b)
            }
        }
    }

    fn conjoin(&mut self, a: Junction, b: Junction, run: &Run) -> Junction {
        let mut longer = self.conjuncts_of(a, run);
        let mut shorter = self.conjuncts_of(b, run);
        // Moving the shorter list keeps a chain linear, whichever way it nests.
        if longer.len() < shorter.len() {
            mem::swap(&mut longer, &mut shorter);
        }
        longer.append(&mut shorter);
        Junction {
            conjuncts: longer,
            sign: true,
        }
    }

    /// A negated junction is a disjunction, and so becomes a single conjunct.
    fn conjuncts_of(&mut self, junction: Junction, run: &Run) -> Ids {
        if junction.sign {
            junction.conjuncts
        } else {
            smallvec![self.finish_junction(&junction, run)]
        }
    }
}
