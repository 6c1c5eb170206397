//! Cheap searches that a logic puts before its complete one.

use super::{AnyCalculus, Eliminator};
use crate::calculus::symmetry;
use crate::calculus::symmetry::Reach;
use crate::run::{Interrupt, Run, Technique};
use crate::syntax::Expr;
use std::marker::PhantomData;

const FIRST_TURN: u64 = 1 << 14;

/// Makes the rules of a search.
type Deferred = Box<dyn FnOnce(&mut Run) -> Result<Box<dyn AnyCalculus>, Interrupt> + Send>;

/// Makes the rules of a search, if it is worth one.
pub(crate) type Latecomer = Box<dyn FnOnce(&mut Run) -> Result<Option<Box<dyn AnyCalculus>>, Interrupt> + Send>;

/// Searches that take turns with a logic's rules. See [`Logic::shortcuts`](crate::Logic::shortcuts).
pub struct Shortcuts<M> {
    pub(crate) searches: Vec<Box<dyn AnyCalculus>>,
    /// More searches, each made only if the first turns of those before it settle nothing.
    pub(crate) deferred: Vec<Deferred>,
    /// A search that joins only once the formula has proved hard.
    pub(crate) latecomer: Option<Latecomer>,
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
            latecomer: None,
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

    /// Adds a search for `expr` with its symmetries [broken](symmetry::broken), whose rules `make` gives.
    ///
    /// Its refutations are of another formula, so it stays out of a run that is recorded.
    pub(crate) fn break_symmetries<R: Eliminator<Model = M>>(
        &mut self,
        expr: &Expr,
        reach: Reach,
        run: &Run,
        make: fn(&Expr, &mut Run) -> Result<R, Interrupt>,
    ) {
        if run.uses(Technique::Symmetry) && run.recording.is_none() {
            let expr = expr.clone();
            self.latecomer = Some(Box::new(move |run| {
                let Some(stronger) = symmetry::broken(&expr, reach, run)? else { return Ok(None) };
                Ok(Some(Box::new(make(&stronger, run)?)))
            }));
        }
    }

    /// The same searches, whose models the caller will take back with [`AnyModel`](super::AnyModel).
    pub(crate) fn erased(self) -> Shortcuts<()> {
        let Self { searches, deferred, latecomer, is_decisive, first_turn, patience, .. } = self;
        Shortcuts { searches, deferred, latecomer, is_decisive, first_turn, patience, model: PhantomData }
    }
}
