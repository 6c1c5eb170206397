//! The proof log of one search: each clause that its solvers have had, with its derivation.
//!
//! Explanations and proofs are read off the log, so it is kept only when one of those is asked for.
//! The log names a formula by its number in the search's DAG.

use crate::syntax::{Expr, Grammar};
use crate::util::hash::Map;
use std::ops::{Index, IndexMut};
use std::slice;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The index of an entry in its log.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct EntryId(u32);

impl EntryId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The settings of a decision that keeps proof logs.
#[derive(Clone)]
pub(crate) struct Recording {
    /// Whether to do without the simplifications that a proof has no rule for.
    pub(crate) skips_simplification: bool,
    /// The grammar in which to print the user's formulas.
    pub(crate) grammar: Grammar,
    /// What to call some of the user's formulas, in place of their text.
    pub(crate) captions: Arc<Map<Expr, String>>,
}

/// A logged clause: some formula of `clause` is true in each state. With a `scope`, that is claimed
/// only of the states that obey the exclusions of the scope.
pub(crate) struct LogEntry {
    pub(crate) clause: Box<[u32]>,
    pub(crate) scope: Option<u64>,
    pub(crate) derivation: Derivation,
}

/// Why a clause holds.
pub(crate) enum Derivation {
    /// It is the α or β rule of this formula, and the rule has this name.
    Rule(u32, &'static str),
    /// The logic's rules have added it without giving a reason.
    Axiom,
    /// It follows by unit propagation through these entries, in their order.
    Resolution(Box<[EntryId]>),
    /// It is a blocking clause: a state that falsifies it needs a label that this entry shows to be
    /// dead.
    DeadLabel(EntryId),
    /// It is an induction hypothesis, and defines a scope: no state puts the eventuality off into
    /// the label that the entry `dead` is about. That entry comes later, and shows that the label
    /// has no state within the scope.
    Hypothesis {
        eventuality: u32,
        dead: Option<EntryId>,
    },
    /// The label of this hypothesis is dead, since the hypotheses of its scope are mutually
    /// inductive.
    Induction(EntryId),
    /// The exhaustive game lets the refuter put this eventuality off for ever.
    Lost(u32),
    /// In the log of a proof that is being built: it is this step of the proof.
    Step(u32),
}

impl LogEntry {
    /// The entries that this entry is derived from.
    pub(crate) fn premises(&self) -> &[EntryId] {
        match &self.derivation {
            Derivation::Resolution(premises) => premises,
            Derivation::DeadLabel(only) | Derivation::Induction(only) => slice::from_ref(only),
            Derivation::Hypothesis { dead, .. } => dead.as_slice(),
            Derivation::Rule(..)
            | Derivation::Axiom
            | Derivation::Lost(_)
            | Derivation::Step(_) => &[],
        }
    }
}

#[derive(Default)]
pub(crate) struct LogEntries {
    entries: Vec<LogEntry>,
    /// The one scope whose clauses are logged. The clauses of any other scope can be no part of a
    /// refutation.
    pub(crate) scope: Option<u64>,
}

impl LogEntries {
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    /// Each entry comes after its premises, unless it is a hypothesis.
    pub(crate) fn ids(&self) -> impl Iterator<Item = EntryId> + use<> {
        (0..self.entries.len() as u32).map(EntryId)
    }

    fn next_id(&self) -> EntryId {
        EntryId(self.entries.len() as u32)
    }

    pub(crate) fn add(&mut self, entry: LogEntry) -> EntryId {
        let id = self.next_id();
        debug_assert!(entry.premises().iter().all(|&premise| premise < id));
        self.entries.push(entry);
        id
    }
}

impl Index<EntryId> for LogEntries {
    type Output = LogEntry;

    fn index(&self, id: EntryId) -> &LogEntry {
        &self.entries[id.index()]
    }
}

impl IndexMut<EntryId> for LogEntries {
    fn index_mut(&mut self, id: EntryId) -> &mut LogEntry {
        &mut self.entries[id.index()]
    }
}

/// A handle to a log. Clones share the entries.
///
/// Only the deciding thread writes. The lock is there so that rules can be `Send`.
#[derive(Clone, Default)]
pub(crate) struct ProofLog(Arc<Mutex<LogEntries>>);

impl ProofLog {
    pub(crate) fn entries(&self) -> MutexGuard<'_, LogEntries> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Calls `exclude`, which gives a solver one clause, and records `derivation` for that clause.
    /// Returns the clause's entry, unless the solver has not logged it.
    ///
    /// The public [`SaturationRule::exclude`](crate::calculus::SaturationRule::exclude) takes no
    /// derivation. So the solver logs each exclusion as an axiom, before anything that follows from
    /// it, and this method then replaces the derivation of that entry.
    pub(crate) fn exclude_because(
        &self,
        derivation: Derivation,
        exclude: impl FnOnce(),
    ) -> Option<EntryId> {
        let id = self.entries().next_id();
        exclude();
        let mut log = self.entries();
        let entry = log.entries.get_mut(id.index())?;
        if !matches!(entry.derivation, Derivation::Axiom) {
            return None;
        }
        entry.derivation = derivation;
        Some(id)
    }
}

/// Calls `exclude`, which gives a solver the blocking clause for a dead label. `dead` is that
/// label's entry in `log`.
pub(crate) fn block_dead_label(
    log: Option<&ProofLog>,
    dead: Option<EntryId>,
    exclude: impl FnOnce(),
) {
    if let Some(log) = log
        && let Some(dead) = dead
    {
        log.exclude_because(Derivation::DeadLabel(dead), exclude);
    } else {
        exclude();
    }
}
