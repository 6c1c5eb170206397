//! A set of the points of a model, small enough to copy.

use super::Intervals;
use crate::util::bits::WORD_BITS;
use bitvec::array::BitArray;
use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

const WORDS: usize = Intervals::MOST_POINTS.div_ceil(WORD_BITS);

#[derive(Clone, Copy, Debug)]
pub(super) struct Points(BitArray<[usize; WORDS]>);

/// By whole words, where `BitArray` would compare slices of bits.
impl PartialEq for Points {
    fn eq(&self, other: &Self) -> bool {
        self.0.data == other.0.data
    }
}

impl Eq for Points {}

impl Points {
    pub(super) const NONE: Self = Self(BitArray::ZERO);

    pub(super) fn only(point: usize) -> Self {
        let mut points = Self::NONE;
        points.0.set(point, true);
        points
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

    pub(super) fn iter(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || self.first().inspect(|&point| self.0.set(point, false)))
    }

    /// The points that `order`, which must be transitive, relates one of these to.
    ///
    /// A point that is in the image already adds nothing. So on a line, its two ends are all that is read.
    pub(super) fn image(mut self, order: &[Self]) -> Self {
        let mut image = Self::NONE;
        while let Some((first, last)) = self.first().zip(self.last()) {
            image |= order[first] | order[last];
            self = self - image - Self::only(first) - Self::only(last);
        }
        image
    }
}

impl BitAnd for Points {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Points {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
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
        Self(self.0 & !other.0)
    }
}
