//! A portfolio of two: the incremental search and a fresh decision, in growing time slices.
//!
//! The incremental search has no shortcuts, and earlier questions may lead it astray. So a fresh
//! decision can be far faster, although it has learned nothing.

use super::incremental::IncrementalSearch;
use super::question::{Question, Reply};
use crate::calculus::Conclusion;
use crate::dag::Id;
use crate::engine::{Decision, Portfolio};
use crate::run::{Interrupt, Run};

/// The shortest time slice, in steps. A question that takes fewer never starts a fresh decision.
const MIN_SLICE: u64 = 1 << 16;
/// The winner of the latest race gets this many steps for each step of the other search.
const WINNER_SHARE: u64 = 4;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Contender {
    #[default]
    Incremental,
    Fresh,
}

/// What a session remembers from one race to the next.
#[derive(Default)]
pub(super) struct Race {
    latest_winner: Contender,
}

impl Race {
    /// Answers `question`, whose assumptions stand in `search` as `demands`.
    ///
    /// Returns `None` once the deadline has passed, or if the incremental search is inconclusive.
    pub(super) fn run(
        &mut self,
        search: &mut IncrementalSearch,
        question: &Question<'_>,
        demands: &[Id],
        run: &mut Run,
    ) -> Result<Option<Reply>, Interrupt> {
        debug_assert_eq!(demands.len(), question.assumptions.len());
        debug_assert!(!search.driver.rules.has_excuses());
        search.driver.assumptions = demands.iter().copied().collect();
        let mut slice = MIN_SLICE.max(search.setup_steps);
        let mut fresh = FreshDecision::default();
        let reply = loop {
            let steps = self.steps_for(Contender::Incremental, slice);
            match search.driver.run_slice(steps, run) {
                Ok(Conclusion::Satisfiable(model)) => {
                    break Some(question.satisfied_by(model, run)?);
                }
                Ok(Conclusion::Unsatisfiable) => {
                    break Some(Reply::Refuted(search.failed_assumptions(demands)));
                }
                Ok(_) => break None,
                Err(interrupt) if interrupt.is_end_of_slice() => {}
                Err(interrupt) => return Err(interrupt),
            }

            let steps = self.steps_for(Contender::Fresh, slice);
            if let Some(decision) = fresh.run_slice(question, steps, run)? {
                self.latest_winner = Contender::Fresh;
                run.release(fresh.allocated);
                return Ok(Some(match decision {
                    Decision::Model(model) => question.satisfied_by(model, run)?,
                    Decision::Refuted(_) => question.refuted_by_all(),
                }));
            }

            if run.statistics.steps > question.deadline {
                break None;
            }
            slice = slice.saturating_add(slice / 2);
        };
        if reply.is_some() {
            self.latest_winner = Contender::Incremental;
        }
        run.release(fresh.allocated);
        Ok(reply)
    }

    fn steps_for(&self, contender: Contender, slice: u64) -> u64 {
        if contender == self.latest_winner {
            slice.saturating_mul(WINNER_SHARE)
        } else {
            slice
        }
    }
}

/// A decision of the whole question from scratch, which ends with the race.
#[derive(Default)]
struct FreshDecision {
    /// Made in the first time slice.
    portfolio: Option<Portfolio>,
    /// The bytes that the decision has allocated in the run.
    allocated: usize,
}

impl FreshDecision {
    /// Goes on for about `steps` steps.
    fn run_slice(
        &mut self,
        question: &Question<'_>,
        steps: u64,
        run: &mut Run,
    ) -> Result<Option<Decision>, Interrupt> {
        let decider = question.decider;
        let formula = &question.conjunction;
        let allocated_before = run.allocated_bytes();
        let end = run.statistics.steps.saturating_add(steps);
        let portfolio = match &mut self.portfolio {
            Some(portfolio) => portfolio,
            None => self.portfolio.insert(decider.portfolio(formula, run)?),
        };
        let make_rules = |run: &mut Run| decider.logic.rules(formula, run);
        let mut decision = None;
        while decision.is_none() && run.statistics.steps < end {
            decision = portfolio.run_slice(&make_rules, end - run.statistics.steps, run)?;
        }
        self.allocated += run.allocated_bytes().saturating_sub(allocated_before);
        Ok(decision)
    }
}
