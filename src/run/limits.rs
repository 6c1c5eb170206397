//! How a decision is steered, and where it must stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// An optimisation that [`Tableau::without`](crate::Tableau::without) can switch off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Technique {
    /// Merging `G a & G b` and `F G a & F G b`, and their duals; in a constant domain, moving `forall` past `X` and `G`.
    Merging,
    /// Dropping needless formulas from the core of a dead label.
    CoreShrinking,
    /// Branching on the formulas of recent conflicts once a label proves hard.
    Activity,
    /// A logic's cheap tests, which take turns with its complete procedure.
    Shortcuts,
    /// Applying an axiom about all individuals only to those that have something to trigger it.
    Absorption,
    /// A second search for a hard formula with interchangeable atoms, which tries just one of their arrangements.
    Symmetry,
}

impl Technique {
    /// Every technique.
    pub const ALL: &[Self] = &[
        Self::Merging,
        Self::CoreShrinking,
        Self::Activity,
        Self::Shortcuts,
        Self::Absorption,
        Self::Symmetry,
    ];
}

/// Stops decisions from another thread. Clones share the flag, and it stays set.
///
/// ```
/// use temporal_tableaux::{CancelHandle, Formula, Ltl, Reason, Tableau};
///
/// let handle = CancelHandle::new();
/// let mut tableau = Tableau::new(Ltl).cancel_with(&handle);
/// handle.cancel();
/// let verdict = tableau.satisfiable(Formula::atom("p"));
/// assert_eq!(verdict.reason(), Some(&Reason::Cancelled));
/// ```
#[derive(Clone, Debug, Default)]
pub struct CancelHandle(Arc<AtomicBool>);

impl CancelHandle {
    /// A handle that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Ends every decision that uses it, now and later, as unknown.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether it has been cancelled.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Limits {
    pub(crate) time: Option<Duration>,
    pub(crate) steps: Option<u64>,
    pub(crate) memory: usize,
    pub(crate) cancel: Option<CancelHandle>,
    disabled: u32,
}

impl Default for Limits {
    fn default() -> Self {
        // Whatever has a 32-bit number counts for 40 bytes or more, so this keeps numbers in range.
        let memory = usize::try_from(32_u64 << 30).unwrap_or(usize::MAX / 2);
        Self {
            time: None,
            steps: None,
            memory,
            cancel: None,
            disabled: 0,
        }
    }
}

impl Limits {
    pub(crate) fn set(&mut self, technique: Technique, is_used: bool) {
        self.disabled =
            self.disabled & !(1 << technique as u32) | u32::from(!is_used) << technique as u32;
    }

    pub(crate) fn uses(&self, technique: Technique) -> bool {
        self.disabled & 1 << technique as u32 == 0
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancel.as_ref().is_some_and(CancelHandle::is_cancelled)
    }
}
