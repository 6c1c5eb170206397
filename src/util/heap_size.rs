//! Estimates of the memory that arrays and hash tables hold, for the memory limit.

use indexmap::{IndexMap, IndexSet};

/// What the allocator adds to each block.
const BLOCK_OVERHEAD_BYTES: usize = 8;

/// The memory of a block on the heap with `count` values of `T`.
#[inline]
pub(crate) fn block_bytes<T>(count: usize) -> usize {
    if count == 0 {
        0
    } else {
        count * size_of::<T>() + BLOCK_OVERHEAD_BYTES
    }
}

/// The memory of a growing array. Its spare capacity counts half: it is allocated, but may never be
/// touched.
#[inline]
pub(crate) fn vec_bytes<T>(values: &Vec<T>) -> usize {
    (values.len() + values.capacity()) / 2 * size_of::<T>()
}

/// The memory of a hash table, without what its keys and values point to.
pub(crate) trait HeapSize {
    fn heap_bytes(&self) -> usize;
}

impl<K, V, S> HeapSize for IndexMap<K, V, S> {
    fn heap_bytes(&self) -> usize {
        index_table::<(K, V)>(self.len(), self.capacity())
    }
}

impl<T, S> HeapSize for IndexSet<T, S> {
    fn heap_bytes(&self) -> usize {
        index_table::<T>(self.len(), self.capacity())
    }
}

/// `indexmap` keeps an array of entries, each with its hash, and a table of their indices. The
/// table has a control byte for each slot, and is at most seven eighths full.
fn index_table<T>(len: usize, capacity: usize) -> usize {
    let entries = (len + capacity) / 2 * size_of::<(usize, T)>();
    let slots = capacity + capacity / 7;
    entries + slots * (size_of::<usize>() + size_of::<u8>())
}
