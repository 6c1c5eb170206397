//! Sums of multiples of quantities. An operation fails if a number grows too large.

use super::QuantityId;
use crate::text::terms::Number;
use std::collections::BTreeMap;

/// Invariant: no coefficient is zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Linear {
    pub(super) coefficients: BTreeMap<QuantityId, Number>,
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

    pub(super) fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub(super) fn terms(&self) -> impl Iterator<Item = (QuantityId, Number)> {
        self.coefficients
            .iter()
            .map(|(&quantity, &coefficient)| (quantity, coefficient))
    }

    pub(super) fn plus(self, other: Self) -> Option<Self> {
        let (mut long, short) = if self.len() < other.len() {
            (other, self)
        } else {
            (self, other)
        };
        long.constant = long.constant.plus(short.constant)?;
        for (quantity, coefficient) in short.coefficients {
            let sum = long
                .coefficients
                .remove(&quantity)
                .unwrap_or(Number::ZERO)
                .plus(coefficient)?;
            long.coefficients
                .extend((sum != Number::ZERO).then_some((quantity, sum)));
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

    /// The factor that makes the coefficients integers without a common divisor, the first positive.
    pub(super) fn normalising_factor(&self) -> Option<Number> {
        let mut factor = Number::ONE.over(*self.coefficients.values().next()?)?;
        for coefficient in self.coefficients.values() {
            factor = factor.times(Number::whole(coefficient.times(factor)?.denominator())?)?;
        }
        Some(factor)
    }

    pub(super) fn value(&self, of: impl Fn(QuantityId) -> Option<Number>) -> Option<Number> {
        self.terms()
            .try_fold(self.constant, |sum, (quantity, coefficient)| {
                sum.plus(coefficient.times(of(quantity)?)?)
            })
    }
}
