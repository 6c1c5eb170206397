//! Literals, which are formulas with a sign, and clauses of them.

use std::ops::{Deref, Not};

/// Node n of a table as 2n, or its negation as 2n + 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Literal(pub(crate) u32);

impl Literal {
    pub(crate) const TRUE: Self = Self(0);
    pub(crate) const FALSE: Self = Self(1);

    /// The node with this index, not negated.
    pub(crate) fn of_node(index: usize) -> Self {
        // The ceiling on a run's memory keeps the numbers in range.
        debug_assert!(index <= u32::MAX as usize / 2);
        Self(2 * index as u32)
    }

    /// The index of its node.
    pub(crate) fn node(self) -> usize {
        self.0 as usize / 2
    }

    pub(crate) fn is_positive(self) -> bool {
        self.0.is_multiple_of(2)
    }

    pub(crate) fn is_constant(self) -> bool {
        self == Self::TRUE || self == Self::FALSE
    }

    /// The literal itself if `sign`, else its negation.
    pub(crate) fn signed(self, sign: bool) -> Self {
        if sign { self } else { !self }
    }

    /// The literal without its negation, if it has one.
    pub(crate) fn positive(self) -> Self {
        Self(self.0 & !1)
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A disjunction of literals.
///
/// Invariant: it is sorted, and has no `false` and no literal twice. So equal clauses compare
/// equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Clause(Vec<Literal>);

impl Clause {
    pub(crate) fn new(literals: &[Literal]) -> Self {
        let mut literals = literals.to_vec();
        literals.retain(|&literal| literal != Literal::FALSE);
        literals.sort_unstable();
        literals.dedup();
        Self(literals)
    }

    /// The clause that says: if all `conditions` hold, then one of `cases` holds.
    pub(crate) fn implication(conditions: &[Literal], cases: &[Literal]) -> Self {
        let mut literals: Vec<Literal> = conditions.iter().map(|&condition| !condition).collect();
        literals.extend_from_slice(cases);
        Self::new(&literals)
    }

    /// Whether `literal` is a disjunct. Every clause counts as having `false`.
    pub(crate) fn has(&self, literal: Literal) -> bool {
        literal == Literal::FALSE || self.0.binary_search(&literal).is_ok()
    }

    /// Whether each literal of the clause is among `literals`, so that it implies their
    /// disjunction.
    pub(crate) fn subsumes(&self, literals: &[Literal]) -> bool {
        let weaker = Self::new(literals);
        self.iter().all(|&literal| weaker.has(literal))
    }
}

impl Deref for Clause {
    type Target = [Literal];

    fn deref(&self) -> &[Literal] {
        &self.0
    }
}
