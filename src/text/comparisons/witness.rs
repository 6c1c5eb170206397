//! Values for the parts of sums that were not interpreted, by Fourier–Motzkin elimination.
//!
//! A state may say `x <= 5`, `y > 2` and `x - y > 0`, each of a quantity of its own. Eliminating `x`
//! leaves `2 < y < 5`; then `y = 3` leaves `3 < x <= 5`, and `x = 4`. This is a best effort: the
//! checker has the last word on the values.

use super::QuantityId;
use super::interval::{Cut, Interval, Side};
use super::linear::Linear;
use crate::text::terms::Number;
use crate::util::hash::Map;
use std::collections::BTreeMap;

/// Beyond the inequalities that are given, the most that are derived.
const MAX_DERIVED: usize = 10_000;

/// `sum < 0` or `sum <= 0`.
struct Inequality {
    sum: Linear,
    is_strict: bool,
}

/// Inequalities, by their last quantity.
#[derive(Default)]
pub(super) struct System {
    by_last: BTreeMap<QuantityId, Vec<Inequality>>,
}

impl System {
    /// Fails if that cannot hold.
    pub(super) fn require(&mut self, sum: &Linear, Interval { low, high }: Interval) -> Option<()> {
        for (quantity, _) in sum.terms() {
            self.by_last.entry(quantity).or_default();
        }
        if let Some(Cut { number, side }) = low {
            self.add(Inequality {
                sum: Linear::from(number).minus(sum.clone())?,
                is_strict: side == Side::After,
            })?;
        }
        let Some(Cut { number, side }) = high else {
            return Some(());
        };
        self.add(Inequality {
            sum: sum.clone().minus(number.into())?,
            is_strict: side == Side::Before,
        })
    }

    fn add(&mut self, inequality: Inequality) -> Option<()> {
        let Inequality { sum, is_strict } = &inequality;
        match sum.coefficients.last_key_value() {
            Some((&last, _)) => self.by_last.entry(last).or_default().push(inequality),
            None if sum.constant < Number::ZERO || (sum.constant == Number::ZERO && !is_strict) => {
            }
            None => return None,
        }
        Some(())
    }

    pub(super) fn solve(
        mut self,
        is_integer: impl Fn(QuantityId) -> bool,
    ) -> Option<Map<QuantityId, Number>> {
        let mut eliminated = Vec::new();
        let mut derived = 0;
        while let Some((quantity, inequalities)) = self.by_last.pop_last() {
            let mut uppers = Vec::new();
            let mut lowers = Vec::new();
            for Inequality { sum, is_strict } in inequalities {
                let coefficient = sum.coefficients[&quantity];
                let unit = Inequality {
                    sum: sum.times(Number::ONE.over(coefficient.magnitude())?)?,
                    is_strict,
                };
                if coefficient > Number::ZERO {
                    uppers.push(unit)
                } else {
                    lowers.push(unit)
                }
            }
            derived += (uppers.len() * lowers.len()).saturating_sub(uppers.len() + lowers.len());
            if derived > MAX_DERIVED {
                return None;
            }
            for (upper, lower) in uppers
                .iter()
                .flat_map(|upper| lowers.iter().map(move |lower| (upper, lower)))
            {
                let sum = upper.sum.clone().plus(lower.sum.clone())?;
                self.add(Inequality {
                    sum,
                    is_strict: upper.is_strict || lower.is_strict,
                })?;
            }
            eliminated.push((quantity, uppers, lowers));
        }

        let mut values: Map<QuantityId, Number> = Map::default();
        for (quantity, uppers, lowers) in eliminated.into_iter().rev() {
            let rest = |sum: &Linear| {
                sum.value(|other| Some(values.get(&other).copied().unwrap_or(Number::ZERO)))
            };
            let mut interval = Interval::default();
            for Inequality { sum, is_strict } in &uppers {
                let cut = Cut {
                    number: rest(sum)?.negated(),
                    side: if *is_strict {
                        Side::Before
                    } else {
                        Side::After
                    },
                };
                interval.high = Some(interval.high.map_or(cut, |high| high.min(cut)));
            }
            for Inequality { sum, is_strict } in &lowers {
                let cut = Cut {
                    number: rest(sum)?,
                    side: if *is_strict {
                        Side::After
                    } else {
                        Side::Before
                    },
                };
                interval.low = interval.low.max(Some(cut));
            }
            values.insert(
                quantity,
                if is_integer(quantity) {
                    interval.integer()
                } else {
                    interval.number()
                }?,
            );
        }
        Some(values)
    }
}
