//! The answers.

use crate::{Error, Logic};
use std::fmt;

/// Whether a formula has a model. It prints as `sat`, `unsat` or `unknown`.
///
/// ```
/// use temporal_tableaux::{Formula, Ltl, Tableau, Verdict};
///
/// match Tableau::<Ltl>::decide("p U q".parse::<Formula<Ltl>>()?) {
///     Verdict::Satisfiable(lasso) => println!("{lasso}"),
///     Verdict::Unsatisfiable => println!("no model"),
///     Verdict::Unknown(why) => println!("{why}"),
/// }
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub enum Verdict<L: Logic> {
    /// It is true in this model.
    Satisfiable(L::Model),
    /// It is true in none.
    Unsatisfiable,
    /// The search gave up.
    Unknown(Unknown),
}

impl<L: Logic> Verdict<L> {
    /// Whether there is a model. False if that is unknown.
    pub fn is_sat(&self) -> bool {
        matches!(self, Self::Satisfiable(_))
    }

    /// Whether there is no model. False if that is unknown.
    pub fn is_unsat(&self) -> bool {
        matches!(self, Self::Unsatisfiable)
    }

    /// The model, if there is one.
    pub fn model(&self) -> Option<&L::Model> {
        if let Self::Satisfiable(model) = self { Some(model) } else { None }
    }

    /// Why the search gave up, if it did.
    pub fn reason(&self) -> Option<&Reason> {
        if let Self::Unknown(unknown) = self { Some(&unknown.reason) } else { None }
    }
}

impl<L: Logic> fmt::Display for Verdict<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Satisfiable(_) => "sat",
            Self::Unsatisfiable => "unsat",
            Self::Unknown(_) => "unknown",
        })
    }
}

/// Whether a claim holds in every model. It prints as `valid`, `invalid` or `unknown`.
#[derive(Clone, Debug)]
#[must_use]
pub enum Validity<L: Logic> {
    /// It does.
    Valid,
    /// It fails in this model.
    Invalid(L::Model),
    /// The search gave up.
    Unknown(Unknown),
}

impl<L: Logic> Validity<L> {
    /// Whether the claim holds. False if that is unknown.
    pub fn is_valid(&self) -> bool {
        matches!(self, Self::Valid)
    }

    /// A model in which the claim fails, if there is one.
    pub fn countermodel(&self) -> Option<&L::Model> {
        if let Self::Invalid(model) = self { Some(model) } else { None }
    }

    /// Why the search gave up, if it did.
    pub fn reason(&self) -> Option<&Reason> {
        if let Self::Unknown(unknown) = self { Some(&unknown.reason) } else { None }
    }
}

impl<L: Logic> fmt::Display for Validity<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Valid => "valid",
            Self::Invalid(_) => "invalid",
            Self::Unknown(_) => "unknown",
        })
    }
}

/// A search that gave up, and how far it got.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct Unknown {
    /// Why it gave up.
    pub reason: Reason,
    /// For [`Cdt`](crate::Cdt): no model has this many points or fewer.
    pub points_ruled_out: Option<usize>,
}

impl From<Reason> for Unknown {
    fn from(reason: Reason) -> Self {
        Self { reason, points_ruled_out: None }
    }
}

impl fmt::Display for Unknown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.reason)?;
        self.points_ruled_out.map_or(Ok(()), |points| write!(f, "; no model has {points} points or fewer"))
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
}
