//! The numbering of formulas: node n of a DAG is the formula 2n, and its negation is 2n + 1.

use smallvec::SmallVec;
use std::ops::Not;

/// The number of a formula in a [`Dag`](super::Dag). `!id` is the number of its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub(super) u32);

impl Id {
    /// `true`, in every [`Dag`](super::Dag).
    pub const TRUE: Self = Self(0);
    /// `false`, in every [`Dag`](super::Dag).
    pub const FALSE: Self = Self(1);

    /// The formula of the node with this index, not negated.
    #[inline]
    pub(super) fn of_node(index: usize) -> Self {
        // The ceiling on a run's memory ends the run long before it has 2³¹ nodes.
        debug_assert!(index <= u32::MAX as usize / 2);
        Self(2 * index as u32)
    }

    #[inline]
    pub(super) fn is_constant(self) -> bool {
        self.positive() == Self::TRUE
    }

    #[inline]
    pub(crate) fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// The formula without its negation, if it has one.
    #[inline]
    pub(crate) fn positive(self) -> Self {
        Self(self.0 & !1)
    }

    /// The formula itself if `sign`, else its negation.
    #[inline]
    pub(crate) fn signed(self, sign: bool) -> Self {
        Self(self.0 ^ u32::from(!sign))
    }

    /// The number that stands for the formula in a proof log.
    pub(crate) fn number(self) -> u32 {
        self.0
    }

    /// The inverse of [`number`](Self::number).
    pub(crate) const fn from_number(number: u32) -> Self {
        Self(number)
    }

    /// The index of its node, which the formula shares with its negation.
    #[inline]
    pub(crate) fn node(self) -> usize {
        self.0 as usize >> 1
    }
}

impl Not for Id {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

pub(crate) type Ids = SmallVec<[Id; 4]>;
