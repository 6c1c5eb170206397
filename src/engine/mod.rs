//! The engine. It knows no logic, and runs a logic's rules in one of two ways: on the fly with
//! learning, or exhaustively, building the graph before it eliminates.

pub(crate) mod exhaustive;
pub(crate) mod on_the_fly;
mod schedule;

pub use schedule::Shortcuts;
pub(crate) use schedule::{Driver, decide};
