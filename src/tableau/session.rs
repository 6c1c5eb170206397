//! Many decisions about the same formulas, for any logic.
//!
//! One search is kept. Its rules are made from the background, and each further formula is a demand on its root, so
//! what it learns holds for every question. It has no shortcuts, and may be led astray by what it was asked before.
//! So if it is slow, a fresh decision takes turns with it.

use super::Decider;
use crate::calculus::{AnyModel, Conclusion, Extension};
use crate::dag::Id;
use crate::engine::{Decision, Driver, Strategy};
use crate::model::CheckError;
use crate::run::{Interrupt, Reason, Reservation, Run};
use crate::syntax::Expr;
use crate::util::hash::{Map, Set};
use std::any::Any;

/// In steps.
const MIN_SLICE: u64 = 1 << 16;
/// The search that settled the last question gets this many steps for each of the other's.
const FAVOUR: u64 = 4;
const MAX_MODELS: usize = 8;
/// Beyond this many bytes, or half of what the limit leaves, all that is kept is dropped.
const MAX_KEPT: usize = 1 << 30;
/// The steps that trying known models gets in any case.
const MIN_FOR_MODELS: u64 = 1 << 10;
/// An entry of a map from formulas.
const BYTES_PER_FORMULA: usize = 48;

pub(crate) enum Reply {
    /// It has passed its check.
    Model(AnyModel),
    /// The places of the assumptions that the refutation used, in order.
    Refuted(Vec<usize>),
}

pub(crate) struct Session {
    background: Expr,
    /// Formulas that the rules must know of from the start.
    foreseen: Vec<Expr>,
    kept: Option<Kept>,
    /// The one that served last comes first.
    models: Vec<KnownModel>,
    pub(super) keeps_models: bool,
    favours_fresh: bool,
    /// A running mean of the steps that a new model takes.
    usual_steps: u64,
    /// The bytes that the run held, and had allocated, before the first question.
    floor: Option<(usize, usize)>,
}

struct Kept {
    driver: Driver,
    extensions: Map<Expr, Extension>,
    /// The steps that making the rules took, and so would take again.
    cost: u64,
    reservation: Reservation,
}

/// A model of the background.
struct KnownModel {
    model: Box<dyn Any + Send>,
    truths: Map<Expr, bool>,
    reservation: Reservation,
}

/// What is asked.
struct Question<'a> {
    decider: Decider<'a>,
    assumptions: &'a [Expr],
    /// Their conjunction with the background.
    whole: Expr,
    /// The step at which to give it up.
    deadline: u64,
}

impl Session {
    pub(crate) fn new(background: Expr) -> Self {
        let (foreseen, models) = Default::default();
        Self {
            background,
            foreseen,
            kept: None,
            models,
            keeps_models: true,
            favours_fresh: false,
            usual_steps: 0,
            floor: None,
        }
    }

    /// Drops all that has been learned.
    pub(super) fn forget(&mut self) {
        (self.kept, self.models, self.foreseen) = Default::default();
    }

    /// Whether the background and `assumptions` can hold together.
    pub(crate) fn ask(
        &mut self,
        decider: Decider<'_>,
        assumptions: &[Expr],
        run: &mut Run,
    ) -> Result<Reply, Interrupt> {
        Ok(self
            .try_asking(decider, assumptions, u64::MAX, run)?
            .ok_or(Reason::StepLimit)?)
    }

    /// Like [`ask`](Self::ask), but `None` if that takes much more than `step_budget` steps.
    pub(crate) fn try_asking(
        &mut self,
        decider: Decider<'_>,
        assumptions: &[Expr],
        step_budget: u64,
        run: &mut Run,
    ) -> Result<Option<Reply>, Interrupt> {
        run.step(4 * assumptions.len())?;
        run.partial_result = Default::default();
        let whole = Expr::conjunction([&self.background].into_iter().chain(assumptions));
        decider
            .logic
            .admit_combination(&whole)
            .map_err(Reason::OutsideLogic)?;
        let question = Question {
            decider,
            assumptions,
            whole,
            deadline: run.statistics.steps.saturating_add(step_budget),
        };
        let (held, allocated) = *self.floor.get_or_insert((run.held(), run.allocated()));
        if run.held().saturating_sub(held)
            > MAX_KEPT.min(run.memory_limit().saturating_sub(held) / 2)
        {
            self.forget();
            run.release(run.allocated().saturating_sub(allocated));
        }
        // A limit may strike where the rules cannot go on from.
        match self.answer(&question, run).inspect_err(|_| self.forget()) {
            // A fresh decision by itself needs less.
            Err(interrupt) if interrupt.is_memory_limit() => {
                run.release(run.allocated().saturating_sub(allocated));
                question.afresh(run)
            }
            outcome => outcome,
        }
    }

