//! What a decision may spend, what it has spent, and why it stopped.

mod limits;
mod memory;
mod run;
mod statistics;
mod unknown;

pub(crate) use limits::Limits;
pub use limits::{CancelHandle, Technique};
pub(crate) use memory::Charge;
pub use run::{Interrupt, Run};
pub(crate) use statistics::Progress;
pub use statistics::Statistics;
pub(crate) use unknown::Shortfall;
pub use unknown::{Reason, Unknown};
