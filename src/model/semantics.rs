//! The meaning of the connectives and of linear time, on sets of positions.

use crate::syntax::Op;
use crate::util::bits::Bits;

/// Where a constant or connective is true, given where its operands are.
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

/// Lassos laid end to end.
#[derive(Default)]
pub(crate) struct Flow {
    /// Each one's first position, the position that its last leads to, and its end.
    lassos: Vec<[usize; 3]>,
}

impl Flow {
    pub(crate) fn push(&mut self, length: usize, loop_start: usize) {
        let start = self.positions();
        self.lassos
            .push([start, start + loop_start, start + length]);
    }

    pub(crate) fn positions(&self) -> usize {
        self.lassos.last().map_or(0, |&[_, _, end]| end)
    }

    /// The position that follows `position`.
    pub(crate) fn next(&self, position: usize) -> usize {
        let [_, back, end] =
            self.lassos[self.lassos.partition_point(|&[_, _, end]| end <= position)];
        if position + 1 == end {
            back
        } else {
            position + 1
        }
    }

    /// Where a constant, connective or operator of LTL is true, given where its operands are.
    pub(crate) fn evaluate(&self, op: &Op, operands: &[Bits]) -> Option<Bits> {
        if let (Op::Next, [a]) = (op, operands) {
            let mut next = a.shifted_down();
            for &[_, back, end] in self.lassos.iter() {
                next.set(end - 1, a.get(back));
            }
            return Some(next);
        }
        Fixpoint::of(op, operands)
            .map(|fixpoint| self.solve(&fixpoint))
            .or_else(|| connective(op, operands, self.positions()))
    }

    fn solve(
        &self,
        Fixpoint {
            now,
            meanwhile,
            is_greatest,
        }: &Fixpoint,
    ) -> Bits {
        let mut seeds = now.clone();
        let mut through = meanwhile.clone();
        for &[_, _, end] in self.lassos.iter() {
            through.set(end - 1, false);
        }
        let mut lap = |later: &dyn Fn(usize) -> bool| {
            for &[_, back, end] in &self.lassos {
                seeds.set(
                    end - 1,
                    now.get(end - 1) || (meanwhile.get(end - 1) && later(back)),
                );
            }
            seeds.spread_down(&through)
        };
        // One lap finds the value where each loop starts; the second spreads it.
        let first = lap(&|_| *is_greatest);
        lap(&|back| first.get(back))
    }
}

/// A temporal operator other than `X`, as the least or greatest solution of `x = now | (meanwhile & X x)`.
pub(crate) struct Fixpoint {
    pub(crate) now: Bits,
    pub(crate) meanwhile: Bits,
    pub(crate) is_greatest: bool,
}

impl Fixpoint {
    pub(crate) fn of(op: &Op, operands: &[Bits]) -> Option<Self> {
        let (now, meanwhile) = match (op, operands) {
            (Op::Eventually, [a]) => (a.clone(), a.complement()),
            (Op::Always, [a]) => (a.without(a), a.clone()),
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
}

/// The bits of a temporal operator for a few sorted `positions`, from the `value` of each operand at a
/// position. Unless it is `X`, `next` must not lead out of them.
pub(crate) fn along(
    op: &Op,
    positions: &[u32],
    next: &dyn Fn(usize) -> usize,
    value: &dyn Fn(usize, usize) -> bool,
) -> Bits {
    let count = positions.len();
    let at = |place: usize| positions[place] as usize;
    if *op == Op::Next {
        return Bits::from_fn(count, |place| value(0, next(at(place))));
    }
    let operands: Vec<Bits> = (0..op.arity())
        .map(|operand| Bits::from_fn(count, |place| value(operand, at(place))))
        .collect();
    let Fixpoint {
        now,
        meanwhile,
        is_greatest,
    } = Fixpoint::of(op, &operands).expect("the operator is temporal");
    let mut is_seen = now.or(&meanwhile.complement());
    let mut solution = now;
    for start in 0..count {
        // Walk to a place with a value. The places on the way hold the value of a cycle meanwhile.
        let mut walk = Vec::new();
        let mut place = start;
        while is_seen.insert(place) {
            solution.set(place, is_greatest);
            walk.push(place);
            place = positions.partition_point(|&other| (other as usize) < next(at(place)));
        }
        let found = solution.get(place);
        for place in walk {
            solution.set(place, found);
        }
    }
    solution
}
