//! Lowers the user's formula to the DAG formula that a search starts from.
//!
//! For the backward search, each temporal operator is replaced by its mirror image in time.

use super::operator::Formulas;
use crate::dag::{Id, Ids, Junction};
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Op};

/// The way in which a search goes through time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Traversal {
    /// From time 0, for ever.
    Endless,
    /// From time 0 to a last moment.
    Forwards,
    /// From the last moment to time 0. Past and future are swapped, and the formula must hold in
    /// the state that the search reaches last.
    Backwards,
}

/// The side of the present that an operator looks to.
#[derive(Clone, Copy)]
enum Side {
    Future,
    Past,
}

impl Traversal {
    /// The side to which the user's temporal operator `op` looks in the search.
    fn side_of(self, op: &Op) -> Side {
        let is_future = op.is_temporal() || *op == Op::WeakNext;
        let is_mirrored = self == Self::Backwards;
        if is_future == is_mirrored {
            Side::Past
        } else {
            Side::Future
        }
    }
}

impl Formulas {
    /// The formula that the first state of the search must hold for `expr` to hold at time 0.
    pub(super) fn lower(
        &mut self,
        expr: &Expr,
        traversal: Traversal,
        run: &mut Run,
    ) -> Result<Id, Interrupt> {
        let root = run.fold(expr, |expr, operands: &mut [Junction], run| {
            if !expr.op().is_temporal()
                && let Some(junction) = self.dag.lower_builtin(expr, operands, run)
            {
                return Ok(junction);
            }
            self.dag.note_sources(expr, operands.iter(), run);
            let operands: Ids = operands
                .iter()
                .map(|operand| self.dag.finish_junction(operand, run))
                .collect();
            let side = traversal.side_of(expr.op());
            Ok(self.temporal(expr.op(), &operands, side).into())
        })?;
        let root = self.dag.finish_junction(&root, run);
        if traversal != Traversal::Backwards {
            return Ok(root);
        }
        let root_if_last = self.dag.or([!self.last, root]);
        Ok(self.dag.release(Id::FALSE, root_if_last))
    }

    /// Applies `op` or its mirror image, whichever looks to `side`.
    fn temporal(&mut self, op: &Op, operands: &[Id], side: Side) -> Id {
        match (op, operands) {
            (Op::Next | Op::Yesterday, &[a]) => self.next_or_yesterday(a, side),
            (Op::WeakNext | Op::WeakYesterday, &[a]) => !self.next_or_yesterday(!a, side),
            (Op::Eventually | Op::Once, &[a]) => self.until_or_since(Id::TRUE, a, side),
            (Op::Always | Op::Historically, &[a]) => !self.until_or_since(Id::TRUE, !a, side),
            (Op::Until | Op::Since, &[a, b]) => self.until_or_since(a, b, side),
            (Op::Release | Op::Triggered, &[a, b]) => !self.until_or_since(!a, !b, side),
            (Op::WeakUntil, &[a, b]) => {
                let neither = self.dag.and([!a, !b]);
                !self.until_or_since(!b, neither, side)
            }
            _ => unreachable!("{op:?} is not in the grammar"),
        }
    }

    fn next_or_yesterday(&mut self, operand: Id, side: Side) -> Id {
        match side {
            Side::Future => self.next(operand),
            Side::Past => self.yesterday(operand),
        }
    }

    fn until_or_since(&mut self, hold: Id, goal: Id, side: Side) -> Id {
        let may_simplify = !self.dag.skips_simplification();
        match side {
            // If `H a` holds at a later moment, it holds now.
            Side::Future if may_simplify && self.once_operand(!goal).is_some() => goal,
            // If `G a` held at an earlier moment, it holds now.
            Side::Past if may_simplify && self.dag.invariant_of(goal).is_some() => goal,
            Side::Future => self.dag.until(hold, goal),
            Side::Past => self.since(hold, goal),
        }
    }
}
