//! A hash set.

use super::Interner;
use std::borrow::Borrow;
use std::hash::Hash;

/// Its members stand in the order of their insertion, until one is removed.
#[derive(Clone, Debug)]
pub(crate) struct Set<T>(Interner<T>);

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self(Interner::default())
    }
}

impl<T> Set<T> {
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn iter(&self) -> std::slice::Iter<'_, T> {
        self.0.iter()
    }

    pub(crate) fn into_sorted(mut self) -> Vec<T>
    where
        T: Ord,
    {
        self.0.values.sort();
        self.0.values
    }

    /// Its memory, without what the members point to.
    pub(crate) fn heap_bytes(&self) -> usize {
        self.0.heap_bytes()
    }
}

impl<T: Hash + Eq> Set<T> {
    /// Whether `value` is new.
    pub(crate) fn insert(&mut self, value: T) -> bool {
        self.0.insert(value).1
    }

    pub(crate) fn contains<Q: Hash + Eq + ?Sized>(&self, value: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.0.search(value).is_ok()
    }

    /// Whether `value` was there.
    pub(crate) fn remove(&mut self, value: &T) -> bool {
        self.0.find(value).map(|place| self.0.swap_remove(place)).is_some()
    }
}

impl<T: Hash + Eq> Extend<T> for Set<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        self.0.extend(values);
    }
}

impl<T: Hash + Eq> FromIterator<T> for Set<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut set = Self::default();
        set.extend(values);
        set
    }
}

impl<T> IntoIterator for Set<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.values.into_iter()
    }
}

impl<'a, T> IntoIterator for &'a Set<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
