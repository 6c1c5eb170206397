//! Filling arrays from iterators, by a plain loop.
//!
//! For each type of iterator, `collect` and `extend` compile a dozen functions, and the closures inside are
//! optimised again in each. These compile one.

use smallvec::{Array, SmallVec};

pub(crate) trait Gather: Iterator + Sized {
    /// As `collect`, for an array or for the `Result` or `Option` of one.
    #[inline(never)]
    fn gather<L: List<Self::Item>>(mut self) -> L {
        let mut list = L::with_room(self.size_hint().0);
        while let Some(item) = self.next()
            && list.accept(item)
        {}
        list
    }
}

impl<I: Iterator> Gather for I {}

/// A growing array, or the first failure to fill one.
pub(crate) trait List<T>: Sized {
    fn with_room(count: usize) -> Self;

    /// Adds `item`, and says whether more can follow.
    fn accept(&mut self, item: T) -> bool;

    /// As `extend`.
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.accept(item);
        }
    }
}

impl<T> List<T> for Vec<T> {
    #[inline(never)]
    fn with_room(count: usize) -> Self {
        Self::with_capacity(count)
    }

    #[inline]
    fn accept(&mut self, item: T) -> bool {
        self.push(item);
        true
    }
}

impl<A: Array> List<A::Item> for SmallVec<A> {
    #[inline]
    fn with_room(count: usize) -> Self {
        if count <= A::size() { Self::new() } else { spilled(count) }
    }

    #[inline]
    fn accept(&mut self, item: A::Item) -> bool {
        self.push(item);
        true
    }
}

#[cold]
fn spilled<A: Array>(count: usize) -> SmallVec<A> {
    SmallVec::with_capacity(count)
}

// These two take no room ahead: a limit may cut them short long before their end.
impl<T, E, L: List<T>> List<Result<T, E>> for Result<L, E> {
    fn with_room(_: usize) -> Self {
        Ok(L::with_room(0))
    }

    fn accept(&mut self, item: Result<T, E>) -> bool {
        let Ok(list) = self else { return false };
        match item {
            Ok(item) => return list.accept(item),
            Err(error) => *self = Err(error),
        }
        false
    }
}

impl<T, L: List<T>> List<Option<T>> for Option<L> {
    fn with_room(_: usize) -> Self {
        Some(L::with_room(0))
    }

    fn accept(&mut self, item: Option<T>) -> bool {
        let Some(list) = self else { return false };
        match item {
            Some(item) => return list.accept(item),
            None => *self = None,
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_is_drawn_after_a_failure() {
        let mut items = [Ok(1), Err('a'), Err('b'), Ok(2)].into_iter();
        assert_eq!(items.by_ref().gather::<Result<Vec<_>, _>>(), Err('a'));
        assert_eq!(items.by_ref().map(Result::ok).gather::<Option<Vec<_>>>(), None);
        assert_eq!(items.gather::<Result<Vec<_>, _>>(), Ok(vec![2]));
    }
}
