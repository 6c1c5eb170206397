//! From hashes to places in an array, by linear probing.

use super::Fixed;
use smallvec::SmallVec;
use std::hash::{BuildHasher, Hash};

/// Half of a value's hash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Digest(u32);

impl Digest {
    #[inline]
    pub(super) fn of(value: &(impl Hash + ?Sized)) -> Self {
        // Linear probing suffers from patterns in the low bits, so all of the hash is stirred into them.
        Self((Fixed::default().hash_one(value).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32)
    }
}

/// A place with its digest, so that growing never reads a value.
#[derive(Clone, Copy, Debug)]
struct Slot {
    place: u32,
    digest: Digest,
}

impl Slot {
    const EMPTY: Self = Self { place: u32::MAX, digest: Digest(0) };

    #[inline]
    fn is_empty(self) -> bool {
        self.place == u32::MAX
    }
}

/// So many need no allocation. Most tables of a small decision stay within them.
const FEWEST_SLOTS: usize = 8;

/// Invariant: no slot is empty between an entry and its *home*, which is its digest modulo the number of slots.
#[derive(Clone, Debug, Default)]
pub(super) struct Index {
    /// None, or a power of two of which at most five eighths are taken.
    slots: SmallVec<[Slot; FEWEST_SLOTS]>,
    taken: usize,
}

/// `position` modulo the number of `slots`.
#[inline]
fn wrapped(slots: &[Slot], position: usize) -> usize {
    position & slots.len().wrapping_sub(1)
}

impl Index {
    /// The place with this digest that `is_sought`.
    #[inline]
    pub(super) fn find(&self, digest: Digest, is_sought: impl Fn(usize) -> bool) -> Option<usize> {
        let (slots, mut position) = (&self.slots[..], digest.0 as usize);
        loop {
            match slots.get(wrapped(slots, position))? {
                slot if slot.is_empty() => return None,
                slot if slot.digest == digest && is_sought(slot.place as usize) => return Some(slot.place as usize),
                _ => position = position.wrapping_add(1),
            }
        }
    }

    pub(super) fn add(&mut self, digest: Digest, place: usize) {
        self.taken += 1;
        if self.taken > self.slots.len() / 8 * 5 {
            self.grow();
        }
        self.put(Slot { place: place as u32, digest });
    }

    #[cold]
    fn grow(&mut self) {
        let count = match self.slots.len() {
            0 => return self.slots = [Slot::EMPTY; FEWEST_SLOTS].into(),
            FEWEST_SLOTS => 4 * FEWEST_SLOTS,
            count => 2 * count,
        };
        for &slot in &std::mem::replace(&mut self.slots, vec![Slot::EMPTY; count].into()) {
            if !slot.is_empty() {
                self.put(slot);
            }
        }
    }

    #[inline]
    fn put(&mut self, slot: Slot) {
        let slots = &mut self.slots[..];
        let mut position = wrapped(slots, slot.digest.0 as usize);
        while !slots[position].is_empty() {
            position = wrapped(slots, position + 1);
        }
        slots[position] = slot;
    }

    /// Takes out a place that was added with this digest.
    pub(super) fn remove(&mut self, digest: Digest, place: usize) {
        let slots = &mut self.slots[..];
        let mut gap = wrapped(slots, digest.0 as usize);
        while slots[gap].place as usize != place {
            gap = wrapped(slots, gap + 1);
        }
        // Each later entry that the gap would cut off from its home moves into it.
        let mut position = wrapped(slots, gap + 1);
        while !slots[position].is_empty() {
            let distance_from = |start: usize| wrapped(slots, position.wrapping_sub(start));
            if distance_from(slots[position].digest.0 as usize) >= distance_from(gap) {
                slots[gap] = slots[position];
                gap = position;
            }
            position = wrapped(slots, position + 1);
        }
        slots[gap] = Slot::EMPTY;
        self.taken -= 1;
    }

    #[inline]
    pub(super) fn heap_bytes(&self) -> usize {
        if self.slots.spilled() { size_of_val(&self.slots[..]) } else { 0 }
    }
}
