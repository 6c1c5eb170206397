//! One application of an α or β rule.

use crate::dag::{Id, Ids};

/// What a formula asks of the state that holds it.
///
/// The parts must follow from the formula, and no formula may be among its own parts, however
/// indirectly, unless it is an atom: a fixpoint comes back only in a successor.
#[derive(Clone, Debug)]
pub struct Expansion {
    pub(crate) rule: &'static str,
    pub(crate) shape: Shape,
    pub(crate) parts: Ids,
    pub(crate) kept: bool,
    pub(crate) lazy: bool,
    /// The steps that it took to work out, beyond the usual.
    pub(crate) work: usize,
    /// How many leading parts are negated premises: a proof applies the rule only once they hold.
    pub(crate) premises: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    All,
    Any,
}

impl Expansion {
    /// Nothing: the formula stays in the state, for the transition rule or the model.
    pub fn elementary() -> Self {
        Self::alpha("", []).kept()
    }

    /// All of `parts`, by the rule called `rule`.
    pub fn alpha(rule: &'static str, parts: impl IntoIterator<Item = Id>) -> Self {
        Self {
            rule,
            shape: Shape::All,
            parts: parts.into_iter().collect(),
            kept: false,
            lazy: false,
            work: 0,
            premises: 0,
        }
    }

    /// One of `parts`, by the rule called `rule`. Earlier parts are tried first.
    pub fn beta(rule: &'static str, parts: impl IntoIterator<Item = Id>) -> Self {
        Self {
            shape: Shape::Any,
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
        for part in self.parts.iter_mut() {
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
