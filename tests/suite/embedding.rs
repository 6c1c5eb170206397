//! The library as a guest in another program: huge inputs on a small stack, and many threads.

use crate::common::Answer::{self, Sat, Unsat};
use crate::common::{assert_error, decide_within, joined, nested, on_a_small_stack, parse};
use std::thread;
use temporal_tableaux::*;

const DEPTH: usize = 100_000;

/// The step limit for the formulas that are too hard to decide at this depth.
const STEPS: u64 = 10_000_000;

fn deep(open: &str, middle: &str, close: &str) -> String {
    nested(DEPTH, open, middle, close)
}

/// Parses, prints, compares, decides, checks and drops `text`. None of these may recurse on depth.
fn exercise<L: Logic>(text: &str, steps: u64) -> Answer {
    let formula = parse::<L>(text);
    // `assert_eq!` would print both formulas.
    assert!(formula == parse(&formula.to_string()));
    decide_within(steps, L::default(), &formula)
}

fn assert_decided<L: Logic>(expected: Answer, text: String) {
    on_a_small_stack(move || assert_eq!(exercise::<L>(&text, u64::MAX), expected));
}

/// Like [`assert_decided`], but the search may run out of steps.
fn assert_survives<L: Logic>(text: String) {
    on_a_small_stack(move || {
        exercise::<L>(&text, STEPS);
    });
}

#[test]
fn deep_linear_formulas() {
    assert_decided::<Ltl>(Sat, deep("(", "p", ")"));
    assert_decided::<Ltl>(Unsat, deep("!", "p & !p", ""));
    assert_decided::<Ltl>(Sat, deep("X ", "p", ""));
    assert_decided::<Ltl>(Sat, deep("p <-> (q <-> ", "r", ")"));
    assert_survives::<Ltl>(deep("G (p & F (q | ", "r", "))"));
    assert_decided::<Ltl>(Sat, deep("p U q U ", "r", ""));
}

#[test]
fn deep_formulas_of_the_other_logics() {
    assert_survives::<Ectl>(deep("E X ", "p", ""));
    assert_decided::<Ectl>(Sat, deep("A G (p | ", "q", ")"));
    assert_survives::<Ectl>(format!("A ({})", deep("X p & (X q | ", "F r", ")")));
    assert_decided::<Kl>(Sat, deep("[1] [2] ", "p", ""));
    assert_survives::<Bl>(deep("<1> <2> ", "p", ""));
    assert_decided::<Fotl>(Sat, deep("forall x. P(x) & ", "Q(x)", ""));
    assert_survives::<Fotl>(deep("exists y. D(x, y) & exists x. D(y, x) & ", "P(x)", ""));
    assert_decided::<S4u>(Sat, deep("dia box ", "p", ""));
    assert_survives::<Alc>(format!("a : {}", deep("exists r. ", "A", "")));
    assert_decided::<Cdt>(Sat, deep("p T ", "q", ""));
}

#[test]
fn many_conjuncts() {
    let atoms = |separator| joined(2 * DEPTH, separator, |index| format!("p{index}"));
    assert_decided::<Ltl>(Sat, atoms(" & "));
    assert_decided::<Ltl>(Unsat, format!("({}) & !p7 & X false", atoms(" | ")));
}

#[test]
fn oversized_input_is_refused() {
    let long = " ".repeat(MAX_TEXT_BYTES + 1);
    let error = long.parse::<Formula<Ltl>>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooLarge);

    let wide = Expr::conjunction((0..65).map(|index| Expr::predicate("P", [format!("x{index}")])));
    assert_error(Formula::<Fotl>::new(wide), "limit of 64 free variables");
}

#[test]
fn many_threads_decide_one_formula() {
    let formula = parse::<Ectl>("A F G p & !A F A G p & A G E F q");
    let find_model = || Tableau::<Ectl>::decide(&formula).model().cloned().unwrap();
    let models: Vec<Kripke> = thread::scope(|scope| {
        let threads: Vec<_> = (0..8).map(|_| scope.spawn(find_model)).collect();
        threads
            .into_iter()
            .map(|thread| thread.join().unwrap())
            .collect()
    });
    for model in &models {
        assert_eq!(*model, models[0]);
    }
}
