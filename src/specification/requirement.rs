//! One requirement of a specification, with its logic and without.

use crate::calculus::{Formula, Logic};
use crate::syntax::{Expr, Grammar, Location, Name, Text};
use crate::text::FormulaForms;
use std::fmt;
use std::marker::PhantomData;

/// One requirement of a [`Specification`](super::Specification). It prints as its name, or else as
/// its line.
pub struct NamedRequirement<L> {
    pub(super) inner: AnyRequirement,
    logic: PhantomData<fn() -> L>,
}

impl<L> NamedRequirement<L> {
    /// The formula of `inner` must be in the logic.
    pub(super) fn admitted(inner: AnyRequirement) -> Self {
        Self {
            inner,
            logic: PhantomData,
        }
    }

    /// The requirement's name, if it was given one.
    pub fn name(&self) -> Option<&Name> {
        self.inner.name.as_ref()
    }

    /// Where the requirement stands, if it came from a text.
    pub fn location(&self) -> Option<&Location> {
        self.inner.location.as_ref()
    }

    /// What the requirement says, with atoms in place of comparisons. See
    /// [`Specification::formula`](super::Specification::formula).
    pub fn formula(&self) -> Formula<L> {
        Formula::admitted(self.inner.stated.encoded.clone())
    }
}

impl<L> Clone for NamedRequirement<L> {
    fn clone(&self) -> Self {
        Self::admitted(self.inner.clone())
    }
}

impl<L: Logic> fmt::Display for NamedRequirement<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.inner.title(&L::GRAMMAR))
    }
}

impl<L: Logic> fmt::Debug for NamedRequirement<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}: {:?}", self.formula())
    }
}

/// A [`NamedRequirement`] of any logic.
#[derive(Clone)]
pub(super) struct AnyRequirement {
    pub(super) name: Option<Name>,
    pub(super) location: Option<Location>,
    pub(super) stated: FormulaForms,
}

/// Identifies a requirement within its specification. A clone has the same key.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct RequirementKey<'a> {
    start: Option<usize>,
    name: Option<&'a Name>,
    formula: &'a Expr,
}

impl AnyRequirement {
    pub(super) fn unnamed(stated: FormulaForms) -> Self {
        Self {
            name: None,
            location: None,
            stated,
        }
    }

    /// The requirement's name, or else its line, or else its formula.
    pub(super) fn title(&self, grammar: &Grammar) -> String {
        match (&self.name, &self.location) {
            (Some(name), _) => name.as_str().into(),
            (None, Some(location)) => format!("line {}", location.line),
            (None, None) => Text::new(&self.stated.encoded, grammar).to_string(),
        }
    }

    pub(super) fn key(&self) -> RequirementKey<'_> {
        RequirementKey {
            start: self.location.as_ref().map(|location| location.bytes.start),
            name: self.name.as_ref(),
            formula: &self.stated.encoded,
        }
    }
}
