//! Labels: bit arrays over the numbering of formulas.

use super::Id;
use crate::util::heap_size::block;
use smallvec::SmallVec;
use std::fmt;

/// A set of formulas, as a bit array over their numbers.
///
/// Only the words that hold a bit are stored. A label then costs what it contains, however many
/// formulas there are, and stays valid when the numbering grows.
///
/// ```
/// use temporal_tableaux::calculus::{FormulaSet, Id};
///
/// let label = FormulaSet::from_iter([Id::TRUE]);
/// assert!(label.contains(Id::TRUE) && FormulaSet::new().is_subset(&label));
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct FormulaSet {
    /// Invariant: sorted by place, and no word is empty.
    words: SmallVec<[Word; 3]>,
}

/// The place of a word in its upper half, and its 32 bits in the lower.
type Word = u64;

#[inline]
fn place(word: Word) -> u32 {
    (word >> 32) as u32
}

#[inline]
fn bits(word: Word) -> u32 {
    word as u32
}

#[inline]
fn singleton(formula: Id) -> Word {
    u64::from(formula.0 / 32) << 32 | 1 << (formula.0 % 32)
}

impl FormulaSet {
    /// The empty set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether it has no formula.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// How many formulas it has.
    pub fn len(&self) -> usize {
        self.words
            .iter()
            .map(|&word| bits(word).count_ones() as usize)
            .sum()
    }

    fn search(&self, word: Word) -> Result<usize, usize> {
        self.words
            .binary_search_by_key(&place(word), |&own| place(own))
    }

    /// Whether it has `formula`.
    pub fn contains(&self, formula: Id) -> bool {
        let word = singleton(formula);
        self.search(word)
            .is_ok_and(|index| bits(self.words[index] & word) != 0)
    }

    /// Adds `formula`.
    pub fn insert(&mut self, formula: Id) {
        let word = singleton(formula);
        match self.search(word) {
            Ok(index) => self.words[index] |= word,
            Err(index) => self.words.insert(index, word),
        }
    }

    /// Its formulas, in the order of their numbers.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = Id> + Clone + '_ {
        let mut words = self.words.iter();
        let mut current = 0;
        std::iter::from_fn(move || {
            if bits(current) == 0 {
                current = *words.next()?;
            }
            let formula = Id(place(current) * 32 + current.trailing_zeros());
            current &= current - 1;
            Some(formula)
        })
    }

    /// Each of its words, with the bits that `other` has in the same place.
    fn beside<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (Word, u32)> + 'a {
        let mut theirs = other.words.iter().peekable();
        self.words.iter().map(move |&word| {
            while theirs
                .next_if(|&&their| place(their) < place(word))
                .is_some()
            {}
            (
                word,
                theirs
                    .next_if(|&&their| place(their) == place(word))
                    .map_or(0, |&their| bits(their)),
            )
        })
    }

    /// Whether `other` has all of its formulas.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.beside(other)
            .all(|(word, theirs)| bits(word) & !theirs == 0)
    }

    /// The formulas that both have.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        let common = self
            .beside(other)
            .map(|(word, theirs)| word & !u64::from(!theirs));
        Self {
            words: common.filter(|&word| bits(word) != 0).collect(),
        }
    }

    /// The formulas that either has.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self::from_words(&mut self.words.iter().chain(&other.words).copied().collect())
    }

    fn from_words(words: &mut SmallVec<[Word; 32]>) -> Self {
        words.sort_unstable();
        words.dedup_by(|later, earlier| {
            let same = place(*later) == place(*earlier);
            *earlier |= if same { *later } else { 0 };
            same
        });
        Self {
            words: SmallVec::from_slice(words),
        }
    }

    /// The memory that it holds beyond its own size.
    #[inline]
    pub(crate) fn heap_bytes(&self) -> usize {
        if self.words.spilled() {
            block::<Word>(self.words.capacity())
        } else {
            0
        }
    }
}

/// A set in the making. Low numbers are gathered in place, which spares most sets the sorting.
struct Gathering {
    low: [u32; 64],
    /// Which of those words are not empty.
    used: u64,
    high: SmallVec<[Word; 32]>,
}

impl Gathering {
    #[inline]
    fn add(&mut self, formula: Id) {
        let word = singleton(formula);
        match self.low.get_mut(place(word) as usize) {
            Some(slot) => (*slot, self.used) = (*slot | bits(word), self.used | 1 << place(word)),
            None => self.add_high(word),
        }
    }

    fn add_high(&mut self, word: Word) {
        match self.high.last_mut() {
            Some(last) if place(*last) == place(word) => *last |= word,
            _ => self.high.push(word),
        }
    }

    fn finish(&mut self) -> FormulaSet {
        let is_in_order = self.high.is_empty();
        while self.used != 0 {
            let place = self.used.trailing_zeros();
            self.high
                .push(u64::from(place) << 32 | u64::from(self.low[place as usize]));
            self.used &= self.used - 1;
        }
        if is_in_order {
            FormulaSet {
                words: SmallVec::from_slice(&self.high),
            }
        } else {
            FormulaSet::from_words(&mut self.high)
        }
    }
}

impl FromIterator<Id> for FormulaSet {
    fn from_iter<I: IntoIterator<Item = Id>>(formulas: I) -> Self {
        let mut gathering = Gathering {
            low: [0; 64],
            used: 0,
            high: SmallVec::new(),
        };
        for formula in formulas {
            gathering.add(formula);
        }
        gathering.finish()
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

    #[test]
    fn agrees_with_a_tree_set() {
        let sample = |seed: u32| -> BTreeSet<Id> {
            (0..seed % 40)
                .map(|i| Id((i * i * seed + i) % (7 + seed * 31)))
                .collect()
        };
        for (a, b) in (0..120).flat_map(|a| (0..120).map(move |b| (sample(a), sample(b)))) {
            let x = FormulaSet::from_iter(a.iter().rev().copied());
            let y = FormulaSet::from_iter(b.iter().copied());
            assert!(x.union(&y).iter().eq(a.union(&b).copied()));
            assert_eq!(x.intersection(&y), a.intersection(&b).copied().collect());
            assert_eq!(x.is_subset(&y), a.is_subset(&b));
            assert_eq!(x.len(), a.len());
            assert!(
                b.iter()
                    .all(|&formula| x.contains(formula) == a.contains(&formula))
            );
        }
    }
}
