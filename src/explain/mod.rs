//! Explanations of a verdict as plain data: a whole tableau, or the lemmas of a refutation.
//!
//! Every formula here is text, so these types depend on no logic and on no search. They print as
//! indented text, and as Graphviz DOT.

mod refutation;
mod render;

pub use refutation::{Lemma, Refutation, Way};
pub(crate) use render::eventuality_of;

/// An estimate of what a `String` in a list costs beyond its text: its own size, its share of the
/// spare capacity, and the overhead of its block.
const STRING_OVERHEAD_BYTES: usize = 48;
/// An estimate for the name of a step's rule, and for the blocks of its premise and its list.
const STEP_OVERHEAD_BYTES: usize = 64;

/// An estimate of the memory that `texts` hold.
pub(crate) fn text_bytes(texts: &[String]) -> usize {
    texts
        .iter()
        .map(|text| STRING_OVERHEAD_BYTES + text.len())
        .sum()
}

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
    /// The formulas that the label demands.
    pub demands: Vec<String>,
    /// The states of the label.
    pub states: Vec<State>,
    /// If the label has no state: how every branch closes.
    pub refutation: Vec<Step>,
    /// Why the label is dead, if it is.
    pub dead: Option<Cause>,
}

/// One open branch of a label.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct State {
    /// The rules that lead from the label to this state.
    pub steps: Vec<Step>,
    /// The labels that the state needs. It needs all of them.
    pub successors: Vec<Transition>,
    /// Why the state is dead, if it is.
    pub dead: Option<Cause>,
}

/// An edge from a state to a label that the state needs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Transition {
    /// The name of the rule.
    pub rule: String,
    /// The index of the label in [`Explanation::labels`].
    pub label: usize,
    /// The eventualities that the transition puts off.
    pub postponed: Vec<String>,
}

impl Transition {
    /// A transition by `rule` to the label with the index `label`, which puts nothing off.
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
    /// How many case splits the step lies within.
    pub depth: usize,
    /// The name of the rule.
    pub rule: String,
    /// The formula that the rule applies to.
    pub premise: String,
    /// The formulas that the rule adds. A step that closes its branch adds nothing.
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

    /// An estimate of the memory that the step holds.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + STEP_OVERHEAD_BYTES + self.premise.len() + text_bytes(&self.conclusions)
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
    /// The state needs the label with this index, which is dead.
    NoSuccessor(usize),
    /// This eventuality can be kept from ever being met.
    Unfulfilled(String),
}
