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
use crate::budget::{Charge, Interrupt, Run, block};
use crate::hash::Map;
use crate::model::Valuation;
use crate::syntax::{Expr, Name, Op};
use std::borrow::Cow;
use std::rc::Rc;

/// How many moments of one operator make a step.
const MOMENTS_PER_STEP: usize = 512;

/// What follows the last state.
#[derive(Clone, Copy)]
pub(crate) enum Ending {
    End,
    /// The last `period` states, again and again.
    Loop {
        period: usize,
    },
}

/// A row that counts as memory for as long as some operator needs it.
struct Truth {
    row: Row,
    _charge: Charge,
}

/// Whether `expr` is true at time 0.
pub(crate) fn holds(states: &[Valuation], ending: Ending, expr: &Expr, run: &mut Run) -> Result<bool, Interrupt> {
    run.scoped(|run| {
        let listing = run.listing(expr)?;
        run.allocate(listing.len() * size_of::<(Option<Rc<Truth>>, u32)>());
        let atoms = listing.iter().filter_map(|entry| match entry.expr.op() {
            Op::Atom(name) => Some(name),
            _ => None,
        });
        let history = History::new(states, ending, atoms, run)?;
        let truth = listing.fold(|expr, operands: &mut [Rc<Truth>]| {
            let row = match operands {
                [] => history.leaf(expr.op()),
                [a] => history.unary(expr.op(), &a.row),
                [a, b, ..] => history.binary(expr.op(), &a.row, &b.row),
            };
            let mut charge = run.charge();
            charge.set(block::<Truth>(1) + row.heap_bytes());
            run.step(4 + row.len() / MOMENTS_PER_STEP)?;
            Ok::<_, Interrupt>(Rc::new(Truth { row, _charge: charge }))
        })?;
        Ok(truth.row.get(0))
    })
}

/// When an atom is true. A list is the smaller form for the rare events of a long log.
enum Occurrences {
    Few(Vec<usize>),
    Many(Row),
}

impl Occurrences {
    /// Adds a time that is later than the others, and returns how many bytes that took.
    fn push(&mut self, time: usize, len: usize) -> usize {
        match self {
            Self::Many(row) => row.make_true(time),
            Self::Few(times) if times.len() < len / 64 => {
                let before = block::<usize>(times.capacity());
                times.push(time);
                return block::<usize>(times.capacity()) - before;
            }
            Self::Few(times) => {
                let (row, before) =
                    (Row::true_at(times.iter().copied().chain([time]), len), block::<usize>(times.capacity()));
                let bytes = row.heap_bytes().saturating_sub(before);
                *self = Self::Many(row);
                return bytes;
            }
        }
        0
    }
}

struct History<'a> {
    atoms: Map<&'a Name, Occurrences>,
    len: usize,
    ending: Ending,
}

impl<'a> History<'a> {
    fn new(
        states: &[Valuation],
        ending: Ending,
        atoms: impl Iterator<Item = &'a Name>,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let mut atoms: Map<_, _> = atoms.map(|name| (name, Occurrences::Few(Vec::new()))).collect();
        run.allocate(block::<(&Name, Occurrences)>(atoms.capacity()));
        for (time, state) in states.iter().enumerate() {
            run.step(1 + state.iter().len() / 2)?;
            for (name, _) in state.iter().filter(|&(_, value)| value) {
                if let Some(occurrences) = atoms.get_mut(name) {
                    run.allocate(occurrences.push(time, states.len()));
                }
            }
        }
        Ok(Self { atoms, len: states.len(), ending })
    }

    fn constant(&self, value: bool) -> Row {
        match self.ending {
            Ending::End => Row::filled(self.len, value),
            Ending::Loop { period } => Row::filled(period, value),
        }
    }

    fn leaf(&self, op: &Op) -> Row {
        match op {
            Op::Atom(name) => self.shortest(match &self.atoms[name] {
                Occurrences::Few(times) => Row::true_at(times.iter().copied(), self.len),
                Occurrences::Many(row) => row.clone(),
            }),
            _ => self.constant(*op == Op::True),
        }
    }

    fn unary(&self, op: &Op, a: &Row) -> Row {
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

    fn binary(&self, op: &Op, a: &Row, b: &Row) -> Row {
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
    fn shortest(&self, mut row: Row) -> Row {
        match self.ending {
            Ending::End => row.truncate(self.len),
            Ending::Loop { period } => row.roll_back(period),
        }
        row
    }
}
