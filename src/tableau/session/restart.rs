//! When to drop the incremental search, because it has become slower than fresh decisions.
//!
//! Each question adds formulas to the search, and later states may have to decide all of them. So
//! now and then a question that has been answered is decided afresh as well, with a part of the
//! steps that it took. If those are enough, what the search has learned is a burden.

use super::question::Question;
use crate::run::{Interrupt, Run};

/// The search is dropped if a question takes more than this many times the steps of a fresh decision.
const MAX_SLOWDOWN: u64 = 2;
/// How many questions pass between two comparisons, at the least and at the most. The number doubles
/// with each comparison that the incremental search wins.
const MIN_INTERVAL: u32 = 8;
const MAX_INTERVAL: u32 = 64;

pub(super) struct RestartPolicy {
    interval: u32,
    /// The questions since the latest comparison.
    questions: u32,
    /// The steps that those took.
    steps: u64,
}

impl Default for RestartPolicy {
    fn default() -> Self {
        Self {
            interval: MIN_INTERVAL,
            questions: 0,
            steps: 0,
        }
    }
}

impl RestartPolicy {
    /// Notes that `question` has been answered in `steps`, and says whether to drop the search.
    pub(super) fn is_due(
        &mut self,
        question: &Question<'_>,
        steps: u64,
        run: &mut Run,
    ) -> Result<bool, Interrupt> {
        self.questions += 1;
        self.steps += steps;
        if self.questions < self.interval {
            return Ok(false);
        }
        // The average keeps one hard question from making the comparison costly.
        let budget = steps.min(2 * self.steps / u64::from(self.questions)) / MAX_SLOWDOWN;
        self.questions = 0;
        self.steps = 0;
        let before = run.statistics.steps;
        let outcome = run.with_step_budget(budget, |run| {
            run.with_scoped_memory(|run| question.decider.find_model(&question.conjunction, run))
        })?;
        let is_fresh_faster = outcome.is_some() && run.statistics.steps - before <= budget;
        self.interval = if is_fresh_faster {
            MIN_INTERVAL
        } else {
            MAX_INTERVAL.min(2 * self.interval)
        };
        Ok(is_fresh_faster)
    }
}
