//! How much a text may grow while it is read.

use crate::syntax::{Error, ErrorKind};
use std::fmt::Display;
use std::ops::Range;

/// What bounds, macros, modules and comparisons may add to any text, in nodes.
const NODES_FOR_FREE: usize = 4_000_000;
const NODES_PER_BYTE: usize = 16;

/// The work that is left. It keeps reading linear in the text, whatever the text asks for.
#[derive(Clone)]
pub(crate) struct Allowance(usize);

impl Allowance {
    pub(crate) fn for_bytes(bytes: usize) -> Self {
        Self(NODES_FOR_FREE.saturating_add(bytes.saturating_mul(NODES_PER_BYTE)))
    }

    /// For a reading that is only tried, perhaps once for each line of a text.
    pub(crate) fn for_a_trial(bytes: usize) -> Self {
        Self(bytes.saturating_mul(NODES_PER_BYTE))
    }

    /// Takes `nodes` for `cause`, which stands at `bytes`.
    pub(crate) fn spend(
        &mut self,
        nodes: usize,
        cause: &dyn Display,
        bytes: &Range<usize>,
    ) -> Result<(), Error> {
        self.0 = self.0.checked_sub(nodes).ok_or_else(|| {
            let limit = NODES_FOR_FREE / 1_000_000;
            let message = format!(
                "with {cause}, the text grows by more than the limit of {limit} million nodes"
            );
            Error::new(ErrorKind::TooLarge, message).spanning(bytes.clone())
        })?;
        Ok(())
    }
}
