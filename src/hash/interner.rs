//! Distinct values, numbered.

use super::index::{Digest, Index};
use crate::sizes::array;
use std::borrow::Borrow;
use std::hash::Hash;

/// Numbers distinct values in the order in which they are first seen.
#[derive(Clone, Debug)]
pub(crate) struct Interner<T> {
    pub(super) values: Vec<T>,
    index: Index,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: Vec::new(), index: Index::default() }
    }
}

impl<T: Hash + Eq> Interner<T> {
    /// The value's number, and whether the value is new.
    pub(crate) fn insert(&mut self, value: T) -> (usize, bool) {
        match self.search(&value) {
            Ok(number) => (number, false),
            Err(digest) => (self.add(digest, value), true),
        }
    }

    pub(crate) fn intern(&mut self, value: T) -> usize {
        self.insert(value).0
    }

    pub(crate) fn find<Q: Hash + Eq + ?Sized>(&self, value: &Q) -> Option<usize>
    where
        T: Borrow<Q>,
    {
        self.search(value).ok()
    }

    /// The value's number, or else the digest by which to [add](Self::add) it.
    pub(super) fn search<Q: Hash + Eq + ?Sized>(&self, value: &Q) -> Result<usize, Digest>
    where
        T: Borrow<Q>,
    {
        let digest = Digest::of(value);
        self.index.find(digest, |number| self.values[number].borrow() == value).ok_or(digest)
    }

    pub(super) fn add(&mut self, digest: Digest, value: T) -> usize {
        self.index.add(digest, self.values.len());
        self.append(value)
    }

    /// Frees a number, which the last value takes.
    pub(super) fn swap_remove(&mut self, number: usize) {
        self.index.remove(Digest::of(&self.values.swap_remove(number)), number);
        if let Some(moved) = self.values.get(number).map(Digest::of) {
            self.index.remove(moved, self.values.len());
            self.index.add(moved, number);
        }
    }
}

impl<T> Interner<T> {
    pub(crate) fn with_capacity(count: usize) -> Self {
        Self { values: Vec::with_capacity(count), index: Index::default() }
    }

    /// Numbers a value that will never be looked up.
    pub(crate) fn append(&mut self, value: T) -> usize {
        self.values.push(value);
        self.values.len() - 1
    }

    /// The memory of its two arrays, without what the values point to.
    #[inline]
    pub(crate) fn heap_bytes(&self) -> usize {
        array(&self.values) + self.index.heap_bytes()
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

    #[inline]
    fn deref(&self) -> &[T] {
        &self.values
    }
}
