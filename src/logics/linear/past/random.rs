//! Random lassos and traces, for property tests.

use super::{Ltlf, Pltl, Trace};
use crate::calculus::random::{Dice, RandomModels, Signature};
use crate::model::{Lasso, ModelError};
use proptest::test_runner::TestRng;

impl RandomModels for Pltl {
    fn random_model(
        &self,
        signature: &Signature,
        states: usize,
        rng: &mut TestRng,
    ) -> Result<Lasso, ModelError> {
        Dice(rng).lasso(signature, states)
    }
}

impl RandomModels for Ltlf {
    fn random_model(
        &self,
        signature: &Signature,
        states: usize,
        rng: &mut TestRng,
    ) -> Result<Trace, ModelError> {
        let mut dice = Dice(rng);
        Trace::new((0..states).map(|_| dice.valuation(signature)).collect())
    }
}
