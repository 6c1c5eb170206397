//! Path checking: evaluates a formula at time 0 of a trace or a lasso.
//!
//! A subformula that is wanted at a single moment is evaluated there alone, so a long chain of `X`
//! takes linear time. Any other subformula gets its whole row, a word of moments at a time.

use super::semantics::{Ending, Timeline};
use crate::model::{Extensions, Positions, Valuation};
use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::{Expr, Name, Op, PostOrder};
use crate::util::bits::Bits;
use crate::util::hash::Map;
use crate::util::heap_size::block_bytes;
use std::rc::Rc;

/// Evaluating one operator at this many moments counts as a step.
const MOMENTS_PER_STEP: usize = 512;
/// Setting this many bits in the row of an atom counts as a step.
const OCCURRENCES_PER_STEP: usize = 16;
/// The row of an atom is cached if the atom is true at more than one moment in this many.
const FREQUENT_SHARE: usize = 64;

/// The moments at which a subformula is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum When {
    Never,
    At(usize),
    Throughout,
}

impl When {
    /// The moments of both, where two different moments count as all.
    fn union(self, other: Self) -> Self {
        match (self, other) {
            (Self::Never, when) | (when, Self::Never) => when,
            _ if self == other => self,
            _ => Self::Throughout,
        }
    }
}

#[derive(Clone)]
enum Value {
    /// The value at the one moment that is wanted.
    Single(bool),
    /// The values at all moments.
    Row(Rc<Row>),
}

/// A row that counts towards the memory limit for as long as some operator needs it.
struct Row {
    bits: Bits,
    _reservation: Reservation,
}

struct Checker<'a> {
    states: &'a [Valuation],
    timeline: Timeline,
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
    let timeline = Timeline {
        len: states.len(),
        ending,
    };
    let post_order = run.post_order(expr)?;
    let _values = run.reserve(post_order.len() * size_of::<(When, Option<Value>, u32)>())?;
    let atoms = Extensions::new(states.len(), &mut states.iter(), run)?;
    let mut checker = Checker {
        states,
        timeline,
        atoms,
        frequent: Map::default(),
    };
    let mut wanted = wanted_moments(&post_order, timeline).into_iter();
    let root = post_order.fold(|expr, operands: &mut [Value]| {
        run.step(4)?;
        match wanted.next() {
            Some(When::Throughout) => checker.throughout(expr.op(), operands, run),
            Some(When::At(time)) => Ok(Value::Single(checker.at(time, expr.op(), operands))),
            // No operator reads this value.
            Some(When::Never) | None => Ok(Value::Single(false)),
        }
    })?;
    Ok(checker.read(&root, 0))
}

/// For each entry of `post_order`, the moments at which it must be evaluated.
fn wanted_moments(post_order: &PostOrder<'_>, timeline: Timeline) -> Vec<When> {
    let mut wanted = vec![When::Never; post_order.len()];
    wanted[post_order.len() - 1] = When::At(0);
    for (index, entry) in post_order.iter().enumerate().rev() {
        let op = entry.expr.op();
        let is_unbounded = op.is_fixpoint()
            || matches!(op, Op::Once | Op::Historically | Op::Since | Op::Triggered);
        if is_unbounded && wanted[index] != When::Never {
            wanted[index] = When::Throughout;
        }
        let operands_wanted = match wanted[index] {
            When::At(time) => timeline
                .operand_time(op, time)
                .map_or(When::Never, When::At),
            when => when,
        };
        for operand in entry.operands() {
            wanted[operand] = wanted[operand].union(operands_wanted);
        }
    }
    wanted
}

impl<'a> Checker<'a> {
    fn read(&self, value: &Value, time: usize) -> bool {
        match value {
            Value::Single(value) => *value,
            Value::Row(row) => row.bits.get(self.timeline.index(time, row.bits.len())),
        }
    }

    /// The value at `time` of an atom, a constant, a connective, `X`, `wX`, `Y` or `Z`.
    fn at(&self, time: usize, op: &Op, operands: &[Value]) -> bool {
        let Some(operand_time) = self.timeline.operand_time(op, time) else {
            return matches!(op, Op::WeakNext | Op::WeakYesterday);
        };
        let operand = |index: usize| self.read(&operands[index], operand_time);
        match op {
            Op::True | Op::False => *op == Op::True,
            Op::Atom(name) => {
                let state = self.timeline.index(time, self.states.len());
                self.states[state].holds(name.as_str())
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

    /// The row of a formula, from the rows of its operands.
    fn throughout(
        &mut self,
        op: &'a Op,
        operands: &[Value],
        run: &mut Run,
    ) -> Result<Value, Interrupt> {
        let row = match (op, operands) {
            (Op::Atom(name), _) => return self.atom(name, run),
            (_, []) => self.timeline.constant(*op == Op::True),
            (_, [Value::Row(a)]) => self.timeline.unary(op, &a.bits),
            (_, [Value::Row(a), Value::Row(b)]) => self.timeline.binary(op, &a.bits, &b.bits),
            _ => unreachable!("the operands of a row are rows"),
        };
        reserve_row(row, run)
    }

    fn atom(&mut self, name: &'a Name, run: &mut Run) -> Result<Value, Interrupt> {
        if let Some(value) = self.frequent.get(name) {
            return Ok(value.clone());
        }
        let times = self.atoms.on(name, &Positions::All);
        let len = self.timeline.len;
        let count = times.count_ones();
        run.step(count / OCCURRENCES_PER_STEP + len / MOMENTS_PER_STEP)?;
        let value = reserve_row(self.timeline.shortest(times), run)?;
        if count > len / FREQUENT_SHARE {
            self.frequent.insert(name, value.clone());
        }
        Ok(value)
    }
}

/// Counts the steps and the memory of a new row.
fn reserve_row(bits: Bits, run: &mut Run) -> Result<Value, Interrupt> {
    run.step(bits.len() / MOMENTS_PER_STEP)?;
    let reservation = run.reserve(block_bytes::<Row>(1) + bits.heap_bytes())?;
    Ok(Value::Row(Rc::new(Row {
        bits,
        _reservation: reservation,
    })))
}
