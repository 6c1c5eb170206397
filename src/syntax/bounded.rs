//! Operators with bounds, unrolled into `X` or `Y`.
//!
//! `F[1:2] p` becomes `X (p | X p)`. The operands are shared, so the cost is linear in the bound.

use super::Expr;
use std::ops::RangeInclusive;

/// The formula that says: `goal` holds some number of `step`s away, within `steps`, and `hold`
/// holds at each moment on the way.
fn within(
    hold: Option<&Expr>,
    goal: &Expr,
    steps: RangeInclusive<u32>,
    step: fn(Expr) -> Expr,
) -> Expr {
    if steps.is_empty() {
        return Expr::constant(false);
    }
    let one_step_before = |rest: Expr| match hold {
        Some(hold) => hold & step(rest),
        None => step(rest),
    };
    // The formula is built from the far end of the window back to the present.
    let mut formula = goal.clone();
    for _ in *steps.start()..*steps.end() {
        formula = goal | one_step_before(formula);
    }
    for _ in 0..*steps.start() {
        formula = one_step_before(formula);
    }
    formula
}

impl Expr {
    /// `F[a:b] self`: `self` holds at some moment from `a` to `b` steps ahead.
    pub fn eventually_within(self, steps: RangeInclusive<u32>) -> Self {
        within(None, &self, steps, Self::next)
    }

    /// `G[a:b] self`: `self` holds at each moment from `a` to `b` steps ahead, as far as those
    /// moments exist.
    pub fn always_within(self, steps: RangeInclusive<u32>) -> Self {
        !(!self).eventually_within(steps)
    }

    /// `self U[a:b] goal`: `goal` holds at some moment from `a` to `b` steps ahead, and `self`
    /// holds from now until then.
    pub fn until_within(self, steps: RangeInclusive<u32>, goal: impl Into<Expr>) -> Self {
        within(Some(&self), &goal.into(), steps, Self::next)
    }

    /// `O[a:b] self`: `self` held at some moment from `a` to `b` steps back.
    pub fn once_within(self, steps: RangeInclusive<u32>) -> Self {
        within(None, &self, steps, Self::yesterday)
    }

    /// `H[a:b] self`: `self` held at each moment from `a` to `b` steps back, as far as those
    /// moments exist.
    pub fn historically_within(self, steps: RangeInclusive<u32>) -> Self {
        !(!self).once_within(steps)
    }

    /// `self S[a:b] goal`: `goal` held at some moment from `a` to `b` steps back, and `self` has
    /// held ever since.
    pub fn since_within(self, steps: RangeInclusive<u32>, goal: impl Into<Expr>) -> Self {
        within(Some(&self), &goal.into(), steps, Self::yesterday)
    }
}
