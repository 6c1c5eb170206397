//! Random quasimodels, for property tests.

use super::Fotl;
use crate::calculus::random::{Dice, RandomModels, Signature};
use crate::logics::monodic::quasimodel::Quasimodel;
use crate::model::ModelError;
use proptest::test_runner::TestRng;

impl RandomModels for Fotl {
    fn random_model(
        &self,
        signature: &Signature,
        states: usize,
        rng: &mut TestRng,
    ) -> Result<Quasimodel, ModelError> {
        let propositions = [signature.proposition()];
        let mut relations = signature.binary_relations();
        relations.push((signature.ternary(), 3));
        Dice(rng).quasimodel(signature, states, &propositions, &relations, &[])
    }
}
