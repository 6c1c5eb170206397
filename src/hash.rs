//! Hash tables with a fixed seed, so that nothing depends on the run.

pub(crate) type Fixed = foldhash::fast::FixedState;
pub(crate) type Map<K, V> = hashbrown::HashMap<K, V, Fixed>;
pub(crate) type Set<K> = hashbrown::HashSet<K, Fixed>;

use hashbrown::HashTable;
use std::hash::{BuildHasher, Hash};

/// Numbers distinct values in the order in which they are first seen.
#[derive(Clone, Debug)]
pub(crate) struct Interner<T> {
    values: Vec<T>,
    /// Each number with half of its hash, so that growing never reads a value.
    table: HashTable<(u32, u32)>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: Vec::new(), table: HashTable::new() }
    }
}

fn spread(half: u32) -> u64 {
    u64::from(half) << 32 | u64::from(half)
}

impl<T: Hash + Eq> Interner<T> {
    /// The value's number, and whether the value is new.
    pub(crate) fn insert(&mut self, value: T) -> (usize, bool) {
        let half = Fixed::default().hash_one(&value) as u32;
        if let Some(number) = self.lookup(half, &value) {
            return (number, false);
        }
        let number = self.values.len();
        self.values.push(value);
        self.table.insert_unique(spread(half), (number as u32, half), |&(_, half)| spread(half));
        (number, true)
    }

    pub(crate) fn intern(&mut self, value: T) -> usize {
        self.insert(value).0
    }

    pub(crate) fn find(&self, value: &T) -> Option<usize> {
        self.lookup(Fixed::default().hash_one(value) as u32, value)
    }

    fn lookup(&self, half: u32, value: &T) -> Option<usize> {
        let same = |&(number, other): &(u32, u32)| other == half && self.values[number as usize] == *value;
        self.table.find(spread(half), same).map(|&(number, _)| number as usize)
    }
}

impl<T> Interner<T> {
    /// Numbers a value that will never be looked up.
    pub(crate) fn append(&mut self, value: T) -> usize {
        self.values.push(value);
        self.values.len() - 1
    }

    /// The memory of its two arrays, without what the values point to.
    #[inline]
    pub(crate) fn heap_bytes(&self) -> usize {
        (self.values.len() + self.values.capacity()) / 2 * size_of::<T>() + self.table.allocation_size()
    }
}

impl<T: Hash + Eq> Extend<T> for Interner<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        for value in values {
            self.insert(value);
        }
    }
}

impl<T> std::ops::Deref for Interner<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.values
    }
}
