//! A set of the points of a model, as a bit array that is small enough to copy.

use super::Intervals;
use crate::util::bits::WORD_BITS;
use bitvec::array::BitArray;
use std::fmt;
use std::iter;
use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

const WORDS: usize = Intervals::MOST_POINTS.div_ceil(WORD_BITS);

#[derive(Clone, Copy)]
pub(super) struct Points(BitArray<[usize; WORDS]>);

/// Compares whole words, which is faster than the bit slices that `BitArray` would compare.
impl PartialEq for Points {
    fn eq(&self, other: &Self) -> bool {
        self.0.data == other.0.data
    }
}

impl Eq for Points {}

impl fmt::Debug for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

impl Points {
    pub(super) const NONE: Self = Self(BitArray::ZERO);

    pub(super) fn only(point: usize) -> Self {
        let mut points = Self::NONE;
        points.insert(point);
        points
    }

    pub(super) fn insert(&mut self, point: usize) {
        self.0.set(point, true);
    }

    pub(super) fn contains(self, point: usize) -> bool {
        self.0[point]
    }

    pub(super) fn is_empty(self) -> bool {
        self == Self::NONE
    }

    pub(super) fn len(self) -> usize {
        self.0.count_ones()
    }

    pub(super) fn first(self) -> Option<usize> {
        self.0.first_one()
    }

    fn last(self) -> Option<usize> {
        self.0.last_one()
    }

    pub(super) fn iter(self) -> impl Iterator<Item = usize> {
        let mut rest = self;
        iter::from_fn(move || {
            let point = rest.first()?;
            rest.0.set(point, false);
            Some(point)
        })
    }

    /// The points that `order` relates one of these points to. `order` must be transitive.
    ///
    /// A point that is in the image already then adds nothing. So in a linear order that is
    /// numbered along its line, only the first and the last point are read.
    pub(super) fn image(self, order: &[Self]) -> Self {
        let mut image = Self::NONE;
        let mut rest = self;
        while let Some(first) = rest.first()
            && let Some(last) = rest.last()
        {
            image |= order[first] | order[last];
            rest = rest - image - Self::only(first) - Self::only(last);
        }
        image
    }

    /// Combines two sets word by word. The operators of `BitArray` go through slices of bits, and
    /// took a tenth of a small decision.
    fn zip(self, other: Self, combine: impl Fn(usize, usize) -> usize) -> Self {
        let words = std::array::from_fn(|index| combine(self.0.data[index], other.0.data[index]));
        Self(BitArray::new(words))
    }
}

impl FromIterator<usize> for Points {
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Self {
        let mut points = Self::NONE;
        for point in members {
            points.insert(point);
        }
        points
    }
}

impl BitAnd for Points {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        self.zip(other, |a, b| a & b)
    }
}

impl BitOr for Points {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.zip(other, |a, b| a | b)
    }
}

impl BitOrAssign for Points {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl Sub for Points {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.zip(other, |a, b| a & !b)
    }
}
