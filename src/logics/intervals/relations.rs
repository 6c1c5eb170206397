//! Sets of relations between intervals, and what each relation says of the four ends.

use crate::syntax::Relation;
use std::fmt;

/// A set of relations that is not empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Relations(u16);

impl From<Relation> for Relations {
    fn from(relation: Relation) -> Self {
        Self(1 << relation as u16)
    }
}

impl Relations {
    pub(super) fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(super) fn iter(self) -> impl Iterator<Item = Relation> {
        let rests = std::iter::successors(Some(self), |rest| {
            Some(Self(rest.0 & (rest.0 - 1))).filter(|rest| rest.0 != 0)
        });
        rests.map(Self::first)
    }

    fn first(self) -> Relation {
        Relation::SPELLINGS[self.0.trailing_zeros() as usize].0
    }

    /// Its relation, if it has just one.
    pub(super) fn only(self) -> Option<Relation> {
        self.0.is_power_of_two().then(|| self.first())
    }
}

impl fmt::Display for Relations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            &self
                .iter()
                .map(Relation::spelling)
                .collect::<Vec<_>>()
                .join("|"),
        )
    }
}

/// An end of the current interval `[a, b]`, or of the related one `[c, d]`. As a number, its place in `[a, b, c, d]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    A,
    B,
    C,
    D,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Comparison {
    Less(End, End),
    AtMost(End, End),
    Equal(End, End),
}

impl Comparison {
    /// Whether it is true of `[a, b, c, d]`, in the order that `is_before` gives.
    pub(super) fn holds(self, ends: [usize; 4], is_before: impl Fn(usize, usize) -> bool) -> bool {
        let at = |end: End| ends[end as usize];
        match self {
            Self::Less(x, y) => is_before(at(x), at(y)),
            Self::AtMost(x, y) => at(x) == at(y) || is_before(at(x), at(y)),
            Self::Equal(x, y) => at(x) == at(y),
        }
    }
}

/// When `[c, d]` stands in `relation` to `[a, b]`, given that both are intervals.
pub(super) fn definition(relation: Relation) -> &'static [Comparison] {
    use Comparison::{Equal, Less};
    use End::{A, B, C, D};
    match relation {
        Relation::After => &[Equal(B, C), Less(C, D)],
        Relation::AfterInverse => &[Equal(A, D), Less(C, D)],
        Relation::Later => &[Less(B, C), Less(C, D)],
        Relation::LaterInverse => &[Less(D, A), Less(C, D)],
        Relation::Begins => &[Equal(A, C), Less(D, B)],
        Relation::BeginsInverse => &[Equal(A, C), Less(B, D)],
        Relation::Ends => &[Equal(B, D), Less(A, C)],
        Relation::EndsInverse => &[Equal(B, D), Less(C, A)],
        Relation::During => &[Less(A, C), Less(D, B)],
        Relation::DuringInverse => &[Less(C, A), Less(B, D)],
        Relation::Overlaps => &[Less(A, C), Less(C, B), Less(B, D)],
        Relation::OverlapsInverse => &[Less(C, A), Less(A, D), Less(D, B)],
        Relation::RightNeighbour => &[Equal(B, C)],
        Relation::LeftNeighbour => &[Equal(A, D)],
    }
}
