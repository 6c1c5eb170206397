//! The answers to questions of satisfiability and of validity.

use crate::calculus::{AnyModel, Logic};
use crate::run::{Reason, Unknown};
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
    /// The formula is true in this model.
    Satisfiable(L::Model),
    /// The formula is true in no model.
    Unsatisfiable,
    /// The search gave up.
    Unknown(Unknown),
}

impl<L: Logic> Verdict<L> {
    /// The verdict of a search that has found a model, has shown that there is none, or has given
    /// up.
    pub(crate) fn from_outcome(outcome: Result<Option<AnyModel>, Unknown>) -> Self {
        match outcome {
            Ok(Some(model)) => Self::Satisfiable(model.take()),
            Ok(None) => Self::Unsatisfiable,
            Err(unknown) => Self::Unknown(unknown),
        }
    }

    /// Turns the verdict on `!phi` into the validity of `phi`.
    pub(crate) fn into_validity(self) -> Validity<L> {
        match self {
            Self::Satisfiable(model) => Validity::Invalid(model),
            Self::Unsatisfiable => Validity::Valid,
            Self::Unknown(unknown) => Validity::Unknown(unknown),
        }
    }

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
        if let Self::Satisfiable(model) = self {
            Some(model)
        } else {
            None
        }
    }

    /// Why the search gave up, if it did.
    pub fn reason(&self) -> Option<&Reason> {
        if let Self::Unknown(unknown) = self {
            Some(&unknown.reason)
        } else {
            None
        }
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
    /// The claim holds in every model.
    Valid,
    /// The claim fails in this model.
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
        if let Self::Invalid(model) = self {
            Some(model)
        } else {
            None
        }
    }

    /// Why the search gave up, if it did.
    pub fn reason(&self) -> Option<&Reason> {
        if let Self::Unknown(unknown) = self {
            Some(&unknown.reason)
        } else {
            None
        }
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
