//! Random Kripke structures, for property tests.

use super::Ectl;
use crate::calculus::random::{Dice, RandomModels, Signature};
use crate::logics::branching::kripke::Kripke;
use crate::model::ModelError;
use proptest::test_runner::TestRng;

/// A random state has from one to this many successors.
const MAX_SUCCESSORS: usize = 2;

impl RandomModels for Ectl {
    fn random_model(
        &self,
        signature: &Signature,
        states: usize,
        rng: &mut TestRng,
    ) -> Result<Kripke, ModelError> {
        let mut dice = Dice(rng);
        let mut successors = Vec::with_capacity(states);
        for _ in 0..states {
            let count = 1 + dice.below(MAX_SUCCESSORS);
            successors.push((0..count).map(|_| dice.below(states)).collect());
        }
        let valuations = (0..states).map(|_| dice.valuation(signature)).collect();
        Kripke::new(valuations, successors)
    }
}
