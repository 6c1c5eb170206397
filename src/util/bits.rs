//! Dense sets of positions and vertices, over `bitvec`.
//!
//! The checkers evaluate an operator at all positions at once. `bitvec` has no such operations, so
//! they are written here on its raw words.

use super::heap_size::block_bytes;
use bitvec::vec::BitVec;
use std::fmt;
use std::iter;
use std::ops::Range;

/// The bits in a word.
pub(crate) const WORD_BITS: usize = usize::BITS as usize;

/// A subset of `0..len`.
///
/// Invariant: the padding, that is, the bits of the last word beyond `len`, is zero. So operations
/// may read whole words.
#[derive(Default)]
pub(crate) struct Bits(BitVec);

/// By whole words, as is equality. `BitVec` would go through slices of bits.
impl Clone for Bits {
    fn clone(&self) -> Self {
        Self::from_words(self.words().to_vec(), self.len())
    }
}

impl fmt::Debug for Bits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.ones()).finish()
    }
}

impl PartialEq for Bits {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.words() == other.words()
    }
}

/// The indices of the set bits, from the lowest up. This is several times faster than
/// `BitSlice::iter_ones`, which starts a new search for each bit.
#[inline]
pub(crate) fn ones(words: &[usize]) -> impl Iterator<Item = usize> + '_ {
    let mut words = words.iter().copied().enumerate();
    let mut word_index = 0;
    let mut rest = 0;
    iter::from_fn(move || {
        while rest == 0 {
            (word_index, rest) = words.next()?;
        }
        let one = word_index * WORD_BITS + rest.trailing_zeros() as usize;
        rest &= rest - 1;
        Some(one)
    })
}

/// Lets each bit of `reached` flow upwards through the bits of `open`. The strides double, as in a
/// Kogge–Stone adder.
fn spread_within_word(mut reached: usize, mut open: usize) -> usize {
    let mut stride = 1;
    while stride < WORD_BITS {
        reached |= open & (reached << stride);
        open &= open << stride;
        stride *= 2;
    }
    reached
}

impl Bits {
    pub(crate) fn empty(len: usize) -> Self {
        Self::from_words(vec![0; len.div_ceil(WORD_BITS)], len)
    }

    pub(crate) fn full(len: usize) -> Self {
        Self::from_words(vec![usize::MAX; len.div_ceil(WORD_BITS)], len)
    }

    pub(crate) fn filled(len: usize, value: bool) -> Self {
        if value {
            Self::full(len)
        } else {
            Self::empty(len)
        }
    }

    pub(crate) fn from_fn(len: usize, mut is_member: impl FnMut(usize) -> bool) -> Self {
        let mut words = vec![0; len.div_ceil(WORD_BITS)];
        for index in 0..len {
            words[index / WORD_BITS] |= usize::from(is_member(index)) << (index % WORD_BITS);
        }
        Self::from_words(words, len)
    }

    fn from_words(words: Vec<usize>, len: usize) -> Self {
        let mut bits = Self(BitVec::from_vec(words));
        bits.truncate(len);
        bits
    }

    #[inline]
    pub(crate) fn words(&self) -> &[usize] {
        debug_assert!(self.is_padding_clear());
        self.0.as_raw_slice()
    }

    /// The caller must leave the bits beyond `len` zero.
    #[inline]
    pub(crate) fn words_mut(&mut self) -> &mut [usize] {
        self.0.as_raw_mut_slice()
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// The memory that the set holds beyond its own size.
    pub(crate) fn heap_bytes(&self) -> usize {
        block_bytes::<usize>(self.0.capacity() / WORD_BITS)
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> bool {
        self.0[index]
    }

    #[inline]
    pub(crate) fn set(&mut self, index: usize, value: bool) {
        self.0.set(index, value);
    }

    /// Adds `index`, and says whether it is new.
    #[inline]
    pub(crate) fn insert(&mut self, index: usize) -> bool {
        !self.0.replace(index, true)
    }

    pub(crate) fn insert_all(&mut self, range: Range<usize>) {
        self.0[range].fill(true);
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
        self.clear_padding();
    }

    /// Appends a copy of the bits in `range`.
    pub(crate) fn extend_from_within(&mut self, range: Range<usize>) {
        // `BitVec::extend_from_within` refuses a range that reaches the end.
        if range.is_empty() {
            return;
        }
        let len = self.len();
        self.0.resize(len + range.len(), false);
        self.0.copy_within(range, len);
        self.clear_padding();
    }

    /// The bits of the last word that are not padding.
    fn last_word_mask(&self) -> usize {
        let padding = self.len().wrapping_neg() % WORD_BITS;
        usize::MAX >> padding
    }

    fn clear_padding(&mut self) {
        let mask = self.last_word_mask();
        if let Some(last) = self.words_mut().last_mut() {
            *last &= mask;
        }
    }

    fn is_padding_clear(&self) -> bool {
        let last = self.0.as_raw_slice().last();
        last.is_none_or(|last| last & !self.last_word_mask() == 0)
    }

    pub(crate) fn any(&self) -> bool {
        self.words().iter().any(|&word| word != 0)
    }

    pub(crate) fn count_ones(&self) -> usize {
        self.0.count_ones()
    }

    /// Whether some bit of `range` has `value`.
    pub(crate) fn has_within(&self, range: Range<usize>, value: bool) -> bool {
        if value {
            self.0[range].any()
        } else {
            self.0[range].not_all()
        }
    }

    /// Whether the bits in `range` come again `distance` later.
    pub(crate) fn repeats(&self, range: Range<usize>, distance: usize) -> bool {
        self.0[range.start + distance..range.end + distance] == self.0[range]
    }

    pub(crate) fn ones(&self) -> impl Iterator<Item = usize> + '_ {
        ones(self.words())
    }

    /// Combines two sets of the same length, word by word.
    pub(crate) fn zip(&self, other: &Self, combine: impl Fn(usize, usize) -> usize) -> Self {
        debug_assert_eq!(self.len(), other.len());
        let words = self
            .words()
            .iter()
            .zip(other.words())
            .map(|(&a, &b)| combine(a, b));
        Self::from_words(words.collect(), self.len())
    }

    pub(crate) fn and(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a & b)
    }

