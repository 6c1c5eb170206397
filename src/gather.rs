//! Filling arrays from iterators, by a plain loop.
//!
//! For each type of iterator, `collect` and `extend` compile a dozen functions, and the closures inside are
//! optimised again in each. These compile one.

use smallvec::{Array, SmallVec};

pub(crate) trait Gather: Iterator + Sized {
    /// As `collect`, for an array or for the `Result` or `Option` of one.
    fn gather<C: Gathered<Self::Item>>(self) -> C {
        C::of(self)
    }
}

impl<I: Iterator> Gather for I {}

pub(crate) trait Gathered<T> {
    fn of(items: impl Iterator<Item = T>) -> Self;
}

/// A growing array.
pub(crate) trait List<T>: Sized {
    fn with_room(count: usize) -> Self;

    fn add(&mut self, item: T);

    /// As `extend`.
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.add(item);
        }
    }
}

impl<T> List<T> for Vec<T> {
    fn with_room(count: usize) -> Self {
        Self::with_capacity(count)
    }

    #[inline]
    fn add(&mut self, item: T) {
        self.push(item);
    }
}

impl<A: Array> List<A::Item> for SmallVec<A> {
    fn with_room(count: usize) -> Self {
        Self::with_capacity(count)
    }

    #[inline]
    fn add(&mut self, item: A::Item) {
        self.push(item);
    }
}

#[inline(never)]
fn listed<T, L: List<T>>(items: impl Iterator<Item = T>) -> L {
    let mut list = L::with_room(items.size_hint().0);
    for item in items {
        list.add(item);
    }
    list
}

impl<T> Gathered<T> for Vec<T> {
    fn of(items: impl Iterator<Item = T>) -> Self {
        listed(items)
    }
}

impl<A: Array> Gathered<A::Item> for SmallVec<A> {
    fn of(items: impl Iterator<Item = A::Item>) -> Self {
        listed(items)
    }
}

impl<T, E, L: List<T>> Gathered<Result<T, E>> for Result<L, E> {
    #[inline(never)]
    fn of(items: impl Iterator<Item = Result<T, E>>) -> Self {
        let mut list = L::with_room(0);
        for item in items {
            list.add(item?);
        }
        Ok(list)
    }
}

impl<T, L: List<T>> Gathered<Option<T>> for Option<L> {
    #[inline(never)]
    fn of(items: impl Iterator<Item = Option<T>>) -> Self {
        let mut list = L::with_room(0);
        for item in items {
            list.add(item?);
        }
        Some(list)
    }
}
