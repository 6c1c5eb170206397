//! One decision from scratch, in any logic: runs the portfolio, and checks the model that it finds.
//!
//! The logic is type-erased. Sessions, cores and the analysis of specifications stand on
//! [`Decider`], so they and the search are compiled in this crate. A caller's crate then neither
//! recompiles the search nor gets it unoptimised in a debug build.

use crate::calculus::{AnyLogic, AnyModel, Searches};
use crate::engine::{Decision, Portfolio, Strategy};
use crate::evidence::by_elimination;
use crate::explain::Explanation;
use crate::model::CheckError;
use crate::run::{Interrupt, Reason, Run, Technique};
use crate::syntax::Expr;

/// A logic, with the settings that say how to decide its formulas.
///
/// Each expression that is passed to a method must be in the logic.
#[derive(Clone, Copy)]
pub(crate) struct Decider<'a> {
    pub(crate) logic: &'a dyn AnyLogic,
    pub(super) strategy: Strategy,
    pub(super) checks_models: bool,
}

impl Decider<'_> {
    /// A model of `expr` that has passed its check, or `None` if `expr` is unsatisfiable.
    pub(crate) fn find_model(
        self,
        expr: &Expr,
        run: &mut Run,
    ) -> Result<Option<AnyModel>, Interrupt> {
        let model = match self.strategy {
            Strategy::OnePass => self.logic.one_pass(expr, None, run)?,
            _ => self.run_portfolio(expr, run)?.model(),
        };
        match model {
            Some(model) => Ok(Some(self.checked(model, expr, run)?)),
            None => Ok(None),
        }
    }

    /// Runs the portfolio for `expr` until it has a verdict. A model is not yet checked.
    pub(super) fn run_portfolio(self, expr: &Expr, run: &mut Run) -> Result<Decision, Interrupt> {
        let portfolio = self.portfolio(expr, run)?;
        portfolio.decide(&|run| self.logic.rules(expr, run), run)
    }

    /// The searches that will decide `expr`. Only the on-the-fly strategy takes the logic's
    /// shortcuts.
    pub(super) fn portfolio(self, expr: &Expr, run: &mut Run) -> Result<Portfolio, Interrupt> {
        let takes_shortcuts = self.strategy == Strategy::OnTheFly && run.uses(Technique::Shortcuts);
        let shortcuts = if takes_shortcuts {
            self.logic.shortcuts(expr, run)?
        } else {
            Searches::default()
        };
        Ok(Portfolio::new(shortcuts, self.strategy))
    }

    /// Returns `model` if the logic's checker finds `expr` true in it, or if checks are switched
    /// off.
    pub(super) fn checked(
        self,
        model: AnyModel,
        expr: &Expr,
        run: &mut Run,
    ) -> Result<AnyModel, Interrupt> {
        if !self.checks_models {
            return Ok(model);
        }
        match self.logic.check(&*model.0, expr, run) {
            Ok(true) => Ok(model),
            Ok(false) => Err(Reason::BadModel("the formula is false in it".into()).into()),
            Err(error) => Err(failed_check(error)),
        }
    }

    /// The whole tableau for `expr`.
    pub(super) fn explain(self, expr: &Expr, run: &mut Run) -> Result<Explanation, Interrupt> {
        run.explaining = true;
        if self.strategy == Strategy::OnePass {
            let mut explanation = Explanation::default();
            self.logic.one_pass(expr, Some(&mut explanation), run)?;
            return Ok(explanation);
        }
        by_elimination(self.logic.rules(expr, run)?, run)
    }
}

/// The interrupt that ends a decision when the check of the search's own model ends in `error`.
pub(crate) fn failed_check(error: CheckError) -> Interrupt {
    match error {
        CheckError::NoModel(error) => Reason::BadModel(error.to_string()).into(),
        CheckError::Stopped(reason) => reason.into(),
    }
}
