//! Random timelines, with relations of the kind that each logic requires.

use super::{Attitude, Bl, Kl, Point, Timelines};
use crate::calculus::random::{Dice, RandomModels, Signature};
use crate::model::ModelError;
use proptest::test_runner::TestRng;

impl Dice<'_> {
    /// One or two timelines with `states` points in all, and for each agent a partition of those
    /// points into classes. Under belief, some points of a class are not considered possible.
    fn timelines(
        &mut self,
        signature: &Signature,
        states: usize,
        attitude: Attitude,
    ) -> Result<Timelines, ModelError> {
        let first_length = 1 + self.below(states);
        let mut lassos = vec![self.lasso(signature, first_length)?];
        if first_length < states {
            lassos.push(self.lasso(signature, states - first_length)?);
        }
        let mut model = Timelines::new(lassos)?;
        let points: Vec<Point> = model.points().collect();
        for agent in &signature.agents {
            let mut classes = vec![Vec::new(); 1 + self.below(states)];
            for &point in &points {
                let class = self.below(classes.len());
                classes[class].push(point);
            }
            classes.retain(|class| !class.is_empty());
            for class in classes {
                let first_possible = match attitude {
                    Attitude::Knowledge => 0,
                    Attitude::Belief => self.below(class.len()),
                };
                let possible = class[first_possible..].to_vec();
                model.relate(agent, class, possible)?;
            }
        }
        Ok(model)
    }
}

impl RandomModels for Kl {
    fn random_model(
        &self,
        signature: &Signature,
        states: usize,
        rng: &mut TestRng,
    ) -> Result<Timelines, ModelError> {
        Dice(rng).timelines(signature, states, Attitude::Knowledge)
    }
}

impl RandomModels for Bl {
    fn random_model(
        &self,
        signature: &Signature,
        states: usize,
        rng: &mut TestRng,
    ) -> Result<Timelines, ModelError> {
        Dice(rng).timelines(signature, states, Attitude::Belief)
    }
}
