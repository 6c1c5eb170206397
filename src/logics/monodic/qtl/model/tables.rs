//! Evaluates any sentence on a model without detours, where each tuple of individuals has one future.
//!
//! A subformula with k free variables has a bit for each moment and each k individuals of that moment.

use crate::logics::monodic::quasimodel::Quasimodel;
use crate::model::{CheckError, along, connective, require};
use crate::run::{Interrupt, Reason, Reservation, Run};
use crate::syntax::{Expr, Name, Op};
use crate::util::bits::Bits;
use smallvec::{SmallVec, smallvec};
use std::rc::Rc;

type Variables<'a> = SmallVec<[&'a Name; 4]>;
type Tuple = SmallVec<[usize; 4]>;

/// Numbers the tuples of some width, moment by moment. The first member is the least significant digit.
struct Numbering {
    width: usize,
    /// For each moment its individuals, and the number of its first tuple.
    moments: Vec<(usize, usize)>,
    count: usize,
}

impl Numbering {
    fn new(model: &Quasimodel, width: usize) -> Result<Self, Interrupt> {
        let mut moments = Vec::new();
        let mut count = 0_u32;
        for size in model.moments().map(|moment| moment.individuals.len()) {
            moments.push((size, count as usize));
            let tuples = u32::try_from(size)
                .ok()
                .and_then(|size| size.checked_pow(width as u32));
            count = tuples
                .and_then(|tuples| count.checked_add(tuples))
                .ok_or(Reason::MemoryLimit)?;
        }
        Ok(Self {
            width,
            moments,
            count: count as usize,
        })
    }

    fn number(&self, time: usize, tuple: impl DoubleEndedIterator<Item = usize>) -> usize {
        let (size, first) = self.moments[time];
        first + tuple.rev().fold(0, |number, member| number * size + member)
    }

    /// Visits each moment with each of its tuples, in the order of their numbers.
    fn each(
        &self,
        run: &mut Run,
        visit: &mut dyn FnMut(usize, usize, &[usize]),
    ) -> Result<(), Interrupt> {
        for (time, &(size, first)) in self.moments.iter().enumerate() {
            let mut tuple: Tuple = smallvec![0; self.width];
            for number in first.. {
                run.step(1)?;
                visit(number, time, &tuple);
                let Some(place) = tuple.iter().position(|&member| member + 1 < size) else {
                    break;
                };
                tuple[..place].fill(0);
                tuple[place] += 1;
            }
        }
        Ok(())
    }
}

struct Table<'a> {
    /// Sorted.
    variables: Variables<'a>,
    numbering: Numbering,
    bits: Bits,
    _reservation: Reservation,
}

impl<'a> Table<'a> {
    fn empty(
        mut variables: Variables<'a>,
        model: &Quasimodel,
        run: &Run,
    ) -> Result<Self, Interrupt> {
        variables.sort();
        variables.dedup();
        let numbering = Numbering::new(model, variables.len())?;
        let reservation = run.reserve(numbering.count / 8 + size_of_val(&numbering.moments[..]))?;
        Ok(Self {
            variables,
            bits: Bits::empty(numbering.count),
            numbering,
            _reservation: reservation,
        })
    }

    /// Where each of `variables` stands among its own.
    fn places<'v>(&self, variables: impl IntoIterator<Item = &'v Name>) -> Tuple {
        variables
            .into_iter()
            .map(|variable| self.variables.partition_point(|own| *own < variable))
            .collect()
    }

    /// Its bits, for the tuples of a table with the same variables or more.
    fn widened(&self, wider: &Self, run: &mut Run) -> Result<Bits, Interrupt> {
        if self.variables.len() == wider.variables.len() {
            return Ok(self.bits.clone());
        }
        let places = wider.places(self.variables.iter().copied());
        let mut bits = wider.bits.clone();
        wider.numbering.each(run, &mut |number, time, tuple| {
            bits.set(
                number,
                self.bits.get(
                    self.numbering
                        .number(time, places.iter().map(|&place| tuple[place])),
                ),
            );
        })?;
        Ok(bits)
    }
}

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
    Ok(root.bits.get(0))
}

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
    let table = Table::empty(variables, model, run)?;
    let bits = match op {
        Op::Atom(name) => fact(name, &[], &table, model, run)?,
        Op::Predicate(name, arguments) => fact(name, arguments, &table, model, run)?,
        Op::Forall(_) => some_with(false, &operands[0], &table, run)?.complement(),
        Op::Exists(_) => some_with(true, &operands[0], &table, run)?,
        _ => {
            let operands: Vec<Bits> = operands
                .iter()
                .map(|own| own.widened(&table, run))
                .collect::<Result<_, _>>()?;
            run.step(table.numbering.count / 64)?;
            match connective(op, &operands, table.numbering.count) {
                Some(bits) => bits,
                None => temporal(op, &operands, &table.numbering, model, run)?,
            }
        }
    };
    Ok(Table { bits, ..table })
}

fn fact(
    name: &Name,
    arguments: &[Name],
    table: &Table<'_>,
    model: &Quasimodel,
    run: &mut Run,
) -> Result<Bits, Interrupt> {
    let places = table.places(arguments);
    let mut bits = table.bits.clone();
    let mut members = Vec::new();
    table.numbering.each(run, &mut |number, time, tuple| {
        let moment = model.moment(time);
        members.clear();
        members.extend(places.iter().map(|&place| tuple[place]));
        let holds = match members[..] {
            [] => moment.propositions.holds(name.as_str()),
            [only] => moment.individuals[only].labels.holds(name.as_str()),
            _ => moment
                .relations
                .get(name)
                .is_some_and(|tuples| tuples.contains(&members)),
        };
        bits.set(number, holds);
    })?;
    Ok(bits)
}

/// The tuples of `narrower` that extend to one at which `body` has `value`.
fn some_with(
    value: bool,
    body: &Table<'_>,
    narrower: &Table<'_>,
    run: &mut Run,
) -> Result<Bits, Interrupt> {
    let places = body.places(narrower.variables.iter().copied());
    let mut bits = narrower.bits.clone();
    body.numbering.each(run, &mut |number, time, tuple| {
        if body.bits.get(number) == value {
            bits.set(
                narrower
                    .numbering
                    .number(time, places.iter().map(|&place| tuple[place])),
                true,
            );
        }
    })?;
    Ok(bits)
}

fn temporal(
    op: &Op,
    operands: &[Bits],
    numbering: &Numbering,
    model: &Quasimodel,
    run: &mut Run,
) -> Result<Bits, Interrupt> {
    let _reservation = run.reserve(9 * numbering.count)?;
    let mut next: Vec<u32> = Vec::with_capacity(numbering.count);
    numbering.each(run, &mut |_, time, tuple| {
        let later = tuple
            .iter()
            .map(|&member| model.moment(time).individuals[member].next);
        next.push(numbering.number(model.after(time), later) as u32);
    })?;
    let all: Vec<u32> = (0..numbering.count as u32).collect();
    Ok(along(
        op,
        &all,
        &|number| next[number] as usize,
        &|operand, number| operands[operand].get(number),
    ))
}
