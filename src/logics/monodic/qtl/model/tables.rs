//! Evaluates any sentence by truth tables, on a model without detours. There each tuple of
//! individuals has one future.
//!
//! A subformula with k free variables has a bit for each moment and each k individuals of that
//! moment.

use crate::logics::monodic::quasimodel::Quasimodel;
use crate::model::{CheckError, connective, require, temporal_at};
use crate::run::{Interrupt, Reason, Reservation, Run};
use crate::syntax::{Expr, Name, Op};
use crate::util::bits::Bits;
use smallvec::{SmallVec, smallvec};
use std::rc::Rc;

/// The memory that a temporal operator needs for each row: two numbers, and a few bits.
const TEMPORAL_BYTES_PER_ROW: usize = 2 * size_of::<u32>() + 1;

type Variables<'a> = SmallVec<[&'a Name; 4]>;
type Tuple = SmallVec<[usize; 4]>;

/// Numbers the *rows* of a table: the tuples of some width, moment by moment. The first member of a
/// tuple is its least significant digit.
struct Rows {
    width: usize,
    moments: Vec<MomentRows>,
    count: usize,
}

struct MomentRows {
    individuals: usize,
    first_row: usize,
}

impl Rows {
    fn new(model: &Quasimodel, width: usize) -> Result<Self, Interrupt> {
        let mut moments = Vec::new();
        let mut count = 0_u32;
        for moment in model.moments() {
            let individuals = moment.individuals.len();
            moments.push(MomentRows {
                individuals,
                first_row: count as usize,
            });
            count = u32::try_from(individuals)
                .ok()
                .and_then(|individuals| individuals.checked_pow(width as u32))
                .and_then(|tuples| count.checked_add(tuples))
                .ok_or(Reason::MemoryLimit)?;
        }
        Ok(Self {
            width,
            moments,
            count: count as usize,
        })
    }

    /// The row of `tuple` at `time`.
    fn row(&self, time: usize, tuple: impl DoubleEndedIterator<Item = usize>) -> usize {
        let moment = &self.moments[time];
        let mut offset = 0;
        for member in tuple.rev() {
            debug_assert!(member < moment.individuals);
            offset = offset * moment.individuals + member;
        }
        moment.first_row + offset
    }

    /// Calls `visit` with the number, the time and the tuple of each row, in order.
    fn visit_each(
        &self,
        run: &mut Run,
        mut visit: impl FnMut(usize, usize, &[usize]),
    ) -> Result<(), Interrupt> {
        for (time, moment) in self.moments.iter().enumerate() {
            let mut tuple: Tuple = smallvec![0; self.width];
            for row in moment.first_row.. {
                run.step(1)?;
                visit(row, time, &tuple);
                let can_grow = |&member: &usize| member + 1 < moment.individuals;
                let Some(digit) = tuple.iter().position(can_grow) else {
                    break;
                };
                tuple[..digit].fill(0);
                tuple[digit] += 1;
            }
        }
        Ok(())
    }
}

/// The values of a subformula.
struct Table<'a> {
    /// Its free variables, sorted. Each is a column.
    variables: Variables<'a>,
    rows: Rows,
    bits: Bits,
    _reservation: Reservation,
}

impl<'a> Table<'a> {
    /// The table over `variables` in which every row is false.
    fn all_false(
        mut variables: Variables<'a>,
        model: &Quasimodel,
        run: &Run,
    ) -> Result<Self, Interrupt> {
        variables.sort();
        variables.dedup();
        let rows = Rows::new(model, variables.len())?;
        let bytes = rows.count / u8::BITS as usize + size_of_val(&rows.moments[..]);
        let reservation = run.reserve(bytes)?;
        Ok(Self {
            variables,
            bits: Bits::empty(rows.count),
            rows,
            _reservation: reservation,
        })
    }

    /// The column of each of `variables`, which must be among those of the table.
    fn columns<'v>(&self, variables: impl IntoIterator<Item = &'v Name>) -> Tuple {
        let column = |variable| {
            let column = self.variables.partition_point(|&other| other < variable);
            debug_assert_eq!(self.variables.get(column), Some(&variable));
            column
        };
        variables.into_iter().map(column).collect()
    }

    /// The bits of this table for the rows of `wider`, which has the same variables or more.
    fn extend_to(&self, wider: &Self, run: &mut Run) -> Result<Bits, Interrupt> {
        if self.variables.len() == wider.variables.len() {
            return Ok(self.bits.clone());
        }
        let columns = wider.columns(self.variables.iter().copied());
        let mut bits = Bits::empty(wider.rows.count);
        wider.rows.visit_each(run, |row, time, tuple| {
            let narrow_row = self.rows.row(time, select(tuple, &columns));
            bits.set(row, self.bits.get(narrow_row));
        })?;
        Ok(bits)
    }

    /// The rows of `narrower` that extend to a row at which this table has `value`.
    fn project(&self, value: bool, narrower: &Self, run: &mut Run) -> Result<Bits, Interrupt> {
        let columns = self.columns(narrower.variables.iter().copied());
        let mut bits = Bits::empty(narrower.rows.count);
        self.rows.visit_each(run, |row, time, tuple| {
            if self.bits.get(row) == value {
                bits.set(narrower.rows.row(time, select(tuple, &columns)), true);
            }
        })?;
        Ok(bits)
    }
}

