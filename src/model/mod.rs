//! What the models of all logics share.
//!
//! This folder and every other `model` folder stand on syntax and budget alone, so a checker shares no
//! normal form and no rule with a search.

mod lasso;
mod semantics;
#[cfg(feature = "serde")]
pub(crate) mod stored;
mod valuation;

pub use lasso::Lasso;
pub(crate) use lasso::fold;
pub(crate) use semantics::{Flow, connective};
pub use valuation::Valuation;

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

/// Fails with the message unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err($crate::model::ModelError::new(format!($($message)+)));
        }
    };
}
pub(crate) use require;
