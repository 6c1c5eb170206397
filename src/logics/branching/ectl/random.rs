//! Random Kripke structures.

use super::Ectl;
use crate::calculus::random::{Dice, RandomModels, Signature};
use crate::logics::branching::kripke::Kripke;
use crate::model::ModelError;
use proptest::test_runner::TestRng;

impl RandomModels for Ectl {
    fn random_model(
        &self,
        signature: &Signature,
        states: usize,
        rng: &mut TestRng,
    ) -> Result<Kripke, ModelError> {
        let mut dice = Dice(rng);
        let successors = (0..states)
            .map(|_| (0..=dice.below(2)).map(|_| dice.below(states)).collect())
            .collect();
        Kripke::new(
            (0..states).map(|_| dice.valuation(signature)).collect(),
            successors,
        )
    }
}
