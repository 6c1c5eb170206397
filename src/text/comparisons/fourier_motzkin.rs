//! Finds values for the parts of sums that were not interpreted, by Fourier–Motzkin elimination.
//!
//! A state may say `x <= 5`, `y > 2` and `x - y > 0`, each of a quantity of its own. Eliminating
//! `x` leaves `2 < y < 5`; then `y = 3` leaves `3 < x <= 5`, and `x = 4`. This is a best effort:
//! the model checker has the last word on the values.

use super::QuantityId;
use super::interval::{Cut, Interval, Side};
use super::linear::Linear;
use crate::text::terms::Number;
use crate::util::hash::Map;
use std::collections::BTreeMap;

/// The most inequalities by which elimination may grow a system. It can grow doubly exponentially.
const MAX_GROWTH: usize = 10_000;
/// The most terms that the derived inequalities may have together. Even without growth, one sum of
/// n quantities gives n² of them.
const MAX_DERIVED_TERMS: usize = 2_000_000;

/// `sum < 0` or `sum <= 0`.
struct Inequality {
    sum: Linear,
    is_strict: bool,
}

/// A conjunction of inequalities.
#[derive(Default)]
pub(super) struct System {
    /// Each inequality is filed under its last quantity, which is the first to be eliminated.
    by_last_quantity: BTreeMap<QuantityId, Vec<Inequality>>,
}

impl System {
    /// Demands that `sum` lie in `interval`. Returns `None` if that is plainly false, or if a
    /// number grows too large.
    pub(super) fn require(&mut self, sum: &Linear, interval: Interval) -> Option<()> {
        // Each quantity gets a value, even if no inequality is filed under it.
        for (quantity, _) in sum.terms() {
            self.by_last_quantity.entry(quantity).or_default();
        }
        if let Some(low) = interval.low {
            self.add(Inequality {
                sum: Linear::from(low.number).minus(sum.clone())?,
                is_strict: low.side == Side::After,
            })?;
        }
        if let Some(high) = interval.high {
            self.add(Inequality {
                sum: sum.clone().minus(high.number.into())?,
                is_strict: high.side == Side::Before,
            })?;
        }
        Some(())
    }

    /// Returns `None` if the inequality has no quantities, and is false.
    fn add(&mut self, inequality: Inequality) -> Option<()> {
        if let Some(last) = inequality.sum.last_quantity() {
            self.by_last_quantity
                .entry(last)
                .or_default()
                .push(inequality);
            return Some(());
        }
        let constant = inequality.sum.constant;
        let holds = constant < Number::ZERO || (constant == Number::ZERO && !inequality.is_strict);
        holds.then_some(())
    }

    /// A solution, if one is found. The search does not backtrack, and so may miss one in integers.
    pub(super) fn solve(
        mut self,
        is_integer: impl Fn(QuantityId) -> bool,
    ) -> Option<Map<QuantityId, Number>> {
        let eliminated = self.eliminate_all()?;
        let mut values: Map<QuantityId, Number> = Map::default();
        for bounds in eliminated.iter().rev() {
            let interval = bounds.interval(&values)?;
            let value = if is_integer(bounds.quantity) {
                interval.smallest_integer()?
            } else {
                interval.some_number()?
            };
            values.insert(bounds.quantity, value);
        }
        Some(values)
    }

    /// Eliminates the quantities from the last to the first, and returns the bounds of each.
    fn eliminate_all(&mut self) -> Option<Vec<Bounds>> {
        let mut eliminated = Vec::new();
        let mut growth = 0;
        let mut derived_terms = 0;
        while let Some((quantity, inequalities)) = self.by_last_quantity.pop_last() {
            let bounds = Bounds::new(quantity, inequalities)?;
            let added = bounds.uppers.len() * bounds.lowers.len();
            let removed = bounds.uppers.len() + bounds.lowers.len();
            growth += added.saturating_sub(removed);
            if growth > MAX_GROWTH {
                return None;
            }
            for upper in &bounds.uppers {
                for lower in &bounds.lowers {
                    let sum = upper.sum.clone().plus(lower.sum.clone())?;
                    derived_terms += sum.len();
                    if derived_terms > MAX_DERIVED_TERMS {
                        return None;
                    }
                    debug_assert!(sum.last_quantity().is_none_or(|last| last < quantity));
                    let is_strict = upper.is_strict || lower.is_strict;
                    self.add(Inequality { sum, is_strict })?;
                }
            }
            eliminated.push(bounds);
        }
        Some(eliminated)
    }
}

/// The inequalities that bound a quantity in terms of earlier quantities.
struct Bounds {
    quantity: QuantityId,
    /// In these the quantity has the coefficient 1.
    uppers: Vec<Inequality>,
    /// In these the quantity has the coefficient -1.
    lowers: Vec<Inequality>,
}

impl Bounds {
    fn new(quantity: QuantityId, inequalities: Vec<Inequality>) -> Option<Self> {
        let mut uppers = Vec::new();
        let mut lowers = Vec::new();
        for Inequality { sum, is_strict } in inequalities {
            let coefficient = sum.coefficient(quantity);
            let sum = sum.times(Number::ONE.over(coefficient.magnitude())?)?;
            if coefficient > Number::ZERO {
                uppers.push(Inequality { sum, is_strict });
            } else {
                lowers.push(Inequality { sum, is_strict });
            }
        }
        Some(Self {
            quantity,
            uppers,
            lowers,
        })
    }

    /// The values that the quantity can take, given the `values` of the earlier quantities.
    fn interval(&self, values: &Map<QuantityId, Number>) -> Option<Interval> {
        // The quantity itself has no value yet, so it counts as 0 and leaves the rest of the sum.
        debug_assert!(!values.contains_key(&self.quantity));
        let value_or_zero = |quantity| Some(*values.get(&quantity).unwrap_or(&Number::ZERO));
        let mut interval = Interval::default();
        for upper in &self.uppers {
            let limit = upper.sum.value(value_or_zero)?.negated();
            let cut = if upper.is_strict {
                Cut::before(limit)
            } else {
                Cut::after(limit)
            };
            interval.high = Some(interval.high.map_or(cut, |high| high.min(cut)));
        }
        for lower in &self.lowers {
            let limit = lower.sum.value(value_or_zero)?;
            let cut = if lower.is_strict {
                Cut::after(limit)
            } else {
                Cut::before(limit)
            };
            interval.low = Some(interval.low.map_or(cut, |low| low.max(cut)));
        }
        Some(interval)
    }
}
