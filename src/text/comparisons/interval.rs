//! Intervals of the number line. Their ends are cuts, so that open and closed ends need no cases.

use crate::text::terms::{Domain, Number};

/// A Dedekind cut, just before or just after a number. Cuts are ordered as they lie on the line.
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

/// The numbers between two cuts. Where a cut is missing, the interval is unbounded.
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

    /// The smallest interval that holds all numbers of `domain`. An enumeration that has symbols
    /// is given no lower end.
    pub(super) fn hull(domain: &Domain) -> Self {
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

    /// Whether `cut` lies strictly between the ends.
    pub(super) fn is_split_by(&self, cut: Cut) -> bool {
        self.low.is_none_or(|low| low < cut) && self.high.is_none_or(|high| cut < high)
    }

    /// The integer in the interval that has the smallest magnitude.
    pub(super) fn smallest_integer(&self) -> Option<Number> {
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

    /// An integer in the interval, or else the midpoint.
    pub(super) fn some_number(&self) -> Option<Number> {
        if let Some(integer) = self.smallest_integer() {
            return Some(integer);
        }
        let midpoint = self.low?.number.plus(self.high?.number)?.over(2.into())?;
        self.contains(midpoint).then_some(midpoint)
    }
}
