//! Containers, graphs and memory estimates, which know nothing of formulas.

pub(crate) mod adjacency;
pub(crate) mod bits;
pub(crate) mod dot;
pub(crate) mod hash;
pub(crate) mod heap_size;
pub(crate) mod union_find;
