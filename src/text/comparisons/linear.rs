//! Linear expressions over quantities. An operation returns `None` if a number grows too large.

use super::QuantityId;
use crate::text::terms::Number;
use std::collections::BTreeMap;

/// A constant plus multiples of quantities. Invariant: no coefficient is zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Linear {
    coefficients: BTreeMap<QuantityId, Number>,
    pub(super) constant: Number,
}

impl From<Number> for Linear {
    fn from(constant: Number) -> Self {
        Self {
            coefficients: BTreeMap::new(),
            constant,
        }
    }
}

impl From<QuantityId> for Linear {
    fn from(quantity: QuantityId) -> Self {
        Self {
            coefficients: [(quantity, Number::ONE)].into(),
            constant: Number::ZERO,
        }
    }
}

impl Linear {
    pub(super) fn as_constant(&self) -> Option<Number> {
        self.coefficients.is_empty().then_some(self.constant)
    }

    /// The number of quantities.
    pub(super) fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub(super) fn coefficient(&self, quantity: QuantityId) -> Number {
        self.coefficients
            .get(&quantity)
            .copied()
            .unwrap_or(Number::ZERO)
    }

    pub(super) fn last_quantity(&self) -> Option<QuantityId> {
        self.coefficients.keys().next_back().copied()
    }

    /// Each quantity with its coefficient, in the order of the quantities.
    pub(super) fn terms(&self) -> impl Iterator<Item = (QuantityId, Number)> {
        self.coefficients.iter().map(|(&quantity, &coefficient)| {
            debug_assert_ne!(coefficient, Number::ZERO);
            (quantity, coefficient)
        })
    }

    /// Adds the shorter sum into the longer, so that the work follows the shorter.
    pub(super) fn plus(self, other: Self) -> Option<Self> {
        let (mut long, short) = if self.len() < other.len() {
            (other, self)
        } else {
            (self, other)
        };
        long.constant = long.constant.plus(short.constant)?;
        for (quantity, coefficient) in short.coefficients {
            let sum = long.coefficient(quantity).plus(coefficient)?;
            if sum == Number::ZERO {
                long.coefficients.remove(&quantity);
            } else {
                long.coefficients.insert(quantity, sum);
            }
        }
        Some(long)
    }

    pub(super) fn minus(self, other: Self) -> Option<Self> {
        self.plus(other.negated())
    }

    pub(super) fn negated(mut self) -> Self {
        for coefficient in self.coefficients.values_mut() {
            *coefficient = coefficient.negated();
        }
        self.constant = self.constant.negated();
        self
    }

    pub(super) fn times(mut self, factor: Number) -> Option<Self> {
        if factor == Number::ZERO {
            return Some(factor.into());
        }
        for coefficient in self.coefficients.values_mut().chain([&mut self.constant]) {
            *coefficient = coefficient.times(factor)?;
        }
        Some(self)
    }

    /// The factor that makes the coefficients integers without a common divisor, and the first of
    /// them positive. Constraints that are multiples of each other then have the same sum.
    pub(super) fn normalising_factor(&self) -> Option<Number> {
        let first = *self.coefficients.values().next()?;
        let mut factor = Number::ONE.over(first)?;
        for coefficient in self.coefficients.values() {
            let denominator = coefficient.times(factor)?.denominator();
            factor = factor.times(Number::from_integer(denominator)?)?;
        }
        Some(factor)
    }

    /// Whether the constant is zero, and the coefficients are integers of which the first is
    /// positive.
    pub(super) fn is_normalised(&self) -> bool {
        let coefficients = || self.coefficients.values();
        self.constant == Number::ZERO
            && coefficients()
                .next()
                .is_some_and(|&first| first > Number::ZERO)
            && coefficients().all(|coefficient| coefficient.as_integer().is_some())
    }

    /// The value of the sum, given the value of each quantity.
    pub(super) fn value(&self, value_of: impl Fn(QuantityId) -> Option<Number>) -> Option<Number> {
        let mut sum = self.constant;
        for (quantity, coefficient) in self.terms() {
            sum = sum.plus(coefficient.times(value_of(quantity)?)?)?;
        }
        Some(sum)
    }
}
