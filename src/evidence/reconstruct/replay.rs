//! Turns the entries that a refutation used into steps.
//!
//! An induction has hypotheses, each of which keeps a cube from the eventuality within one scope. Let I be the
//! disjunction of those cubes. The scope is read as "the mark is false, or I is false at the next moment". That makes
//! each hypothesis valid, and the entries for the cubes then say that I implies the mark, and I again.

use super::Stop;
use super::builder::{ProofBuilder, StepId};
use super::terms::Senses;
use crate::calculus::AnyRules;
use crate::proof::{Clause, Literal, Operator, Rule};
use crate::run::Run;
use crate::run::proof_log::{Derivation, EntryId, LogEntries};
use crate::util::hash::Map;

/// The hypotheses of one scope that the refutation used.
#[derive(Default)]
struct Circle {
    mark: u32,
    /// The entry about the cube of each.
    cubes: Vec<EntryId>,
    /// The disjunction of the cubes, and what the scope is read as.
    reading: Option<(Literal, Literal)>,
    is_concluded: bool,
}

pub(super) struct Replay<'a> {
    entries: &'a LogEntries,
    senses: Senses<'a>,
    builder: &'a mut ProofBuilder,
    steps: Map<EntryId, StepId>,
    circles: Map<u64, Circle>,
}

impl<'a> Replay<'a> {
    pub(super) fn new(
        entries: &'a LogEntries,
        rules: &'a mut dyn AnyRules,
        builder: &'a mut ProofBuilder,
    ) -> Self {
        Self {
            entries,
            senses: Senses::new(rules),
            builder,
            steps: Map::default(),
            circles: Map::default(),
        }
    }

    /// The step for the entry `root`.
    pub(super) fn step(mut self, root: EntryId, run: &mut Run) -> Result<StepId, Stop> {
        let mut is_used = vec![false; self.entries.len()];
        let mut stack = vec![root];
        while let Some(place) = stack.pop() {
            if !std::mem::replace(&mut is_used[place.index()], true) {
                let entry = &self.entries[place];
                run.step(1 + entry.premises().len() / 4)?;
                stack.extend(
                    entry
                        .premises()
                        .iter()
                        .filter(|&&premise| !is_used[premise.index()]),
                );
                if let (&Derivation::Hypothesis { eventuality, dead }, Some(scope)) =
                    (&entry.derivation, entry.scope)
                {
                    let circle = self.circles.entry(scope).or_default();
                    circle.mark = eventuality;
                    circle.cubes.push(dead.ok_or(Stop::NoRule(None))?);
                }
            }
        }
        for place in self
            .entries
            .ids()
            .take(root.index() + 1)
            .filter(|place| is_used[place.index()])
        {
            let step = self.entry(place, run).map_err(|stop| {
                match (stop, self.entries[place].clause.last()) {
                    (Stop::NoRule(None), Some(&literal)) => self.senses.no_rule(literal ^ 1),
                    (stop, _) => stop,
                }
            })?;
            self.steps.insert(place, step);
        }
        Ok(self.steps[&root])
    }

    fn literal(&mut self, number: u32, run: &mut Run) -> Result<Literal, Stop> {
        self.senses.literal(number, &mut self.builder.table, run)
    }

    /// The clause of an entry, without its scope.
    fn literals(&mut self, place: EntryId, run: &mut Run) -> Result<Vec<Literal>, Stop> {
        self.entries[place]
            .clause
            .iter()
            .map(|&number| self.literal(number, run))
            .collect()
    }

    fn entry(&mut self, place: EntryId, run: &mut Run) -> Result<StepId, Stop> {
        let entry = &self.entries[place];
        let mut clause = self.literals(place, run)?;
        let reading = entry
            .scope
            .map(|scope| self.reading(scope, run))
            .transpose()?;
        clause.extend(reading.map(|(_, scope)| !scope));
        match (&entry.derivation, reading) {
            (Derivation::Resolution(premises), _) => {
                run.step(1 + premises.len())?;
                let premises: Vec<StepId> =
                    premises.iter().map(|premise| self.steps[premise]).collect();
                Ok(self
                    .builder
                    .append(Rule::Resolution, &Clause::of(&clause), &[], &premises))
            }
            (&Derivation::Rule(formula, _), _) => {
                let formula = self.literal(formula, run)?;
                self.builder.by_rule(formula, &clause, run)
            }
            (Derivation::Axiom, _) => self.builder.by_axioms(&clause, run),
            (Derivation::DeadLabel(dead), _) => {
                self.builder.by_lesson(self.steps[dead], &clause, run)
            }
            (
                &Derivation::Hypothesis {
                    dead: Some(dead), ..
                },
                Some((invariant, _)),
            ) => {
                let within = [self.literals(dead, run)?, vec![invariant]].concat();
                let within = self.builder.derive(&within, run)?;
                self.builder.by_next_moment(within, &clause, run)
            }
            (&Derivation::Induction(hypothesis), _) => {
                let hypothesis = &self.entries[hypothesis];
                let (Some(scope), &[dead]) = (hypothesis.scope, hypothesis.premises()) else {
                    return Err(Stop::NoRule(None));
                };
                self.conclude(scope, run)?;
                let dead = self.literals(dead, run)?;
                let dead = self.builder.derive(&dead, run)?;
                self.builder.by_next_moment(dead, &clause, run)
            }
            _ => Err(Stop::NoRule(None)),
        }
    }

