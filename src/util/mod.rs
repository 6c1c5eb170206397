//! Containers and graphs that know no formula.

pub(crate) mod adjacency;
pub(crate) mod bits;
pub(crate) mod dot;
pub(crate) mod hash;
pub(crate) mod heap_size;
