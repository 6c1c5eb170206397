//! Random quasimodels.

use super::Fotl;
use crate::model::ModelError;
use crate::monodic::Quasimodel;
use crate::sampling::{Dice, RandomModels, Signature};
use proptest::test_runner::TestRng;

impl RandomModels for Fotl {
    fn random_model(&self, signature: &Signature, states: usize, rng: &mut TestRng) -> Result<Quasimodel, ModelError> {
        Dice(rng).quasimodel(
            signature,
            states,
            &[signature.proposition()],
            &[signature.binary_relations(), vec![(signature.ternary(), 3)]].concat(),
            &[],
        )
    }
}
