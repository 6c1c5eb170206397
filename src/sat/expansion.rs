//! One application of an α or β rule, as a logic describes it to the solver.

use crate::dag::{Id, Ids};

/// The α or β rule of a formula: what the formula asks of the state that holds it.
///
/// The parts must follow from the formula. No formula other than an atom may be among its own
/// parts, however indirectly: a fixpoint comes back only in a successor.
#[derive(Clone, Debug)]
pub struct Expansion {
    /// The name of the rule, for explanations.
    pub(crate) rule: &'static str,
    pub(crate) shape: Shape,
    pub(crate) parts: Ids,
    /// See [`kept`](Self::kept()).
    pub(crate) kept: bool,
    /// See [`lazy`](Self::lazy()).
    pub(crate) lazy: bool,
    /// The steps that the logic took to work the rule out, beyond those counted for every rule.
    pub(crate) work: usize,
    /// How many leading parts are negated premises. An explanation applies the rule only once the
    /// premises hold.
    pub(crate) premises: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// An α rule: all parts hold.
    Alpha,
    /// A β rule: some part holds.
    Beta,
}

impl Expansion {
    /// No rule. The formula stays in the state, for the transition rule or the model.
    pub fn elementary() -> Self {
        Self::alpha("", []).kept()
    }

    /// The α rule called `rule`, which asks for all of `parts`.
    pub fn alpha(rule: &'static str, parts: impl IntoIterator<Item = Id>) -> Self {
        Self {
            rule,
            shape: Shape::Alpha,
            parts: parts.into_iter().collect(),
            kept: false,
            lazy: false,
            work: 0,
            premises: 0,
        }
    }

    /// The β rule called `rule`, which asks for one of `parts`. Earlier parts are tried first.
    pub fn beta(rule: &'static str, parts: impl IntoIterator<Item = Id>) -> Self {
        Self {
            shape: Shape::Beta,
            ..Self::alpha(rule, parts)
        }
    }

    /// Keeps the formula itself in the state, as if it were elementary.
    #[must_use]
    pub fn kept(self) -> Self {
        Self { kept: true, ..self }
    }

    /// The same rule, with each part replaced.
    pub(crate) fn map(mut self, mut replace: impl FnMut(Id) -> Id) -> Self {
        for part in &mut self.parts {
            *part = replace(*part);
        }
        self
    }

    /// Expands each part only once a state needs it, for rules whose closure is huge.
    #[must_use]
    pub fn lazy(self) -> Self {
        Self { lazy: true, ..self }
    }
}
