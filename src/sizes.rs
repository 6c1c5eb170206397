//! What blocks on the heap cost, by estimate.

/// What the allocator adds to each block.
const OVERHEAD: usize = 8;

/// The memory of a block on the heap with `count` values of `T`.
#[inline]
pub(crate) fn block<T>(count: usize) -> usize {
    if count == 0 { 0 } else { count * size_of::<T>() + OVERHEAD }
}

/// The memory of a growing array. Its spare capacity counts half: it is allocated, but may never be touched.
#[inline]
pub(crate) fn array<T>(values: &Vec<T>) -> usize {
    (values.len() + values.capacity()) / 2 * size_of::<T>()
}