    fn circle(&mut self, scope: u64) -> Result<&mut Circle, Stop> {
        self.circles.get_mut(&scope).ok_or(Stop::NoRule(None))
    }

    /// The mark of a circle, and the eventuality that it puts off.
    fn eventuality(&mut self, scope: u64, run: &mut Run) -> Result<(Literal, Literal), Stop> {
        let number = self.circle(scope)?.mark;
        let mark = self.literal(number, run)?;
        Ok((
            mark,
            *self
                .senses
                .eventualities
                .get(&mark)
                .ok_or_else(|| self.senses.no_rule(number))?,
        ))
    }

    /// That `invariant` holds at the next moment: of this path, or for an eventuality under `A`, of some path.
    fn again(&mut self, invariant: Literal, eventuality: Literal) -> Literal {
        let table = &mut self.builder.table;
        let next = table.next(invariant);
        if *table.view(eventuality).0 == Operator::AllPaths {
            !table.add(Operator::AllPaths, &[!next])
        } else {
            next
        }
    }

    fn reading(&mut self, scope: u64, run: &mut Run) -> Result<(Literal, Literal), Stop> {
        if let Some(reading) = self.circle(scope)?.reading {
            return Ok(reading);
        }
        let mut denials = Vec::new();
        for dead in self.circle(scope)?.cubes.clone() {
            let cube: Vec<Literal> = self
                .literals(dead, run)?
                .into_iter()
                .map(|literal| !literal)
                .collect();
            denials.push(!self.builder.table.and(&cube));
        }
        let (mark, eventuality) = self.eventuality(scope, run)?;
        let invariant = !self.builder.table.and(&denials);
        let again = self.again(invariant, eventuality);
        let reading = (invariant, !self.builder.table.and(&[mark, again]));
        Ok(*self.circle(scope)?.reading.insert(reading))
    }

    /// Has the draft assume that no cube of the circle can hold.
    fn conclude(&mut self, scope: u64, run: &mut Run) -> Result<(), Stop> {
        if std::mem::replace(&mut self.circle(scope)?.is_concluded, true) {
            return Ok(());
        }
        let (invariant, kept_to) = self.reading(scope, run)?;
        let (_, eventuality) = self.eventuality(scope, run)?;
        let denials = self.builder.table.view(invariant).1.to_vec();
        for (dead, denial) in self.circle(scope)?.cubes.clone().into_iter().zip(denials) {
            self.builder
                .assume(*self.steps.get(&dead).ok_or(Stop::NoRule(None))?);
            self.builder
                .derive(&[denial, !kept_to], run)
                .map(|step| self.builder.assume(step))?;
        }
        self.builder
            .derive(&[!invariant, !kept_to], run)
            .map(|step| self.builder.assume(step))?;

        let table = &mut self.builder.table;
        let until = if let (Operator::AllPaths, &[path]) = table.view(eventuality) {
            path
        } else {
            eventuality
        };
        let goal = table
            .view(until)
            .1
            .last()
            .copied()
            .unwrap_or_else(|| table.last());
        let again = self.again(invariant, eventuality);
        let premises = [
            self.builder.derive(&[!invariant, !goal], run)?,
            self.builder.derive(&[!invariant, again], run)?,
        ];
        let step = self.builder.add(
            Rule::Induction,
            &[!invariant, !eventuality],
            &[invariant, eventuality],
            &premises,
        );
        self.builder.assume(step);
        self.builder
            .derive(&[!invariant], run)
            .map(|step| self.builder.assume(step))
    }
}
