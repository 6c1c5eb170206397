//! Turns the entries that a refutation used into steps.
//!
//! An induction has hypotheses, each of which keeps a cube from the eventuality within one scope. Let I be the
//! disjunction of those cubes. The scope is read as "the mark is false, or I is false at the next moment". That makes
//! each hypothesis valid, and the entries for the cubes then say that I implies the mark, and I again.

use super::Stop;
use super::builder::{Draft, StepId};
use super::terms::Senses;
use crate::calculus::AnyRules;
use crate::proof::{Clause, Literal, Operator, Rule};
use crate::run::Run;
use crate::run::proof_log::{Ground, Pages, Place};
use crate::util::hash::Map;

/// The hypotheses of one scope that the refutation used.
#[derive(Default)]
struct Circle {
    mark: u32,
    /// The entry about the cube of each.
    cubes: Vec<Place>,
    /// The disjunction of the cubes, and what the scope is read as.
    reading: Option<(Literal, Literal)>,
    is_concluded: bool,
}

pub(super) struct Replay<'a> {
    pages: &'a Pages,
    senses: Senses<'a>,
    draft: &'a mut Draft,
    steps: Map<Place, StepId>,
    circles: Map<u64, Circle>,
}

impl<'a> Replay<'a> {
    pub(super) fn new(pages: &'a Pages, rules: &'a mut dyn AnyRules, draft: &'a mut Draft) -> Self {
        Self { pages, senses: Senses::new(rules), draft, steps: Map::default(), circles: Map::default() }
    }

    /// The step for the entry `root`.
    pub(super) fn step(mut self, root: Place, run: &mut Run) -> Result<StepId, Stop> {
        let (mut is_used, mut stack) = (vec![false; self.pages.entries.len()], vec![root]);
        while let Some(place) = stack.pop() {
            if !std::mem::replace(&mut is_used[place as usize], true) {
                let entry = &self.pages[place];
                run.step(1 + entry.premises().len() / 4)?;
                stack.extend(entry.premises().iter().filter(|&&premise| !is_used[premise as usize]));
                if let (&Ground::Hypothesis { eventuality, dead }, Some(scope)) = (&entry.ground, entry.scope) {
                    let circle = self.circles.entry(scope).or_default();
                    circle.mark = eventuality;
                    circle.cubes.push(dead.ok_or(Stop::NoRule(None))?);
                }
            }
        }
        for place in (0..=root).filter(|&place| is_used[place as usize]) {
            let step = self.entry(place, run).map_err(|stop| match (stop, self.pages[place].clause.last()) {
                (Stop::NoRule(None), Some(&literal)) => self.senses.no_rule(literal ^ 1),
                (stop, _) => stop,
            })?;
            self.steps.insert(place, step);
        }
        Ok(self.steps[&root])
    }

    fn literal(&mut self, number: u32, run: &mut Run) -> Result<Literal, Stop> {
        self.senses.literal(number, &mut self.draft.table, run)
    }

    /// The clause of an entry, without its scope.
    fn literals(&mut self, place: Place, run: &mut Run) -> Result<Vec<Literal>, Stop> {
        self.pages[place].clause.iter().map(|&number| self.literal(number, run)).collect()
    }

