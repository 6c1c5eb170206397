//! Limits how much a text may grow while it is read.
//!
//! Bounds, macros, modules and comparisons all expand to more nodes than the text has. Charging
//! each expansion to one budget keeps reading linear in the text, whatever the text asks for.

use crate::syntax::{Error, ErrorKind};
use std::fmt::Display;
use std::ops::Range;

/// The nodes that any text may expand to, however short it is.
const BASE_NODES: usize = 4_000_000;
/// The further nodes that each byte of the text allows.
const NODES_PER_BYTE: usize = 16;

#[derive(Clone)]
pub(super) struct ExpansionBudget {
    nodes_left: usize,
}

impl ExpansionBudget {
    pub(super) fn for_text(text: &str) -> Self {
        Self {
            nodes_left: BASE_NODES.saturating_add(text.len().saturating_mul(NODES_PER_BYTE)),
        }
    }

    /// The budget for a trial parse. It has no base, since every line of a text may get a trial.
    pub(super) fn for_trial(text: &str) -> Self {
        Self {
            nodes_left: text.len().saturating_mul(NODES_PER_BYTE),
        }
    }

    /// The budget for repeating work that has been paid for already.
    pub(super) fn unlimited() -> Self {
        Self {
            nodes_left: usize::MAX,
        }
    }

    /// Charges `nodes`. If they exceed the budget, the error blames `cause`, at `bytes`.
    pub(super) fn spend(
        &mut self,
        nodes: usize,
        cause: impl Display,
        bytes: &Range<usize>,
    ) -> Result<(), Error> {
        if nodes > self.nodes_left {
            let limit = BASE_NODES / 1_000_000;
            let message = format!(
                "with {cause}, the text grows by more than the limit of {limit} million nodes"
            );
            return Err(Error::new(ErrorKind::TooLarge, message).spanning(bytes.clone()));
        }
        self.nodes_left -= nodes;
        Ok(())
    }
}
