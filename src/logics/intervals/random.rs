//! Random interval structures.

use super::{Cdt, Intervals};
use crate::calculus::random::{Dice, RandomModels, Signature};
use crate::calculus::{Formula, Logic};
use crate::model::ModelError;
use proptest::test_runner::TestRng;

impl RandomModels for Cdt {
    fn random_model(
        &self,
        signature: &Signature,
        states: usize,
        rng: &mut TestRng,
    ) -> Result<Intervals, ModelError> {
        let mut dice = Dice(rng);
        // The strict semantics needs two points. A tree has linear intervals whichever way its edges go.
        let points = (states + dice.below(2))
            .min(states.max(2))
            .min(Intervals::MOST_POINTS);
        let is_chain = dice.flip();
        let edge = |point: usize| match (is_chain, dice.below(point), dice.below(3)) {
            (true, ..) => (point - 1, point),
            (_, other, 0) => (point, other),
            (_, other, _) => (other, point),
        };
        let order: Vec<(usize, usize)> = (1..points).map(edge).collect();
        let mut model = Intervals::new(points, order, (dice.below(points), dice.below(points)))?;
        for (a, b) in (0..points).flat_map(|a| (0..points).map(move |b| (a, b))) {
            if a == b || model.is_before(a, b) {
                model.set((a, b), dice.valuation(signature))?;
            }
        }
        self.check(&model, &Formula::constant(true)).map(|_| model)
    }
}
