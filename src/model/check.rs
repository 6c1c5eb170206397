//! The model checker for lassos. It labels positions with subformulas, from the leaves up.
//!
//! The positions of several lassos are numbered end to end. A logic's [`Modalities`] may lead from
//! one lasso to another.

use super::{
    CheckError, Extensions, Flow, Lasso, MAX_SMALL_MODEL, ModelError, Operands, Positions, Truth,
    Wanted, connective, temporal_at,
};
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Op, PostOrder};
use crate::util::bits::Bits;
use smallvec::SmallVec;

/// The prefix operators that a logic adds to LTL.
pub(crate) trait Modalities {
    /// The positions at which the operand is needed, to evaluate `op` at `positions`.
    fn reach(&self, op: &Op, positions: &[u32]) -> Vec<usize>;

    /// The value of `op` at each of `positions`.
    fn evaluate(
        &self,
        op: &Op,
        positions: &Positions,
        operand: Truth,
        run: &mut Run,
    ) -> Result<Bits, CheckError>;
}

/// Modalities that see only the present position, as path quantifiers do where there is one path.
pub(crate) struct Transparent;

impl Modalities for Transparent {
    fn reach(&self, _: &Op, positions: &[u32]) -> Vec<usize> {
        positions
            .iter()
            .map(|&position| position as usize)
            .collect()
    }

    fn evaluate(
        &self,
        _: &Op,
        positions: &Positions,
        operand: Truth,
        _: &mut Run,
    ) -> Result<Bits, CheckError> {
        // The size of the model matters only to widen a few positions to all. That cannot happen:
        // if the modality is wanted at all positions, then so is its operand.
        debug_assert!(
            matches!(positions, Positions::Few(_)) || operand.positions.is_same(positions)
        );
        let unused_size = 0;
        Ok(operand.on(positions, unused_size))
    }
}

/// Whether `expr` is true at the start of the first of `lassos`.
pub(crate) fn holds_on(
    lassos: &[Lasso],
    expr: &Expr,
    modalities: &dyn Modalities,
    run: &mut Run,
) -> Result<bool, CheckError> {
    let mut flow = Flow::default();
    for lasso in lassos {
        flow.push(lasso.states().len(), lasso.loop_start());
    }
    let size = flow.positions();
    let post_order = run.post_order(expr)?;
    let atoms = Extensions::new(size, &mut lassos.iter().flat_map(Lasso::states), run)?;
    let checker = LassoChecker {
        flow,
        atoms,
        modalities,
    };
    let wanted = if size <= MAX_SMALL_MODEL {
        Wanted::everywhere()
    } else {
        checker.wanted_positions(&post_order, run)?
    };
    let mut visit = |entry: usize, positions: &Positions, operands: Operands, run: &mut Run| {
        checker.evaluate(post_order[entry].expr.op(), positions, operands, run)
    };
    let root = wanted.evaluate(&post_order, run, &mut visit)?;
    Ok(root.get(0))
}

struct LassoChecker<'a> {
    flow: Flow,
    atoms: Extensions<'a>,
    modalities: &'a dyn Modalities,
}

impl<'a> LassoChecker<'a> {
    /// Goes down the formula, and finds the positions at which each subformula is needed to
    /// evaluate the root at position 0.
    fn wanted_positions(
        &self,
        post_order: &PostOrder<'_>,
        run: &mut Run,
    ) -> Result<Wanted, Interrupt> {
        let size = self.flow.positions();
        let next = |position| self.flow.next(position);
        let root = post_order.len() - 1;
        let mut wanted = Wanted::nowhere(post_order, run)?;
        wanted.add_each(root, &mut (0..1));
        for (index, entry) in post_order.iter().enumerate().rev() {
            let op = entry.expr.op();
            let positions = if op.is_fixpoint() {
                wanted.settle_closed_under(index, size, &next, run)?
            } else {
                wanted.settle(index, size, run)?
            };
            for operand in entry.operands() {
                match &positions {
                    Positions::Few(_) if *op == Op::Next => {
                        wanted.add_each(operand, &mut positions.iter(size).map(next));
                    }
                    Positions::Few(few) if !op.is_ltl_operator() => {
                        let reached = self.modalities.reach(op, few);
                        wanted.add_each(operand, &mut reached.into_iter());
                    }
                    _ => wanted.add(operand, &positions),
                }
            }
        }
        Ok(wanted)
    }

    /// The value at each of `positions` of a subformula with the operator `op`.
    fn evaluate(
        &self,
        op: &'a Op,
        positions: &Positions,
        mut operands: Operands,
        run: &mut Run,
    ) -> Result<Bits, CheckError> {
        let size = self.flow.positions();
        match (op, positions) {
            (Op::Atom(name), _) => Ok(self.atoms.on(name, positions)),
            (_, Positions::Few(few)) if op.is_temporal() => {
                run.step(2 * few.len())?;
                let next = |position| self.flow.next(position);
                let value = |operand: usize, position| operands[operand].get(position);
                Ok(temporal_at(op, few, &next, &value))
            }
            _ if op.is_ltl_operator() => {
                let operands: SmallVec<[Bits; 2]> = operands
                    .into_iter()
                    .map(|operand| operand.on(positions, size))
                    .collect();
                let bits = connective(op, &operands, positions.len(size))
                    .or_else(|| self.flow.evaluate(op, &operands));
                Ok(bits.expect("each operator of LTL is a connective or is temporal"))
            }
            _ => match operands.pop() {
                Some(operand) => self.modalities.evaluate(op, positions, operand, run),
                None => Err(ModelError::new(format!("{op:?} has no meaning on a lasso")).into()),
            },
        }
    }
}
