//! From the user's formula to the one that a search starts from.

use super::operator::Formulas;
use crate::dag::{Id, Ids, Junction, View};
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Op};

/// How a search passes through time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Passage {
    /// From time 0, for ever.
    Endless,
    /// From time 0 to a last moment.
    Forwards,
    /// From the last moment to time 0. Past and future change places, and the formula is due at the end.
    Backwards,
}

/// The side of the present that an operator looks to.
#[derive(Clone, Copy)]
enum Side {
    Future,
    Past,
}

impl Formulas {
    pub(super) fn lower(
        &mut self,
        expr: &Expr,
        passage: Passage,
        run: &mut Run,
    ) -> Result<Id, Interrupt> {
        let [later, earlier] = if passage == Passage::Backwards {
            [Side::Past, Side::Future]
        } else {
            [Side::Future, Side::Past]
        };
        let root = run.fold(expr, |expr, operands: &mut [Junction], run| {
            if !expr.op().is_temporal()
                && let Some(junction) = self.dag.apply(expr, operands, run)
            {
                return Ok(junction);
            }
            self.dag.note_sources(expr, operands.iter(), run);
            let operands: Ids = operands
                .iter()
                .map(|operand| self.dag.finish(operand, run))
                .collect();
            let side = if expr.op().is_temporal() || *expr.op() == Op::WeakNext {
                later
            } else {
                earlier
            };
            Ok(self.temporal(expr.op(), &operands, side).into())
        })?;
        let root = self.dag.finish(&root, run);
        if passage != Passage::Backwards {
            return Ok(root);
        }
        let due = self.dag.or([!self.last, root]);
        Ok(self.dag.release(Id::FALSE, due))
    }

    /// Applies `op` or its mirror image, whichever looks to `side`.
    fn temporal(&mut self, op: &Op, operands: &[Id], side: Side) -> Id {
        match (op, operands) {
            (Op::Next | Op::Yesterday, &[a]) => self.adjacent(a, side),
            (Op::WeakNext | Op::WeakYesterday, &[a]) => !self.adjacent(!a, side),
            (Op::Eventually | Op::Once, &[a]) => self.reaching(Id::TRUE, a, side),
            (Op::Always | Op::Historically, &[a]) => !self.reaching(Id::TRUE, !a, side),
            (Op::Until | Op::Since, &[a, b]) => self.reaching(a, b, side),
            (Op::Release | Op::Triggered, &[a, b]) => !self.reaching(!a, !b, side),
            (Op::WeakUntil, &[a, b]) => {
                let neither = self.dag.and([!a, !b]);
                !self.reaching(!b, neither, side)
            }
            _ => unreachable!("{op:?} is not in the grammar"),
        }
    }

    fn adjacent(&mut self, operand: Id, side: Side) -> Id {
        match side {
            Side::Future => self.next(operand),
            Side::Past => self.yesterday(operand),
        }
    }

    fn reaching(&mut self, hold: Id, goal: Id, side: Side) -> Id {
        let may_simplify = !self.dag.skips_simplification();
        match side {
            // If `H a` holds later it holds now, and so does `G a` if it held earlier.
            Side::Future if may_simplify && self.once(!goal).is_some() => goal,
            Side::Past
                if may_simplify && matches!(self.dag.view(goal), View::Release(Id::FALSE, _)) =>
            {
                goal
            }
            Side::Future => self.dag.until(hold, goal),
            Side::Past => self.since(hold, goal),
        }
    }
}
