//! The three rules with their types erased, so that the engine is compiled once, and not for each logic.
//!
//! Invariant: a state or a model goes back only to the rules that made it, so no downcast fails.

use super::{Conclusion, Eliminator, SaturationRule, Successor, TransitionRule, Witness};
use crate::budget::{Interrupt, Run, block};
use crate::dag::{FormulaSet, Id};
use crate::explain::Step;
use crate::saturation::{Request, Saturation, Scope};
use std::any::Any;
use std::marker::PhantomData;

/// Rules behind a pointer, whose model is an `M`. See [`Logic::boxed_rules`](crate::Logic::boxed_rules).
pub struct BoxedRules<M>(pub(crate) Box<dyn AnyCalculus>, PhantomData<fn() -> M>);

impl<M> BoxedRules<M> {
    /// Boxes `rules`.
    pub fn new(rules: impl Eliminator<Model = M>) -> Self {
        Self(Box::new(rules), PhantomData)
    }
}

/// A state of any calculus. Nearly all are sets, which need no box.
pub(crate) enum AnyState {
    Formulas(FormulaSet),
    Other(Box<dyn Any + Send>),
}

impl AnyState {
    #[inline]
    fn new<S: Any + Send>(state: S) -> Self {
        let mut slot = Some(state);
        match (&mut slot as &mut dyn Any).downcast_mut::<Option<FormulaSet>>().and_then(Option::take) {
            Some(formulas) => Self::Formulas(formulas),
            None => Self::Other(Box::new(slot.expect("only a set is taken out"))),
        }
    }

    /// The memory that it holds beyond its own size, as far as can be seen from outside.
    #[inline]
    pub(crate) fn heap_bytes(&self) -> usize {
        match self {
            Self::Formulas(formulas) => formulas.heap_bytes(),
            Self::Other(other) => block::<u8>(size_of_val(&**other)),
        }
    }

    #[inline]
    pub(crate) fn get<S: Any>(&self) -> &S {
        let state = match self {
            Self::Formulas(formulas) => (formulas as &dyn Any).downcast_ref(),
            Self::Other(other) => other.downcast_ref(),
        };
        state.expect("a state goes back to the rules that made it")
    }
}

/// A model of any logic.
pub(crate) struct AnyModel(Box<dyn Any>);

impl AnyModel {
    pub(crate) fn take<M: Any>(self) -> M {
        *self.0.downcast().expect("a model goes back to the logic that made it")
    }
}

/// [`SaturationRule`] and [`TransitionRule`], method for method.
pub(crate) trait AnyRules: Send {
    fn root(&self) -> FormulaSet;
    fn saturate(&mut self, request: &Request<'_>, run: &mut Run) -> Result<Saturation<AnyState>, Interrupt>;
    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>);
    fn show(&self, formula: Id) -> String;
    fn steps(&mut self, demands: &FormulaSet, state: Option<&AnyState>, run: &mut Run) -> Result<Vec<Step>, Interrupt>;
    fn successors(&mut self, state: &AnyState) -> Vec<Successor>;
    fn blame(&mut self, state: &AnyState, index: usize, demands: &FormulaSet) -> FormulaSet;
}

/// [`Eliminator`], method for method.
pub(crate) trait AnyCalculus: AnyRules {
    fn has_excuses(&self) -> bool;
    fn excuses(&self, eventuality: Id) -> FormulaSet;
    fn survived(&mut self, witness: Witness<'_, AnyState>, run: &mut Run) -> Result<Conclusion<AnyModel>, Interrupt>;
    fn eliminated(&mut self, run: &mut Run) -> Result<Conclusion<AnyModel>, Interrupt>;
}

impl<R: TransitionRule> AnyRules for R {
    fn root(&self) -> FormulaSet {
        SaturationRule::root(self)
    }

    fn saturate(&mut self, request: &Request<'_>, run: &mut Run) -> Result<Saturation<AnyState>, Interrupt> {
        Ok(match SaturationRule::saturate(self, request, run)? {
            Saturation::Open(state) => Saturation::Open(AnyState::new(state)),
            Saturation::Closed(clash) => Saturation::Closed(clash),
        })
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        SaturationRule::exclude(self, formulas, scope);
    }

    fn show(&self, formula: Id) -> String {
        SaturationRule::show(self, formula)
    }

    fn steps(&mut self, demands: &FormulaSet, state: Option<&AnyState>, run: &mut Run) -> Result<Vec<Step>, Interrupt> {
        SaturationRule::steps(self, demands, state.map(AnyState::get), run)
    }

    fn successors(&mut self, state: &AnyState) -> Vec<Successor> {
        TransitionRule::successors(self, state.get())
    }

    fn blame(&mut self, state: &AnyState, index: usize, demands: &FormulaSet) -> FormulaSet {
        TransitionRule::blame(self, state.get(), index, demands)
    }
}

impl<R: Eliminator> AnyCalculus for R {
    fn has_excuses(&self) -> bool {
        Eliminator::has_excuses(self)
    }

    fn excuses(&self, eventuality: Id) -> FormulaSet {
        Eliminator::excuses(self, eventuality)
    }

    fn survived(&mut self, witness: Witness<'_, AnyState>, run: &mut Run) -> Result<Conclusion<AnyModel>, Interrupt> {
        Eliminator::survived(self, &witness.map(AnyState::get), run).map(erase)
    }

    fn eliminated(&mut self, run: &mut Run) -> Result<Conclusion<AnyModel>, Interrupt> {
        Eliminator::eliminated(self, run).map(erase)
    }
}

fn erase<M: Any>(conclusion: Conclusion<M>) -> Conclusion<AnyModel> {
    match conclusion {
        Conclusion::Satisfiable(model) => Conclusion::Satisfiable(AnyModel(Box::new(model))),
        Conclusion::Unsatisfiable => Conclusion::Unsatisfiable,
        Conclusion::Refined => Conclusion::Refined,
        Conclusion::Inconclusive => Conclusion::Inconclusive,
    }
}