    fn answer(
        &mut self,
        question: &Question<'_>,
        run: &mut Run,
    ) -> Result<Option<Reply>, Interrupt> {
        if let Some(model) = self.known_model(question, run)? {
            return Ok(Some(Reply::Model(model)));
        }
        let Question {
            decider,
            assumptions,
            ..
        } = question;
        let before = run.statistics.steps;
        let reply = self.search(question, run)?;
        if let Some(Reply::Model(model)) = reply.as_ref().filter(|_| self.keeps_models) {
            self.usual_steps = (3 * self.usual_steps + run.statistics.steps - before) / 4;
            let truths = assumptions
                .iter()
                .map(|assumption| (assumption.clone(), true))
                .collect();
            self.models.truncate(MAX_MODELS - 1);
            self.models.insert(
                0,
                KnownModel {
                    model: decider.logic.copy(&*model.0),
                    truths,
                    reservation: run.reservation(),
                },
            );
        }
        Ok(reply)
    }

    fn known_model(
        &mut self,
        question: &Question<'_>,
        run: &mut Run,
    ) -> Result<Option<AnyModel>, Interrupt> {
        if self.models.is_empty() {
            return Ok(None);
        }
        let is_added = |extension: &Extension| matches!(extension, Extension::Added(_));
        let is_conjunctive = self.kept.is_some()
            && self.demands(question, run)?.is_some()
            && self.extensions(question, run)?.iter().all(is_added);
        // A model that is no answer is dead loss, so trying them gets a share of what a search takes.
        let last_step = run.statistics.steps + self.usual_steps / 4 + MIN_FOR_MODELS;
        for place in 0..self.models.len() {
            if run.statistics.steps > last_step {
                break;
            } else if self.models[place].answers(question, is_conjunctive, run)? {
                self.models[..=place].rotate_right(1);
                return Ok(Some(AnyModel(
                    question.decider.logic.copy(&*self.models[0].model),
                )));
            }
        }
        Ok(None)
    }

    fn search(
        &mut self,
        question: &Question<'_>,
        run: &mut Run,
    ) -> Result<Option<Reply>, Interrupt> {
        if question.decider.strategy == Strategy::OnTheFly
            && let Some(demands) = self.demands(question, run)?
            && let Some(reply) = self.race(question, &demands, run)?
        {
            return Ok(Some(reply));
        }
        question.afresh(run)
    }

    /// The demand that stands for each assumption, if the kept rules can take them all.
    fn demands(
        &mut self,
        question: &Question<'_>,
        run: &mut Run,
    ) -> Result<Option<Vec<Id>>, Interrupt> {
        let mut extensions = self.extensions(question, run)?;
        while extensions.contains(&Extension::Outgrown) {
            self.kept = None;
            let outgrown = question
                .assumptions
                .iter()
                .zip(extensions)
                .filter(|(_, own)| *own == Extension::Outgrown);
            let unforeseen = Expr::conjunction(outgrown.map(|(assumption, _)| assumption));
            let tautology = &unforeseen | !&unforeseen;
            if self.foreseen.contains(&tautology)
                || !question.decider.logic.admits(&(self.base() & &tautology))
            {
                return Ok(None);
            }
            self.foreseen.push(tautology);
            extensions = self.extensions(question, run)?;
        }
        let mut is_existential = false;
        let demand = |extension| match extension {
            Extension::Added(demand) => Some(demand),
            Extension::Existential(demand) if !std::mem::replace(&mut is_existential, true) => {
                Some(demand)
            }
            _ => None,
        };
        let has_excuses = self
            .kept
            .as_ref()
            .is_none_or(|kept| kept.driver.rules.has_excuses());
        Ok(extensions
            .into_iter()
            .map(demand)
            .collect::<Option<_>>()
            .filter(|_| !has_excuses))
    }

    /// What the rules are made from.
    fn base(&self) -> Expr {
        Expr::conjunction([&self.background].into_iter().chain(&self.foreseen))
    }

    fn extensions(
        &mut self,
        question: &Question<'_>,
        run: &mut Run,
    ) -> Result<Vec<Extension>, Interrupt> {
        let kept = match self.kept.take() {
            Some(kept) => kept,
            None => Kept::new(question.decider, &self.base(), run)?,
        };
        let kept = self.kept.insert(kept);
        question
            .assumptions
            .iter()
            .map(|assumption| kept.extension(assumption, run))
            .collect()
    }

