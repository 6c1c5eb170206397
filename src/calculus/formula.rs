//! An expression that a logic has admitted.

use super::Logic;
use crate::syntax::{Error, Expr, Name, Text};
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::{BitAnd, BitOr, Not};

/// A formula of the logic `L`.
///
/// It stands alone, is cheap to clone, and prints as text that parses back to it. Whatever lies
/// outside the logic is refused when the formula is made, so deciding it cannot fail.
///
/// ```
/// use temporal_tableaux::{Formula, Ltl};
///
/// let (request, grant) = (Formula::<Ltl>::atom("request"), Formula::atom("grant"));
/// let served = request.implies(grant.eventually()).always();
/// assert_eq!(served, "G (request -> F grant)".parse()?);
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
pub struct Formula<L> {
    expr: Expr,
    logic: PhantomData<fn() -> L>,
}

/// A logic whose formulas stay in it under `&`, `|`, `->` and `<->`.
///
/// It gives [`Formula`] these as constructors that cannot fail.
pub trait Connectives: Logic {}

/// A logic whose formulas also stay in it under `X`, `F`, `G`, `U`, `W` and `R`.
pub trait Temporal: Connectives {}

/// A logic in which a bare atom is a formula.
pub trait Propositions: Logic {}

impl<L: Propositions> Formula<L> {
    /// The proposition `name`.
    pub fn atom(name: impl Into<Name>) -> Self {
        Self::admitted(Expr::atom(name))
    }
}

impl<L> Formula<L> {
    /// `expr` must be in the logic.
    pub(crate) fn admitted(expr: Expr) -> Self {
        Self {
            expr,
            logic: PhantomData,
        }
    }

    /// Its syntax tree, to match on, fold or build upon.
    pub fn expr(&self) -> &Expr {
        &self.expr
    }
}

impl<L: Logic> Formula<L> {
    /// Admits an expression to the logic.
    ///
    /// # Errors
    /// If it lies outside; the error names the subformula and the reason.
    pub fn new(expr: impl Into<Expr>) -> Result<Self, Error> {
        let expr = expr.into();
        if let Some(unsupported) = L::GRAMMAR.find_unsupported(&expr) {
            return Err(Error::outside_logic(
                unsupported,
                format_args!("uses an operator that {} lacks", L::NAME),
            ));
        }
        L::admit(&expr)?;
        Ok(Self::admitted(expr))
    }

    /// Replaces atoms, all at once; those for which `replacement` has nothing stay.
    ///
    /// # Errors
    /// If the result lies outside the logic.
    pub fn substitute<R: Into<Expr>>(
        &self,
        mut replacement: impl FnMut(&Name) -> Option<R>,
    ) -> Result<Self, Error> {
        Self::new(
            self.expr
                .substitute(|name| replacement(name).map(Into::into)),
        )
    }

    /// `true` or `false`.
    pub fn constant(value: bool) -> Self {
        Self::admitted(Expr::constant(value))
    }
}

impl<L: Connectives> Formula<L> {
    /// The `&` of all of them; `true` if there are none.
    pub fn conjunction(conjuncts: impl IntoIterator<Item = Self>) -> Self {
        Self::admitted(Expr::conjunction(conjuncts))
    }

    /// The `|` of all of them; `false` if there are none.
    pub fn disjunction(disjuncts: impl IntoIterator<Item = Self>) -> Self {
        Self::admitted(Expr::disjunction(disjuncts))
    }

    /// `self -> other`
    pub fn implies(self, other: impl Into<Self>) -> Self {
        Self::admitted(self.expr.implies(other.into()))
    }

    /// `self <-> other`
    pub fn iff(self, other: impl Into<Self>) -> Self {
        Self::admitted(self.expr.iff(other.into()))
    }
}

impl<L: Temporal> Formula<L> {
    /// `X self`
    pub fn next(self) -> Self {
        Self::admitted(self.expr.next())
    }

    /// `F self`
    pub fn eventually(self) -> Self {
        Self::admitted(self.expr.eventually())
    }

    /// `G self`
    pub fn always(self) -> Self {
        Self::admitted(self.expr.always())
    }

    /// `self U other`
    pub fn until(self, other: impl Into<Self>) -> Self {
        Self::admitted(self.expr.until(other.into()))
    }

    /// `self W other`
    pub fn weak_until(self, other: impl Into<Self>) -> Self {
        Self::admitted(self.expr.weak_until(other.into()))
    }

    /// `self R other`
    pub fn release(self, other: impl Into<Self>) -> Self {
        Self::admitted(self.expr.release(other.into()))
    }
}

impl<L> From<Formula<L>> for Expr {
    fn from(formula: Formula<L>) -> Self {
        formula.expr
    }
}

impl<L> From<&Formula<L>> for Expr {
    fn from(formula: &Formula<L>) -> Self {
        formula.expr.clone()
    }
}

impl<L> From<&Formula<L>> for Formula<L> {
    fn from(formula: &Self) -> Self {
        formula.clone()
    }
}

impl<L: Logic> Not for Formula<L> {
    type Output = Self;

    fn not(self) -> Self {
        Self::admitted(!self.expr)
    }
}

impl<L: Logic> Not for &Formula<L> {
    type Output = Formula<L>;

    fn not(self) -> Formula<L> {
        !self.clone()
    }
}

impl<L: Connectives, R: Into<Formula<L>>> BitAnd<R> for Formula<L> {
    type Output = Self;

    fn bitand(self, right: R) -> Self {
        Self::admitted(self.expr & right.into())
    }
}

impl<L: Connectives, R: Into<Formula<L>>> BitAnd<R> for &Formula<L> {
    type Output = Formula<L>;

    fn bitand(self, right: R) -> Formula<L> {
        self.clone() & right
    }
}

impl<L: Connectives, R: Into<Formula<L>>> BitOr<R> for Formula<L> {
    type Output = Self;

    fn bitor(self, right: R) -> Self {
        Self::admitted(self.expr | right.into())
    }
}

impl<L: Connectives, R: Into<Formula<L>>> BitOr<R> for &Formula<L> {
    type Output = Formula<L>;

    fn bitor(self, right: R) -> Formula<L> {
        self.clone() | right
    }
}

impl<L> Clone for Formula<L> {
    fn clone(&self) -> Self {
        Self::admitted(self.expr.clone())
    }
}

impl<L> PartialEq for Formula<L> {
    fn eq(&self, other: &Self) -> bool {
        self.expr == other.expr
    }
}

impl<L> Eq for Formula<L> {}

impl<L> Hash for Formula<L> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.expr.hash(state);
    }
}

impl<L: Logic> fmt::Display for Formula<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Text::new(&self.expr, &L::GRAMMAR).fmt(f)
    }
}

impl<L: Logic> fmt::Debug for Formula<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{self}`")
    }
}

/// A formula is stored as its text.
#[cfg(feature = "serde")]
impl<L: Logic> serde::Serialize for Formula<L> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
