//! Hash tables with a fixed seed, so that nothing depends on the run.
//!
//! All are arrays with one type of index beside them. So the table's code is compiled once, and a look-up once for
//! each type of key. A table for each type of entry came to a tenth of this crate's code.

mod index;
mod interner;
mod map;
mod set;
#[cfg(test)]
mod tests;

pub(crate) use interner::Interner;
pub(crate) use map::Map;
pub(crate) use set::Set;

pub(crate) type Fixed = foldhash::fast::FixedState;
