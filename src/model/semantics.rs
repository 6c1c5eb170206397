//! The meaning of the connectives and of linear time, on sets of positions.
//!
//! On a whole model, an operator is evaluated bit-parallel. On a few positions, a temporal operator
//! is evaluated by walking from each position to the next.

use super::positions::rank_among;
use crate::syntax::Op;
use crate::util::bits::Bits;

/// Where a constant or connective is true, given where its operands are. `None` for any other
/// operator.
///
/// `positions` is the length of the bit set for a constant.
pub(crate) fn connective(op: &Op, operands: &[Bits], positions: usize) -> Option<Bits> {
    Some(match (op, operands) {
        (Op::True | Op::Top, _) => Bits::full(positions),
        (Op::False | Op::Bottom, _) => Bits::empty(positions),
        (Op::Not, [a]) => a.complement(),
        (Op::And, [a, b]) => a.and(b),
        (Op::Or, [a, b]) => a.or(b),
        (Op::Implies, [a, b]) => a.zip(b, |a, b| !a | b),
        (Op::Iff, [a, b]) => a.zip(b, |a, b| !(a ^ b)),
        _ => return None,
    })
}

/// A flow of time: some lassos, whose positions are numbered end to end.
#[derive(Default)]
pub(crate) struct Flow {
    /// One for each lasso, in order.
    back_edges: Vec<BackEdge>,
}

/// The step that closes the loop of a lasso. Any other step leads to the next higher position.
#[derive(Clone, Copy)]
struct BackEdge {
    last: usize,
    loop_start: usize,
}

impl Flow {
    /// Appends a lasso with `length` positions. `loop_start` counts from the first of them.
    pub(crate) fn push(&mut self, length: usize, loop_start: usize) {
        debug_assert!(loop_start < length);
        let start = self.positions();
        self.back_edges.push(BackEdge {
            last: start + length - 1,
            loop_start: start + loop_start,
        });
    }

    /// How many positions there are.
    pub(crate) fn positions(&self) -> usize {
        self.back_edges.last().map_or(0, |edge| edge.last + 1)
    }

    /// The position that follows `position`.
    pub(crate) fn next(&self, position: usize) -> usize {
        let lasso = self.back_edges.partition_point(|edge| edge.last < position);
        let edge = self.back_edges[lasso];
        if position == edge.last {
            edge.loop_start
        } else {
            position + 1
        }
    }

    /// Where a constant, connective or operator of LTL is true, given where its operands are.
    pub(crate) fn evaluate(&self, op: &Op, operands: &[Bits]) -> Option<Bits> {
        if let (Op::Next, [operand]) = (op, operands) {
            let mut next = operand.shifted_down();
            for edge in &self.back_edges {
                next.set(edge.last, operand.get(edge.loop_start));
            }
            return Some(next);
        }
        match Fixpoint::of(op, operands) {
            Some(fixpoint) => Some(self.solve(fixpoint)),
            None => connective(op, operands, self.positions()),
        }
    }

    /// Solves a fixpoint in two backward passes.
    ///
    /// The first pass assumes the default value behind each back edge, and finds the right value
    /// at the start of each loop. The second pass carries that value over the back edge.
    fn solve(&self, fixpoint: Fixpoint) -> Bits {
        let mut first_pass = fixpoint.now.clone();
        // No value may spread from the start of a lasso to the end of the lasso before it.
        let mut through = fixpoint.meanwhile.clone();
        for edge in &self.back_edges {
            through.set(edge.last, false);
            first_pass.set(edge.last, fixpoint.unfold(edge.last, fixpoint.is_greatest));
        }
        let first_pass = first_pass.spread_down(&through);
        let mut second_pass = fixpoint.now;
        for edge in &self.back_edges {
            if fixpoint.meanwhile.get(edge.last) && first_pass.get(edge.loop_start) {
                second_pass.set(edge.last, true);
            }
        }
        second_pass.spread_down(&through)
    }
}

/// A temporal operator other than `X`, as the least or greatest solution of
/// `x = now | (meanwhile & X x)`.
pub(crate) struct Fixpoint {
    pub(crate) now: Bits,
    pub(crate) meanwhile: Bits,
    pub(crate) is_greatest: bool,
}

impl Fixpoint {
    /// The equation for `op`, if that is one of `F G U W R`.
    pub(crate) fn of(op: &Op, operands: &[Bits]) -> Option<Self> {
        let (now, meanwhile) = match (op, operands) {
            (Op::Eventually, [a]) => (a.clone(), a.complement()),
            (Op::Always, [a]) => (Bits::empty(a.len()), a.clone()),
            (Op::Until | Op::WeakUntil, [a, b]) => (b.clone(), a.clone()),
            (Op::Release, [a, b]) => (a.and(b), b.clone()),
            _ => return None,
        };
        Some(Self {
            now,
            meanwhile,
            is_greatest: !matches!(op, Op::Eventually | Op::Until),
        })
    }

    /// The value at `position`, given the value at the position that follows it.
    fn unfold(&self, position: usize, value_at_next: bool) -> bool {
        self.now.get(position) || (self.meanwhile.get(position) && value_at_next)
    }
}

/// The value of a temporal operator at each of a few sorted `positions`.
///
/// `value(operand, position)` is the value of an operand, counted from 0. Unless the operator is
/// `X`, the positions must be closed under `next`.
pub(crate) fn temporal_at(
    op: &Op,
    positions: &[u32],
    next: &dyn Fn(usize) -> usize,
    value: &dyn Fn(usize, usize) -> bool,
) -> Bits {
    debug_assert!(positions.is_sorted_by(|a, b| a < b));
    let count = positions.len();
    let position_at = |rank: usize| positions[rank] as usize;
    if *op == Op::Next {
        return Bits::from_fn(count, |rank| value(0, next(position_at(rank))));
    }
    let operands: Vec<Bits> = (0..op.arity())
        .map(|operand| Bits::from_fn(count, |rank| value(operand, position_at(rank))))
        .collect();
    let fixpoint = Fixpoint::of(op, &operands).expect("the operator is temporal");
    // At these positions, the value does not depend on the next position.
    let mut has_value = fixpoint.now.or(&fixpoint.meanwhile.complement());
    let mut solution = fixpoint.now;
    for start in 0..count {
        // Walk on to a position that has a value. Those on the way get the value of a cycle for
        // now, which is the right one if the walk runs into itself.
        let mut walk = Vec::new();
        let mut rank = start;
        while has_value.insert(rank) {
            solution.set(rank, fixpoint.is_greatest);
            walk.push(rank);
            let successor = next(position_at(rank));
            rank = rank_among(positions, successor);
            debug_assert_eq!(positions.get(rank), Some(&(successor as u32)));
        }
        let found = solution.get(rank);
        for rank in walk {
            solution.set(rank, found);
        }
    }
    solution
}
