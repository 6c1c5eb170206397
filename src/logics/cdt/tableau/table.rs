//! A set of pairs of places, as a row of bits for each first place.

/// Two places of a candidate.
pub(super) type Cell = (usize, usize);

#[derive(Clone, Default)]
pub(super) struct Table {
    /// The words of one row.
    width: usize,
    words: Vec<u64>,
}

impl Table {
    pub(super) fn empty(places: usize) -> Self {
        let width = places.div_ceil(64);
        Self { width, words: vec![0; places * width] }
    }

    pub(super) fn words(&self) -> usize {
        self.words.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        is_blank(&self.words)
    }

    pub(super) fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline]
    pub(super) fn contains(&self, (a, b): Cell) -> bool {
        self.words[a * self.width + b / 64] >> (b % 64) & 1 == 1
    }

    #[inline]
    pub(super) fn set(&mut self, (a, b): Cell, value: bool) {
        let word = &mut self.words[a * self.width + b / 64];
        *word = *word & !(1 << (b % 64)) | u64::from(value) << (b % 64);
    }

    #[inline]
    pub(super) fn row(&self, a: usize) -> &[u64] {
        &self.words[a * self.width..][..self.width]
    }

    #[inline]
    pub(super) fn row_mut(&mut self, a: usize) -> &mut [u64] {
        &mut self.words[a * self.width..][..self.width]
    }

    #[inline]
    pub(super) fn add_to_row(&mut self, a: usize, bits: &[u64]) {
        add(self.row_mut(a), bits);
    }

    /// Adds its own row `source` to the row `a`.
    #[inline]
    pub(super) fn inherit(&mut self, a: usize, source: usize) {
        for word in 0..self.width {
            self.words[a * self.width + word] |= self.words[source * self.width + word];
        }
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = Cell> + '_ {
        self.words.chunks(self.width).enumerate().flat_map(|(a, row)| ones(row).map(move |b| (a, b)))
    }

    fn combined(mut self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        self.words.iter_mut().zip(&other.words).for_each(|(word, &theirs)| *word = combine(*word, theirs));
        self
    }

    pub(super) fn and(self, other: &Self) -> Self {
        self.combined(other, |a, b| a & b)
    }

    pub(super) fn or(self, other: &Self) -> Self {
        self.combined(other, |a, b| a | b)
    }

    pub(super) fn without(self, other: &Self) -> Self {
        self.combined(other, |a, b| a & !b)
    }
}

#[inline]
pub(super) fn add(row: &mut [u64], bits: &[u64]) {
    row.iter_mut().zip(bits).for_each(|(word, bits)| *word |= bits);
}

#[inline]
pub(super) fn is_blank(row: &[u64]) -> bool {
    row.iter().all(|&word| word == 0)
}

/// The places in a row, from the lowest up.
#[inline]
pub(super) fn ones(row: &[u64]) -> impl Iterator<Item = usize> + '_ {
    row.iter().enumerate().flat_map(|(index, &word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(move |rest| 64 * index + rest.trailing_zeros() as usize)
    })
}

/// The lowest place that is in both rows.
#[inline]
pub(super) fn first_common(left: &[u64], right: &[u64]) -> Option<usize> {
    let (index, common) = left.iter().zip(right).map(|(a, b)| a & b).enumerate().find(|&(_, common)| common != 0)?;
    Some(64 * index + common.trailing_zeros() as usize)
}
