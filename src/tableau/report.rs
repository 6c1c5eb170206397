//! The result of a decision in one shape for all questions, which `serde` can store and read back.

use super::{Core, Validity, Verdict};
use crate::calculus::Logic;
use crate::explain::Explanation;
use crate::model::stored::{Format, serialize_sparsely};
use crate::run::{Statistics, Unknown};
use crate::syntax::excerpt;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::fmt;
use std::marker::PhantomData;

/// A verdict, a validity or a core, with whatever came with it, for `serde`.
///
/// ```
/// use temporal_tableaux::{Formula, Ltl, Report, Tableau};
///
/// let report = Report::from(Tableau::<Ltl>::decide("G p".parse::<Formula<Ltl>>()?));
/// let json = serde_json::to_string(&report)?;
/// assert_eq!(serde_json::from_str::<Report<Ltl>>(&json)?.model, report.model);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Deserialize)]
#[serde(bound(deserialize = "L::Model: Deserialize<'de>"))]
#[non_exhaustive]
pub struct Report<L: Logic> {
    format: Format,
    logic: LogicName<L>,
    /// The answer.
    pub verdict: Outcome,
    /// The model or countermodel.
    pub model: Option<L::Model>,
    /// Why the search gave up, in words.
    pub reason: Option<String>,
    /// As [`Unknown::points_ruled_out`].
    pub points_ruled_out: Option<usize>,
    /// The requirements that conflict.
    pub core: Option<Vec<Requirement>>,
    /// The tableau.
    pub explanation: Option<Explanation>,
    /// What the decision spent.
    pub statistics: Option<Statistics>,
    /// Why some requirements of the core may be needless, in words: a limit cut its search short.
    pub core_not_minimal: Option<String>,
}

// A new field of `Report` must be listed here too, or it is not written.
serialize_sparsely!(impl<L: Logic<Model: Serialize>> for Report<L> as "Report":
    format, logic, verdict;
    optional
    model if Option::is_none,
    reason if Option::is_none,
    points_ruled_out if Option::is_none,
    core if Option::is_none,
    explanation if Option::is_none,
    statistics if Option::is_none,
    core_not_minimal if Option::is_none
);

/// The answer in a [`Report`]. It prints as it is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Outcome {
    /// The formula has a model.
    Sat,
    /// The formula has no model.
    Unsat,
    /// The formula is true in every model.
    Valid,
    /// The formula is false in some model.
    Invalid,
    /// The search gave up.
    Unknown,
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// A member of the core in a [`Report`].
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct Requirement {
    /// What the requirement is called.
    pub name: String,
    /// The line on which the requirement starts, if it came from a text.
    pub line: Option<usize>,
}

serialize_sparsely!(impl for Requirement as "Requirement": name; optional line if Option::is_none);

impl<L: Logic> Report<L> {
    fn new(verdict: Outcome, model: Option<L::Model>) -> Self {
        Self {
            format: Format,
            logic: LogicName(PhantomData),
            verdict,
            model,
            reason: None,
            points_ruled_out: None,
            core: None,
            explanation: None,
            statistics: None,
            core_not_minimal: None,
        }
    }

    /// The verdict unsat, with a core of the requirements that have these names.
    fn with_core(names: impl Iterator<Item = String>) -> Self {
        let core = names.map(|name| Requirement { name, line: None }).collect();
        Self {
            core: Some(core),
            ..Self::new(Outcome::Unsat, None)
        }
    }
}

/// With a [conflict](Unknown::conflict), the verdict is unsat, and the core names requirements by
/// their indices.
impl<L: Logic> From<Unknown> for Report<L> {
    fn from(mut unknown: Unknown) -> Self {
        // These two have fields of their own in a report, so the reason must not repeat them.
        let points_ruled_out = unknown.points_ruled_out.take();
        let conflict = unknown.conflict.take();
        let reason = Some(unknown.to_string());
        match conflict {
            Some(indices) => Self {
                core_not_minimal: reason,
                ..Self::with_core(indices.iter().map(|index| format!("#{index}")))
            },
            None => Self {
                reason,
                points_ruled_out,
                ..Self::new(Outcome::Unknown, None)
            },
        }
    }
}

impl<L: Logic> From<Verdict<L>> for Report<L> {
    fn from(verdict: Verdict<L>) -> Self {
        match verdict {
            Verdict::Satisfiable(model) => Self::new(Outcome::Sat, Some(model)),
            Verdict::Unsatisfiable => Self::new(Outcome::Unsat, None),
            Verdict::Unknown(unknown) => unknown.into(),
        }
    }
}

impl<L: Logic> From<Validity<L>> for Report<L> {
    fn from(validity: Validity<L>) -> Self {
        match validity {
            Validity::Valid => Self::new(Outcome::Valid, None),
            Validity::Invalid(model) => Self::new(Outcome::Invalid, Some(model)),
            Validity::Unknown(unknown) => unknown.into(),
        }
    }
}

impl<L: Logic, N: fmt::Display> From<Core<L, N>> for Report<L> {
    fn from(core: Core<L, N>) -> Self {
        match core {
            Core::Conflict(names) => Self::with_core(names.iter().map(N::to_string)),
            Core::Consistent(model) => Self::new(Outcome::Sat, Some(model)),
            Core::Unknown(unknown) => unknown.into(),
        }
    }
}

/// Is stored as the name of `L`. Reading any other name is an error.
#[derive(Clone, Debug)]
struct LogicName<L>(PhantomData<L>);

impl<L: Logic> Serialize for LogicName<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(L::NAME)
    }
}

impl<'de, L: Logic> Deserialize<'de> for LogicName<L> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        if name != L::NAME {
            return Err(D::Error::custom(format!(
                "this report is about the logic {}, not {}",
                excerpt(&name),
                L::NAME
            )));
        }
        Ok(Self(PhantomData))
    }
}
