//! A dense set of small numbers, with the word-by-word operations that checkers and games need.

use smallvec::{SmallVec, smallvec};
use std::ops::Range;

const WIDTH: usize = usize::BITS as usize;

/// A subset of `0..len`. Invariant: the bits of the last word beyond `len` are zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Bits {
    words: SmallVec<[usize; 2]>,
    len: usize,
}

/// Each word that `range` touches, with its bits there.
fn masks(range: Range<usize>) -> impl Iterator<Item = (usize, usize)> {
    (range.start / WIDTH..range.end.div_ceil(WIDTH)).map(move |word| {
        let (below, above) = (range.start.saturating_sub(word * WIDTH), ((word + 1) * WIDTH).saturating_sub(range.end));
        (word, usize::MAX << below & usize::MAX >> above)
    })
}

impl Bits {
    pub(crate) fn filled(len: usize, value: bool) -> Self {
        Self { words: smallvec![if value { usize::MAX } else { 0 }; len.div_ceil(WIDTH)], len }.trimmed()
    }

    pub(crate) fn from_fn(len: usize, mut member: impl FnMut(usize) -> bool) -> Self {
        let mut bits = Self::filled(len, false);
        let words = &mut bits.words[..];
        for index in 0..len {
            words[index / WIDTH] |= usize::from(member(index)) << (index % WIDTH);
        }
        bits
    }

    fn trimmed(mut self) -> Self {
        if let Some(last) = self.words.last_mut() {
            *last &= usize::MAX >> (self.len.wrapping_neg() % WIDTH);
        }
        self
    }

    /// The memory that it holds beyond its own size.
    pub(crate) fn heap_bytes(&self) -> usize {
        if self.words.spilled() { size_of_val(&self.words[..]) } else { 0 }
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> bool {
        self.words[index / WIDTH] >> (index % WIDTH) & 1 != 0
    }

    #[inline]
    pub(crate) fn set(&mut self, index: usize, value: bool) {
        let (word, mask) = (&mut self.words[index / WIDTH], 1 << (index % WIDTH));
        *word = if value { *word | mask } else { *word & !mask };
    }

    /// Adds `index`, and says whether it is new.
    #[inline]
    pub(crate) fn insert(&mut self, index: usize) -> bool {
        let is_new = !self.get(index);
        self.set(index, true);
        is_new
    }

    pub(crate) fn insert_all(&mut self, range: Range<usize>) {
        masks(range).for_each(|(word, mask)| self.words[word] |= mask);
    }

    pub(crate) fn any(&self) -> bool {
        self.words.iter().any(|&word| word != 0)
    }

    /// Whether some bit of `range` has `value`.
    pub(crate) fn has_within(&self, range: Range<usize>, value: bool) -> bool {
        masks(range).any(|(word, mask)| mask & if value { self.words[word] } else { !self.words[word] } != 0)
    }

    pub(crate) fn ones(&self) -> impl Iterator<Item = usize> + '_ {
        let (mut words, mut place, mut rest) = (self.words.iter().enumerate(), 0, 0);
        std::iter::from_fn(move || {
            while rest == 0 {
                (place, rest) = words.next().map(|(place, &word)| (place, word))?;
            }
            let one = place * WIDTH + rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(one)
        })
    }

    /// Combines two sets of the same length, word by word.
    pub(crate) fn zip(&self, other: &Self, combine: impl Fn(usize, usize) -> usize) -> Self {
        let mut words = SmallVec::from_slice(&self.words);
        for (word, &theirs) in words.iter_mut().zip(&other.words) {
            *word = combine(*word, theirs);
        }
        Self { words, len: self.len }.trimmed()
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

    /// Itself if `sign`, else its complement.
    pub(crate) fn signed(self, sign: bool) -> Self {
        if sign { self } else { self.complement() }
    }

    /// The set of `i` for which it holds `i + 1`.
    pub(crate) fn shifted_down(&self) -> Self {
        let (mut result, mut carry) = (self.clone(), 0);
        for word in result.words.iter_mut().rev() {
            (*word, carry) = (*word >> 1 | carry, *word << (WIDTH - 1));
        }
        result
    }

    /// The least superset that holds each `i` of `through` for which it holds `i + 1`.
    pub(crate) fn spread_down(&self, through: &Self) -> Self {
        let (mut result, mut carry) = (self.clone(), 0);
        for (word, &through) in result.words.iter_mut().zip(&through.words).rev() {
            *word |= through & carry;
            // Each round doubles the distance that a member has spread.
            let (mut open, mut distance) = (through & !*word, 1);
            while distance < WIDTH && open != 0 && *word != 0 {
                *word |= open & *word >> distance;
                (open, distance) = (open & open >> distance, 2 * distance);
            }
            carry = *word << (WIDTH - 1);
        }
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_a_list_of_booleans() {
        for (len, seed) in [0, 1, 63, 64, 65, 128, 200].into_iter().flat_map(|len| (1..40).map(move |seed| (len, seed)))
        {
            let (sparse, dense) =
                (Bits::from_fn(len, |i| (i * i + seed) % 83 == 0), Bits::from_fn(len, |i| i * seed % 97 > 0));
            let mut spread = vec![false; len + 1];
            (0..len).rev().for_each(|i| spread[i] = sparse.get(i) || (dense.get(i) && spread[i + 1]));
            assert_eq!(sparse.spread_down(&dense), Bits::from_fn(len, |i| spread[i]));
            assert_eq!(dense.shifted_down(), Bits::from_fn(len, |i| i + 1 < len && dense.get(i + 1)));
            assert!(sparse.complement().ones().eq((0..len).filter(|&i| !sparse.get(i))));

            let range = (3 * seed).min(len)..(5 * seed).min(len);
            assert_eq!(sparse.has_within(range.clone(), true), range.clone().any(|i| sparse.get(i)));
            assert_eq!(dense.has_within(range.clone(), false), range.clone().any(|i| !dense.get(i)));
            let mut filled = Bits::filled(len, false);
            filled.insert_all(range.clone());
            assert!(filled.ones().eq(range));
        }
    }
}
