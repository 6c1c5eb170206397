//! Solving under assumptions, in any logic: many decisions about one background formula.
//!
//! A session has three ways to answer a question, and tries them in this order:
//!
//! 1. One of the latest models may satisfy the assumptions. See [`model_cache`].
//! 2. An [`incremental`] search goes on with all that it has learned. If it is slow, a fresh
//!    decision runs beside it in time slices. See [`race`].
//! 3. A fresh decision runs alone, if the incremental search cannot take the assumptions or cannot
//!    settle them.
//!
//! The incremental search starts again once it is slower than fresh decisions. See [`restart`].

mod incremental;
mod model_cache;
mod question;
mod race;
mod restart;

pub(crate) use question::Reply;

use super::Decider;
use crate::engine::Strategy;
use crate::run::{Interrupt, Reason, Run};
use crate::syntax::Expr;
use incremental::Background;
use model_cache::ModelCache;
use question::Question;
use race::Race;
use restart::RestartPolicy;

/// A session drops all that it keeps once that exceeds this many bytes, or half of the memory that
/// the limit left to it.
const MAX_KEPT_BYTES: usize = 1 << 30;
/// An entry of a map whose keys are formulas, with a small value and its share of the table.
const BYTES_PER_MAP_ENTRY: usize = 48;

/// A background formula, with the search and the models that are kept between questions about it.
pub(crate) struct Session {
    background: Background,
    /// `None` if models are not kept.
    models: Option<ModelCache>,
    race: Race,
    restarts: RestartPolicy,
    /// Set at the first question.
    baseline: Option<MemoryBaseline>,
}

/// The memory of the run before the session's first question. All beyond it is the session's.
#[derive(Clone, Copy)]
struct MemoryBaseline {
    held: usize,
    allocated: usize,
}

impl MemoryBaseline {
    fn of(run: &Run) -> Self {
        Self {
            held: run.held_bytes(),
            allocated: run.allocated_bytes(),
        }
    }

    /// Whether the session keeps too much.
    fn is_far_exceeded(self, run: &Run) -> bool {
        let kept = run.held_bytes().saturating_sub(self.held);
        let available = run.memory_limit().saturating_sub(self.held);
        kept > MAX_KEPT_BYTES.min(available / 2)
    }

    /// Stops counting all that the session has allocated.
    fn restore(self, run: &mut Run) {
        run.release(run.allocated_bytes().saturating_sub(self.allocated));
    }
}

impl Session {
    pub(crate) fn new(background: Expr) -> Self {
        Self {
            background: Background::new(background),
            models: Some(ModelCache::default()),
            race: Race::default(),
            restarts: RestartPolicy::default(),
            baseline: None,
        }
    }

    /// A session for a caller whose questions no earlier model can answer.
    pub(super) fn without_model_cache(background: Expr) -> Self {
        Self {
            models: None,
            ..Self::new(background)
        }
    }

    /// Drops all that has been learned.
    pub(super) fn forget(&mut self) {
        self.background.forget();
        if let Some(models) = &mut self.models {
            models.clear();
        }
    }

    /// Whether the background and `assumptions` can hold together.
    pub(crate) fn ask(
        &mut self,
        decider: Decider<'_>,
        assumptions: &[Expr],
        run: &mut Run,
    ) -> Result<Reply, Interrupt> {
        let reply = self.ask_within(decider, assumptions, u64::MAX, run)?;
        reply.ok_or_else(|| Reason::StepLimit.into())
    }

    /// Like [`ask`](Self::ask), but `None` if the answer takes much more than `step_budget` steps.
    pub(crate) fn ask_within(
        &mut self,
        decider: Decider<'_>,
        assumptions: &[Expr],
        step_budget: u64,
        run: &mut Run,
    ) -> Result<Option<Reply>, Interrupt> {
        run.step(4 * assumptions.len())?;
        // What an earlier question has ruled out says nothing about this question.
        run.partial_result = Default::default();
        let conjunction = self.background.conjoined_with(assumptions);
        decider
            .logic
            .admit_combination(&conjunction)
            .map_err(Reason::OutsideLogic)?;
        let question = Question {
            decider,
            assumptions,
            conjunction,
            deadline: run.statistics.steps.saturating_add(step_budget),
        };

        let baseline = *self.baseline.get_or_insert(MemoryBaseline::of(run));
        if baseline.is_far_exceeded(run) {
            self.forget();
            baseline.restore(run);
        }
        let steps_before = run.statistics.steps;
        let interrupt = match self.answer(&question, run) {
            Ok(reply) => {
                let steps = run.statistics.steps - steps_before;
                // A limit that stops the comparison must not cost the reply.
                if reply.is_some()
                    && self.background.search_mut().is_some()
                    && matches!(self.restarts.is_due(&question, steps, run), Ok(true))
                {
                    self.background.forget();
                    baseline.restore(run);
                }
                return Ok(reply);
            }
            Err(interrupt) => interrupt,
        };
        // A limit may stop the rules at a point from which they cannot resume.
        self.forget();
        if !interrupt.is_memory_limit() {
            return Err(interrupt);
        }
        // A fresh decision by itself needs less memory.
        baseline.restore(run);
        question.decide_afresh(run)
    }

    /// Answers with a cached model if possible. Otherwise searches, and caches the model that it
    /// finds.
    fn answer(
        &mut self,
        question: &Question<'_>,
        run: &mut Run,
    ) -> Result<Option<Reply>, Interrupt> {
        if let Some(models) = &mut self.models
            && !models.is_empty()
        {
            let is_conjunctive = self.background.is_conjunctive(question, run)?;
            if let Some(model) = models.find(question, is_conjunctive, run)? {
                return Ok(Some(Reply::Model(model)));
            }
        }
        let steps_before = run.statistics.steps;
        let reply = self.search(question, run)?;
        if let Some(models) = &mut self.models
            && let Some(Reply::Model(model)) = &reply
        {
            let search_steps = run.statistics.steps - steps_before;
            models.insert(model, question, search_steps, run);
        }
        Ok(reply)
    }

    fn search(
        &mut self,
        question: &Question<'_>,
        run: &mut Run,
    ) -> Result<Option<Reply>, Interrupt> {
        if question.decider.strategy == Strategy::OnTheFly
            && question.decider.logic.is_incremental()
            && let Some(demands) = self.background.demands(question, run)?
            && let Some(search) = self.background.search_mut()
            && let Some(reply) = self.race.run(search, question, &demands, run)?
        {
            return Ok(Some(reply));
        }
        question.decide_afresh(run)
    }
}
