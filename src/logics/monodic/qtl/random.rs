//! Random finite models.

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
        let relations = [signature.binary_relations(), vec![(signature.ternary(), 3)]].concat();
        let model = Dice(rng).quasimodel(
            signature,
            states,
            &[signature.proposition()],
            &relations,
            &signature.objects,
        )?;
        // Only a monodic formula can be checked on a model with detours.
        let straight = |moment: &Moment| {
            let mut moment = moment.clone();
            for individual in moment.individuals.iter_mut() {
                individual.detours.clear();
            }
            moment
        };
        Quasimodel::new(model.moments().map(straight).collect(), model.loop_start())
    }
}
