//! One decision from nothing, for any logic. Nothing here is generic, so it is compiled once.

use crate::calculus::{AnyLogic, AnyModel, Searches};
use crate::engine::{Decision, Portfolio, Strategy};
use crate::evidence;
use crate::explain::Explanation;
use crate::model::CheckError;
use crate::run::{Interrupt, Limits, Progress, Reason, Run, Statistics, Technique, Unknown};
use crate::syntax::Expr;

/// All of a [`Tableau`](super::Tableau) but its logic.
pub(super) struct Settings {
    pub(super) strategy: Strategy,
    pub(super) checks_models: bool,
    pub(super) limits: Limits,
    pub(super) progress: Option<Progress>,
    pub(super) statistics: Statistics,
}

impl Default for Settings {
    fn default() -> Self {
        let (strategy, limits, progress, statistics) = Default::default();
        Self {
            strategy,
            checks_models: true,
            limits,
            progress,
            statistics,
        }
    }
}

impl Settings {
    /// Starts the clock. What the `earlier` run holds still counts.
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
        run.limit_by_default(logic.default_step_limit().unwrap_or(u64::MAX));
        (
            Decider {
                logic,
                strategy: self.strategy,
                checks_models: self.checks_models,
            },
            run,
        )
    }

    pub(super) fn finish<T>(
        &mut self,
        run: &mut Run,
        outcome: Result<T, Interrupt>,
    ) -> Result<T, Unknown> {
        (self.statistics, self.progress) = run.finish();
        let partial_result = std::mem::take(&mut run.partial_result);
        outcome.map_err(|interrupt| partial_result.because(Unknown::from(interrupt).reason))
    }
}

/// Each expression that it is given must be in the logic.
#[derive(Clone, Copy)]
pub(crate) struct Decider<'a> {
    pub(crate) logic: &'a dyn AnyLogic,
    pub(super) strategy: Strategy,
    checks_models: bool,
}

impl Decider<'_> {
    /// A model that has passed its check, or `None` if there is none.
    pub(crate) fn answer(self, expr: &Expr, run: &mut Run) -> Result<Option<AnyModel>, Interrupt> {
        let model = match self.strategy {
            Strategy::OnePass => self.logic.one_pass(expr, None, run)?,
            _ => self.decision(expr, run)?.model(),
        };
        model
            .map(|model| self.checked(model, expr, run))
            .transpose()
    }

    pub(super) fn decision(self, expr: &Expr, run: &mut Run) -> Result<Decision, Interrupt> {
        self.schedule(expr, run)?
            .decide(&|run| self.logic.rules(expr, run), run)
    }

    pub(super) fn schedule(self, expr: &Expr, run: &mut Run) -> Result<Portfolio, Interrupt> {
        let takes_shortcuts = self.strategy == Strategy::OnTheFly && run.uses(Technique::Shortcuts);
        let shortcuts = if takes_shortcuts {
            self.logic.shortcuts(expr, run)?
        } else {
            Searches::default()
        };
        Ok(Portfolio::new(shortcuts, self.strategy))
    }

    pub(super) fn checked(
        self,
        model: AnyModel,
        expr: &Expr,
        run: &mut Run,
    ) -> Result<AnyModel, Interrupt> {
        let outcome = if self.checks_models {
            self.logic.check(&*model.0, expr, run)
        } else {
            Ok(true)
        };
        Err(Interrupt::from(match outcome {
            Ok(true) => return Ok(model),
            Ok(false) => Reason::BadModel("the formula is false in it".into()),
            Err(CheckError::NoModel(error)) => Reason::BadModel(error.to_string()),
            Err(CheckError::Stopped(reason)) => reason,
        }))
    }

    pub(super) fn explain(self, expr: &Expr, run: &mut Run) -> Result<Explanation, Interrupt> {
        run.explaining = true;
        if self.strategy == Strategy::OnePass {
            let mut explanation = Explanation::default();
            return self
                .logic
                .one_pass(expr, Some(&mut explanation), run)
                .map(|_| explanation);
        }
        evidence::by_elimination(self.logic.rules(expr, run)?, run)
    }
}
