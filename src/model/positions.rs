//! Sets of positions of a model, and the value of a subformula on such a set.
//!
//! A *position* is whatever a checker evaluates formulas at, such as a moment or a state. A set is
//! either a short sorted list or the whole model, which can be evaluated a word at a time.

use crate::util::bits::Bits;
use std::rc::Rc;

/// A model with at most this many positions is evaluated at all of them.
pub(crate) const MAX_SMALL_MODEL: usize = 64;
/// Once one position in this many is wanted, evaluating all of them is faster.
pub(super) const DENSE_SHARE: usize = 8;

/// Some positions of a model.
#[derive(Clone, Default)]
pub(crate) enum Positions {
    #[default]
    All,
    /// Invariant: sorted and distinct.
    Few(Rc<[u32]>),
}

impl Positions {
    /// Whether `count` of `size` positions are so many that evaluating all is faster.
    pub(crate) fn are_many(count: usize, size: usize) -> bool {
        size <= MAX_SMALL_MODEL || count.saturating_mul(DENSE_SHARE) >= size
    }

    /// How many positions these are, in a model with `size` positions.
    pub(crate) fn len(&self, size: usize) -> usize {
        match self {
            Self::All => size,
            Self::Few(positions) => positions.len(),
        }
    }

    /// These positions in ascending order, in a model with `size` positions.
    pub(crate) fn iter(&self, size: usize) -> impl Iterator<Item = usize> + '_ {
        (0..self.len(size)).map(move |rank| match self {
            Self::All => rank,
            Self::Few(positions) => positions[rank] as usize,
        })
    }

    /// The rank of `position`: how many of these positions are lower.
    #[inline]
    pub(crate) fn rank(&self, position: usize) -> usize {
        match self {
            Self::All => position,
            Self::Few(positions) => rank_among(positions, position),
        }
    }

    /// The `value` of each of these positions, by rank, in a model with `size` positions.
    pub(crate) fn tabulate(&self, size: usize, value: &mut dyn FnMut(usize) -> bool) -> Bits {
        match self {
            Self::All => Bits::from_fn(size, value),
            Self::Few(positions) => {
                debug_assert!(positions.is_sorted_by(|a, b| a < b));
                Bits::from_fn(positions.len(), |rank| value(positions[rank] as usize))
            }
        }
    }

    /// Whether one set is a clone of the other. Equal lists that were made apart are not the same.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::All, Self::All) => true,
            (Self::Few(left), Self::Few(right)) => Rc::ptr_eq(left, right),
            _ => false,
        }
    }
}

/// How many of the sorted `positions` are lower than `position`.
#[inline]
pub(super) fn rank_among(positions: &[u32], position: usize) -> usize {
    positions.partition_point(|&other| (other as usize) < position)
}

/// The value of a subformula at the positions where it was evaluated.
#[derive(Clone, Default)]
pub(crate) struct Truth {
    pub(crate) positions: Positions,
    /// A bit for each of those positions, by rank.
    pub(crate) bits: Bits,
}

impl Truth {
    /// The value at `position`, at which the subformula must have been evaluated.
    #[inline]
    pub(crate) fn get(&self, position: usize) -> bool {
        let rank = self.positions.rank(position);
        if let Positions::Few(positions) = &self.positions {
            debug_assert_eq!(positions.get(rank), Some(&(position as u32)));
        }
        self.bits.get(rank)
    }

    /// The value at each of `positions`, at all of which the subformula must have been evaluated.
    pub(crate) fn on(self, positions: &Positions, size: usize) -> Bits {
        if self.positions.is_same(positions) {
            self.bits
        } else {
            positions.tabulate(size, &mut |position| self.get(position))
        }
    }
}
