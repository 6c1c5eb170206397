//! Constructors of formulas with a past, and of bounded operators.

use super::Ltlf;
use crate::calculus::{Formula, Temporal};
use crate::syntax::Expr;
use std::ops::RangeInclusive;

/// A logic whose formulas also stay in it under `Y`, `Z`, `O`, `H`, `S` and `T`.
///
/// The trait gives [`Formula`] a constructor for each of these, and for the bounded operators. A
/// bounded operator is written out with `X` or `Y` over shared operands, so its size is linear in
/// the bound.
///
/// ```
/// use temporal_tableaux::{Formula, Pltl, Tableau};
///
/// let [request, grant] = ["request", "grant"].map(Formula::<Pltl>::atom);
/// let prompt = request.clone().implies(grant.clone().eventually_within(0..=10)).always();
/// let overdue = request.once_within(10..=10) & (!grant).historically_within(0..=10);
/// assert!(Tableau::new(Pltl).equivalent(prompt, !overdue.eventually()).is_valid());
/// ```
pub trait Past: Temporal {}

impl<L: Past> Formula<L> {
    /// `Y self`, which is false at time 0.
    pub fn yesterday(self) -> Self {
        Self::admitted(Expr::from(self).yesterday())
    }

    /// `Z self`, which is true at time 0.
    pub fn weak_yesterday(self) -> Self {
        Self::admitted(Expr::from(self).weak_yesterday())
    }

    /// `O self`
    pub fn once(self) -> Self {
        Self::admitted(Expr::from(self).once())
    }

    /// `H self`
    pub fn historically(self) -> Self {
        Self::admitted(Expr::from(self).historically())
    }

    /// `self S other`
    pub fn since(self, other: impl Into<Self>) -> Self {
        Self::admitted(Expr::from(self).since(other.into()))
    }

    /// `self T other`
    pub fn triggered(self, other: impl Into<Self>) -> Self {
        Self::admitted(Expr::from(self).triggered(other.into()))
    }

    /// `F[a:b] self`: `self` holds at some moment from `a` to `b` steps ahead.
    pub fn eventually_within(self, steps: RangeInclusive<u32>) -> Self {
        Self::admitted(Expr::from(self).eventually_within(steps))
    }

    /// `G[a:b] self`: `self` holds at each moment from `a` to `b` steps ahead, as far as those
    /// moments exist.
    pub fn always_within(self, steps: RangeInclusive<u32>) -> Self {
        Self::admitted(Expr::from(self).always_within(steps))
    }

    /// `self U[a:b] goal`: `goal` holds at some moment from `a` to `b` steps ahead, and `self`
    /// from now until then.
    pub fn until_within(self, steps: RangeInclusive<u32>, goal: impl Into<Self>) -> Self {
        Self::admitted(Expr::from(self).until_within(steps, goal.into()))
    }

    /// `O[a:b] self`: `self` held at some moment from `a` to `b` steps back.
    pub fn once_within(self, steps: RangeInclusive<u32>) -> Self {
        Self::admitted(Expr::from(self).once_within(steps))
    }

    /// `H[a:b] self`: `self` held at each moment from `a` to `b` steps back, as far as those
    /// moments exist.
    pub fn historically_within(self, steps: RangeInclusive<u32>) -> Self {
        Self::admitted(Expr::from(self).historically_within(steps))
    }

    /// `self S[a:b] goal`: `goal` held at some moment from `a` to `b` steps back, and `self` ever
    /// since.
    pub fn since_within(self, steps: RangeInclusive<u32>, goal: impl Into<Self>) -> Self {
        Self::admitted(Expr::from(self).since_within(steps, goal.into()))
    }
}

impl Formula<Ltlf> {
    /// `wX self`, which is true at the last moment.
    pub fn weak_next(self) -> Self {
        Self::admitted(Expr::from(self).weak_next())
    }
}
