//! Sets of formulas, such as labels and states, as sparse bit arrays over the formulas' numbers.

use super::Id;
use crate::util::heap_size::block_bytes;
use smallvec::SmallVec;
use std::{fmt, iter};

/// A set of formulas, as a sparse bit array over their numbers.
///
/// Only the words that hold a bit are stored. So a set costs what it contains, however many
/// formulas there are, and stays valid when the numbering grows.
///
/// That is why it is a type of its own, and not a dense `BitVec`. A formula of 100,000 nested `X`
/// has 100,000 labels with one member each. Dense, each of those labels would cost up to 25 KB.
///
/// ```
/// use temporal_tableaux::calculus::{FormulaSet, Id};
///
/// let label = FormulaSet::from_iter([Id::TRUE]);
/// assert!(label.contains(Id::TRUE) && FormulaSet::new().is_subset(&label));
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct FormulaSet {
    /// Invariant: the indices of the words rise strictly, and no word is empty. So equal sets have
    /// equal words, as the derived `Eq` and `Hash` need.
    words: SmallVec<[Word; 3]>,
}

/// A word of the bit vec_bytes, with its index in the upper half and its bits in the lower. Words
/// therefore sort by index, and `|` unites two words with the same index.
type Word = u64;

const FORMULAS_PER_WORD: u32 = u32::BITS;

/// Words that are being collected. Most sets fit without an allocation.
type WordBuffer = SmallVec<[Word; 32]>;

#[inline]
fn pack(index: u32, bits: u32) -> Word {
    u64::from(index) << u32::BITS | u64::from(bits)
}

#[inline]
fn index_of(word: Word) -> u32 {
    (word >> u32::BITS) as u32
}

#[inline]
fn bits_of(word: Word) -> u32 {
    word as u32
}

#[inline]
fn singleton(formula: Id) -> Word {
    let bit = formula.0 % FORMULAS_PER_WORD;
    pack(formula.0 / FORMULAS_PER_WORD, 1 << bit)
}

impl FormulaSet {
    /// The empty set.
    pub fn new() -> Self {
        Self::default()
    }

    #[inline]
    fn from_sorted_words(words: SmallVec<[Word; 3]>) -> Self {
        debug_assert!(words.is_sorted_by(|&a, &b| index_of(a) < index_of(b)));
        debug_assert!(words.iter().all(|&word| bits_of(word) != 0));
        Self { words }
    }

    /// The union of `words`, which may have any order, and may repeat an index.
    fn from_unsorted_words(words: &mut WordBuffer) -> Self {
        words.sort_unstable();
        words.dedup_by(|later, earlier| {
            let is_same_index = index_of(*later) == index_of(*earlier);
            if is_same_index {
                *earlier |= *later;
            }
            is_same_index
        });
        Self::from_sorted_words(SmallVec::from_slice(words))
    }

    /// Whether the set has no formula.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// How many formulas the set has.
    pub fn len(&self) -> usize {
        self.words
            .iter()
            .map(|&word| bits_of(word).count_ones() as usize)
            .sum()
    }

    /// A binary search for the stored word with the index of `word`.
    fn search(&self, word: Word) -> Result<usize, usize> {
        self.words
            .binary_search_by_key(&index_of(word), |&stored| index_of(stored))
    }

    /// Whether the set has `formula`.
    pub fn contains(&self, formula: Id) -> bool {
        let word = singleton(formula);
        self.search(word)
            .is_ok_and(|position| bits_of(self.words[position] & word) != 0)
    }

    /// Adds `formula`.
    pub fn insert(&mut self, formula: Id) {
        let word = singleton(formula);
        match self.search(word) {
            Ok(position) => self.words[position] |= word,
            Err(position) => self.words.insert(position, word),
        }
    }

