//! The logics, grouped by the paper or the family that they come from.
//!
//! A logic's folder holds the syntax that it admits, its rules and its random models. A model, with
//! its checker and stored form, lies beside the logics that share it. A logic imports another only
//! if it contains it.

pub(crate) mod branching;
pub(crate) mod epistemic;
pub(crate) mod intervals;
pub(crate) mod linear;
pub(crate) mod monodic;

/// Repeats the default of [`Logic::boxed_rules`](crate::Logic::boxed_rules). The rules are then
/// compiled in this crate, with its optimisation level, and not in each crate that calls the logic.
macro_rules! impl_boxed_rules {
    () => {
        fn boxed_rules(
            &self,
            formula: &$crate::calculus::Formula<Self>,
            run: &mut $crate::run::Run,
        ) -> Result<$crate::calculus::BoxedRules<Self::Model>, $crate::run::Interrupt> {
            self.rules(formula, run)
                .map($crate::calculus::BoxedRules::new)
        }
    };
}

/// Implements [`Logic::check`](crate::Logic::check) by `check_within`.
macro_rules! impl_check {
    () => {
        fn check(
            &self,
            model: &Self::Model,
            formula: &$crate::calculus::Formula<Self>,
        ) -> Result<bool, $crate::model::ModelError> {
            $crate::model::without_limits(|run| self.check_within(model, formula, run))
        }
    };
}

use {impl_boxed_rules, impl_check};
