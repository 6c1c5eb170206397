//! The trait that names a logic, and ties its parts together.

use super::{BoxedRules, Eliminator, Formula, Internal, Shortcuts};
use crate::explain::Explanation;
use crate::model::{CheckError, ModelError};
use crate::proof::System;
use crate::run::{Interrupt, Reason, Run};
use crate::syntax::{Error, Expr, Grammar};
use std::fmt::{Debug, Display};

/// A logic: its syntax, its models, and the rules that decide it.
///
/// A value of the type holds the choices of semantics, such as the kind of domain.
pub trait Logic: Clone + Default + Send + Sync + 'static {
    /// What a satisfiable verdict carries.
    type Model: Clone + Debug + Display + Send + 'static;

    /// Its three rules.
    type Rules: Eliminator<Model = Self::Model>;

    /// Its name in messages and in JSON.
    const NAME: &'static str;

    /// Its operators.
    const GRAMMAR: Grammar;

    /// The step limit when the caller sets neither that nor a timeout. An undecidable logic needs
    /// one.
    const DEFAULT_STEP_LIMIT: Option<u64> = None;

    /// Whether [`admit`](Self::admit) takes every Boolean combination of formulas that it takes. If
    /// so, a [`Theory`](crate::Theory) need not have its background admitted again with each
    /// question.
    const IS_CLOSED_UNDER_CONNECTIVES: bool = false;

    /// Refuses what the grammar lets through but the logic lacks.
    ///
    /// If it admits a formula, it must admit its negation and each of its top-level conjuncts.
    ///
    /// # Errors
    /// [`Error::outside_logic`], with the offending subformula.
    fn admit(expr: &Expr) -> Result<(), Error> {
        let _ = expr;
        Ok(())
    }

    /// Puts `formula` in normal form, and gives the rules that decide it.
    ///
    /// # Errors
    /// If `run` is interrupted.
    fn rules(&self, formula: &Formula<Self>, run: &mut Run) -> Result<Self::Rules, Interrupt>;

    /// The [`rules`](Self::rules), as the engine holds them.
    ///
    /// The engine gets a logic's rules only here, also for
    /// [`Tableau::explain`](crate::Tableau::explain) and
    /// [`Strategy::Exhaustive`](crate::Strategy::Exhaustive). There are two reasons to override it:
    ///
    /// - To choose among rules of several types. [`Cdt`](crate::Cdt) first decides the formula, so
    ///   that it can give rules whose whole graph is finite.
    /// - To compile the rules in your own crate, by repeating this default. The default itself is
    ///   compiled in each crate that calls the logic.
    ///
    /// # Errors
    /// If `run` is interrupted.
    fn boxed_rules(
        &self,
        formula: &Formula<Self>,
        run: &mut Run,
    ) -> Result<BoxedRules<Self::Model>, Interrupt> {
        self.rules(formula, run).map(BoxedRules::new)
    }

    /// Builds a portfolio: adds cheaper searches that may settle `formula` first. They share time
    /// slices with the rules.
    ///
    /// # Errors
    /// If `run` is interrupted.
    #[doc(alias = "portfolio")]
    fn shortcuts(
        &self,
        formula: &Formula<Self>,
        shortcuts: &mut Shortcuts<Self::Model>,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let _ = (formula, shortcuts, run);
        Ok(())
    }

    /// For [`Strategy::OnePass`](crate::Strategy::OnePass): a tableau of the logic's own, which
    /// takes the place of the engine. It returns a model, or `None` if there is none; and it writes
    /// its labels to `explanation`, if that is given.
    ///
    /// # Errors
    /// If `run` is interrupted. By default, [`Reason::Incomplete`]: the logic has no such tableau.
    fn one_pass(
        &self,
        formula: &Formula<Self>,
        explanation: Option<&mut Explanation>,
        run: &mut Run,
    ) -> Result<Option<Self::Model>, Interrupt> {
        let _ = (formula, explanation, run);
        Err(Reason::Incomplete.into())
    }

    /// Whether a [`Theory`](crate::Theory) should make rules for its background, and try to
    /// [extend](super::SaturationRule::extend) them. Otherwise it decides each question afresh.
    #[doc(hidden)]
    fn is_incremental(&self, _: Internal) -> bool {
        true
    }

    /// Whether satisfiable formulas that share no atom are satisfiable together, in the product of
    /// their models. That fails on finite traces, for one, whose length all formulas share.
    #[doc(hidden)]
    fn has_products(&self, _: Internal) -> bool {
        false
    }

    /// The rules by which the proof checker knows the logic, if it does.
    #[doc(hidden)]
    fn proof_system(&self, _: Internal) -> Option<System> {
        None
    }

    /// Evaluates `formula` on `model`, straight from the semantics.
    ///
    /// # Errors
    /// If `model` is not one of this logic.
    fn check(&self, model: &Self::Model, formula: &Formula<Self>) -> Result<bool, ModelError>;

    /// [`check`](Self::check) under the limits of `run`. Every decision calls it on its model.
    ///
    /// The default calls `check`, and so cannot be stopped. Override it if that can take long.
    ///
    /// # Errors
    /// If `model` is not one of this logic, or `run` is interrupted.
    fn check_within(
        &self,
        model: &Self::Model,
        formula: &Formula<Self>,
        run: &mut Run,
    ) -> Result<bool, CheckError> {
        run.step(0)?;
        Ok(self.check(model, formula)?)
    }
}
