//! The order of a candidate, and the modalities on it as operations on whole bit matrices.
//!
//! Each of `B`, `E` and their inverses moves one end, and takes one pass over the rows. The other
//! relations are composed of those: `<D> φ` is `<E> <B> φ`.

use super::bit_matrix::{BitMatrix, Cell, add_row, first_common, is_empty_row};
use crate::logics::intervals::operator::Binary;
use crate::logics::intervals::relations::{Comparison, Relations, definition};
use crate::syntax::Relation;
use crate::util::bits::{WORD_BITS, ones};
use std::cmp::Reverse;

/// A partial order on the positions `0..size`.
///
/// Invariant: the numbering is topological, so a position is higher than those before it.
pub(super) struct Poset {
    pub(super) size: usize,
    /// The pairs `(a, b)` with `a < b`.
    pub(super) after: BitMatrix,
    /// The transpose of `after`.
    pub(super) before: BitMatrix,
    /// `after`, with the point intervals unless the semantics is strict.
    pub(super) intervals: BitMatrix,
    /// The covering relation, which has the pairs with nothing between them. Sorted.
    pub(super) covers: Vec<Cell>,
}

impl Poset {
    /// How many matrices a poset holds.
    pub(super) const MATRICES: usize = 3;

    /// The order that `pairs` generate. In each pair, the lower position must come first.
    pub(super) fn new(size: usize, mut pairs: Vec<Cell>, is_strict: bool) -> Self {
        let mut after = BitMatrix::empty(size);
        let mut covers = Vec::new();
        // In this order, the row of b is complete when a needs it, and a pair that nearer
        // positions imply is found to be redundant.
        pairs.sort_by_key(|&(a, b)| (Reverse(a), b));
        for (a, b) in pairs {
            debug_assert!(a < b && b < size);
            if !after.contains((a, b)) {
                after.set((a, b), true);
                after.add_row_within(a, b);
                covers.push((a, b));
            }
        }
        covers.sort();
        let mut before = BitMatrix::empty(size);
        for &(a, b) in &covers {
            before.set((b, a), true);
            before.add_row_within(b, a);
        }
        let mut intervals = after.clone();
        if !is_strict {
            for position in 0..size {
                intervals.set((position, position), true);
            }
        }
        Self {
            size,
            after,
            before,
            intervals,
            covers,
        }
    }

    pub(super) fn is_before(&self, a: usize, b: usize) -> bool {
        self.after.contains((a, b))
    }

    /// Whether the interval `[c, d]` stands in one of `relations` to the interval `[a, b]`.
    pub(super) fn relates(&self, relations: Relations, (a, b): Cell, (c, d): Cell) -> bool {
        let is_before = |x, y| self.is_before(x, y);
        let holds = |comparison: &Comparison| comparison.holds([a, b, c, d], is_before);
        relations
            .iter()
            .any(|relation| definition(relation).iter().all(holds))
    }

    /// Where `left C right` holds, or the same with `D` or `T`. Each is a product of matrices.
    pub(super) fn binary(&self, binary: Binary, left: &BitMatrix, right: &BitMatrix) -> BitMatrix {
        let mut truth = BitMatrix::empty(self.size);
        match binary {
            Binary::C => {
                for (a, m) in left.cells() {
                    truth.add_to_row(a, right.row(m));
                }
            }
            Binary::D => {
                for (m, a) in left.cells() {
                    truth.add_to_row(a, right.row(m));
                }
            }
            Binary::T => {
                let mut left_transposed = BitMatrix::empty(self.size);
                for (b, m) in left.cells() {
                    left_transposed.set((m, b), true);
                }
                for (a, m) in right.cells() {
                    truth.add_to_row(a, left_transposed.row(m));
                }
            }
        }
        truth.and(&self.intervals)
    }

    /// Where `<relation> operand` holds.
    pub(super) fn diamond(&self, relation: Relation, operand: &BitMatrix) -> BitMatrix {
        let proper = |intervals: BitMatrix| intervals.and(&self.after);
        match relation {
            Relation::Begins => self.earlier_end(operand),
            Relation::BeginsInverse => self.later_end(operand),
            Relation::Ends => self.later_start(operand),
            Relation::EndsInverse => self.earlier_start(operand),
            Relation::During => self.later_start(&self.earlier_end(operand)),
            Relation::DuringInverse => self.earlier_start(&self.later_end(operand)),
            Relation::Overlaps => self.later_start(&proper(self.later_end(operand))),
            Relation::OverlapsInverse => self.earlier_end(&proper(self.earlier_start(operand))),
            Relation::RightNeighbour => self.right_neighbour(operand),
            Relation::LeftNeighbour => self.left_neighbour(operand),
            Relation::After => self.right_neighbour(&proper(operand.clone())),
            Relation::AfterInverse => self.left_neighbour(&proper(operand.clone())),
            Relation::Later => self.later_end(&self.right_neighbour(&proper(operand.clone()))),
            Relation::LaterInverse => {
                self.earlier_start(&self.left_neighbour(&proper(operand.clone())))
            }
        }
    }

    /// `<B> operand`: the operand holds with the same start and an earlier end.
    fn earlier_end(&self, operand: &BitMatrix) -> BitMatrix {
        let mut truth = BitMatrix::empty(self.size);
        for a in 0..self.size {
            let row = truth.row_mut(a);
            // The ends are taken from the lowest up. An end that is in the row already adds
            // nothing, so on a line only the first end is read.
            for (index, mut ends) in operand.row(a).iter().copied().enumerate() {
                while ends & !row[index] != 0 {
                    let bit = (ends & !row[index]).trailing_zeros() as usize;
                    add_row(row, self.after.row(index * WORD_BITS + bit));
                    ends &= !(1 << bit);
                }
            }
        }
        truth
    }

