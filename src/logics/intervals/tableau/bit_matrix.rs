//! A square matrix of bits: a set of pairs of a candidate's positions, with a row for each first
//! position.
//!
//! Each row starts a new word, so that rows can be combined a word at a time.

use crate::util::bits::{Bits, WORD_BITS, ones};
use crate::util::heap_size::block_bytes;

/// Two positions of a candidate: a row and a column.
pub(super) type Cell = (usize, usize);

#[derive(Clone, Default)]
pub(super) struct BitMatrix {
    words_per_row: usize,
    /// The rows, one after another.
    bits: Bits,
}

impl BitMatrix {
    /// A matrix with `size` rows and columns, and no bit set.
    pub(super) fn empty(size: usize) -> Self {
        let words_per_row = size.div_ceil(WORD_BITS);
        Self {
            words_per_row,
            bits: Bits::empty(size * words_per_row * WORD_BITS),
        }
    }

    /// The memory on the heap of a matrix with `size` rows and columns.
    pub(super) fn heap_bytes_for(size: usize) -> usize {
        block_bytes::<usize>(size * size.div_ceil(WORD_BITS))
    }

    /// How many words the matrix has, which is what a pass over it costs.
    pub(super) fn words(&self) -> usize {
        self.bits.words().len()
    }

    pub(super) fn is_empty(&self) -> bool {
        !self.bits.any()
    }

    /// How many cells are set.
    pub(super) fn len(&self) -> usize {
        self.bits.count_ones()
    }

    #[inline]
    fn bit_index(&self, (a, b): Cell) -> usize {
        a * self.words_per_row * WORD_BITS + b
    }

    #[inline]
    pub(super) fn contains(&self, cell: Cell) -> bool {
        self.bits.get(self.bit_index(cell))
    }

    #[inline]
    pub(super) fn set(&mut self, cell: Cell, value: bool) {
        self.bits.set(self.bit_index(cell), value);
    }

    #[inline]
    pub(super) fn row(&self, a: usize) -> &[usize] {
        &self.bits.words()[a * self.words_per_row..][..self.words_per_row]
    }

    #[inline]
    pub(super) fn row_mut(&mut self, a: usize) -> &mut [usize] {
        &mut self.bits.words_mut()[a * self.words_per_row..][..self.words_per_row]
    }

    /// Adds the bits of `source`, which is a row of another matrix, to the row `a`.
    #[inline]
    pub(super) fn add_to_row(&mut self, a: usize, source: &[usize]) {
        add_row(self.row_mut(a), source);
    }

    /// Adds the bits of this matrix's row `source` to the row `a`.
    #[inline]
    pub(super) fn add_row_within(&mut self, a: usize, source: usize) {
        let width = self.words_per_row;
        let words = self.bits.words_mut();
        for word in 0..width {
            words[a * width + word] |= words[source * width + word];
        }
    }

    /// The cells that are set, in ascending order.
    pub(super) fn cells(&self) -> impl Iterator<Item = Cell> + '_ {
        let rows = self.bits.words().chunks(self.words_per_row);
        rows.enumerate()
            .flat_map(|(a, row)| ones(row).map(move |b| (a, b)))
    }

    pub(super) fn is_subset(&self, other: &Self) -> bool {
        let mut words = self.bits.words().iter().zip(other.bits.words());
        words.all(|(word, other_word)| word & !other_word == 0)
    }

    /// Combines two matrices of the same size, word by word.
    fn combined(mut self, other: &Self, combine: impl Fn(usize, usize) -> usize) -> Self {
        debug_assert_eq!(self.words(), other.words());
        for (word, &other_word) in self.bits.words_mut().iter_mut().zip(other.bits.words()) {
            *word = combine(*word, other_word);
        }
        self
    }

    pub(super) fn and(self, other: &Self) -> Self {
        self.combined(other, |a, b| a & b)
    }

    pub(super) fn or(self, other: &Self) -> Self {
        self.combined(other, |a, b| a | b)
    }

    pub(super) fn without(self, other: &Self) -> Self {
        self.combined(other, |a, b| a & !b)
    }
}

/// Adds the bits of `source` to `row`.
#[inline]
pub(super) fn add_row(row: &mut [usize], source: &[usize]) {
    for (word, source_word) in row.iter_mut().zip(source) {
        *word |= source_word;
    }
}

#[inline]
pub(super) fn is_empty_row(row: &[usize]) -> bool {
    row.iter().all(|&word| word == 0)
}

/// The lowest column that is set in both rows.
#[inline]
pub(super) fn first_common(left: &[usize], right: &[usize]) -> Option<usize> {
    for (index, (left_word, right_word)) in left.iter().zip(right).enumerate() {
        let common = left_word & right_word;
        if common != 0 {
            return Some(index * WORD_BITS + common.trailing_zeros() as usize);
        }
    }
    None
}
