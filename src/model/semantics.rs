//! The meaning of the connectives and of linear time, on sets of positions.

use crate::bits::Bits;
use crate::syntax::Op;

/// Where a constant or connective is true, given where its operands are.
pub(crate) fn connective(op: &Op, operands: &[Bits], positions: usize) -> Option<Bits> {
    Some(match (op, operands) {
        (Op::True | Op::Top, _) => Bits::filled(positions, true),
        (Op::False | Op::Bottom, _) => Bits::filled(positions, false),
        (Op::Not, [a]) => a.complement(),
        (Op::And, [a, b]) => a.and(b),
        (Op::Or, [a, b]) => a.or(b),
        (Op::Implies, [a, b]) => a.zip(b, |a, b| !a | b),
        (Op::Iff, [a, b]) => a.zip(b, |a, b| !(a ^ b)),
        _ => return None,
    })
}

/// Lassos laid end to end.
#[derive(Default)]
pub(crate) struct Flow {
    /// Each one's first position, the position that its last leads to, and its end.
    lassos: Vec<[usize; 3]>,
}

impl Flow {
    pub(crate) fn push(&mut self, length: usize, loop_start: usize) {
        let start = self.positions();
        self.lassos.push([start, start + loop_start, start + length]);
    }

    pub(crate) fn positions(&self) -> usize {
        self.lassos.last().map_or(0, |&[_, _, end]| end)
    }

    /// Where a constant, connective or operator of LTL is true, given where its operands are.
    pub(crate) fn evaluate(&self, op: &Op, operands: &[Bits]) -> Option<Bits> {
        let all = |value| Bits::filled(self.positions(), value);
        Some(match (op, operands) {
            (Op::Next, [a]) => {
                let mut next = a.shifted_down();
                self.lassos.iter().for_each(|&[_, back, end]| next.set(end - 1, a.get(back)));
                next
            }
            (Op::Eventually, [a]) => self.fixpoint(a, &all(true), false),
            (Op::Always, [a]) => self.fixpoint(&all(false), a, true),
            (Op::Until, [a, b]) => self.fixpoint(b, a, false),
            (Op::WeakUntil, [a, b]) => self.fixpoint(b, a, true),
            (Op::Release, [a, b]) => self.fixpoint(&a.and(b), b, true),
            _ => return connective(op, operands, self.positions()),
        })
    }

    /// The least or greatest solution of `x = now | (meanwhile & X x)`.
    fn fixpoint(&self, now: &Bits, meanwhile: &Bits, greatest: bool) -> Bits {
        let mut solution = now.clone();
        for &[start, back, end] in &self.lassos {
            // One lap finds the value where the loop starts; the second spreads it.
            let mut later = greatest;
            for position in (back..end).rev().chain((start..end).rev()) {
                later = now.get(position) || (meanwhile.get(position) && later);
                solution.set(position, later);
            }
        }
        solution
    }
}
