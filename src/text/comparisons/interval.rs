//! Stretches of the number line.

use crate::text::terms::{Domain, Number};

/// A place between numbers. Cuts are ordered as they lie on the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Cut {
    pub(super) number: Number,
    pub(super) side: Side,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Side {
    Before,
    After,
}

impl Cut {
    pub(super) fn before(number: Number) -> Self {
        Self {
            number,
            side: Side::Before,
        }
    }

    pub(super) fn after(number: Number) -> Self {
        Self {
            number,
            side: Side::After,
        }
    }

    pub(super) fn lies_after(self, number: Number) -> bool {
        Self::after(number) <= self
    }

    pub(super) fn last_integer_before(self) -> Option<Number> {
        match self.side {
            Side::Before => self.number.ceiling().minus(Number::ONE),
            Side::After => Some(self.number.floor()),
        }
    }

    fn first_integer_after(self) -> Option<Number> {
        self.last_integer_before()?.plus(Number::ONE)
    }
}

/// The numbers between two cuts. Where one is missing, there is no end.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Interval {
    pub(super) low: Option<Cut>,
    pub(super) high: Option<Cut>,
}

impl Interval {
    pub(super) fn point(number: Number) -> Self {
        Self {
            low: Some(Cut::before(number)),
            high: Some(Cut::after(number)),
        }
    }

    /// The least that holds all numbers of `domain`.
    pub(super) fn around(domain: &Domain) -> Self {
        let (low, high) = match domain {
            Domain::Range(low, high) => (Some((*low).into()), Some((*high).into())),
            Domain::Values(values) => (values[0].number(), values[values.len() - 1].number()),
            _ => (None, None),
        };
        Self {
            low: low.map(Cut::before),
            high: high.map(Cut::after),
        }
    }

    pub(super) fn contains(&self, number: Number) -> bool {
        self.low.is_none_or(|low| !low.lies_after(number))
            && self.high.is_none_or(|high| high.lies_after(number))
    }

    /// Its integer that is closest to zero.
    pub(super) fn integer(&self) -> Option<Number> {
        let candidates = [
            Some(Number::ZERO),
            self.low.and_then(Cut::first_integer_after),
            self.high.and_then(Cut::last_integer_before),
        ];
        candidates
            .into_iter()
            .flatten()
            .filter(|&number| self.contains(number))
            .min_by_key(|number| number.magnitude())
    }

    /// A number in it, and an integer if it has one.
    pub(super) fn number(&self) -> Option<Number> {
        let middle = || self.low?.number.plus(self.high?.number)?.over(2.into());
        self.integer()
            .or_else(middle)
            .filter(|&number| self.contains(number))
    }
}