    /// `None` once the deadline has passed, or if the kept rules cannot tell.
    fn race(
        &mut self,
        question: &Question<'_>,
        demands: &[Id],
        run: &mut Run,
    ) -> Result<Option<Reply>, Interrupt> {
        let Some(Kept { driver, cost, .. }) = &mut self.kept else {
            return Ok(None);
        };
        driver.assumptions = demands.iter().copied().collect();
        let Question {
            decider,
            whole,
            deadline,
            ..
        } = question;
        let (own_share, fresh_share) = if self.favours_fresh {
            (1, FAVOUR)
        } else {
            (FAVOUR, 1)
        };
        let mut turn = MIN_SLICE.max(*cost);
        let mut fresh = None;
        let mut allocated_by_fresh = 0;
        let reply = loop {
            match driver.run_slice(turn.saturating_mul(own_share), run) {
                Ok(Conclusion::Satisfiable(model)) => {
                    break Some(Reply::Model(decider.checked(model, whole, run)?));
                }
                Ok(Conclusion::Unsatisfiable) => break Some(Reply::Refuted(used(driver, demands))),
                Err(interrupt) if !interrupt.is_end_of_slice() => return Err(interrupt),
                Err(_) => {}
                Ok(_) => break None,
            }
            let before = run.allocated();
            let end = run
                .statistics
                .steps
                .saturating_add(turn.saturating_mul(fresh_share));
            let schedule = match &mut fresh {
                Some(schedule) => schedule,
                empty => empty.insert(decider.schedule(whole, run)?),
            };
            let mut decision = None;
            while decision.is_none() && run.statistics.steps < end {
                decision = schedule.run_slice(
                    &|run| decider.logic.rules(whole, run),
                    end - run.statistics.steps,
                    run,
                )?;
            }
            allocated_by_fresh += run.allocated().saturating_sub(before);
            if let Some(decision) = decision {
                self.favours_fresh = true;
                run.release(allocated_by_fresh);
                return Ok(Some(match decision {
                    Decision::Model(model) => Reply::Model(decider.checked(model, whole, run)?),
                    Decision::Refuted(_) => question.refuted_by_all(),
                }));
            } else if run.statistics.steps > *deadline {
                break None;
            }
            turn = turn.saturating_add(turn / 2);
        };
        self.favours_fresh &= reply.is_none();
        run.release(allocated_by_fresh);
        Ok(reply)
    }
}

/// The places in `demands` of those in the core of the dead root; of equal ones, the first.
fn used(driver: &Driver, demands: &[Id]) -> Vec<usize> {
    let mut seen: Set<Id> = driver.rules.root().iter().collect();
    let is_used = |demand| {
        driver
            .core
            .as_ref()
            .is_none_or(|core| core.demands.contains(demand))
    };
    (0..demands.len())
        .filter(|&place| is_used(demands[place]) && seen.insert(demands[place]))
        .collect()
}

impl Question<'_> {
    fn afresh(&self, run: &mut Run) -> Result<Option<Reply>, Interrupt> {
        let Some(step_budget) = self.deadline.checked_sub(run.statistics.steps) else {
            return Ok(None);
        };
        let outcome = run.with_step_budget(step_budget, |run| {
            run.scoped(|run| self.decider.answer(&self.whole, run))
        })?;
        Ok(outcome.map(|model| model.map_or_else(|| self.refuted_by_all(), Reply::Model)))
    }

    fn refuted_by_all(&self) -> Reply {
        Reply::Refuted((0..self.assumptions.len()).collect())
    }
}

impl Kept {
    fn new(decider: Decider<'_>, base: &Expr, run: &mut Run) -> Result<Self, Interrupt> {
        let before = run.statistics.steps;
        let driver = Driver::new(decider.logic.rules(base, run)?, Strategy::OnTheFly);
        Ok(Self {
            driver,
            extensions: Map::default(),
            cost: run.statistics.steps - before,
            reservation: run.reservation(),
        })
    }

    fn extension(&mut self, formula: &Expr, run: &mut Run) -> Result<Extension, Interrupt> {
        if let Some(&extension) = self.extensions.get(formula) {
            return Ok(extension);
        }
        let before = run.statistics.steps;
        let extension = self.driver.rules.extend(formula, run)?;
        self.cost = self.cost.max(run.statistics.steps - before);
        self.reservation.add(BYTES_PER_FORMULA);
        self.extensions.insert(formula.clone(), extension);
        Ok(extension)
    }
}

impl KnownModel {
    /// Unless the question `is_conjunctive`, each assumption may hold on a path, or of an individual, of its own.
    fn answers(
        &mut self,
        question: &Question<'_>,
        is_conjunctive: bool,
        run: &mut Run,
    ) -> Result<bool, Interrupt> {
        let holds = |expr: &Expr, run: &mut Run| match question.decider.logic.check(
            &*self.model,
            expr,
            run,
        ) {
            Err(CheckError::Stopped(reason)) => Err(Interrupt::from(reason)),
            // It may lack a name that the formula has.
            outcome => Ok(outcome.unwrap_or(false)),
        };
        run.step(question.assumptions.len())?;
        if question
            .assumptions
            .iter()
            .any(|assumption| self.truths.get(assumption) == Some(&false))
        {
            return Ok(false);
        }
        for assumption in question.assumptions.iter().rev() {
            if !self.truths.contains_key(assumption) {
                let truth = holds(assumption, run)?;
                self.truths.insert(assumption.clone(), truth);
                self.reservation.set(BYTES_PER_FORMULA * self.truths.len());
                if !truth {
                    return Ok(false);
                }
            }
        }
        Ok(is_conjunctive || holds(&question.whole, run)?)
    }
}
