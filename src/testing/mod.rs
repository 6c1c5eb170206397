//! Property-testing with `proptest`: random formulas and models, and assertions that show why they
//! fail. `examples/encoding_bug.rs` uses them to find a planted bug.
//!
//! An assertion that rests on a refutation has its [proof](crate::Tableau::prove) verified,
//! wherever the checker has the rules for it.
//!
//! ```
//! use proptest::prelude::*;
//! use temporal_tableaux::testing::{Signature, assert_equivalent, formulas};
//! use temporal_tableaux::{Ltl, Tableau};
//!
//! let small = Signature::default().size(8).atoms(["p", "q"]);
//! proptest!(|(phi in formulas::<Ltl>(&small))| {
//!     assert_equivalent(&mut Tableau::new(Ltl), !phi.clone().always(), (!phi).eventually());
//! });
//! ```

mod assertions;
mod generate;
mod shrink;

pub use crate::calculus::random::{RandomModels, Signature};
pub use assertions::{assert_equisatisfiable, assert_equivalent, assert_valid};
pub use shrink::{FormulaTree, Formulas};

use crate::calculus::{Formula, Logic};
use proptest::arbitrary::Arbitrary;
use proptest::prelude::{Strategy, any};
use proptest::test_runner::{RngAlgorithm, TestRng};

#[cfg(test)]
mod planted;
#[cfg(test)]
pub(crate) use planted::planted;

/// The seed of a ChaCha generator.
type Seed = [u8; 32];

/// Random formulas of any logic, including a logic from outside this crate. They shrink to formulas
/// of the logic.
///
/// They are conjunctions whose parts share subformulas, so that a good share is unsatisfiable.
pub fn formulas<L: Logic>(signature: &Signature) -> Formulas<L> {
    Formulas::new(signature.clone())
}

/// Random small models of `logic`, which shrink to models with fewer states.
pub fn models<L: RandomModels>(
    logic: L,
    signature: &Signature,
) -> impl Strategy<Value = L::Model> + use<L> {
    let signature = signature.clone();
    let seeds = any::<Seed>().no_shrink();
    (1..=signature.states, seeds).prop_map(move |(states, seed)| {
        let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &seed);
        loop {
            if let Ok(model) = logic.random_model(&signature, states, &mut rng) {
                return model;
            }
        }
    })
}

impl<L: Logic> Arbitrary for Formula<L> {
    type Parameters = Signature;
    type Strategy = Formulas<L>;

    fn arbitrary_with(signature: Signature) -> Formulas<L> {
        Formulas::new(signature)
    }
}
