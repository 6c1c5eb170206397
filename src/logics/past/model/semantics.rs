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

use super::row::Row;
use crate::syntax::Op;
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
            Op::Next | Op::WeakNext if matches!(self.ending, Ending::End) && time + 1 == self.len => None,
            Op::Next | Op::WeakNext => Some(time + 1),
            Op::Yesterday | Op::WeakYesterday => time.checked_sub(1),
            _ => Some(time),
        }
    }

    pub(super) fn constant(&self, value: bool) -> Row {
        match self.ending {
            Ending::End => Row::filled(self.len, value),
            Ending::Loop { period } => Row::filled(period, value),
        }
    }

    pub(super) fn unary(&self, op: &Op, a: &Row) -> Row {
        match op {
            Op::Not => a.negated(),
            Op::Next => self.next(a),
            Op::WeakNext => self.next(&a.negated()).negated(),
            Op::Yesterday => self.shortest(a.delayed()),
            Op::WeakYesterday => self.shortest(a.negated().delayed()).negated(),
            Op::Eventually => self.until(&self.constant(true), a),
            Op::Always => self.until(&self.constant(true), &a.negated()).negated(),
            Op::Once => self.since(&self.constant(true), a),
            Op::Historically => self.since(&self.constant(true), &a.negated()).negated(),
            _ => unreachable!("{op:?} is not in the grammar"),
        }
    }

    pub(super) fn binary(&self, op: &Op, a: &Row, b: &Row) -> Row {
        match op {
            Op::And => self.connective(a, b, |a, b| a & b),
            Op::Or => self.connective(a, b, |a, b| a | b),
            Op::Implies => self.connective(a, b, |a, b| !a | b),
            Op::Iff => self.connective(a, b, |a, b| !(a ^ b)),
            Op::Until => self.until(a, b),
            Op::Release => self.until(&a.negated(), &b.negated()).negated(),
            Op::WeakUntil => self.until(&b.negated(), &self.connective(a, b, |a, b| !(a | b))).negated(),
            Op::Since => self.since(a, b),
            Op::Triggered => self.since(&a.negated(), &b.negated()).negated(),
            _ => unreachable!("{op:?} is not in the grammar"),
        }
    }

    fn connective(&self, a: &Row, b: &Row, combine: impl Fn(u64, u64) -> u64) -> Row {
        let [a, b] = self.aligned([a, b], 0);
        self.shortest(a.zip(&b, combine))
    }

    fn next(&self, a: &Row) -> Row {
        match self.ending {
            Ending::End => a.advanced(false),
            Ending::Loop { period } => self.shortest(a.advanced(a.get(a.len() - period))),
        }
    }

    /// A goal that ever comes does so within a further lap. That lap sees too little itself, and is dropped.
    fn until(&self, hold: &Row, goal: &Row) -> Row {
        let len = hold.len().max(goal.len());
        let [hold, goal] = self.aligned([hold, goal], 1);
        let mut row = hold.until(&goal);
        row.truncate(len);
        self.shortest(row)
    }

    /// A lap either hands on the value that it got, or one that does not depend on it. So the second lap repeats.
    fn since(&self, hold: &Row, goal: &Row) -> Row {
        let [hold, goal] = self.aligned([hold, goal], 1);
        self.shortest(hold.since(&goal))
    }

    /// The rows at one length, with `more_laps` beyond the longer.
    fn aligned<'r>(&self, rows: [&'r Row; 2], more_laps: usize) -> [Cow<'r, Row>; 2] {
        let mut rows = rows.map(Cow::Borrowed);
        if let Ending::Loop { period } = self.ending {
            let len = rows[0].len().max(rows[1].len()) + more_laps * period;
            rows.iter_mut().filter(|row| row.len() < len).for_each(|row| row.to_mut().unroll(period, len));
        }
        rows
    }

    /// The same values, without what lies beyond the end or only repeats.
    pub(super) fn shortest(&self, mut row: Row) -> Row {
        match self.ending {
            Ending::End => row.truncate(self.len),
            Ending::Loop { period } => row.roll_back(period),
        }
        row
    }
}
