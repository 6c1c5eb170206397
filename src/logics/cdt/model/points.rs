//! A set of the points of a model, small enough to copy.

use super::Intervals;
use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

const WORDS: usize = Intervals::MOST_POINTS.div_ceil(64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Points([u64; WORDS]);

impl Points {
    pub(super) const NONE: Self = Self([0; WORDS]);

    pub(super) fn only(point: usize) -> Self {
        Self(std::array::from_fn(|index| u64::from(index == point / 64) << (point % 64)))
    }

    pub(super) fn contains(self, point: usize) -> bool {
        self.0[point / 64] >> (point % 64) & 1 == 1
    }

    pub(super) fn is_empty(self) -> bool {
        self == Self::NONE
    }

    pub(super) fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub(super) fn first(self) -> Option<usize> {
        let index = self.0.iter().position(|&word| word != 0)?;
        Some(64 * index + self.0[index].trailing_zeros() as usize)
    }

    fn last(self) -> Option<usize> {
        let index = self.0.iter().rposition(|&word| word != 0)?;
        Some(64 * index + self.0[index].ilog2() as usize)
    }

    pub(super) fn iter(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || self.first().inspect(|point| self.0[point / 64] &= !(1 << (point % 64))))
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

    fn zip(self, other: Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        Self(std::array::from_fn(|index| combine(self.0[index], other.0[index])))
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
