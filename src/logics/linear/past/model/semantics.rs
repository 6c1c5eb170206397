//! The semantics of past and future, on finite traces and on lassos.
//!
//! On a lasso a past formula can differ from lap to lap, but in the end it repeats with the loop.
//! So each subformula gets a row of its own length, whose last lap repeats for ever. With `p` true
//! only in the middle of a loop of three:
//!
//! | formula | stem | lap |
//! |---|---|---|
//! | `p` | | 0 1 0 |
//! | `O p` | 0 | 1 1 1 |
//! | `Y O p` | 0 0 | 1 1 1 |
//! | `p & Y O p` | 0 0 | 0 0 1 |
//!
//! A `Y` lengthens the stem by at most one moment, and an `S` by at most one lap.

use crate::syntax::Op;
use crate::util::bits::{Bits, WORD_BITS};
use std::borrow::Cow;

/// What follows the last state.
#[derive(Clone, Copy)]
pub(crate) enum Ending {
    End,
    /// The last `period` states, again and again.
    Loop {
        period: usize,
    },
}

/// The moments of a model.
#[derive(Clone, Copy)]
pub(super) struct Course {
    pub(super) len: usize,
    pub(super) ending: Ending,
}

impl Course {
    /// The place of `time` among `len` values, of which the last lap repeats.
    pub(super) fn place(&self, time: usize, len: usize) -> usize {
        match self.ending {
            Ending::Loop { period } if time >= len => len - period + (time - len) % period,
            _ => time,
        }
    }

    /// The moment at which a connective or a step needs its operands, for its own value at `time`.
    /// `None` if the step leads out of the model.
    pub(super) fn operand_time(&self, op: &Op, time: usize) -> Option<usize> {
        match op {
            Op::Next | Op::WeakNext
                if matches!(self.ending, Ending::End) && time + 1 == self.len =>
            {
                None
            }
            Op::Next | Op::WeakNext => Some(time + 1),
            Op::Yesterday | Op::WeakYesterday => time.checked_sub(1),
            _ => Some(time),
        }
    }

    pub(super) fn constant(&self, value: bool) -> Bits {
        match self.ending {
            Ending::End => Bits::filled(self.len, value),
            Ending::Loop { period } => Bits::filled(period, value),
        }
    }

    pub(super) fn unary(&self, op: &Op, a: &Bits) -> Bits {
        match op {
            Op::Not => a.complement(),
            Op::Next => self.next(a),
            Op::WeakNext => self.next(&a.complement()).complement(),
            Op::Yesterday => self.shortest(a.shifted_up()),
            Op::WeakYesterday => self.shortest(a.complement().shifted_up()).complement(),
            Op::Eventually => self.until(&self.constant(true), a),
            Op::Always => self
                .until(&self.constant(true), &a.complement())
                .complement(),
            Op::Once => self.since(&self.constant(true), a),
            Op::Historically => self
                .since(&self.constant(true), &a.complement())
                .complement(),
            _ => unreachable!("{op:?} is not in the grammar"),
        }
    }

    pub(super) fn binary(&self, op: &Op, a: &Bits, b: &Bits) -> Bits {
        match op {
            Op::And => self.connective(a, b, |a, b| a & b),
            Op::Or => self.connective(a, b, |a, b| a | b),
            Op::Implies => self.connective(a, b, |a, b| !a | b),
            Op::Iff => self.connective(a, b, |a, b| !(a ^ b)),
            Op::Until => self.until(a, b),
            Op::Release => self.until(&a.complement(), &b.complement()).complement(),
            Op::WeakUntil => self
                .until(&b.complement(), &self.connective(a, b, |a, b| !(a | b)))
                .complement(),
            Op::Since => self.since(a, b),
            Op::Triggered => self.since(&a.complement(), &b.complement()).complement(),
            _ => unreachable!("{op:?} is not in the grammar"),
        }
    }

    fn connective(&self, a: &Bits, b: &Bits, combine: impl Fn(usize, usize) -> usize) -> Bits {
        let [a, b] = self.aligned([a, b], 0);
        self.shortest(a.zip(&b, combine))
    }

    fn next(&self, a: &Bits) -> Bits {
        let mut row = a.shifted_down();
        if let Ending::Loop { period } = self.ending {
            row.set(a.len() - 1, a.get(a.len() - period));
        }
        self.shortest(row)
    }

    /// A goal that ever comes does so within a further lap. That lap sees too little itself, and is dropped.
    fn until(&self, hold: &Bits, goal: &Bits) -> Bits {
        let len = hold.len().max(goal.len());
        let [hold, goal] = self.aligned([hold, goal], 1);
        let mut row = goal.spread_down(&hold);
        row.truncate(len);
        self.shortest(row)
    }

    /// A lap either hands on the value that it got, or one that does not depend on it. So the second lap repeats.
    fn since(&self, hold: &Bits, goal: &Bits) -> Bits {
        let [hold, goal] = self.aligned([hold, goal], 1);
        self.shortest(goal.spread_up(&hold))
    }

    /// The rows at one length, with `more_laps` beyond the longer.
    fn aligned<'r>(&self, rows: [&'r Bits; 2], more_laps: usize) -> [Cow<'r, Bits>; 2] {
        let mut rows = rows.map(Cow::Borrowed);
        if let Ending::Loop { period } = self.ending {
            let len = rows[0].len().max(rows[1].len()) + more_laps * period;
            for row in rows.iter_mut().filter(|row| row.len() < len) {
                unroll(row.to_mut(), period, len);
            }
        }
        rows
    }

    /// The same values, without what lies beyond the end or only repeats.
    pub(super) fn shortest(&self, mut row: Bits) -> Bits {
        match self.ending {
            Ending::End => row.truncate(self.len),
            Ending::Loop { period } => roll_back(&mut row, period),
        }
        row
    }
}

/// Repeats the last `period` values of `row` until there are `len` in all.
fn unroll(row: &mut Bits, period: usize, len: usize) {
    let loop_start = row.len() - period;
    while row.len() < len {
        // All the laps so far are copied at once, so their number doubles.
        let count = (row.len() - loop_start).min(len - row.len());
        row.extend_from_within(loop_start..loop_start + count);
    }
}

/// Drops the values at the end that [`unroll`] would put back.
fn roll_back(row: &mut Bits, period: usize) {
    let mut stem = row.len() - period;
    while stem >= WORD_BITS && row.repeats(stem - WORD_BITS..stem, period) {
        stem -= WORD_BITS;
    }
    while stem > 0 && row.get(stem - 1) == row.get(stem - 1 + period) {
        stem -= 1;
    }
    row.truncate(stem + period);
}
