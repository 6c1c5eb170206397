//! The numbering of formulas.

use smallvec::SmallVec;

/// The number of a formula in a [`Dag`](super::Dag). `!id` is the number of its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub(super) u32);

impl Id {
    /// `true`, in every [`Dag`](super::Dag).
    pub const TRUE: Self = Self(0);
    /// `false`, in every [`Dag`](super::Dag).
    pub const FALSE: Self = Self(1);

    #[inline]
    pub(crate) fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline]
    pub(crate) fn positive(self) -> Self {
        Self(self.0 & !1)
    }

    /// Itself if `sign`, else its negation.
    #[inline]
    pub(crate) fn signed(self, sign: bool) -> Self {
        Self(self.0 ^ u32::from(!sign))
    }

    /// The number by which a journal knows it.
    pub(crate) fn number(self) -> u32 {
        self.0
    }

    pub(crate) const fn numbered(number: u32) -> Self {
        Self(number)
    }

    /// The n of 2n and 2n + 1.
    #[inline]
    pub(crate) fn node(self) -> usize {
        self.0 as usize >> 1
    }
}

impl std::ops::Not for Id {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

pub(crate) type Ids = SmallVec<[Id; 4]>;