    /// The formulas, in the order of their numbers.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = Id> + Clone + '_ {
        let mut words = self.words.iter();
        let mut rest = 0;
        iter::from_fn(move || {
            if bits_of(rest) == 0 {
                rest = *words.next()?;
            }
            let formula = Id(index_of(rest) * FORMULAS_PER_WORD + rest.trailing_zeros());
            // Clear the lowest bit.
            rest &= rest - 1;
            Some(formula)
        })
    }

    /// Each word of this set, with the bits that `other` has at the same index.
    fn aligned_with<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (Word, u32)> + 'a {
        let mut others = other.words.iter().copied().peekable();
        self.words.iter().map(move |&word| {
            let index = index_of(word);
            while others.next_if(|&other| index_of(other) < index).is_some() {}
            let matching = others.next_if(|&other| index_of(other) == index);
            (word, matching.map_or(0, bits_of))
        })
    }

    /// Whether `other` has every formula of this set.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.aligned_with(other)
            .all(|(word, other_bits)| bits_of(word) & !other_bits == 0)
    }

    /// The formulas that both sets have.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        let words = self
            .aligned_with(other)
            .map(|(word, other_bits)| pack(index_of(word), bits_of(word) & other_bits))
            .filter(|&word| bits_of(word) != 0);
        Self::from_sorted_words(words.collect())
    }

    /// The formulas that either set has.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        let mut words = self.words.iter().chain(&other.words).copied().collect();
        Self::from_unsorted_words(&mut words)
    }

    /// The memory that the set holds beyond its own size.
    #[inline]
    pub(crate) fn heap_bytes(&self) -> usize {
        if self.words.spilled() {
            block_bytes::<Word>(self.words.capacity())
        } else {
            0
        }
    }
}

/// The words that a [`SetBuilder`] keeps dense: one for each bit of its mask.
const DENSE_WORDS: usize = u64::BITS as usize;

/// Collects formulas in any order. Those with low numbers go into a dense array on the stack, which
/// spares most sets the sorting.
struct SetBuilder {
    dense: [u32; DENSE_WORDS],
    /// A bit for each word of `dense` that is not empty.
    occupied: u64,
    /// The words with higher indices, in the order in which they came.
    words: WordBuffer,
}

impl SetBuilder {
    #[inline]
    fn new() -> Self {
        Self {
            dense: [0; DENSE_WORDS],
            occupied: 0,
            words: WordBuffer::new(),
        }
    }

    #[inline]
    fn insert(&mut self, formula: Id) {
        let word = singleton(formula);
        if let Some(bits) = self.dense.get_mut(index_of(word) as usize) {
            *bits |= bits_of(word);
            self.occupied |= 1 << index_of(word);
        } else {
            self.insert_sparse(word);
        }
    }

    fn insert_sparse(&mut self, word: Word) {
        match self.words.last_mut() {
            Some(last) if index_of(*last) == index_of(word) => *last |= word,
            _ => self.words.push(word),
        }
    }

    /// Takes a reference, since a move would copy the arrays.
    fn finish(&mut self) -> FormulaSet {
        let is_all_dense = self.words.is_empty();
        while self.occupied != 0 {
            let index = self.occupied.trailing_zeros();
            self.words.push(pack(index, self.dense[index as usize]));
            self.occupied &= self.occupied - 1;
        }
        if is_all_dense {
            FormulaSet::from_sorted_words(SmallVec::from_slice(&self.words))
        } else {
            FormulaSet::from_unsorted_words(&mut self.words)
        }
    }
}

impl FromIterator<Id> for FormulaSet {
    fn from_iter<I: IntoIterator<Item = Id>>(formulas: I) -> Self {
        let mut builder = SetBuilder::new();
        for formula in formulas {
            builder.insert(formula);
        }
        builder.finish()
    }
}

impl fmt::Debug for FormulaSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set()
            .entries(self.iter().map(|formula| formula.0))
            .finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    fn sample(seed: u32) -> BTreeSet<Id> {
        (0..seed % 40)
            .map(|i| Id((i * i * seed + i) % (7 + seed * 31)))
            .collect()
    }

    #[test]
    fn agrees_with_a_tree_set() {
        let samples: Vec<BTreeSet<Id>> = (0..120).map(sample).collect();
        for a in &samples {
            for b in &samples {
                check(a, b);
            }
        }
    }

    fn check(a: &BTreeSet<Id>, b: &BTreeSet<Id>) {
        let x = FormulaSet::from_iter(a.iter().rev().copied());
        let y = FormulaSet::from_iter(b.iter().copied());
        assert!(x.union(&y).iter().eq(a.union(b).copied()));
        assert_eq!(x.intersection(&y), a.intersection(b).copied().collect());
        assert_eq!(x.is_subset(&y), a.is_subset(b));
        assert_eq!(x.len(), a.len());
        for &formula in b {
            assert_eq!(x.contains(formula), a.contains(&formula));
        }
    }
}
