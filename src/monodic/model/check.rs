//! Evaluates a formula on the model that a quasimodel stands for.
//!
//! The value of a subformula is a table: one bit for each moment and each assignment of classes
//! of runs to its free variables. A concept or modal formula has one nameless variable.

use super::runs::Runs;
use super::{ACCESSIBILITY, Domain, Quasimodel};
use crate::bits::Bits;
use crate::model::{Flow, ModelError, connective, require};
use crate::syntax::{Expr, Name, Op};
use smallvec::{SmallVec, smallvec};
use std::ops::Range;

/// The most bits that one table may have.
const LARGEST_TABLE: usize = 1 << 31;

/// What a bare atom is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Atoms {
    Propositions,
    Concepts,
}

/// Sorted; `None` is the nameless one.
type Variables = SmallVec<[Option<Name>; 3]>;

#[derive(Clone)]
struct Table {
    variables: Variables,
    bits: Bits,
}

enum Stop {
    Invalid(ModelError),
    Split(Runs),
}

impl From<ModelError> for Stop {
    fn from(error: ModelError) -> Self {
        Self::Invalid(error)
    }
}

impl Quasimodel {
    /// Whether some individual satisfies `expr` at time 0, with atoms read as its labels.
    ///
    /// It knows the operators of [`S4u`](crate::S4u) and [`Alc`](crate::Alc), into which a logic of
    /// one's own can translate its own.
    ///
    /// # Errors
    /// If this is no model under `domain`, or `expr` has another operator.
    pub fn realises(&self, expr: &Expr, domain: Domain) -> Result<bool, ModelError> {
        self.satisfies(expr, domain, Atoms::Concepts)
    }

    pub(crate) fn satisfies(&self, expr: &Expr, domain: Domain, atoms: Atoms) -> Result<bool, ModelError> {
        self.verify()?;
        if domain == Domain::Constant {
            self.verify_predecessors()?;
        }
        let mut flow = Flow::default();
        flow.push(self.moments().len(), self.loop_start());
        let mut checker = Checker { model: self, runs: Runs::new(self), flow, atoms };
        loop {
            match expr.try_fold(|expr, operands| checker.evaluate(expr, operands)) {
                Ok(Table { variables, bits }) => {
                    return Ok((0..checker.at(0).len().pow(variables.len() as u32)).any(|row| bits.get(row)));
                }
                Err(Stop::Invalid(error)) => return Err(error),
                Err(Stop::Split(runs)) => checker.runs = runs,
            }
        }
    }

    fn verify_predecessors(&self) -> Result<(), ModelError> {
        for (time, moment) in self.moments().enumerate() {
            let mut reached = vec![false; self.moment(self.after(time)).individuals.len()];
            moment.individuals.iter().flat_map(super::Individual::links).for_each(|link| reached[link] = true);
            let new = reached.iter().position(|reached| !reached);
            require!(new.is_none(), "the domain is not constant: #{} is new after moment {time}", new.unwrap_or(0));
        }
        Ok(())
    }
}

struct Checker<'a> {
    model: &'a Quasimodel,
    runs: Runs,
    flow: Flow,
    atoms: Atoms,
}

