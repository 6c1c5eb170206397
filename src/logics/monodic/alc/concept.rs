//! Concepts, and the axioms that are made of them.

use super::Alc;
use super::sorts::{Sort, require_sort};
use crate::calculus::{Formula, Logic};
use crate::syntax::{Error, Expr, Name, Text};
use std::fmt;

/// A concept of [`Alc`]. Parse one, or build it as an [`Expr`].
///
/// ```
/// use temporal_tableaux::{Concept, Expr};
///
/// let parent = Concept::new(Expr::top().some_related("child"))?;
/// let axiom = parent.included_in(&"G exists child. top".parse()?);
/// assert_eq!(axiom.to_string(), "(exists child. top) <= G exists child. top");
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Concept(Expr);

impl Concept {
    /// Admits an expression as a concept.
    ///
    /// # Errors
    /// If it is not a concept. The error names the part and the reason.
    pub fn new(expr: Expr) -> Result<Self, Error> {
        // Admitting an axiom checks the grammar as well as the sort.
        Formula::<Alc>::new(expr.clone().included_in(Expr::top()))?;
        Ok(Self(expr))
    }

    pub(crate) fn bottom() -> Self {
        Self(Expr::bottom())
    }

    /// Its syntax tree.
    pub fn expr(&self) -> &Expr {
        &self.0
    }

    /// The axiom `self <= other`.
    pub fn included_in(&self, other: &Self) -> Formula<Alc> {
        Formula::admitted(self.0.clone().included_in(&other.0))
    }

    /// The axiom `self = other`.
    pub fn equal_to(&self, other: &Self) -> Formula<Alc> {
        Formula::admitted(self.0.clone().equal_to(&other.0))
    }

    /// The assertion `object : self`.
    pub fn has_instance(&self, object: impl Into<Name>) -> Formula<Alc> {
        Formula::admitted(self.0.clone().has_instance(object))
    }

    /// Refuses an expression of the grammar that is not a concept.
    pub(crate) fn admit(expr: &Expr) -> Result<(), Error> {
        require_sort(expr, Sort::Concept)
    }

    /// Wraps an expression that has been [admitted](Self::admit).
    pub(crate) fn admitted(expr: Expr) -> Self {
        Self(expr)
    }
}

impl fmt::Display for Concept {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Text::new(&self.0, &Alc::GRAMMAR).fmt(f)
    }
}
