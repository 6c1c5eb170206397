//! Random quasimodels, for property tests.

use super::S4u;
use crate::calculus::random::{Dice, RandomModels, Signature};
use crate::logics::monodic::quasimodel::{ACCESSIBILITY, Quasimodel};
use crate::model::ModelError;
use proptest::test_runner::TestRng;

impl RandomModels for S4u {
    fn random_model(
        &self,
        signature: &Signature,
        states: usize,
        rng: &mut TestRng,
    ) -> Result<Quasimodel, ModelError> {
        let relations = [(ACCESSIBILITY.into(), 2)];
        Dice(rng).quasimodel(signature, states, &[], &relations, &[])
    }
}
