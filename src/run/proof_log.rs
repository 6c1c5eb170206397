//! The record of one search: each clause that its solvers have had, with the ground for it.
//!
//! Explanations and proofs are read off it. It is kept only when one of those is asked for.
//! A formula goes by its number in the search's DAG, and an entry by its place in the journal.

use crate::syntax::{Expr, Grammar};
use crate::util::hash::Map;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The place of an entry.
pub(crate) type Place = u32;

/// What a decision that keeps journals must know beforehand.
#[derive(Clone)]
pub(crate) struct Recording {
    /// Whether to do without the simplifications that a proof has no rule for.
    pub(crate) is_plain: bool,
    pub(crate) grammar: Grammar,
    /// What to call some of the user's formulas, in place of their text.
    pub(crate) captions: Arc<Map<Expr, String>>,
}

/// Some formula of `clause` is true in each state; or, with a `scope`, in each state that keeps to it.
pub(crate) struct Entry {
    pub(crate) clause: Box<[u32]>,
    pub(crate) scope: Option<u64>,
    pub(crate) ground: Ground,
}

pub(crate) enum Ground {
    /// The α or β rule of this formula, which has this name.
    Rule(u32, &'static str),
    /// The rules have excluded it of their own accord.
    Axiom,
    /// Unit propagation through these entries, in their order.
    Resolution(Box<[Place]>),
    /// A state without it would need a label that this entry shows to be dead.
    Lesson(Place),
    /// It defines a scope: no state puts the eventuality off into the label that `dead` is about. That entry
    /// comes later, and shows that the label has no state within the scope.
    Hypothesis { eventuality: u32, dead: Option<Place> },
    /// The label of this hypothesis is dead, since it and its fellows keep one another from the eventuality.
    Induction(Place),
    /// The exhaustive game lets the refuter put this eventuality off for ever.
    Lost(u32),
    /// For the journal of a prover: it is this step of the proof.
    Step(u32),
}

#[derive(Default)]
pub(crate) struct Pages {
    pub(crate) entries: Vec<Entry>,
    /// The one scope whose clauses are recorded. Those of any other can be no part of a refutation.
    pub(crate) scope: Option<u64>,
    /// The ground of the next exclusion.
    pub(crate) announced: Option<Ground>,
    pub(crate) latest_exclusion: Option<Place>,
}

impl Pages {
    pub(crate) fn add(&mut self, entry: Entry) -> Place {
        self.entries.push(entry);
        self.entries.len() as Place - 1
    }
}

impl std::ops::Index<Place> for Pages {
    type Output = Entry;

    fn index(&self, place: Place) -> &Entry {
        &self.entries[place as usize]
    }
}

impl Entry {
    /// The entries that it rests on.
    pub(crate) fn premises(&self) -> &[Place] {
        match &self.ground {
            Ground::Resolution(premises) => premises,
            Ground::Lesson(only) | Ground::Induction(only) => std::slice::from_ref(only),
            Ground::Hypothesis { dead, .. } => dead.as_slice(),
            Ground::Rule(..) | Ground::Axiom | Ground::Lost(_) | Ground::Step(_) => &[],
        }
    }
}

/// Clones share the pages. Only the deciding thread writes; the lock makes rules `Send`.
#[derive(Clone, Default)]
pub(crate) struct Journal(Arc<Mutex<Pages>>);

impl Journal {
    pub(crate) fn pages(&self) -> MutexGuard<'_, Pages> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
