//! A partition of the numbers from 0, as a union-find forest with path halving.

/// Invariant: a parent is no greater than its child, so the root of a class is its first member.
#[derive(Default)]
pub(crate) struct UnionFind {
    parents: Vec<usize>,
}

impl UnionFind {
    /// Gives each new number below `len` a class of its own.
    pub(crate) fn extend_to(&mut self, len: usize) {
        self.parents.extend(self.parents.len()..len);
    }

    /// The least number in the class of `member`.
    pub(crate) fn first(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            debug_assert!(self.parents[member] < member);
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }

    pub(crate) fn union(&mut self, a: usize, b: usize) {
        let a = self.first(a);
        let b = self.first(b);
        self.parents[a.max(b)] = a.min(b);
    }
}
