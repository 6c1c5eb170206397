//! What a decision may spend, what it has spent, and why it stopped.

mod context;
mod limits;
mod memory;
pub(crate) mod proof_log;
mod statistics;
mod unknown;

pub use context::{Interrupt, Run};
pub(crate) use limits::Limits;
pub use limits::{CancelHandle, Technique};
pub(crate) use memory::Reservation;
pub(crate) use statistics::Progress;
pub use statistics::Statistics;
pub(crate) use unknown::PartialResult;
pub use unknown::{Reason, Unknown};
