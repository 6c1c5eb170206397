//! The context of a decision: its limits, its statistics, its proof log, and why it stopped.

mod context;
mod interrupt;
mod limits;
mod memory;
pub(crate) mod proof_log;
mod statistics;
mod unknown;

pub use context::Run;
pub use interrupt::Interrupt;
pub(crate) use limits::Limits;
pub use limits::{CancelHandle, Technique};
pub(crate) use memory::Reservation;
pub(crate) use statistics::Progress;
pub use statistics::Statistics;
pub(crate) use unknown::PartialResult;
pub use unknown::{Reason, Unknown};
