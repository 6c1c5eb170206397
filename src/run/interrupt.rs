//! The error that unwinds a search when it must stop.

use super::{Reason, Unknown};

/// The order to stop: a limit is reached, or the time slice of the search has ended.
#[derive(Debug)]
pub struct Interrupt(
    // Boxed, so that the `Result` of a step fits a register. `None` is the end of a time slice.
    Box<Option<Reason>>,
);

impl Interrupt {
    #[cold]
    pub(super) fn end_of_slice() -> Self {
        Self(Box::new(None))
    }

    /// Why the decision must end. `None` if only a time slice has ended.
    pub(crate) fn reason(self) -> Option<Reason> {
        *self.0
    }

    pub(crate) fn is_memory_limit(&self) -> bool {
        *self.0 == Some(Reason::MemoryLimit)
    }

    pub(super) fn is_step_limit(&self) -> bool {
        *self.0 == Some(Reason::StepLimit)
    }

    pub(crate) fn is_end_of_slice(&self) -> bool {
        self.0.is_none()
    }
}

impl From<Interrupt> for Unknown {
    fn from(interrupt: Interrupt) -> Self {
        interrupt.reason().unwrap_or(Reason::Incomplete).into()
    }
}

impl From<Reason> for Interrupt {
    #[cold]
    fn from(reason: Reason) -> Self {
        Self(Box::new(Some(reason)))
    }
}
