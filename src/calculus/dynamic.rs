//! A logic and its three rules as trait objects.
//!
//! A portfolio holds rules of different types in one list, so the engine must not be generic over
//! them. The search is then also compiled in this crate, and not in each crate that calls it.
//!
//! Invariant: a state or a model goes back only to the rules that made it, so no downcast fails.

use super::contracts;
use super::{
    Conclusion, Eliminator, Extension, Formula, Internal, Logic, ProofTerm, SaturationRule,
    Searches, Shortcuts,
};
use super::{Successor, TransitionRule, Witness};
use crate::dag::{FormulaSet, Id};
use crate::explain::{Explanation, Step};
use crate::model::CheckError;
use crate::proof::System;
use crate::run::proof_log::{EntryId, block_dead_label};
use crate::run::{Interrupt, Run};
use crate::sat::{Request, Saturation, Scope};
use crate::syntax::{Error, Expr, Grammar};
use crate::util::heap_size::block_bytes;
use std::any::Any;
use std::marker::PhantomData;

/// Rules behind a pointer, whose model is an `M`. See
/// [`Logic::boxed_rules`](crate::Logic::boxed_rules).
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
        match (&mut slot as &mut dyn Any)
            .downcast_mut::<Option<FormulaSet>>()
            .and_then(Option::take)
        {
            Some(formulas) => Self::Formulas(formulas),
            None => Self::Other(Box::new(slot.expect("only a set is taken out"))),
        }
    }

    /// The memory that it holds beyond its own size, as far as can be seen from outside.
    #[inline]
    pub(crate) fn heap_bytes(&self) -> usize {
        match self {
            Self::Formulas(formulas) => formulas.heap_bytes(),
            Self::Other(other) => block_bytes::<u8>(size_of_val(&**other)),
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
pub(crate) struct AnyModel(pub(crate) Box<dyn Any>);

impl AnyModel {
    pub(crate) fn take<M: Any>(self) -> M {
        *self
            .0
            .downcast()
            .expect("a model goes back to the logic that made it")
    }
}

/// [`SaturationRule`] and [`TransitionRule`], method for method.
pub(crate) trait AnyRules: Send {
    fn root(&self) -> FormulaSet;
    fn saturate(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
    ) -> Result<Saturation<AnyState>, Interrupt>;
    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>);
    fn extend(&mut self, expr: &Expr, run: &mut Run) -> Result<Extension, Interrupt>;
    fn proof_term(&mut self, formula: Id) -> Option<ProofTerm>;
    fn show(&self, formula: Id) -> String;
    fn steps(
        &mut self,
        demands: &FormulaSet,
        state: Option<&AnyState>,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt>;
    fn successors(&mut self, state: &AnyState) -> Vec<Successor>;
    fn blame(&mut self, state: &AnyState, index: usize, demands: &FormulaSet) -> FormulaSet;

    /// Drops the exclusions of `scope`, which no request will name again.
    fn close_scope(&mut self, scope: Scope) {
        self.exclude(&FormulaSet::new(), Some(scope));
    }

    /// Learns the blocking clause for a dead label: no state may hold `blame`. `dead` is the
    /// label's entry in the proof log.
    fn block(&mut self, blame: &FormulaSet, dead: Option<EntryId>, run: &Run) {
        block_dead_label(run.proof_log.as_ref(), dead, || self.exclude(blame, None));
    }
}

/// [`Eliminator`], method for method.
pub(crate) trait AnyCalculus: AnyRules {
    fn has_excuses(&self) -> bool;
    fn excuses(&self, eventuality: Id) -> FormulaSet;
    fn survived(
        &mut self,
        witness: Witness<'_, AnyState>,
        run: &mut Run,
    ) -> Result<Conclusion<AnyModel>, Interrupt>;
    fn eliminated(&mut self, run: &mut Run) -> Result<Conclusion<AnyModel>, Interrupt>;
}

impl<R: TransitionRule> AnyRules for R {
    fn root(&self) -> FormulaSet {
        SaturationRule::root(self)
    }

    fn saturate(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
    ) -> Result<Saturation<AnyState>, Interrupt> {
        Ok(match SaturationRule::saturate(self, request, run)? {
            Saturation::Open(state) => Saturation::Open(AnyState::new(state)),
            Saturation::Closed(clash) => Saturation::Closed(clash),
        })
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        SaturationRule::exclude(self, formulas, scope);
    }

    fn extend(&mut self, expr: &Expr, run: &mut Run) -> Result<Extension, Interrupt> {
        SaturationRule::extend(self, expr, run)
    }

    fn proof_term(&mut self, formula: Id) -> Option<ProofTerm> {
        SaturationRule::proof_term(self, Internal, formula)
    }

    fn show(&self, formula: Id) -> String {
        SaturationRule::show(self, formula)
    }

    fn steps(
        &mut self,
        demands: &FormulaSet,
        state: Option<&AnyState>,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        SaturationRule::steps(self, demands, state.map(AnyState::get), run)
    }

    fn successors(&mut self, state: &AnyState) -> Vec<Successor> {
        let successors = TransitionRule::successors(self, state.get());
        if cfg!(debug_assertions) {
            contracts::assert_successors(state, &successors);
        }
        successors
    }

    fn blame(&mut self, state: &AnyState, index: usize, demands: &FormulaSet) -> FormulaSet {
        let blame = TransitionRule::blame(self, state.get(), index, demands);
        if cfg!(debug_assertions) {
            contracts::assert_blame(state, &blame);
        }
        blame
    }
}

impl<R: Eliminator> AnyCalculus for R {
    fn has_excuses(&self) -> bool {
        Eliminator::has_excuses(self)
    }

    fn excuses(&self, eventuality: Id) -> FormulaSet {
        Eliminator::excuses(self, eventuality)
    }

    fn survived(
        &mut self,
        witness: Witness<'_, AnyState>,
        run: &mut Run,
    ) -> Result<Conclusion<AnyModel>, Interrupt> {
        Eliminator::survived(self, &witness.map(AnyState::get), run).map(boxed_model)
    }

    fn eliminated(&mut self, run: &mut Run) -> Result<Conclusion<AnyModel>, Interrupt> {
        Eliminator::eliminated(self, run).map(boxed_model)
    }
}

fn boxed_model<M: Any>(conclusion: Conclusion<M>) -> Conclusion<AnyModel> {
    match conclusion {
        Conclusion::Satisfiable(model) => Conclusion::Satisfiable(AnyModel(Box::new(model))),
        Conclusion::Unsatisfiable => Conclusion::Unsatisfiable,
        Conclusion::Refined => Conclusion::Refined,
        Conclusion::Inconclusive => Conclusion::Inconclusive,
    }
}

/// [`Logic`], method for method. Each expression must be in the logic.
pub(crate) trait AnyLogic {
    fn grammar(&self) -> Grammar;
    fn default_step_limit(&self) -> Option<u64>;
    /// Refuses a Boolean combination of formulas of the logic, if that is not one.
    fn admit_combination(&self, expr: &Expr) -> Result<(), Error>;
    fn admits(&self, expr: &Expr) -> bool;
    fn rules(&self, expr: &Expr, run: &mut Run) -> Result<Box<dyn AnyCalculus>, Interrupt>;
    fn shortcuts(&self, expr: &Expr, run: &mut Run) -> Result<Searches, Interrupt>;
    fn one_pass(
        &self,
        expr: &Expr,
        explanation: Option<&mut Explanation>,
        run: &mut Run,
    ) -> Result<Option<AnyModel>, Interrupt>;
    fn check(&self, model: &dyn Any, expr: &Expr, run: &mut Run) -> Result<bool, CheckError>;
    fn copy(&self, model: &dyn Any) -> Box<dyn Any + Send>;
    fn is_incremental(&self) -> bool;
    fn has_products(&self) -> bool;
    fn proof_system(&self) -> Option<System>;
}

fn typed_model<L: Logic>(model: &dyn Any) -> &L::Model {
    model
        .downcast_ref()
        .expect("a model goes back to the logic that made it")
}

impl<L: Logic> AnyLogic for L {
    fn grammar(&self) -> Grammar {
        L::GRAMMAR
    }

    fn default_step_limit(&self) -> Option<u64> {
        L::DEFAULT_STEP_LIMIT
    }

    fn admit_combination(&self, expr: &Expr) -> Result<(), Error> {
        if L::IS_CLOSED_UNDER_CONNECTIVES {
            Ok(())
        } else {
            L::admit(expr)
        }
    }

    fn admits(&self, expr: &Expr) -> bool {
        L::GRAMMAR.find_unsupported(expr).is_none() && L::admit(expr).is_ok()
    }

    fn rules(&self, expr: &Expr, run: &mut Run) -> Result<Box<dyn AnyCalculus>, Interrupt> {
        Ok(self.boxed_rules(&Formula::admitted(expr.clone()), run)?.0)
    }

    fn shortcuts(&self, expr: &Expr, run: &mut Run) -> Result<Searches, Interrupt> {
        let mut shortcuts = Shortcuts::new();
        Logic::shortcuts(self, &Formula::admitted(expr.clone()), &mut shortcuts, run)
            .map(|()| shortcuts.into_searches())
    }

    fn one_pass(
        &self,
        expr: &Expr,
        explanation: Option<&mut Explanation>,
        run: &mut Run,
    ) -> Result<Option<AnyModel>, Interrupt> {
        let model = Logic::one_pass(self, &Formula::admitted(expr.clone()), explanation, run)?;
        Ok(model.map(|model| AnyModel(Box::new(model))))
    }

    fn check(&self, model: &dyn Any, expr: &Expr, run: &mut Run) -> Result<bool, CheckError> {
        self.check_within(
            typed_model::<L>(model),
            &Formula::admitted(expr.clone()),
            run,
        )
    }

    fn copy(&self, model: &dyn Any) -> Box<dyn Any + Send> {
        Box::new(typed_model::<L>(model).clone())
    }

    fn is_incremental(&self) -> bool {
        Logic::is_incremental(self, Internal)
    }

    fn has_products(&self) -> bool {
        Logic::has_products(self, Internal)
    }

    fn proof_system(&self) -> Option<System> {
        Logic::proof_system(self, Internal)
    }
}
