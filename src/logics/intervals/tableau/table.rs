//! A set of pairs of places, as a row of bits for each first place.

pub(super) use crate::util::bits::ones;
use crate::util::bits::{Bits, WORD_BITS};

/// Two places of a candidate.
pub(super) type Cell = (usize, usize);

#[derive(Clone, Default)]
pub(super) struct Table {
    /// The words of one row.
    width: usize,
    /// The rows, one after another. Each starts a new word.
    bits: Bits,
}

impl Table {
    pub(super) fn empty(places: usize) -> Self {
        let width = places.div_ceil(WORD_BITS);
        Self {
            width,
            bits: Bits::empty(places * width * WORD_BITS),
        }
    }

    pub(super) fn words(&self) -> usize {
        self.bits.words().len()
    }

    pub(super) fn is_empty(&self) -> bool {
        !self.bits.any()
    }

    pub(super) fn len(&self) -> usize {
        self.bits.count_ones()
    }

    #[inline]
    pub(super) fn contains(&self, (a, b): Cell) -> bool {
        self.bits.get(a * self.width * WORD_BITS + b)
    }

    #[inline]
    pub(super) fn set(&mut self, (a, b): Cell, value: bool) {
        self.bits.set(a * self.width * WORD_BITS + b, value);
    }

    #[inline]
    pub(super) fn row(&self, a: usize) -> &[usize] {
        &self.bits.words()[a * self.width..][..self.width]
    }

    #[inline]
    pub(super) fn row_mut(&mut self, a: usize) -> &mut [usize] {
        &mut self.bits.words_mut()[a * self.width..][..self.width]
    }

    #[inline]
    pub(super) fn add_to_row(&mut self, a: usize, bits: &[usize]) {
        add(self.row_mut(a), bits);
    }

    /// Adds its own row `source` to the row `a`.
    #[inline]
    pub(super) fn inherit(&mut self, a: usize, source: usize) {
        let words = self.bits.words_mut();
        for word in 0..self.width {
            words[a * self.width + word] |= words[source * self.width + word];
        }
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = Cell> + '_ {
        self.bits
            .words()
            .chunks(self.width)
            .enumerate()
            .flat_map(|(a, row)| ones(row).map(move |b| (a, b)))
    }

    fn combined(mut self, other: &Self, combine: impl Fn(usize, usize) -> usize) -> Self {
        for (word, &theirs) in self.bits.words_mut().iter_mut().zip(other.bits.words()) {
            *word = combine(*word, theirs);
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

#[inline]
pub(super) fn add(row: &mut [usize], bits: &[usize]) {
    for (word, bits) in row.iter_mut().zip(bits) {
        *word |= bits;
    }
}

#[inline]
pub(super) fn is_blank(row: &[usize]) -> bool {
    row.iter().all(|&word| word == 0)
}

/// The lowest place that is in both rows.
#[inline]
pub(super) fn first_common(left: &[usize], right: &[usize]) -> Option<usize> {
    let (index, common) = left
        .iter()
        .zip(right)
        .map(|(a, b)| a & b)
        .enumerate()
        .find(|&(_, common)| common != 0)?;
    Some(WORD_BITS * index + common.trailing_zeros() as usize)
}
