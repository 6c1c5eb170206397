//! Random timelines.

use super::{Attitude, Bl, Kl, Point, Timelines};
use crate::calculus::random::{Dice, RandomModels, Signature};
use crate::model::ModelError;
use proptest::test_runner::TestRng;

impl Dice<'_> {
    /// Under belief, some points of a class are not considered possible.
    fn timelines(
        &mut self,
        signature: &Signature,
        states: usize,
        attitude: Attitude,
    ) -> Result<Timelines, ModelError> {
        let first = 1 + self.below(states);
        let lengths = [first, states - first]
            .into_iter()
            .filter(|&length| length > 0);
        let points: Vec<Point> = lengths
            .clone()
            .enumerate()
            .flat_map(|(timeline, length)| (0..length).map(move |time| Point { timeline, time }))
            .collect();
        let mut model = Timelines::new(
            lengths
                .map(|length| self.lasso(signature, length))
                .collect::<Result<_, _>>()?,
        )?;
        for agent in &signature.agents {
            let mut classes = vec![Vec::new(); 1 + self.below(states)];
            for &point in &points {
                let class = self.below(classes.len());
                classes[class].push(point);
            }
            for class in classes.into_iter().filter(|class| !class.is_empty()) {
                let skipped = if attitude == Attitude::Knowledge {
                    0
                } else {
                    self.below(class.len())
                };
                model.relate(agent, class.clone(), class[skipped..].to_vec())?;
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
