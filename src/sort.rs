//! Stable sorting that is compiled once.
//!
//! The standard sorts are compiled again for each type and each closure, which came to a tenth of this
//! crate's code. Plain numbers in hot loops still use them directly.

use crate::gather::Gather;
use std::cmp::Ordering;

/// Up to this length, insertion is faster than sorting places.
const SHORT: usize = 12;

pub(crate) trait Arrange<T> {
    fn arrange_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn arrange_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.arrange_by(|a, b| key(a).cmp(&key(b)));
    }

    fn arrange(&mut self)
    where
        T: Ord,
    {
        self.arrange_by(T::cmp);
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        if self.len() > SHORT {
            for (a, b) in swaps(self.len(), &mut |a, b| compare(&self[a], &self[b])) {
                self.swap(a, b);
            }
            return;
        }
        for mut place in 1..self.len() {
            while place > 0 && compare(&self[place - 1], &self[place]).is_gt() {
                self.swap(place - 1, place);
                place -= 1;
            }
        }
    }
}

/// The swaps that put `count` values in order.
fn swaps(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let (mut sources, mut swaps): (Vec<usize>, _) = ((0..count).gather(), Vec::new());
    sources.sort_by(|&a, &b| compare(a, b));
    for start in 0..count {
        // The value from `start` travels round its cycle, leaving each place filled.
        let mut place = start;
        while sources[place] != start {
            let source = std::mem::replace(&mut sources[place], place);
            swaps.push((place, source));
            place = source;
        }
        sources[place] = place;
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_sort() {
        for (length, seed) in (0..40).flat_map(|length| (1..20).map(move |seed| (length, seed))) {
            let mut ours: Vec<(usize, usize)> = (0..length).map(|place| (place * place * seed % 11, place)).collect();
            let mut theirs = ours.clone();
            ours.arrange_by_key(|pair| pair.0);
            theirs.sort_by_key(|pair| pair.0);
            assert_eq!(ours, theirs);
        }
    }
}
