//! The settings of a decision: its limits, its cancel flag, and the techniques that it may use.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// The default and the highest memory limit. Whatever has a 32-bit number counts for 40 bytes or
/// more, so this limit keeps the numbers in range.
const MAX_MEMORY_BYTES: u64 = 32 << 30;

/// An optimisation that [`Tableau::without`](crate::Tableau::without) can switch off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Technique {
    /// Merging `G a & G b` and `F G a & F G b`, and their duals. In a constant domain, also moving
    /// `forall` past `X` and `G`.
    Merging,
    /// Dropping needless formulas from the core of a dead label.
    CoreShrinking,
    /// VSIDS: branching on the formulas of recent conflicts, once a label proves hard.
    #[doc(alias = "VSIDS")]
    Activity,
    /// A portfolio of a logic's cheap, incomplete searches, which share time slices with its
    /// complete procedure.
    #[doc(alias = "portfolio")]
    Shortcuts,
    /// Applying an axiom about all individuals only to those that hold its trigger.
    Absorption,
    /// Symmetry breaking: for a hard formula with interchangeable atoms, a second search that tries
    /// just one of their arrangements.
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

    fn bit(self) -> u32 {
        1 << self as u32
    }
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

    /// Ends every decision that uses this handle, now and later, as unknown.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether this handle, or a clone of it, has been cancelled.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Limits {
    pub(crate) time: Option<Duration>,
    pub(crate) steps: Option<u64>,
    /// In bytes.
    pub(crate) memory: usize,
    pub(crate) cancel: Option<CancelHandle>,
    /// A bit for each technique that is switched off.
    disabled: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            time: None,
            steps: None,
            memory: usize::try_from(MAX_MEMORY_BYTES).unwrap_or(usize::MAX / 2),
            cancel: None,
            disabled: 0,
        }
    }
}

impl Limits {
    pub(crate) fn enable(&mut self, technique: Technique) {
        self.disabled &= !technique.bit();
    }

    pub(crate) fn disable(&mut self, technique: Technique) {
        self.disabled |= technique.bit();
    }

    pub(crate) fn uses(&self, technique: Technique) -> bool {
        self.disabled & technique.bit() == 0
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancel.as_ref().is_some_and(CancelHandle::is_cancelled)
    }
}
