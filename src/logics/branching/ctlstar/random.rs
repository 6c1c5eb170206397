//! Random structures of CTL* for property tests. They are the same as those of ECTL#.

use super::CtlStar;
use crate::calculus::random::{RandomModels, Signature};
use crate::logics::branching::ectl::Ectl;
use crate::logics::branching::kripke::Kripke;
use crate::model::ModelError;
use proptest::test_runner::TestRng;

impl RandomModels for CtlStar {
    fn random_model(
        &self,
        signature: &Signature,
        states: usize,
        rng: &mut TestRng,
    ) -> Result<Kripke, ModelError> {
        Ectl.random_model(signature, states, rng)
    }
}
