//! What the models of all logics, and their model checkers, share.
//!
//! The checkers are trusted. They import only `util`, `syntax`, `run` and one another, so a checker
//! shares no normal form and no rule with a search.

mod atoms;
mod check;
mod lasso;
mod positions;
mod semantics;
#[cfg(feature = "serde")]
pub(crate) mod stored;
mod valuation;
mod wanted;

pub(crate) use atoms::Extensions;
pub(crate) use check::{Modalities, Transparent, holds_on};
pub use lasso::Lasso;
pub(crate) use lasso::minimise_lasso;
pub(crate) use positions::{MAX_SMALL_MODEL, Positions, Truth};
pub(crate) use semantics::{Fixpoint, Flow, connective, temporal_at};
pub use valuation::Valuation;
pub(crate) use wanted::{Operands, Wanted};

use crate::run::{Interrupt, Limits, Reason, Run};

/// Why a structure is not a model of a logic, whatever the formula.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ModelError(String);

impl ModelError {
    /// An error that says `message`.
    pub fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }
}

/// Why a check under limits has no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// The structure is not a model of the logic.
    #[error(transparent)]
    NoModel(#[from] ModelError),
    /// A limit was reached, or the check was cancelled.
    #[error(transparent)]
    Stopped(Reason),
}

impl From<Interrupt> for CheckError {
    fn from(interrupt: Interrupt) -> Self {
        Self::Stopped(interrupt.reason().unwrap_or(Reason::Incomplete))
    }
}

/// Runs a checker for [`Logic::check`](crate::Logic::check), which has no limit but the ceiling on
/// memory.
pub(crate) fn without_limits(
    check: impl FnOnce(&mut Run) -> Result<bool, CheckError>,
) -> Result<bool, ModelError> {
    let mut run = Run::new(Limits::default(), None);
    check(&mut run).map_err(|error| match error {
        CheckError::NoModel(error) => error,
        CheckError::Stopped(reason) => ModelError::new(format!(
            "the formula cannot be checked on this model: {reason}"
        )),
    })
}

/// Returns a [`ModelError`] with the message unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err($crate::model::ModelError::new(format!($($message)+)).into());
        }
    };
}
pub(crate) use require;