    /// `<Bi> operand`: the operand holds with the same start and a later end.
    fn later_end(&self, operand: &BitMatrix) -> BitMatrix {
        let mut truth = BitMatrix::empty(self.size);
        for a in 0..self.size {
            let row = truth.row_mut(a);
            // As in `earlier_end`, but from the highest end down.
            for (index, mut ends) in operand.row(a).iter().copied().enumerate().rev() {
                while ends & !row[index] != 0 {
                    let bit = (ends & !row[index]).ilog2() as usize;
                    add_row(row, self.before.row(index * WORD_BITS + bit));
                    ends &= !(1 << bit);
                }
            }
        }
        truth.and(&self.intervals)
    }

    /// `<E> operand`: the operand holds with a later start and the same end.
    fn later_start(&self, operand: &BitMatrix) -> BitMatrix {
        let mut truth = BitMatrix::empty(self.size);
        for &(a, next) in self.covers.iter().rev() {
            truth.add_to_row(a, operand.row(next));
            truth.add_row_within(a, next);
        }
        truth
    }

    /// `<Ei> operand`: the operand holds with an earlier start and the same end.
    fn earlier_start(&self, operand: &BitMatrix) -> BitMatrix {
        let mut truth = BitMatrix::empty(self.size);
        for &(previous, a) in &self.covers {
            truth.add_to_row(a, operand.row(previous));
            truth.add_row_within(a, previous);
        }
        truth.and(&self.intervals)
    }

    /// `<r> operand`: the operand holds on an interval that starts at the end.
    fn right_neighbour(&self, operand: &BitMatrix) -> BitMatrix {
        // The start does not matter, so the first row is copied to all the others.
        let mut truth = BitMatrix::empty(self.size);
        for b in 0..self.size {
            truth.set((0, b), !is_empty_row(operand.row(b)));
        }
        for a in 1..self.size {
            truth.add_row_within(a, 0);
        }
        truth.and(&self.intervals)
    }

    /// `<l> operand`: the operand holds on an interval that ends at the start.
    fn left_neighbour(&self, operand: &BitMatrix) -> BitMatrix {
        let mut operand_ends = vec![0; operand.row(0).len()];
        for c in 0..self.size {
            add_row(&mut operand_ends, operand.row(c));
        }
        let mut truth = BitMatrix::empty(self.size);
        for a in ones(&operand_ends) {
            truth.add_to_row(a, self.intervals.row(a));
        }
        truth
    }

    /// If `c` and `d` are not comparable: an interval that has both within it, if there is one.
    pub(super) fn interval_around_incomparable(&self, c: usize, d: usize) -> Option<Cell> {
        if self.is_before(c, d) || self.is_before(d, c) {
            return None;
        }
        let start = first_common(self.before.row(c), self.before.row(d))?;
        let end = first_common(self.after.row(c), self.after.row(d))?;
        Some((start, end))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The multiplier of Knuth's multiplicative hash.
    const GOLDEN_RATIO: usize = 2_654_435_761;

    fn scatter(number: usize, seed: usize) -> usize {
        (number + seed).wrapping_mul(GOLDEN_RATIO) >> 7
    }

    /// A line or a tree. Some are large enough for rows of two words.
    fn sample_poset(seed: usize) -> Poset {
        let size = [5, 9, 67][seed % 3];
        let is_line = seed % 4 < 2;
        let is_strict = seed % 2 == 1;
        let parent = |position: usize| {
            if is_line {
                position - 1
            } else {
                position - 1 - scatter(position, seed) % position.min(3)
            }
        };
        let pairs = (1..size).map(|position| (parent(position), position));
        Poset::new(size, pairs.collect(), is_strict)
    }

    /// A few intervals of `poset`. Each `stream` gives other ones.
    fn sample_intervals(poset: &Poset, seed: usize, stream: usize) -> BitMatrix {
        let intervals: Vec<Cell> = poset.intervals.cells().collect();
        let mut picked = BitMatrix::empty(poset.size);
        for pick in 0..=seed % 7 {
            let index = scatter(100 * stream + pick, seed) % intervals.len();
            picked.set(intervals[index], true);
        }
        picked
    }

    #[test]
    fn whole_matrices_agree_with_the_definitions() {
        for seed in 0..48 {
            let poset = sample_poset(seed);
            let left = sample_intervals(&poset, seed, 1);
            let right = sample_intervals(&poset, seed, 2);
            for (relation, _) in Relation::SPELLINGS {
                let holds = |&cell: &Cell| {
                    left.cells()
                        .any(|other| poset.relates(relation.into(), cell, other))
                };
                let expected = poset.intervals.cells().filter(holds);
                let truth = poset.diamond(relation, &left);
                assert!(truth.cells().eq(expected), "{relation:?}");
            }
            for binary in [Binary::C, Binary::D, Binary::T] {
                let is_witness = |cell: Cell, m: usize| {
                    let [first, second] = binary.intervals(cell, m);
                    left.contains(first) && right.contains(second)
                };
                let holds = |&cell: &Cell| (0..poset.size).any(|m| is_witness(cell, m));
                let expected = poset.intervals.cells().filter(holds);
                let truth = poset.binary(binary, &left, &right);
                assert!(truth.cells().eq(expected), "{binary:?}");
            }
        }
    }
}
