//! Property-testing with `proptest`: random formulas and models, and assertions that show why
//! they fail. `examples/encoding_bug.rs` uses them to find a planted bug.
//!
//! An assertion that rests on a refutation has its [proof](Tableau::prove) verified, wherever there is one.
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

mod generate;
mod shrink;

pub use crate::calculus::random::{RandomModels, Signature};
pub use shrink::{FormulaTree, Formulas};

use crate::calculus::{Formula, Logic};
use crate::proof::ProofError;
use crate::syntax::Expr;
use crate::tableau::{Tableau, Validity, Verdict};
use proptest::prelude::{Strategy, any};
use proptest::test_runner::{RngAlgorithm, TestRng};

/// Random formulas of any logic, one's own included. They shrink to formulas of the logic.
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
    (1..=signature.states, any::<[u8; 32]>().no_shrink()).prop_map(move |(states, seed)| {
        let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &seed);
        loop {
            if let Ok(model) = logic.random_model(&signature, states, &mut rng) {
                return model;
            }
        }
    })
}

impl<L: Logic> proptest::arbitrary::Arbitrary for Formula<L> {
    type Parameters = Signature;
    type Strategy = Formulas<L>;

    fn arbitrary_with(signature: Signature) -> Formulas<L> {
        Formulas::new(signature)
    }
}

#[track_caller]
fn require<L: Logic>(validity: Validity<L>, claim: std::fmt::Arguments<'_>) {
    match validity {
        Validity::Valid => {}
        Validity::Invalid(model) => panic!("it is false that {claim}\ncountermodel:\n{model}"),
        Validity::Unknown(unknown) => panic!("it is unknown whether {claim}\n{unknown}"),
    }
}

/// Has the refutation of `expr` proved and verified, if the checker has the rules and it does not take too long.
#[track_caller]
fn confirm<L: Logic>(tableau: &mut Tableau<L>, expr: Expr) {
    let formula = Formula::<L>::admitted(expr);
    if let Some(Err(error @ (ProofError::Rejected(_) | ProofError::Satisfiable))) =
        tableau.try_proving(formula.expr())
    {
        panic!(
            "{formula:?} was refuted, but {error}; this is our bug, not yours: please report it"
        );
    }
}

/// Asserts that `formula` is valid.
///
/// # Panics
/// With a countermodel if it is not, and with the reason if that is unknown.
#[track_caller]
pub fn assert_valid<L: Logic>(tableau: &mut Tableau<L>, formula: impl Into<Formula<L>>) {
    let formula = formula.into();
    require(
        tableau.valid(&formula),
        format_args!("{formula:?} is valid"),
    );
    confirm(tableau, !formula.expr());
}

/// Asserts that two formulas are true in the same models.
///
/// # Panics
/// With a countermodel if they are not, and with the reason if that is unknown.
#[track_caller]
pub fn assert_equivalent<L: Logic>(
    tableau: &mut Tableau<L>,
    left: impl Into<Formula<L>>,
    right: impl Into<Formula<L>>,
) {
    let left = left.into();
    let right = right.into();
    require(
        tableau.equivalent(&left, &right),
        format_args!("{left:?} and {right:?} are equivalent"),
    );
    confirm(tableau, !Expr::from(left).iff(right));
}

/// Asserts that both formulas are satisfiable or neither is. They may be of different logics.
///
/// # Panics
/// With the model of the one that has one, or with the reason if a verdict is unknown.
#[track_caller]
pub fn assert_equisatisfiable<L: Logic, M: Logic>(
    (left_tableau, left): (&mut Tableau<L>, &Formula<L>),
    (right_tableau, right): (&mut Tableau<M>, &Formula<M>),
) {
    match (
        left_tableau.satisfiable(left),
        right_tableau.satisfiable(right),
    ) {
        (Verdict::Unknown(unknown), _) | (_, Verdict::Unknown(unknown)) => {
            panic!("it is unknown whether {left:?} and {right:?} are equisatisfiable\n{unknown}")
        }
        (Verdict::Satisfiable(model), Verdict::Unsatisfiable) => {
            panic!("{right:?} is unsatisfiable, but {left:?} has the model\n{model}")
        }
        (Verdict::Unsatisfiable, Verdict::Satisfiable(model)) => {
            panic!("{left:?} is unsatisfiable, but {right:?} has the model\n{model}")
        }
        (Verdict::Unsatisfiable, Verdict::Unsatisfiable) => {
            confirm(left_tableau, left.into());
            confirm(right_tableau, right.into());
        }
        _ => {}
    }
}

/// Seeded random models, each with a conjunction that is true in it: of random formulas, and of
/// implications between them under `invariant`, each negated if it is false.
#[cfg(test)]
pub(crate) fn planted<L: RandomModels>(
    logic: L,
    signature: &Signature,
    count: usize,
    invariant: impl Fn(Expr) -> Expr,
) -> Vec<(L::Model, Formula<L>)> {
    use proptest::strategy::ValueTree;
    let effort = std::env::var("TABLEAUX_EFFORT").map_or(1, |text| text.parse().unwrap());
    let runner = &mut proptest::test_runner::TestRunner::deterministic();
    let draws = (
        models(logic.clone(), signature),
        proptest::collection::vec(formulas::<L>(signature), 4),
    );
    let conjunction = |(model, formulas): (L::Model, Vec<Formula<L>>)| {
        let holds = |expr: &Expr| {
            logic
                .check(&model, &Formula::admitted(expr.clone()))
                .unwrap()
        };
        let parts: Vec<_> = formulas
            .iter()
            .flat_map(|formula| formula.expr().conjuncts())
            .collect();
        let implications = parts
            .windows(2)
            .flat_map(|pair| [pair[0] | pair[1], !pair[0] | pair[1], !pair[0] | !pair[1]]);

        let facts = parts
            .iter()
            .map(|&part| part.clone())
            .chain(implications.map(&invariant));
        let truths = Expr::conjunction(facts.map(|fact| if holds(&fact) { fact } else { !fact }));
        (model, Formula::admitted(truths))
    };
    (0..count * effort)
        .map(|_| conjunction(draws.new_tree(runner).unwrap().current()))
        .collect()
}
