//! A tableau or a refutation as data, as text, and as a picture.

mod refutation;
mod render;

pub use refutation::{Lemma, Refutation, Way};
pub(crate) use render::bare;

/// A finished tableau, from [`Tableau::explain`](crate::Tableau::explain).
///
/// It prints as indented text, and [`ToDot`](crate::ToDot) draws it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Explanation {
    /// The labels, with the root first. The formula is unsatisfiable if the root is dead.
    pub labels: Vec<Label>,
}

/// A set of demands, and the ways to meet it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Label {
    /// The formulas that it demands.
    pub demands: Vec<String>,
    /// Its states.
    pub states: Vec<State>,
    /// If it has no state: how every branch closes.
    pub refutation: Vec<Step>,
    /// Why it is dead, if it is.
    pub dead: Option<Cause>,
}

/// One open branch of a label.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct State {
    /// How it comes from its label.
    pub steps: Vec<Step>,
    /// The labels that it needs, all of them.
    pub successors: Vec<Transition>,
    /// Why it is dead, if it is.
    pub dead: Option<Cause>,
}

/// From a state to a label that it needs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Transition {
    /// The name of the rule.
    pub rule: String,
    /// The place of the label in [`Explanation::labels`].
    pub label: usize,
    /// The eventualities that it puts off.
    pub postponed: Vec<String>,
}

impl Transition {
    /// A transition by `rule` to the label at the place `label`, which puts nothing off.
    pub fn new(rule: impl Into<String>, label: usize) -> Self {
        Self {
            rule: rule.into(),
            label,
            postponed: Vec::new(),
        }
    }
}

/// One application of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Step {
    /// How many case splits it lies within.
    pub depth: usize,
    /// The name of the rule.
    pub rule: String,
    /// What it applies to.
    pub premise: String,
    /// What it adds. A step that closes its branch adds nothing.
    pub conclusions: Vec<String>,
}

impl Step {
    /// A step outside any case split.
    pub fn new(
        rule: impl Into<String>,
        premise: impl Into<String>,
        conclusions: impl IntoIterator<Item = String>,
    ) -> Self {
        Self {
            depth: 0,
            rule: rule.into(),
            premise: premise.into(),
            conclusions: conclusions.into_iter().collect(),
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>()
            + 64
            + self.premise.len()
            + self
                .conclusions
                .iter()
                .map(|text| 48 + text.len())
                .sum::<usize>()
    }
}

/// Why a label or a state cannot be in a model.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Cause {
    /// Every branch of the label clashes.
    Clash,
    /// Every state of the label is dead.
    NoState,
    /// The state needs the label at this place, which is dead.
    NoSuccessor(usize),
    /// This eventuality can be kept from ever being met.
    Unfulfilled(String),
}
