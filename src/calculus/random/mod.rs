//! What a logic needs to draw random models. [`crate::testing`] makes strategies of them.

mod signature;

pub use signature::Signature;

use crate::calculus::Logic;
use crate::model::{Lasso, ModelError, Valuation};
use proptest::test_runner::TestRng;

/// A logic with random models.
pub trait RandomModels: Logic {
    /// A model over `signature` with at most `states` states. An error just draws again.
    ///
    /// # Errors
    /// If the draw is no model.
    fn random_model(
        &self,
        signature: &Signature,
        states: usize,
        rng: &mut TestRng,
    ) -> Result<Self::Model, ModelError>;
}

/// Random choices, drawn from the runner's seeded generator.
pub(crate) struct Dice<'a>(pub(crate) &'a mut TestRng);

impl Dice<'_> {
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        use proptest::prelude::Rng;
        self.0.next_u32() as usize % bound.max(1)
    }

    pub(crate) fn flip(&mut self) -> bool {
        self.below(2) == 0
    }

    pub(crate) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    pub(crate) fn valuation(&mut self, signature: &Signature) -> Valuation {
        signature
            .atoms
            .iter()
            .map(|atom| (atom, self.flip()))
            .collect()
    }

    pub(crate) fn lasso(
        &mut self,
        signature: &Signature,
        states: usize,
    ) -> Result<Lasso, ModelError> {
        Lasso::new(
            (0..states).map(|_| self.valuation(signature)).collect(),
            self.below(states),
        )
    }
}