impl Checker<'_> {
    fn at(&self, time: usize) -> Range<usize> {
        self.runs.starts[time]..self.runs.starts[time + 1]
    }

    /// Where each moment's rows start in a table with so many variables, and where the last end.
    fn offsets(&self, variables: usize) -> Result<Vec<usize>, ModelError> {
        let mut offsets = vec![0_usize];
        for time in 0..self.flow.positions() {
            offsets.push(offsets[time].saturating_add(self.at(time).len().saturating_pow(variables as u32)));
        }
        require!(
            offsets[offsets.len() - 1] <= LARGEST_TABLE,
            "the model has too many individuals to check a formula with {variables} variables"
        );
        Ok(offsets)
    }

    /// The table whose row for a moment and an assignment of classes is `value`.
    fn tabulate(
        &self,
        variables: Variables,
        mut value: impl FnMut(usize, &[usize]) -> bool,
    ) -> Result<Table, ModelError> {
        let offsets = self.offsets(variables.len())?;
        let mut bits = Bits::filled(offsets[offsets.len() - 1], false);
        for (time, rows) in offsets.windows(2).enumerate() {
            let classes = self.at(time);
            let mut assignment: SmallVec<[usize; 4]> = smallvec![classes.start; variables.len()];
            for row in rows[0]..rows[1] {
                bits.set(row, value(time, &assignment));
                for digit in assignment.iter_mut().rev() {
                    *digit = if *digit + 1 == classes.end { classes.start } else { *digit + 1 };
                    if *digit != classes.start {
                        break;
                    }
                }
            }
        }
        Ok(Table { variables, bits })
    }

    /// `table` over other variables. Those that it loses are quantified: universally if `every`.
    fn reshaped(&self, table: &Table, variables: Variables, every: bool) -> Result<Table, ModelError> {
        if table.variables == variables {
            return Ok(table.clone());
        }
        let offsets = self.offsets(table.variables.len())?;
        let places: Vec<Option<usize>> =
            table.variables.iter().map(|own| variables.iter().position(|other| other == own)).collect();
        self.tabulate(variables, |time, assignment| {
            let classes = self.at(time);
            let value = |bound: usize| {
                let digits = places.iter().map(|place| place.map_or(bound, |place| assignment[place]) - classes.start);
                table.bits.get(offsets[time] + digits.fold(0, |row, digit| row * classes.len() + digit))
            };
            let range = if places.contains(&None) { classes.clone() } else { classes.start..classes.start + 1 };
            range.map(value).any(|value| value != every) != every
        })
    }

    fn quantified(&self, table: &Table, variable: Option<&Name>, every: bool) -> Result<Table, ModelError> {
        self.reshaped(table, table.variables.iter().filter(|own| own.as_ref() != variable).cloned().collect(), every)
    }

    fn concept(&self, table: &Table) -> Result<Bits, ModelError> {
        require!(table.variables.iter().all(Option::is_none), "a concept or modal formula has a free variable");
        Ok(self.reshaped(table, smallvec![None], true)?.bits)
    }

    fn individual(&self, class: usize) -> usize {
        self.runs.classes[class].individual
    }

    fn object(&self, name: &Name) -> Result<impl Fn(usize) -> usize, ModelError> {
        require!(self.model.moment(0).objects.contains_key(name), "the model has no object {name}");
        let (model, name) = (self.model, name.clone());
        Ok(move |time| model.moment(time).objects[&name])
    }

    /// Refuses a model that uses `name` with another number of arguments.
    fn verify_arity(&self, name: &Name, arity: usize) -> Result<(), ModelError> {
        for moment in self.model.moments() {
            let mut arities = moment.relations.get(name).into_iter().flatten().map(Vec::len);
            require!(arities.all(|own| own == arity), "the model does not give {name} {arity} arguments");
        }
        Ok(())
    }

    fn holds(&self, time: usize, name: &Name, tuple: &[usize]) -> bool {
        let moment = self.model.moment(time);
        match *tuple {
            [] => moment.propositions.holds(name.as_str()),
            [only] => moment.individuals[only].labels.holds(name.as_str()),
            _ => moment.relations.get(name).is_some_and(|tuples| tuples.contains(tuple)),
        }
    }

    /// Whether some successor by `relation`, or with `closure` some individual that it reaches, has
    /// a run at which `table` is `wanted`; negated unless `wanted`.
    fn modality(&self, table: &Table, relation: &Name, closure: bool, wanted: bool) -> Result<Table, ModelError> {
        self.verify_arity(relation, 2)?;
        let operand = self.concept(table)?;
        let found = self.model.moments().enumerate().map(|(time, moment)| {
            let mut sources = vec![Vec::new(); moment.individuals.len()];
            moment.relations.get(relation).into_iter().flatten().for_each(|pair| sources[pair[1]].push(pair[0]));
            let here = self.at(time).filter(|&class| operand.get(class) == wanted).map(|class| self.individual(class));
            let mut stack: Vec<usize> =
                if closure { here.collect() } else { here.flat_map(|target| &sources[target]).copied().collect() };
            let mut found = vec![false; sources.len()];
            while let Some(individual) = stack.pop() {
                if !std::mem::replace(&mut found[individual], true) && closure {
                    stack.extend(&sources[individual]);
                }
            }
            found
        });
        let found: Vec<Vec<bool>> = found.collect();
        self.tabulate(smallvec![None], |time, classes| found[time][self.individual(classes[0])] == wanted)
    }

    fn evaluate(&self, expr: &Expr, operands: &[Table]) -> Result<Table, Stop> {
        Ok(match (expr.op(), operands) {
            (Op::Atom(name), _) => {
                let variables = if self.atoms == Atoms::Concepts { smallvec![None] } else { smallvec![] };
                self.tabulate(variables, |time, classes| {
                    self.holds(time, name, classes.first().map(|&class| self.individual(class)).as_slice())
                })?
            }
            (Op::Predicate(name, arguments), _) => {
                self.verify_arity(name, arguments.len())?;
                let variables = sorted(arguments.iter().cloned().map(Some));
                let places: Vec<usize> = arguments
                    .iter()
                    .map(|argument| variables.partition_point(|own| own.as_ref() < Some(argument)))
                    .collect();
                self.tabulate(variables, |time, classes| {
                    let tuple: SmallVec<[usize; 4]> =
                        places.iter().map(|&place| self.individual(classes[place])).collect();
                    self.holds(time, name, &tuple)
                })?
            }
            (Op::Forall(variable), [body]) => self.quantified(body, Some(variable), true)?,
            (Op::Exists(variable), [body]) => self.quantified(body, Some(variable), false)?,
            (Op::Everywhere, [body]) => self.quantified(body, None, true)?,
            (Op::Somewhere, [body]) => self.quantified(body, None, false)?,
            (Op::Necessarily, [body]) => self.modality(body, &ACCESSIBILITY.into(), true, false)?,
            (Op::Possibly, [body]) => self.modality(body, &ACCESSIBILITY.into(), true, true)?,
            (Op::AllRelated(role), [body]) => self.modality(body, role, false, false)?,
            (Op::SomeRelated(role), [body]) => self.modality(body, role, false, true)?,
            (op @ (Op::Included | Op::Equal), [left, right]) => {
                let (left, right) = (self.concept(left)?, self.concept(right)?);
                let differ = if *op == Op::Equal { left.zip(&right, |a, b| a ^ b) } else { left.without(&right) };
                self.tabulate(smallvec![], |time, _| !self.at(time).any(|class| differ.get(class)))?
            }
            (Op::Instance(object), [concept]) => {
                let (object, concept) = (self.object(object)?, self.concept(concept)?);
                let is_object = |time, class: usize| {
                    self.individual(class) == object(time) && self.runs.classes[class].straight.is_some()
                };
                self.tabulate(smallvec![], |time, _| {
                    self.at(time).any(|class| concept.get(class) && is_object(time, class))
                })?
            }
            (Op::Related(role, objects), _) => {
                self.verify_arity(role, 2)?;
                let (from, to) = (self.object(&objects[0])?, self.object(&objects[1])?);
                self.tabulate(smallvec![], |time, _| self.holds(time, role, &[from(time), to(time)]))?
            }
            (op, _) => {
                let variables = sorted(operands.iter().flat_map(|operand| operand.variables.iter().cloned()));
                let widened = operands.iter().map(|operand| Ok(self.reshaped(operand, variables.clone(), true)?.bits));
                let operands = widened.collect::<Result<Vec<Bits>, ModelError>>()?;
                let bits = match variables.len() {
                    0 => self.flow.evaluate(op, &operands),
                    1 if op.is_temporal() => Some(self.runs.evaluate(op, &operands).map_err(Stop::Split)?),
                    _ => connective(op, &operands, 0),
                };
                let bits =
                    bits.ok_or_else(|| ModelError::new(format!("{op:?} has no meaning here on a quasimodel")))?;
                Table { variables, bits }
            }
        })
    }
}

fn sorted(variables: impl Iterator<Item = Option<Name>>) -> Variables {
    let mut variables: Variables = variables.collect();
    variables.sort();
    variables.dedup();
    variables
}
