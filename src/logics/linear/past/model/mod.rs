//! Finite traces, and the model checker for formulas with past operators, on traces and lassos.

mod check;
mod semantics;
#[cfg(feature = "serde")]
mod stored;

pub(super) use check::holds;
pub(super) use semantics::Ending;

use crate::model::{ModelError, Valuation, require};
use crate::util::dot::{Dot, ToDot};
use std::fmt;

/// A model of [`Ltlf`](crate::Ltlf): one state or more, after the last of which time ends.
///
/// ```
/// use temporal_tableaux::{Logic, Ltlf, Trace, Valuation};
///
/// let log = ["order", "pay", "ship"].map(|event| Valuation::from_iter([(event, true)]));
/// let trace = Trace::new(log.into())?;
/// assert!(Ltlf.check(&trace, &"G (ship -> O pay)".parse()?)?);
/// assert!(!Ltlf.check(&trace, &"G (ship -> X true)".parse()?)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trace {
    states: Vec<Valuation>,
}

impl Trace {
    /// The trace that runs through `states`.
    ///
    /// # Errors
    /// If there are none.
    pub fn new(states: Vec<Valuation>) -> Result<Self, ModelError> {
        require!(!states.is_empty(), "a trace needs at least one state");
        Ok(Self { states })
    }

    /// As [`new`](Self::new), for `states` that are known not to be empty.
    pub(super) fn unchecked(states: Vec<Valuation>) -> Self {
        debug_assert!(!states.is_empty());
        Self { states }
    }

    /// The states, from time 0 to the last moment.
    pub fn states(&self) -> &[Valuation] {
        &self.states
    }
}

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (time, state) in self.states.iter().enumerate() {
            writeln!(f, "{time}: {state}")?;
        }
        f.write_str("end")
    }
}

/// The last state has a double border.
impl ToDot for Trace {
    fn to_dot(&self) -> String {
        let mut dot = Dot::new("trace", "rankdir=LR");
        for (time, state) in self.states.iter().enumerate() {
            let is_last = time + 1 == self.states.len();
            let node = format!("s{time}");
            let style = if is_last { "peripheries=2" } else { "" };
            dot.node(&node, &format!("{time}\n{state}"), style);
            if !is_last {
                dot.edge(&node, &format!("s{}", time + 1), "", "");
            }
        }
        dot.start("s0");
        dot.finish()
    }
}
