//! Random quasimodels, for property tests.

use super::Alc;
use crate::calculus::random::{Dice, RandomModels, Signature};
use crate::logics::monodic::quasimodel::Quasimodel;
use crate::model::ModelError;
use proptest::test_runner::TestRng;

impl RandomModels for Alc {
    fn random_model(
        &self,
        signature: &Signature,
        states: usize,
        rng: &mut TestRng,
    ) -> Result<Quasimodel, ModelError> {
        let relations = signature.binary_relations();
        Dice(rng).quasimodel(signature, states, &[], &relations, &signature.objects)
    }
}
