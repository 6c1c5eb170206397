//! The engine. It knows no logic, and runs a logic's rules in one of two ways: on the fly with
//! learning, or exhaustively, building the graph before it eliminates.
//!
//! Rules reach the engine as trait objects, because a portfolio holds rules of different types in
//! one list. So the search is compiled in this crate, and not in each crate that calls it.

mod driver;
pub(crate) mod exhaustive;
pub(crate) mod on_the_fly;
mod portfolio;

pub(crate) use driver::Driver;
pub(crate) use portfolio::{Decision, Portfolio};

/// How a formula is decided.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Builds only what it needs, learns from failures, and stops at the first model.
    #[default]
    OnTheFly,
    /// Builds the whole graph and then eliminates, as the papers do. For cross-checks and teaching.
    Exhaustive,
    /// The logic's [own tableau](crate::Logic::one_pass) in place of the engine.
    /// [`Ectl`](crate::Ectl) has one; in a logic that has none, every decision is unknown.
    OnePass,
}
