//! The truth of one formula at consecutive moments, 64 moments to a word.

use crate::sizes::block;

const WIDTH: usize = u64::BITS as usize;

/// Invariant: there are just enough words, and the bits beyond `len` are zero.
#[derive(Clone, Debug)]
pub(super) struct Row {
    words: Vec<u64>,
    len: usize,
}

impl Row {
    pub(super) fn filled(len: usize, value: bool) -> Self {
        Self::of_words(vec![if value { u64::MAX } else { 0 }; len.div_ceil(WIDTH)], len)
    }

    pub(super) fn true_at(times: impl Iterator<Item = usize>, len: usize) -> Self {
        let mut row = Self::filled(len, false);
        times.for_each(|time| row.make_true(time));
        row
    }

    fn of_words(words: Vec<u64>, len: usize) -> Self {
        let mut row = Self { words, len };
        row.truncate(len);
        row
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn heap_bytes(&self) -> usize {
        block::<u64>(self.words.capacity())
    }

    pub(super) fn get(&self, time: usize) -> bool {
        self.words[time / WIDTH] >> (time % WIDTH) & 1 == 1
    }

    pub(super) fn make_true(&mut self, time: usize) {
        self.words[time / WIDTH] |= 1 << (time % WIDTH);
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.len = len;
        self.words.truncate(len.div_ceil(WIDTH));
        if let Some(word) = self.words.get_mut(len / WIDTH) {
            *word &= (1 << (len % WIDTH)) - 1;
        }
    }

    /// The 64 values from `time` on.
    fn word_at(&self, time: usize) -> u64 {
        let word = |index: usize| u128::from(self.words.get(index).copied().unwrap_or(0));
        ((word(time / WIDTH + 1) << WIDTH | word(time / WIDTH)) >> (time % WIDTH)) as u64
    }

    /// Appends the lowest `count` bits of `word`.
    fn append(&mut self, word: u64, count: usize) {
        let (index, shifted) = (self.len / WIDTH, u128::from(word) << (self.len % WIDTH));
        self.words.resize(index + 2, 0);
        self.words[index] |= shifted as u64;
        self.words[index + 1] = (shifted >> WIDTH) as u64;
        self.truncate(self.len + count);
    }

    /// Repeats the last `period` values until there are `len` in all.
    pub(super) fn unroll(&mut self, period: usize, len: usize) {
        self.words.reserve_exact(len / WIDTH + 2 - self.words.len());
        let mut distance = period;
        let loop_start = self.len - period;
        while self.len < len {
            // Copying from several laps back fills a word at once, however short a lap is.
            if distance < WIDTH && self.len - loop_start >= 2 * distance {
                distance *= 2;
            }
            self.append(self.word_at(self.len - distance), distance.min(WIDTH).min(len - self.len));
        }
    }

    /// Drops the values at the end that [`unroll`](Self::unroll) would put back.
    pub(super) fn roll_back(&mut self, period: usize) {
        let mut stem = self.len - period;
        while stem >= WIDTH && self.word_at(stem - WIDTH) == self.word_at(stem - WIDTH + period) {
            stem -= WIDTH;
        }
        while stem > 0 && self.get(stem - 1) == self.get(stem - 1 + period) {
            stem -= 1;
        }
        self.truncate(stem + period);
    }

    /// Combines two rows of the same length.
    pub(super) fn zip(&self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        Self::of_words(self.words.iter().zip(&other.words).map(|(&a, &b)| combine(a, b)).collect(), self.len)
    }

    pub(super) fn negated(&self) -> Self {
        self.zip(self, |a, _| !a)
    }

    /// Each value a moment earlier, with `last` after them.
    pub(super) fn advanced(&self, last: bool) -> Self {
        let words = (0..self.words.len()).map(|index| self.word_at(index * WIDTH + 1));
        let mut row = Self::of_words(words.collect(), self.len);
        if last {
            row.make_true(self.len - 1);
        }
        row
    }

    /// Each value a moment later, with `false` before them. It is one longer.
    pub(super) fn delayed(&self) -> Self {
        let mut carry = 0;
        let shift = |&word: &u64| word << 1 | std::mem::replace(&mut carry, word >> (WIDTH - 1));
        Self::of_words(self.words.iter().chain([&0]).map(shift).collect(), self.len + 1)
    }

    /// The solution of `x = goal | (self & Y x)`.
    pub(super) fn since(&self, goal: &Self) -> Self {
        let (mut solution, mut carry) = (goal.clone(), 0);
        for (word, &hold) in solution.words.iter_mut().zip(&self.words) {
            *word = spread(*word | carry & hold, hold);
            carry = *word >> (WIDTH - 1);
        }
        solution
    }

    /// The solution of `x = goal | (self & X x)` that is false beyond the end.
    pub(super) fn until(&self, goal: &Self) -> Self {
        let (mut solution, mut carry) = (goal.clone(), 0);
        for (word, hold) in solution.words.iter_mut().zip(&self.words).rev() {
            let hold = hold.reverse_bits();
            *word = spread(word.reverse_bits() | carry & hold, hold).reverse_bits();
            carry = *word & 1;
        }
        solution
    }
}

/// Lets each bit of `reached` flow upwards through the bits of `open`, in strides that double.
fn spread(mut reached: u64, mut open: u64) -> u64 {
    for stride in [1, 2, 4, 8, 16, 32] {
        reached |= open & reached << stride;
        open &= open << stride;
    }
    reached
}
