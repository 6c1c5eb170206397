//! Random finite models, for property tests.

use super::Qtl;
use crate::calculus::random::{Dice, RandomModels, Signature};
use crate::logics::monodic::quasimodel::{Moment, Quasimodel};
use crate::model::ModelError;
use proptest::test_runner::TestRng;

impl RandomModels for Qtl {
    fn random_model(
        &self,
        signature: &Signature,
        states: usize,
        rng: &mut TestRng,
    ) -> Result<Quasimodel, ModelError> {
        let propositions = [signature.proposition()];
        let mut relations = signature.binary_relations();
        relations.push((signature.ternary(), 3));
        let objects = &signature.objects;
        let model = Dice(rng).quasimodel(signature, states, &propositions, &relations, objects)?;
        // Only a monodic formula can be checked on a model with detours.
        let moments = model.moments().map(without_detours).collect();
        Quasimodel::new(moments, model.loop_start())
    }
}

fn without_detours(moment: &Moment) -> Moment {
    let mut moment = moment.clone();
    for individual in &mut moment.individuals {
        individual.detours.clear();
    }
    moment
}
