//! The settings of a tableau, and the start and the end of a run under them.

use super::Decider;
use crate::calculus::AnyLogic;
use crate::engine::Strategy;
use crate::run::{Interrupt, Limits, Progress, Run, Statistics, Unknown};
use std::mem;

/// All of a [`Tableau`](super::Tableau) but its logic.
pub(super) struct Settings {
    pub(super) strategy: Strategy,
    pub(super) checks_models: bool,
    pub(super) limits: Limits,
    /// The caller's callback. It is lent to each run, and comes back when the run is finished.
    pub(super) progress: Option<Progress>,
    /// What the latest run spent.
    pub(super) statistics: Statistics,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            strategy: Strategy::default(),
            checks_models: true,
            limits: Limits::default(),
            progress: None,
            statistics: Statistics::default(),
        }
    }
}

impl Settings {
    /// Starts a run, and with it the clock. The memory that an `earlier` run holds still counts.
    pub(super) fn start<'a>(
        &mut self,
        logic: &'a dyn AnyLogic,
        earlier: Option<Run>,
    ) -> (Decider<'a>, Run) {
        let limits = self.limits.clone();
        let progress = self.progress.take();
        let mut run = match earlier {
            Some(earlier) => earlier.resumed(limits, progress),
            None => Run::new(limits, progress),
        };
        run.set_default_step_limit(logic.default_step_limit().unwrap_or(u64::MAX));
        let decider = Decider {
            logic,
            strategy: self.strategy,
            checks_models: self.checks_models,
        };
        (decider, run)
    }

    /// Ends `run` and keeps its statistics. An interrupt becomes an [`Unknown`] that says how far
    /// the search got.
    pub(super) fn finish<T>(
        &mut self,
        run: &mut Run,
        outcome: Result<T, Interrupt>,
    ) -> Result<T, Unknown> {
        let (statistics, progress) = run.finish();
        self.statistics = statistics;
        self.progress = progress;
        let partial_result = mem::take(&mut run.partial_result);
        outcome.map_err(|interrupt| partial_result.into_unknown(Unknown::from(interrupt).reason))
    }
}
