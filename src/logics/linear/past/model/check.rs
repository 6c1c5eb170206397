//! Evaluates a formula at time 0.
//!
//! A subformula that is wanted at a single moment is evaluated there alone, so a long chain of `X` takes
//! linear time. Any other gets its whole row, 64 moments at a time.

use super::semantics::{Course, Ending};
use crate::model::{Extensions, Positions, Valuation};
use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::{Expr, Name, Op, PostOrder};
use crate::util::bits::Bits;
use crate::util::hash::Map;
use crate::util::heap_size::block;
use std::rc::Rc;

/// How many moments of one operator make a step.
const MOMENTS_PER_STEP: usize = 512;

/// The moments at which a subformula is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum When {
    Never,
    At(usize),
    Throughout,
}

#[derive(Clone)]
enum Value {
    /// At the one moment that is wanted.
    Single(bool),
    /// It counts as memory for as long as some operator needs it.
    Row(Rc<(Bits, Reservation)>),
}

struct Checker<'a> {
    states: &'a [Valuation],
    course: Course,
    atoms: Extensions<'a>,
    /// The atoms that are true so often that their rows are worth keeping.
    frequent: Map<&'a Name, Value>,
}

/// Whether `expr` is true at time 0.
pub(crate) fn holds(
    states: &[Valuation],
    ending: Ending,
    expr: &Expr,
    run: &mut Run,
) -> Result<bool, Interrupt> {
    let course = Course {
        len: states.len(),
        ending,
    };
    let post_order = run.post_order(expr)?;
    let _values = run.reserve(post_order.len() * size_of::<(When, Option<Value>, u32)>())?;
    let atoms = Extensions::new(states.len(), &mut states.iter(), run)?;
    let mut checker = Checker {
        states,
        course,
        atoms,
        frequent: Map::default(),
    };
    let mut schedule = schedule(&post_order, course).into_iter();
    let root = post_order.fold(|expr, operands: &mut [Value]| {
        run.step(4)?;
        match schedule.next() {
            Some(When::Throughout) => checker.throughout(expr.op(), operands, run),
            Some(When::At(time)) => Ok(Value::Single(checker.at(time, expr.op(), operands))),
            _ => Ok(Value::Single(false)),
        }
    })?;
    Ok(checker.read(&root, 0))
}

/// When each entry of `post_order` is evaluated.
fn schedule(post_order: &PostOrder<'_>, course: Course) -> Vec<When> {
    use Op::*;
    let mut schedule = vec![When::Never; post_order.len()];
    schedule[post_order.len() - 1] = When::At(0);
    for (index, entry) in post_order.iter().enumerate().rev() {
        let op = entry.expr.op();
        let looks_far = op.is_fixpoint() || matches!(op, Once | Historically | Since | Triggered);
        if looks_far && schedule[index] != When::Never {
            schedule[index] = When::Throughout;
        }
        let wanted = match schedule[index] {
            When::At(time) => course.operand_time(op, time).map_or(When::Never, When::At),
            when => when,
        };
        for operand in entry.operands() {
            schedule[operand] = match (schedule[operand], wanted) {
                (When::Never, when) | (when, When::Never) => when,
                (own, other) if own == other => own,
                _ => When::Throughout,
            };
        }
    }
    schedule
}

impl<'a> Checker<'a> {
    fn read(&self, value: &Value, time: usize) -> bool {
        match value {
            Value::Single(value) => *value,
            Value::Row(row) => row.0.get(self.course.place(time, row.0.len())),
        }
    }

    /// The value at `time` of an atom, a constant, a connective or a step.
    fn at(&self, time: usize, op: &Op, operands: &[Value]) -> bool {
        let Some(then) = self.course.operand_time(op, time) else {
            return matches!(op, Op::WeakNext | Op::WeakYesterday);
        };
        let operand = |place: usize| self.read(&operands[place], then);
        match op {
            Op::True | Op::False => *op == Op::True,
            Op::Atom(name) => {
                self.states[self.course.place(time, self.states.len())].holds(name.as_str())
            }
            Op::Not => !operand(0),
            Op::And => operand(0) && operand(1),
            Op::Or => operand(0) || operand(1),
            Op::Implies => !operand(0) || operand(1),
            Op::Iff => operand(0) == operand(1),
            Op::Next | Op::WeakNext | Op::Yesterday | Op::WeakYesterday => operand(0),
            _ => unreachable!("{op:?} is evaluated throughout"),
        }
    }

    fn throughout(
        &mut self,
        op: &'a Op,
        operands: &[Value],
        run: &mut Run,
    ) -> Result<Value, Interrupt> {
        let row = match (op, operands) {
            (Op::Atom(name), _) => return self.atom(name, run),
            (_, []) => self.course.constant(*op == Op::True),
            (_, [Value::Row(a)]) => self.course.unary(op, &a.0),
            (_, [Value::Row(a), Value::Row(b)]) => self.course.binary(op, &a.0, &b.0),
            _ => unreachable!("the operands of a row are rows"),
        };
        charged(row, run)
    }

    fn atom(&mut self, name: &'a Name, run: &mut Run) -> Result<Value, Interrupt> {
        if let Some(value) = self.frequent.get(name) {
            return Ok(value.clone());
        }
        let times = self.atoms.on(name, &Positions::All);
        let len = self.course.len;
        let count = times.count_ones();
        run.step(count / 16 + len / MOMENTS_PER_STEP)?;
        let value = charged(self.course.shortest(times), run)?;
        if count > len / 64 {
            self.frequent.insert(name, value.clone());
        }
        Ok(value)
    }
}

fn charged(row: Bits, run: &mut Run) -> Result<Value, Interrupt> {
    run.step(row.len() / MOMENTS_PER_STEP)?;
    let reservation = run.reserve(block::<(Bits, Reservation)>(1) + row.heap_bytes())?;
    Ok(Value::Row(Rc::new((row, reservation))))
}
