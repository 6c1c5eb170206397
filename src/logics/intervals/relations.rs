//! Sets of Allen's relations between intervals, and what each relation says of the four ends.

use crate::syntax::Relation;
use std::{fmt, iter};

/// A set of relations, with a bit for each. Invariant: it is not empty.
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
        let mut rest = self.0;
        iter::from_fn(move || {
            if rest == 0 {
                return None;
            }
            let relation = Self(rest).first();
            // Clears the lowest bit.
            rest &= rest - 1;
            Some(relation)
        })
    }

    fn first(self) -> Relation {
        debug_assert_ne!(self.0, 0);
        let (relation, _) = Relation::SPELLINGS[self.0.trailing_zeros() as usize];
        relation
    }

    /// The relation in the set, if there is just one.
    pub(super) fn only(self) -> Option<Relation> {
        self.0.is_power_of_two().then(|| self.first())
    }
}

impl fmt::Display for Relations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spellings: Vec<&str> = self.iter().map(Relation::spelling).collect();
        f.write_str(&spellings.join("|"))
    }
}

/// An end of the current interval `[a, b]`, or of the related interval `[c, d]`. As a number, it is
/// an index into `[a, b, c, d]`.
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
    /// Whether the comparison is true of `[a, b, c, d]`, in the order that `is_before` gives.
    pub(super) fn holds(self, ends: [usize; 4], is_before: impl Fn(usize, usize) -> bool) -> bool {
        let at = |end: End| ends[end as usize];
        match self {
            Self::Less(x, y) => is_before(at(x), at(y)),
            Self::AtMost(x, y) => at(x) == at(y) || is_before(at(x), at(y)),
            Self::Equal(x, y) => at(x) == at(y),
        }
    }
}

/// The comparisons that all hold just if `[c, d]` stands in `relation` to `[a, b]`, given that both
/// are intervals.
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
