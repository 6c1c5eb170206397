//! Operators with bounds, written out with `X` or `Y`. The operands are shared, so the cost is linear in the bound.

use super::Expr;
use std::ops::RangeInclusive;

/// `goal` holds some number of `step`s away, within `steps`, and `hold` at each moment on the way.
fn within(
    hold: Option<&Expr>,
    goal: &Expr,
    steps: RangeInclusive<u32>,
    step: fn(Expr) -> Expr,
) -> Expr {
    if steps.is_empty() {
        return Expr::constant(false);
    }
    let further = |rest: Expr| match hold {
        Some(hold) => hold & step(rest),
        None => step(rest),
    };
    let window = (*steps.start()..*steps.end()).fold(goal.clone(), |rest, _| goal | further(rest));
    (0..*steps.start()).fold(window, |rest, _| further(rest))
}

impl Expr {
    /// `F[a:b] self`: it holds at some moment from `a` to `b` steps ahead.
    pub fn eventually_within(self, steps: RangeInclusive<u32>) -> Self {
        within(None, &self, steps, Self::next)
    }

    /// `G[a:b] self`: it holds at each moment from `a` to `b` steps ahead, as far as those exist.
    pub fn always_within(self, steps: RangeInclusive<u32>) -> Self {
        !(!self).eventually_within(steps)
    }

    /// `self U[a:b] goal`: `goal` holds at some moment from `a` to `b` steps ahead, and `self` from now until then.
    pub fn until_within(self, steps: RangeInclusive<u32>, goal: impl Into<Expr>) -> Self {
        within(Some(&self), &goal.into(), steps, Self::next)
    }

    /// `O[a:b] self`: it held at some moment from `a` to `b` steps back.
    pub fn once_within(self, steps: RangeInclusive<u32>) -> Self {
        within(None, &self, steps, Self::yesterday)
    }

    /// `H[a:b] self`: it held at each moment from `a` to `b` steps back, as far as those exist.
    pub fn historically_within(self, steps: RangeInclusive<u32>) -> Self {
        !(!self).once_within(steps)
    }

    /// `self S[a:b] goal`: `goal` held at some moment from `a` to `b` steps back, and `self` ever since.
    pub fn since_within(self, steps: RangeInclusive<u32>, goal: impl Into<Expr>) -> Self {
        within(Some(&self), &goal.into(), steps, Self::yesterday)
    }
}
