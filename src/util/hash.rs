//! Hash maps and sets with a fixed seed, and an interner for hash-consing.
//!
//! Maps and sets iterate in insertion order, so the same input gives the same model on every run.

use super::heap_size::vec_bytes;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};
use std::ops::Deref;

pub(crate) use foldhash::fast::FixedState;

pub(crate) type Map<K, V> = indexmap::IndexMap<K, V, FixedState>;
pub(crate) type Set<T> = indexmap::IndexSet<T, FixedState>;

/// Hash-consing: stores each distinct value once, and numbers the values from 0.
#[derive(Clone, Debug)]
pub(crate) struct Interner<T> {
    values: Vec<T>,
    table: HashTable<Slot>,
}

/// The hash is kept beside the index, so that growing the table reads no value.
#[derive(Clone, Copy, Debug)]
struct Slot {
    index: u32,
    hash: u32,
}

fn short_hash(value: &(impl Hash + ?Sized)) -> u32 {
    FixedState::default().hash_one(value) as u32
}

/// Repeats a short hash, since hashbrown reads both the low and the high bits of a 64-bit hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << u32::BITS | u64::from(hash)
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self::with_capacity(0)
    }
}

impl<T> Interner<T> {
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        Self {
            values: Vec::with_capacity(capacity),
            table: HashTable::with_capacity(capacity),
        }
    }

    /// The memory of the array and the table, without what the values point to.
    #[inline]
    pub(crate) fn heap_bytes(&self) -> usize {
        vec_bytes(&self.values) + self.table.allocation_size()
    }
}

impl<T: Hash + Eq> Interner<T> {
    /// Returns the index of `value`, and whether it was new, as `IndexSet::insert_full` does.
    pub(crate) fn insert(&mut self, value: T) -> (usize, bool) {
        let hash = short_hash(&value);
        let is_match = |slot: &Slot| slot.hash == hash && self.values[slot.index as usize] == value;
        let rehash = |slot: &Slot| widen(slot.hash);
        match self.table.entry(widen(hash), is_match, rehash) {
            Entry::Occupied(entry) => (entry.get().index as usize, false),
            Entry::Vacant(entry) => {
                let index = self.values.len();
                debug_assert!(u32::try_from(index).is_ok());
                entry.insert(Slot {
                    index: index as u32,
                    hash,
                });
                self.values.push(value);
                (index, true)
            }
        }
    }

    /// The index of `value`, which is added if it is new.
    pub(crate) fn intern(&mut self, value: T) -> usize {
        self.insert(value).0
    }

    /// The index of `value`, if it has been added.
    pub(crate) fn find<Q: Hash + Eq + ?Sized>(&self, value: &Q) -> Option<usize>
    where
        T: Borrow<Q>,
    {
        let hash = short_hash(value);
        let is_match =
            |slot: &Slot| slot.hash == hash && self.values[slot.index as usize].borrow() == value;
        self.table
            .find(widen(hash), is_match)
            .map(|slot| slot.index as usize)
    }
}

impl<T: Hash + Eq> Extend<T> for Interner<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        for value in values {
            self.insert(value);
        }
    }
}

impl<T> Deref for Interner<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.values
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_interner_numbers_values_as_an_index_set_does() {
        let mut interner = Interner::default();
        let mut set = Set::default();
        for value in (0..5_000_u64).map(|i| i * i % 1_009) {
            assert_eq!(interner.find(&value), set.get_index_of(&value));
            assert_eq!(interner.insert(value), set.insert_full(value));
        }
        assert!(interner.iter().eq(&set));
    }
}