    pub(crate) fn or(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a | b)
    }

    pub(crate) fn without(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a & !b)
    }

    pub(crate) fn complement(&self) -> Self {
        self.zip(self, |a, _| !a)
    }

    /// The set itself if `sign`, else its complement.
    pub(crate) fn signed(self, sign: bool) -> Self {
        if sign { self } else { self.complement() }
    }

    /// The set that has `i` if this set has `i + 1`: `X self`.
    pub(crate) fn shifted_down(&self) -> Self {
        let mut result = self.clone();
        let mut carry = 0;
        for word in result.words_mut().iter_mut().rev() {
            let lowest = *word << (WORD_BITS - 1);
            *word = *word >> 1 | carry;
            carry = lowest;
        }
        result
    }

    /// The set that has `i + 1` if this set has `i`. The result is one bit longer.
    pub(crate) fn shifted_up(&self) -> Self {
        let mut words = Vec::with_capacity(self.words().len() + 1);
        let mut carry = 0;
        for &word in self.words() {
            words.push(word << 1 | carry);
            carry = word >> (WORD_BITS - 1);
        }
        words.push(carry);
        Self::from_words(words, self.len() + 1)
    }

    /// `through U self`: the least superset that has each `i` of `through` whenever it has `i + 1`.
    pub(crate) fn spread_down(mut self, through: &Self) -> Self {
        debug_assert_eq!(self.len(), through.len());
        let mut carry = 0;
        for (word, through) in self.words_mut().iter_mut().zip(through.words()).rev() {
            // In the reversed word, down is up.
            let open = through.reverse_bits();
            let seeds = word.reverse_bits() | (carry & open);
            *word = spread_within_word(seeds, open).reverse_bits();
            carry = *word & 1;
        }
        self
    }

    /// `through S self`: the least superset that has each `i` of `through` whenever it has `i - 1`.
    pub(crate) fn spread_up(mut self, through: &Self) -> Self {
        debug_assert_eq!(self.len(), through.len());
        let mut carry = 0;
        for (word, &open) in self.words_mut().iter_mut().zip(through.words()) {
            *word = spread_within_word(*word | (carry & open), open);
            carry = *word >> (WORD_BITS - 1);
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_a_list_of_booleans() {
        for len in [0, 1, 63, 64, 65, 128, 200] {
            for seed in 1..40 {
                check(len, seed);
            }
        }
    }

    fn check(len: usize, seed: usize) {
        let sparse = Bits::from_fn(len, |i| (i * i + seed).is_multiple_of(83));
        let dense = Bits::from_fn(len, |i| !(i * seed).is_multiple_of(97));
        check_spreads(&sparse, &dense);
        check_shifts(&sparse, &dense);
        check_ranges(&sparse, &dense, (3 * seed).min(len)..(5 * seed).min(len));
    }

    fn check_spreads(sparse: &Bits, dense: &Bits) {
        let len = sparse.len();
        let mut until = vec![false; len + 1];
        for i in (0..len).rev() {
            until[i] = sparse.get(i) || (dense.get(i) && until[i + 1]);
        }
        assert_eq!(
            sparse.clone().spread_down(dense),
            Bits::from_fn(len, |i| until[i])
        );
        let mut since = vec![false; len + 1];
        for i in 0..len {
            since[i + 1] = sparse.get(i) || (dense.get(i) && since[i]);
        }
        assert_eq!(
            sparse.clone().spread_up(dense),
            Bits::from_fn(len, |i| since[i + 1])
        );
    }

    fn check_shifts(sparse: &Bits, dense: &Bits) {
        let len = sparse.len();
        assert_eq!(
            dense.shifted_down(),
            Bits::from_fn(len, |i| i + 1 < len && dense.get(i + 1))
        );
        assert_eq!(
            dense.shifted_up(),
            Bits::from_fn(len + 1, |i| i > 0 && dense.get(i - 1))
        );
        assert!(
            sparse
                .complement()
                .ones()
                .eq((0..len).filter(|&i| !sparse.get(i)))
        );
    }

    fn check_ranges(sparse: &Bits, dense: &Bits, range: Range<usize>) {
        let len = sparse.len();
        assert_eq!(
            sparse.has_within(range.clone(), true),
            range.clone().any(|i| sparse.get(i))
        );
        assert_eq!(
            dense.has_within(range.clone(), false),
            range.clone().any(|i| !dense.get(i))
        );
        let mut filled = Bits::empty(len);
        filled.insert_all(range.clone());
        assert!(filled.ones().eq(range.clone()));

        let mut longer = dense.clone();
        longer.extend_from_within(range.clone());
        let source = |i| if i < len { i } else { range.start + i - len };
        assert_eq!(
            longer,
            Bits::from_fn(len + range.len(), |i| dense.get(source(i)))
        );
        assert!(longer.repeats(range.clone(), len - range.start));
    }
}