    fn entry(&mut self, place: Place, run: &mut Run) -> Result<StepId, Stop> {
        let (entry, mut clause) = (&self.pages[place], self.literals(place, run)?);
        let reading = entry.scope.map(|scope| self.reading(scope, run)).transpose()?;
        clause.extend(reading.map(|(_, scope)| !scope));
        match (&entry.ground, reading) {
            (Ground::Resolution(premises), _) => {
                run.step(1 + premises.len())?;
                let premises: Vec<StepId> = premises.iter().map(|premise| self.steps[premise]).collect();
                Ok(self.draft.append(Rule::Resolution, &Clause::of(&clause), &[], &premises))
            }
            (&Ground::Rule(formula, _), _) => {
                let formula = self.literal(formula, run)?;
                self.draft.by_rule(formula, &clause, run)
            }
            (Ground::Axiom, _) => self.draft.by_axioms(&clause, run),
            (Ground::Lesson(dead), _) => self.draft.by_lesson(self.steps[dead], &clause, run),
            (&Ground::Hypothesis { dead: Some(dead), .. }, Some((invariant, _))) => {
                let within = [self.literals(dead, run)?, vec![invariant]].concat();
                let within = self.draft.derive(&within, run)?;
                self.draft.by_next_moment(within, &clause, run)
            }
            (&Ground::Induction(hypothesis), _) => {
                let hypothesis = &self.pages[hypothesis];
                let (Some(scope), &[dead]) = (hypothesis.scope, hypothesis.premises()) else {
                    return Err(Stop::NoRule(None));
                };
                self.conclude(scope, run)?;
                let dead = self.literals(dead, run)?;
                let dead = self.draft.derive(&dead, run)?;
                self.draft.by_next_moment(dead, &clause, run)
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
        Ok((mark, *self.senses.eventualities.get(&mark).ok_or_else(|| self.senses.no_rule(number))?))
    }

    /// That `invariant` holds at the next moment: of this path, or for an eventuality under `A`, of some path.
    fn again(&mut self, invariant: Literal, eventuality: Literal) -> Literal {
        let table = &mut self.draft.table;
        let next = table.next(invariant);
        if *table.view(eventuality).0 == Operator::AllPaths { !table.add(Operator::AllPaths, &[!next]) } else { next }
    }

    fn reading(&mut self, scope: u64, run: &mut Run) -> Result<(Literal, Literal), Stop> {
        if let Some(reading) = self.circle(scope)?.reading {
            return Ok(reading);
        }
        let mut denials = Vec::new();
        for dead in self.circle(scope)?.cubes.clone() {
            let cube: Vec<Literal> = self.literals(dead, run)?.into_iter().map(|literal| !literal).collect();
            denials.push(!self.draft.table.and(&cube));
        }
        let ((mark, eventuality), invariant) = (self.eventuality(scope, run)?, !self.draft.table.and(&denials));
        let again = self.again(invariant, eventuality);
        let reading = (invariant, !self.draft.table.and(&[mark, again]));
        Ok(*self.circle(scope)?.reading.insert(reading))
    }

    /// Has the draft assume that no cube of the circle can hold.
    fn conclude(&mut self, scope: u64, run: &mut Run) -> Result<(), Stop> {
        if std::mem::replace(&mut self.circle(scope)?.is_concluded, true) {
            return Ok(());
        }
        let ((invariant, kept_to), (_, eventuality)) = (self.reading(scope, run)?, self.eventuality(scope, run)?);
        let denials = self.draft.table.view(invariant).1.to_vec();
        for (dead, denial) in self.circle(scope)?.cubes.clone().into_iter().zip(denials) {
            self.draft.assume(*self.steps.get(&dead).ok_or(Stop::NoRule(None))?);
            self.draft.derive(&[denial, !kept_to], run).map(|step| self.draft.assume(step))?;
        }
        self.draft.derive(&[!invariant, !kept_to], run).map(|step| self.draft.assume(step))?;

        let table = &mut self.draft.table;
        let until = if let (Operator::AllPaths, &[path]) = table.view(eventuality) { path } else { eventuality };
        let goal = table.view(until).1.last().copied().unwrap_or_else(|| table.last());
        let again = self.again(invariant, eventuality);
        let premises = [self.draft.derive(&[!invariant, !goal], run)?, self.draft.derive(&[!invariant, again], run)?];
        let step = self.draft.add(Rule::Induction, &[!invariant, !eventuality], &[invariant, eventuality], &premises);
        self.draft.assume(step);
        self.draft.derive(&[!invariant], run).map(|step| self.draft.assume(step))
    }
}
