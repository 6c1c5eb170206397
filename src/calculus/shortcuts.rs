//! The portfolio of a logic: cheap searches that run beside its complete one.

use super::symmetry::{self, Reach};
use super::{AnyCalculus, Eliminator};
use crate::run::{Interrupt, Run, Technique};
use crate::syntax::Expr;
use std::marker::PhantomData;

/// The default length of the first time slice, in steps.
const FIRST_SLICE: u64 = 1 << 14;

/// Makes the rules of a search.
pub(crate) type MakeRules =
    Box<dyn FnOnce(&mut Run) -> Result<Box<dyn AnyCalculus>, Interrupt> + Send>;

/// Makes the rules of a search, if the formula is worth one.
pub(crate) type TryMakeRules =
    Box<dyn FnOnce(&mut Run) -> Result<Option<Box<dyn AnyCalculus>>, Interrupt> + Send>;

/// A portfolio: searches that share time slices with a logic's rules. See
/// [`Logic::shortcuts`](crate::Logic::shortcuts).
#[doc(alias = "portfolio")]
pub struct Shortcuts<M> {
    searches: Searches,
    model: PhantomData<fn(M) -> M>,
}

/// [`Shortcuts`] without the type of their model, as the engine takes them.
pub(crate) struct Searches {
    pub(crate) immediate: Vec<Box<dyn AnyCalculus>>,
    /// Each of these is made only if the first slices of those before it settle nothing.
    pub(crate) deferred: Vec<MakeRules>,
    /// The formula with lex-leader constraints. It joins only once the formula has proved hard.
    pub(crate) symmetry_breaking: Option<TryMakeRules>,
    /// Whether one of these searches decides the formula.
    pub(crate) is_decisive: bool,
    /// The length of the first time slice, in steps.
    pub(crate) first_slice: u64,
    /// If the first search finds better models than the others: the steps that it still gets once
    /// they have one.
    pub(crate) extra_steps: Option<u64>,
}

impl Default for Searches {
    fn default() -> Self {
        Self {
            immediate: Vec::new(),
            deferred: Vec::new(),
            symmetry_breaking: None,
            is_decisive: false,
            first_slice: FIRST_SLICE,
            extra_steps: None,
        }
    }
}

impl<M> Shortcuts<M> {
    pub(crate) fn new() -> Self {
        Self {
            searches: Searches::default(),
            model: PhantomData,
        }
    }

    /// Adds rules that may conclude nothing, or never end.
    pub fn add(&mut self, rules: impl Eliminator<Model = M>) {
        self.searches.immediate.push(Box::new(rules));
    }

    /// Adds rules that decide this formula, so that the logic's own need not run.
    pub fn add_decisive(&mut self, rules: impl Eliminator<Model = M>) {
        self.add(rules);
        self.replace_own_rules();
    }

    /// Says that the shortcuts do all that the logic's own rules would, so those need not run.
    pub(crate) fn replace_own_rules(&mut self) {
        self.searches.is_decisive = true;
    }

    pub(crate) fn set_first_slice(&mut self, steps: u64) {
        self.searches.first_slice = steps;
    }

    /// Once another search has a model, gives the first one `extra_steps` more to find a better
    /// one.
    pub(crate) fn prefer_first_search(&mut self, extra_steps: u64) {
        self.searches.extra_steps = Some(extra_steps);
    }

    /// Adds a search whose rules `make` gives when its first time slice comes.
    pub(crate) fn defer<R: Eliminator<Model = M>>(
        &mut self,
        make: impl FnOnce(&mut Run) -> Result<R, Interrupt> + Send + 'static,
    ) {
        self.searches
            .deferred
            .push(Box::new(|run| Ok(Box::new(make(run)?))));
    }

    /// Adds a search for `expr` with its symmetries [broken](symmetry::broken), whose rules `make`
    /// gives.
    ///
    /// That search refutes another formula than `expr`, so it stays out of a run that keeps a proof
    /// log.
    pub(crate) fn break_symmetries<R: Eliminator<Model = M>>(
        &mut self,
        expr: &Expr,
        reach: Reach,
        run: &Run,
        make: fn(&Expr, &mut Run) -> Result<R, Interrupt>,
    ) {
        if run.uses(Technique::Symmetry) && run.recording.is_none() {
            let expr = expr.clone();
            self.searches.symmetry_breaking = Some(Box::new(move |run| {
                let Some(stronger) = symmetry::broken(&expr, reach, run)? else {
                    return Ok(None);
                };
                Ok(Some(Box::new(make(&stronger, run)?)))
            }));
        }
    }

    /// The caller takes the models of these searches back with [`AnyModel`](super::AnyModel).
    pub(crate) fn into_searches(self) -> Searches {
        self.searches
    }
}
