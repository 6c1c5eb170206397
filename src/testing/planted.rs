//! Planted models, for the crate's own tests: formulas that are built to be true in a random model.
//!
//! Such a formula is satisfiable, so a search that refutes it is wrong.

use super::{RandomModels, Signature, formulas, models};
use crate::calculus::{Formula, Logic};
use crate::syntax::Expr;
use proptest::collection;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use std::env;

const FORMULAS_PER_MODEL: usize = 4;

/// Seeded random models, each with a conjunction that is true in it. There are `count` of them,
/// times `TABLEAUX_EFFORT`.
///
/// The conjuncts are random formulas, and implications between them under `invariant`. Each is
/// negated if it is false in the model.
pub(crate) fn planted<L: RandomModels>(
    logic: L,
    signature: &Signature,
    count: usize,
    invariant: impl Fn(Expr) -> Expr,
) -> Vec<(L::Model, Formula<L>)> {
    let effort: usize = match env::var("TABLEAUX_EFFORT") {
        Ok(text) => text.parse().expect("TABLEAUX_EFFORT is a whole number"),
        Err(_) => 1,
    };
    let mut runner = TestRunner::deterministic();
    let strategy = (
        models(logic.clone(), signature),
        collection::vec(formulas::<L>(signature), FORMULAS_PER_MODEL),
    );
    let mut cases = Vec::new();
    for _ in 0..count * effort {
        let (model, formulas) = strategy
            .new_tree(&mut runner)
            .expect("the logic admits enough of the random formulas")
            .current();
        let formula = true_conjunction(&logic, &model, &formulas, &invariant);
        cases.push((model, formula));
    }
    cases
}

fn true_conjunction<L: Logic>(
    logic: &L,
    model: &L::Model,
    formulas: &[Formula<L>],
    invariant: impl Fn(Expr) -> Expr,
) -> Formula<L> {
    let parts: Vec<&Expr> = formulas
        .iter()
        .flat_map(|formula| formula.expr().conjuncts())
        .collect();
    let mut facts: Vec<Expr> = parts.iter().map(|&part| part.clone()).collect();
    for pair in parts.windows(2) {
        let implications = [pair[0] | pair[1], !pair[0] | pair[1], !pair[0] | !pair[1]];
        facts.extend(implications.map(&invariant));
    }
    let truths = facts.into_iter().map(|fact| {
        let holds = logic
            .check(model, &Formula::admitted(fact.clone()))
            .expect("a random model interprets every name of its signature");
        if holds { fact } else { !fact }
    });
    Formula::admitted(Expr::conjunction(truths))
}
