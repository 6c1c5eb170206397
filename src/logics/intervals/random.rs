//! Random interval structures, whose order is a chain or a tree with edges in either direction.

use super::{Cdt, Intervals};
use crate::calculus::random::{Dice, RandomModels, Signature};
use crate::calculus::{Formula, Logic};
use crate::model::ModelError;
use proptest::test_runner::TestRng;

/// One edge of a tree in this many leads from the child to its parent.
const REVERSED_EDGE_SHARE: usize = 3;

impl RandomModels for Cdt {
    fn random_model(
        &self,
        signature: &Signature,
        states: usize,
        rng: &mut TestRng,
    ) -> Result<Intervals, ModelError> {
        let mut dice = Dice(rng);
        // The strict semantics needs two points, so a single point may become two.
        let points = (states + dice.below(2))
            .min(states.max(2))
            .min(Intervals::MOST_POINTS);
        let order = random_order(points, &mut dice);
        let start = (dice.below(points), dice.below(points));
        let mut model = Intervals::new(points, order, start)?;
        for a in 0..points {
            for b in 0..points {
                if model.has_interval((a, b)) {
                    model.set((a, b), dice.valuation(signature))?;
                }
            }
        }
        // The check fails if the order or the start is not one that this logic allows.
        self.check(&model, &Formula::constant(true))?;
        Ok(model)
    }
}

/// Pairs that generate an order. A tree has linear intervals whichever way its edges go.
fn random_order(points: usize, dice: &mut Dice<'_>) -> Vec<(usize, usize)> {
    let is_chain = dice.flip();
    let mut order = Vec::new();
    for point in 1..points {
        let parent = dice.below(point);
        let is_reversed = dice.below(REVERSED_EDGE_SHARE) == 0;
        order.push(if is_chain {
            (point - 1, point)
        } else if is_reversed {
            (point, parent)
        } else {
            (parent, point)
        });
    }
    order
}
