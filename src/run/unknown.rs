//! Why a decision ends without a verdict.

use crate::syntax::Error;
use std::fmt;

/// A search that gave up, and how far it got.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct Unknown {
    /// Why the search gave up.
    pub reason: Reason,
    /// For [`Cdt`](crate::Cdt): no model has this many points or fewer.
    pub points_ruled_out: Option<usize>,
    /// For [`Qtl`](crate::Qtl): no model has this many individuals or fewer, beside those that
    /// constants name.
    pub individuals_ruled_out: Option<usize>,
    /// For [`Qtl`](crate::Qtl): why the formula lies in no decidable fragment.
    pub undecidable: Option<Error>,
    /// For [`Tableau::core`](crate::Tableau::core): the requirements with these indices, counted
    /// from 0, do conflict. It is only unknown whether some of them could be dropped.
    pub conflict: Option<Vec<usize>>,
}

/// What a search has established, in case it must give up. The fields are those of [`Unknown`].
#[derive(Default)]
pub(crate) struct PartialResult {
    pub(crate) points_ruled_out: Option<usize>,
    pub(crate) individuals_ruled_out: Option<usize>,
    pub(crate) undecidable: Option<Error>,
}

impl PartialResult {
    pub(crate) fn into_unknown(self, reason: Reason) -> Unknown {
        Unknown {
            reason,
            points_ruled_out: self.points_ruled_out,
            individuals_ruled_out: self.individuals_ruled_out,
            undecidable: self.undecidable,
            conflict: None,
        }
    }
}

impl From<Reason> for Unknown {
    fn from(reason: Reason) -> Self {
        PartialResult::default().into_unknown(reason)
    }
}

impl fmt::Display for Unknown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.reason)?;
        if let Some(conflict) = &self.conflict {
            write!(
                f,
                "; {} requirements conflict, and perhaps fewer",
                conflict.len()
            )?;
        }
        if let Some(points) = self.points_ruled_out {
            write!(f, "; no model has {points} points or fewer")?;
        }
        if let Some(individuals) = self.individuals_ruled_out {
            write!(
                f,
                "; no model has {individuals} individuals or fewer beside its constants"
            )?;
        }
        if let Some(obstacle) = &self.undecidable {
            write!(f, "; {}", obstacle.message())?;
        }
        Ok(())
    }
}

/// Why a search gave up.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Reason {
    /// See [`Tableau::timeout`](crate::Tableau::timeout).
    #[error("the time limit was reached")]
    TimeLimit,
    /// See [`Tableau::memory_limit`](crate::Tableau::memory_limit).
    #[error("the memory limit was reached")]
    MemoryLimit,
    /// See [`Tableau::step_limit`](crate::Tableau::step_limit).
    #[error("the step limit was reached")]
    StepLimit,
    /// See [`CancelHandle`](crate::CancelHandle).
    #[error("the search was cancelled")]
    Cancelled,
    /// The strategy cannot settle this formula.
    #[error("this strategy cannot settle the formula")]
    Incomplete,
    /// Formulas that are each in the logic were combined into one that is not, as two
    /// [`Fotl`](crate::Fotl) formulas from different fragments can be.
    #[error("together the formulas are outside the logic: {0}")]
    OutsideLogic(Error),
    /// The search found a model that fails the check, for this cause. The fault is in the logic's
    /// implementation, and not in the formula.
    #[error(
        "the search found a model that fails its check ({0}); this is our bug, not yours: \
         please report it"
    )]
    BadModel(String),
}
