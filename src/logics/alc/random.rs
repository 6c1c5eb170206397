//! Random quasimodels.

use super::Alc;
use crate::model::ModelError;
use crate::monodic::Quasimodel;
use crate::sampling::{Dice, RandomModels, Signature};
use proptest::test_runner::TestRng;

impl RandomModels for Alc {
    fn random_model(&self, signature: &Signature, states: usize, rng: &mut TestRng) -> Result<Quasimodel, ModelError> {
        Dice(rng).quasimodel(signature, states, &[], &signature.binary_relations(), &signature.objects)
    }
}
