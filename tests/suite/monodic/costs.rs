//! First-order formulas that are cheap only because of some technique of the search.

use super::SUPPLY;
use crate::common::Answer::{self, Sat, Unsat};
use crate::common::{conjoined, counter, decide, decide_within, parse};
use temporal_tableaux::*;

#[track_caller]
fn assert_cheap(expected: Answer, text: &str) {
    let answer = decide_within(20_000_000, Fotl::default(), &parse(text));
    assert_eq!(answer, expected, "{text}");
}

#[test]
fn guarded_models_are_small() {
    for text in [
        "(exists x, y, z. J(x, y, z)) \
         & forall x, y, z. J(x, y, z) -> exists w. J(x, z, w) & J(w, z, w)",
        "J(z, y, x) & forall w, z. J(w, y, z) -> exists y. J(w, z, y) & J(y, z, y)",
    ] {
        let phi = parse(&format!("({SUPPLY}) & {text}"));
        let mut tableau = Tableau::<Fotl>::default()
            .step_limit(5_000_000)
            .memory_limit(8 << 20);
        assert_eq!(decide(&mut tableau, &phi), Sat, "{text}");
    }
}

#[test]
fn miniscoping_does_not_try_every_choice_of_sentences() {
    let same = conjoined(6, |n| format!("B{n}(x) <-> B{n}(y)"));
    assert_cheap(Unsat, &format!("exists x. forall y. !({same})"));

    let opposite = conjoined(6, |n| format!("B{n}(x) <-> !B{n}(y)"));
    let all_paired = format!("forall x. exists y. {opposite}");
    let one_unpaired = format!("exists x. forall y. !({opposite})");
    assert_cheap(
        Unsat,
        &format!("({SUPPLY}) & ({all_paired}) & {one_unpaired}"),
    );
    assert_cheap(Sat, &format!("({SUPPLY}) & {all_paired}"));
}

/// Each of these takes many seconds without the technique that it tests.
#[test]
fn general_techniques_keep_short_formulas_cheap() {
    let later = "X ".repeat(128);
    assert_cheap(
        Unsat,
        &format!("(forall x. {later} !C(x)) & {later} exists x. C(x)"),
    );
    assert_cheap(Sat, &format!("G exists x. {later} (!A(x) & X G A(x))"));

    let counting = counter(6, "X", |bit| format!("B{bit}(x)"));
    let zero = conjoined(6, |bit| format!("!B{bit}(x)"));
    assert_cheap(
        Sat,
        &format!("p & X !p & G (forall x. {counting}) & G exists x. {zero}"),
    );

    let same = conjoined(16, |bit| format!("B{bit}(x) <-> B{bit}(y)"));
    assert_cheap(Unsat, &format!("exists x. forall y. !({same})"));
}

/// The pair `x`, `y` spells `number` in binary.
fn spelled(number: usize) -> String {
    conjoined(7, |bit| {
        let sign = if number >> bit & 1 == 1 { "" } else { "!" };
        format!("{sign}B{bit}(x, y)")
    })
}

/// A finite model is first sought by reusing individuals as witnesses. If that fails, it is built
/// as a finite cover, whose individuals are named by their history.
#[test]
fn a_finite_cover_gives_a_model_where_reusing_witnesses_fails() {
    // No two of these witnesses can be one individual, and reuse allows fewer of one type.
    let witnesses = conjoined(70, |number| {
        format!("exists y. Link(x, y) & {}", spelled(number))
    });
    for text in [
        "forall x. exists y. D(x, y) & !D(y, x)",
        "(forall x. exists y. D(x, y)) & forall x, y. D(x, y) -> !D(y, x) & (P(x) <-> !P(y))",
        "(forall x. exists y, z. J(x, y, z)) \
         & forall x, y, z. J(x, y, z) -> D(x, y) & !D(y, x) & !D(y, z) & D(z, y)",
        "(exists x, y. D(x, y)) \
         & forall x, y. D(x, y) -> !D(y, x) & exists z. J(x, y, z) & D(y, z) & !D(z, x)",
    ] {
        for phi in [text, &format!("({text}) & exists x. {witnesses}")].map(parse) {
            let mut tableau = Tableau::new(Fotl::default()).without(Technique::Shortcuts);
            assert_eq!(decide(&mut tableau, &phi), Sat, "{text}");
        }
    }
}
