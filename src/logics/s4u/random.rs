//! Random quasimodels.

use super::S4u;
use crate::model::ModelError;
use crate::monodic::{ACCESSIBILITY, Quasimodel};
use crate::sampling::{Dice, RandomModels, Signature};
use proptest::test_runner::TestRng;

impl RandomModels for S4u {
    fn random_model(&self, signature: &Signature, states: usize, rng: &mut TestRng) -> Result<Quasimodel, ModelError> {
        Dice(rng).quasimodel(signature, states, &[], &[(ACCESSIBILITY.into(), 2)], &[])
    }
}