/// The members that `tuple` has in `columns`.
fn select(tuple: &[usize], columns: &[usize]) -> impl DoubleEndedIterator<Item = usize> {
    columns.iter().map(|&column| tuple[column])
}

/// Whether `sentence` is true at time 0.
pub(super) fn holds(
    model: &Quasimodel,
    sentence: &Expr,
    run: &mut Run,
) -> Result<bool, CheckError> {
    let mut individuals = model.moments().flat_map(|moment| &moment.individuals);
    require!(
        individuals.all(|individual| individual.detours.is_empty()),
        "a formula that is not monodic can be checked only on a model without detours"
    );
    let root = run.fold(sentence, |expr, operands: &mut [Rc<Table<'_>>], run| {
        table(expr.op(), operands, model, run).map(Rc::new)
    })?;
    debug_assert!(root.variables.is_empty(), "a sentence has no free variable");
    Ok(root.bits.get(0))
}

/// The table of a formula with the operator `op`, from those of its operands.
fn table<'a>(
    op: &'a Op,
    operands: &[Rc<Table<'a>>],
    model: &Quasimodel,
    run: &mut Run,
) -> Result<Table<'a>, Interrupt> {
    let mut variables: Variables<'a> = operands
        .iter()
        .flat_map(|operand| operand.variables.iter().copied())
        .collect();
    match op {
        Op::Predicate(_, arguments) => variables.extend(arguments),
        Op::Forall(bound) | Op::Exists(bound) => variables.retain(|variable| *variable != bound),
        _ => {}
    }
    let table = Table::all_false(variables, model, run)?;
    let bits = match op {
        Op::Atom(name) => fact(name, &[], &table, model, run)?,
        Op::Predicate(name, arguments) => fact(name, arguments, &table, model, run)?,
        Op::Forall(_) => operands[0].project(false, &table, run)?.complement(),
        Op::Exists(_) => operands[0].project(true, &table, run)?,
        _ => {
            let operands: Vec<Bits> = operands
                .iter()
                .map(|operand| operand.extend_to(&table, run))
                .collect::<Result<_, _>>()?;
            run.step(table.rows.count / 64)?;
            match connective(op, &operands, table.rows.count) {
                Some(bits) => bits,
                None => temporal(op, &operands, &table.rows, model, run)?,
            }
        }
    };
    Ok(Table { bits, ..table })
}

/// The bits of `name(arguments)` for the rows of `table`.
fn fact(
    name: &Name,
    arguments: &[Name],
    table: &Table<'_>,
    model: &Quasimodel,
    run: &mut Run,
) -> Result<Bits, Interrupt> {
    let columns = table.columns(arguments);
    let mut bits = Bits::empty(table.rows.count);
    let mut members = Vec::new();
    table.rows.visit_each(run, |row, time, tuple| {
        let moment = model.moment(time);
        members.clear();
        members.extend(select(tuple, &columns));
        let holds = match members[..] {
            [] => moment.propositions.holds(name.as_str()),
            [only] => moment.individuals[only].labels.holds(name.as_str()),
            _ => moment
                .relations
                .get(name)
                .is_some_and(|tuples| tuples.contains(&members)),
        };
        bits.set(row, holds);
    })?;
    Ok(bits)
}

/// The bits of a temporal operator. A row is followed by the row of what its individuals become.
fn temporal(
    op: &Op,
    operands: &[Bits],
    rows: &Rows,
    model: &Quasimodel,
    run: &mut Run,
) -> Result<Bits, Interrupt> {
    let _reservation = run.reserve(TEMPORAL_BYTES_PER_ROW * rows.count)?;
    let mut next_rows: Vec<u32> = Vec::with_capacity(rows.count);
    rows.visit_each(run, |_, time, tuple| {
        let individuals = &model.moment(time).individuals;
        let later = tuple.iter().map(|&member| individuals[member].next);
        next_rows.push(rows.row(model.after(time), later) as u32);
    })?;
    let all_rows: Vec<u32> = (0..rows.count as u32).collect();
    let next = |row: usize| next_rows[row] as usize;
    let value = |operand: usize, row| operands[operand].get(row);
    Ok(temporal_at(op, &all_rows, &next, &value))
}
