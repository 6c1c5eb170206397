//! Cheap searches that a logic puts before its complete one.

use super::{AnyCalculus, Eliminator};
use std::marker::PhantomData;

const FIRST_TURN: u64 = 1 << 14;

/// Searches that take turns with a logic's rules. See [`Logic::shortcuts`](crate::Logic::shortcuts).
pub struct Shortcuts<M> {
    pub(crate) searches: Vec<Box<dyn AnyCalculus>>,
    /// Whether one of them decides the formula.
    pub(crate) is_decisive: bool,
    /// The length of the first turn, in steps.
    pub(crate) first_turn: u64,
    /// If the first search finds better models than the others: the steps that it still gets once they have one.
    pub(crate) patience: Option<u64>,
    model: PhantomData<fn(M) -> M>,
}

impl<M> Shortcuts<M> {
    pub(crate) fn new() -> Self {
        Self { searches: Vec::new(), is_decisive: false, first_turn: FIRST_TURN, patience: None, model: PhantomData }
    }

    /// Adds rules that may conclude nothing, or never end.
    pub fn add(&mut self, rules: impl Eliminator<Model = M>) {
        self.searches.push(Box::new(rules));
    }

    /// Adds rules that decide this formula, so that the logic's own need not run.
    pub fn add_decisive(&mut self, rules: impl Eliminator<Model = M>) {
        self.add(rules);
        self.is_decisive = true;
    }

    /// The same searches, whose models the caller will take back with [`AnyModel`](super::AnyModel).
    pub(crate) fn erased(self) -> Shortcuts<()> {
        let Self { searches, is_decisive, first_turn, patience, .. } = self;
        Shortcuts { searches, is_decisive, first_turn, patience, model: PhantomData }
    }
}
