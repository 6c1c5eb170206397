//! The semantics of past and future, on finite traces and on lassos.
//!
//! A *row* has the truth value of a formula at each moment. On a lasso, a past formula can differ
//! from one iteration of the loop to the next, but it is ultimately periodic, with the period of
//! the loop. So each subformula gets a row of its own length, whose last period repeats for ever.
//! With `p` true only in the middle of a loop of three:
//!
//! | formula | stem | period |
//! |---|---|---|
//! | `p` | | 0 1 0 |
//! | `O p` | 0 | 1 1 1 |
//! | `Y O p` | 0 0 | 1 1 1 |
//! | `p & Y O p` | 0 0 | 0 0 1 |
//!
//! A `Y` lengthens the stem by at most one moment, and an `S` by at most one period.

use crate::syntax::Op;
use crate::util::bits::{Bits, WORD_BITS};
use std::borrow::Cow;

/// What follows the last state.
#[derive(Clone, Copy)]
pub(crate) enum Ending {
    /// Nothing: the trace is finite.
    End,
    /// The last `period` states, again and again.
    Loop { period: usize },
}

/// The moments of a model.
#[derive(Clone, Copy)]
pub(super) struct Timeline {
    /// The number of states.
    pub(super) len: usize,
    pub(super) ending: Ending,
}

impl Timeline {
    /// The index of `time` in a row of `len` values, whose last period repeats.
    pub(super) fn index(&self, time: usize, len: usize) -> usize {
        match self.ending {
            Ending::Loop { period } if time >= len => len - period + (time - len) % period,
            _ => time,
        }
    }

    /// The moment at which a connective, `X`, `wX`, `Y` or `Z` needs its operands, for its value at
    /// `time`. `None` if that moment lies outside the model.
    pub(super) fn operand_time(&self, op: &Op, time: usize) -> Option<usize> {
        match op {
            Op::Next | Op::WeakNext if self.is_last(time) => None,
            Op::Next | Op::WeakNext => Some(time + 1),
            Op::Yesterday | Op::WeakYesterday => time.checked_sub(1),
            _ => Some(time),
        }
    }

    fn is_last(&self, time: usize) -> bool {
        matches!(self.ending, Ending::End) && time + 1 == self.len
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
            Op::Eventually => self.eventually(a),
            Op::Always => self.eventually(&a.complement()).complement(),
            Op::Once => self.once(a),
            Op::Historically => self.once(&a.complement()).complement(),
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
            Op::WeakUntil => {
                let neither = self.connective(a, b, |a, b| !(a | b));
                self.until(&b.complement(), &neither).complement()
            }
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

    fn eventually(&self, goal: &Bits) -> Bits {
        self.until(&self.constant(true), goal)
    }

    fn once(&self, goal: &Bits) -> Bits {
        self.since(&self.constant(true), goal)
    }

    /// A goal that ever comes does so within one further period, so the rows are unrolled once.
    /// The values in that extra period see too little of the future themselves, and are dropped.
    fn until(&self, hold: &Bits, goal: &Bits) -> Bits {
        let len = hold.len().max(goal.len());
        let [hold, goal] = self.aligned([hold, goal], 1);
        let mut row = goal.into_owned().spread_down(&hold);
        row.truncate(len);
        self.shortest(row)
    }

    /// One period either passes on the value of `hold S goal` that it started with, or ends with a
    /// value that does not depend on it. So the values of the second period repeat for ever.
    fn since(&self, hold: &Bits, goal: &Bits) -> Bits {
        let [hold, goal] = self.aligned([hold, goal], 1);
        self.shortest(goal.into_owned().spread_up(&hold))
    }

    /// The rows, unrolled to the same length: that of the longer row plus `extra_periods`.
    fn aligned<'r>(&self, rows: [&'r Bits; 2], extra_periods: usize) -> [Cow<'r, Bits>; 2] {
        let mut rows = rows.map(Cow::Borrowed);
        if let Ending::Loop { period } = self.ending {
            let len = rows[0].len().max(rows[1].len()) + extra_periods * period;
            for row in &mut rows {
                if row.len() < len {
                    unroll(row.to_mut(), period, len);
                }
            }
        }
        debug_assert_eq!(rows[0].len(), rows[1].len());
        rows
    }

    /// `row` without the values that lie beyond the end, or that only repeat the period.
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
        // All the periods so far are copied at once, so their number doubles.
        let count = (row.len() - loop_start).min(len - row.len());
        row.extend_from_within(loop_start..loop_start + count);
    }
}

/// Drops the values at the end that [`unroll`] would put back.
fn roll_back(row: &mut Bits, period: usize) {
    debug_assert!(row.len() >= period, "a row holds a whole period");
    let mut stem = row.len() - period;
    while stem >= WORD_BITS && row.repeats(stem - WORD_BITS..stem, period) {
        stem -= WORD_BITS;
    }
    while stem > 0 && row.get(stem - 1) == row.get(stem - 1 + period) {
        stem -= 1;
    }
    row.truncate(stem + period);
}
