//! Evaluates a formula on lassos, which modalities may join.

use super::{
    CheckError, Extensions, Flow, Lasso, ModelError, Operands, Positions, SMALL_MODEL, Truth,
    Wanted, along, connective,
};
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Op, PostOrder};
use crate::util::bits::Bits;

/// The prefix operators that a logic adds to LTL.
pub(crate) trait Modalities {
    /// The positions whose values `op` needs, to have its own at `positions`.
    fn reach(&self, op: &Op, positions: &[u32]) -> Vec<usize>;

    /// The bits of `op` for `places`.
    fn evaluate(
        &self,
        op: &Op,
        places: &Positions,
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
        places: &Positions,
        operand: Truth,
        _: &mut Run,
    ) -> Result<Bits, CheckError> {
        // Where all places are wanted, the operand has the same ones, and the size is not looked at.
        Ok(operand.on(places, 0))
    }
}

/// Whether `expr` is true at the start of the first of `lassos`. Positions run through them all.
pub(crate) fn holds_on(
    lassos: &[Lasso],
    expr: &Expr,
    modalities: &dyn Modalities,
    run: &mut Run,
) -> Result<bool, CheckError> {
    let mut flow = Flow::default();
    for lasso in lassos.iter() {
        flow.push(lasso.states().len(), lasso.loop_start());
    }
    let size = flow.positions();
    let post_order = run.post_order(expr)?;
    let atoms = Extensions::new(size, &mut lassos.iter().flat_map(Lasso::states), run)?;
    let wanted = if size <= SMALL_MODEL {
        Wanted::everywhere()
    } else {
        wanted(&post_order, &flow, modalities, run)?
    };
    let mut visit = |entry: usize, places: &Positions, mut operands: Operands, run: &mut Run| {
        let op = post_order[entry].expr.op();
        match (op, places) {
            (Op::Atom(name), _) => Ok(atoms.on(name, places)),
            (_, Positions::Few(positions)) if op.is_temporal() => {
                run.step(2 * positions.len())?;
                Ok(along(
                    op,
                    positions,
                    &|position| flow.next(position),
                    &|operand, at| operands[operand].get(at),
                ))
            }
            _ if op.is_ltl_operator() => {
                let operands: smallvec::SmallVec<[Bits; 2]> = operands
                    .into_iter()
                    .map(|operand| operand.on(places, size))
                    .collect();
                let bits = connective(op, &operands, places.len(size))
                    .or_else(|| flow.evaluate(op, &operands));
                Ok(bits.expect("each operator of LTL is a connective or is temporal"))
            }
            _ => match operands.pop() {
                Some(operand) => modalities.evaluate(op, places, operand, run),
                None => Err(ModelError::new(format!("{op:?} has no meaning on a lasso")).into()),
            },
        }
    };
    Ok(wanted.evaluate(&post_order, run, &mut visit)?.get(0))
}

fn wanted(
    post_order: &PostOrder<'_>,
    flow: &Flow,
    modalities: &dyn Modalities,
    run: &mut Run,
) -> Result<Wanted, Interrupt> {
    let size = flow.positions();
    let next = |position| flow.next(position);
    let mut wanted = Wanted::nowhere(post_order, run)?;
    wanted.at_each(post_order.len() - 1, &mut (0..1));
    for (index, entry) in post_order.iter().enumerate().rev() {
        let op = entry.expr.op();
        let places = if op.is_fixpoint() {
            wanted.settle_onwards(index, size, &next, run)?
        } else {
            wanted.settle(index, size, run)?
        };
        for operand in entry.operands() {
            match &places {
                Positions::Few(_) if *op == Op::Next => {
                    wanted.at_each(operand, &mut places.iter(size).map(next))
                }
                Positions::Few(positions) if !op.is_ltl_operator() => {
                    wanted.at_each(operand, &mut modalities.reach(op, positions).into_iter());
                }
                _ => wanted.at(operand, &places),
            }
        }
    }
    Ok(wanted)
}
