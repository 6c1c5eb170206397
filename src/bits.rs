//! A dense set of small numbers. It works on the raw words, where `bitvec` would go bit by bit.

use bitvec::vec::BitVec;

/// A subset of `0..len`. Invariant: the bits of the last word beyond `len` are zero.
#[derive(Clone, Debug)]
pub(crate) struct Bits(BitVec<usize>);

impl Bits {
    pub(crate) fn filled(len: usize, value: bool) -> Self {
        let mut bits = BitVec::repeat(value, len);
        bits.set_uninitialized(false);
        Self(bits)
    }

    pub(crate) fn from_fn(len: usize, mut member: impl FnMut(usize) -> bool) -> Self {
        let mut bits = Self::filled(len, false);
        (0..len).filter(|&index| member(index)).for_each(|index| bits.set(index, true));
        bits
    }

    #[inline]
    fn locate(index: usize) -> (usize, usize) {
        (index / usize::BITS as usize, 1 << (index % usize::BITS as usize))
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> bool {
        let (word, mask) = Self::locate(index);
        self.0.as_raw_slice()[word] & mask != 0
    }

    #[inline]
    pub(crate) fn set(&mut self, index: usize, value: bool) {
        let (word, mask) = Self::locate(index);
        let word = &mut self.0.as_raw_mut_slice()[word];
        *word = if value { *word | mask } else { *word & !mask };
    }

    pub(crate) fn any(&self) -> bool {
        self.0.as_raw_slice().iter().any(|&word| word != 0)
    }

    pub(crate) fn ones(&self) -> impl Iterator<Item = usize> + '_ {
        self.0.iter_ones()
    }

    /// Combines two sets of the same length, word by word.
    pub(crate) fn zip(&self, other: &Self, combine: impl Fn(usize, usize) -> usize) -> Self {
        let mut result = self.0.clone();
        for (word, &theirs) in result.as_raw_mut_slice().iter_mut().zip(other.0.as_raw_slice()) {
            *word = combine(*word, theirs);
        }
        result.set_uninitialized(false);
        Self(result)
    }

    pub(crate) fn and(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a & b)
    }

    pub(crate) fn or(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a | b)
    }

    pub(crate) fn without(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a & !b)
    }

    /// The set of `i` for which it holds `i + 1`.
    pub(crate) fn shifted_down(&self) -> Self {
        let mut result = self.0.clone();
        let mut carry = 0;
        for word in result.as_raw_mut_slice().iter_mut().rev() {
            (*word, carry) = (*word >> 1 | carry, *word << (usize::BITS - 1));
        }
        Self(result)
    }

    pub(crate) fn complement(&self) -> Self {
        self.zip(self, |a, _| !a)
    }
}

impl PartialEq for Bits {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_raw_slice() == other.0.as_raw_slice()
    }
}
