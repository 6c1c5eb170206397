//! A question to a session, and its reply.

use crate::calculus::AnyModel;
use crate::run::{Interrupt, Run};
use crate::syntax::Expr;
use crate::tableau::Decider;

/// Whether the background and some assumptions can hold together.
pub(super) struct Question<'a> {
    pub(super) decider: Decider<'a>,
    pub(super) assumptions: &'a [Expr],
    /// The conjunction of the background and the assumptions.
    pub(super) conjunction: Expr,
    /// The step count at which the question is given up.
    pub(super) deadline: u64,
}

pub(crate) enum Reply {
    /// A model of the background and the assumptions, which has passed its check.
    Model(AnyModel),
    /// The indices of the assumptions that the refutation used, ascending.
    Refuted(Vec<usize>),
}

impl Question<'_> {
    /// Decides the conjunction without anything that the session has learned. `None` once the
    /// deadline has passed.
    pub(super) fn decide_afresh(&self, run: &mut Run) -> Result<Option<Reply>, Interrupt> {
        let Some(step_budget) = self.deadline.checked_sub(run.statistics.steps) else {
            return Ok(None);
        };
        run.with_step_budget(step_budget, |run| {
            let model =
                run.with_scoped_memory(|run| self.decider.find_model(&self.conjunction, run))?;
            Ok(match model {
                Some(model) => Reply::Model(model),
                None => self.refuted_by_all(),
            })
        })
    }

    /// The reply for a model that a search has found, once the model has passed its check.
    pub(super) fn satisfied_by(&self, model: AnyModel, run: &mut Run) -> Result<Reply, Interrupt> {
        let model = self.decider.checked(model, &self.conjunction, run)?;
        Ok(Reply::Model(model))
    }

    /// The reply for a refutation that does not tell which assumptions it used.
    pub(super) fn refuted_by_all(&self) -> Reply {
        Reply::Refuted((0..self.assumptions.len()).collect())
    }
}
