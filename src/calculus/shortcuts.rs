//! Cheap searches that a logic puts before its complete one.

use super::{AnyCalculus, Eliminator};
use crate::budget::{Interrupt, Run};
use std::marker::PhantomData;

const FIRST_TURN: u64 = 1 << 14;

/// Makes the rules of a search.
type Deferred = Box<dyn FnOnce(&mut Run) -> Result<Box<dyn AnyCalculus>, Interrupt> + Send>;

/// Searches that take turns with a logic's rules. See [`Logic::shortcuts`](crate::Logic::shortcuts).
pub struct Shortcuts<M> {
    pub(crate) searches: Vec<Box<dyn AnyCalculus>>,
    /// More searches, each made only if the first turns of those before it settle nothing.
    pub(crate) deferred: Vec<Deferred>,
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
        Self {
            searches: Vec::new(),
            deferred: Vec::new(),
            is_decisive: false,
            first_turn: FIRST_TURN,
            patience: None,
            model: PhantomData,
        }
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

    /// Adds the rules that `make` will give, if their turn ever comes.
    pub(crate) fn defer<R: Eliminator<Model = M>>(
        &mut self,
        make: impl FnOnce(&mut Run) -> Result<R, Interrupt> + Send + 'static,
    ) {
        self.deferred.push(Box::new(|run| Ok(Box::new(make(run)?))));
    }

    /// The same searches, whose models the caller will take back with [`AnyModel`](super::AnyModel).
    pub(crate) fn erased(self) -> Shortcuts<()> {
        let Self { searches, deferred, is_decisive, first_turn, patience, .. } = self;
        Shortcuts { searches, deferred, is_decisive, first_turn, patience, model: PhantomData }
    }
}
