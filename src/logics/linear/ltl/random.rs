//! Random lassos, for property tests.

use super::Ltl;
use crate::calculus::random::{Dice, RandomModels, Signature};
use crate::model::{Lasso, ModelError};
use proptest::test_runner::TestRng;

impl RandomModels for Ltl {
    fn random_model(
        &self,
        signature: &Signature,
        states: usize,
        rng: &mut TestRng,
    ) -> Result<Lasso, ModelError> {
        Dice(rng).lasso(signature, states)
    }
}
