//! What a theory keeps, and the hierarchy of an ontology.

use crate::common::{conjoined, counter, for_all, parse};
use proptest::collection::vec;
use proptest::prelude::Strategy as _;
use proptest::sample::select;
use std::cell::Cell;
use temporal_tableaux::*;

#[test]
fn later_questions_cost_less_than_fresh_ones() {
    let chain = conjoined(2000, |own| {
        format!("C{own} <= C{} & exists r{own}. D{own}", own / 2)
    });
    let base = parse::<Alc>(&chain);
    let question = |own: usize| parse::<Alc>(&format!("C{own} <= C{}", own / 8));
    let mut fresh = Tableau::<Alc>::default();
    let mut theory = Tableau::<Alc>::default().theory(&base);
    assert!(
        fresh.entails(&base, question(1500)).is_valid()
            && theory.entails(question(1000)).is_valid()
    );
    assert!(theory.entails(question(1500)).is_valid());
    assert!(theory.statistics().steps * 20 < fresh.statistics().steps);
}

#[test]
fn a_theory_keeps_within_its_memory_and_can_move_between_threads() {
    let background = parse::<Ltl>(&format!("G ({})", counter(6, "X", |bit| format!("b{bit}"))));
    let mut theory = Tableau::new(Ltl).memory_limit(200_000).theory(background);
    let ask = move || {
        for number in 0..300 {
            assert!(
                theory
                    .satisfiable(parse(&format!("G F (q{number} & b5) & F !q{number}")))
                    .is_sat()
            );
            assert!(theory.statistics().peak_memory < 300_000);
        }
    };
    std::thread::spawn(ask).join().unwrap();
}

#[test]
fn a_question_may_bring_what_the_background_lacks() {
    let mut past = Tableau::new(Pltl).theory(parse::<Pltl>("G (p -> X q)"));
    assert!(past.entails(parse::<Pltl>("G (Y p -> q)")).is_valid());
    let mut objects = Tableau::<Alc>::default().theory(parse("A <= forall r. B"));
    assert!(
        objects
            .entails(parse("a : A & r(a, b) -> b : B"))
            .is_valid()
    );
    assert!(
        objects
            .entails(parse("G (A <= forall r. B)"))
            .countermodel()
            .is_some()
    );
    let mut free = Tableau::<Fotl>::default().theory(parse::<Fotl>("P(x)"));
    assert!(
        free.satisfiable(parse::<Fotl>("!P(x)")).is_unsat()
            && free.satisfiable(parse::<Fotl>("!P(y)")).is_sat()
    );
}

#[test]
fn a_hierarchy_has_just_the_subsumptions() {
    const NAMES: [&str; 4] = ["A", "B", "C", "D"];
    let concept = select(&["A", "B", "C", "D", "!A", "top"][..])
        .prop_map(String::from)
        .prop_recursive(2, 4, 2, |inner| {
            let shapes = select(
                &[
                    "(# & @)",
                    "(# | @)",
                    "(exists r. #)",
                    "(forall r. #)",
                    "(X #)",
                ][..],
            );
            (shapes, inner.clone(), inner)
                .prop_map(|(shape, a, b)| shape.replace('#', &a).replace('@', &b))
        });
    let shapes = select(
        &[
            "((#) <= @)",
            "G ((#) <= @)",
            "((#) = @)",
            "(a : #)",
            "((a : #) | ((@) <= bot))",
        ][..],
    );
    let axiom = (shapes, concept.clone(), concept)
        .prop_map(|(shape, a, b)| shape.replace('#', &a).replace('@', &b));
    let subsumptions = Cell::new(0);
    for_all(300, vec(axiom, 1..5), |axioms| {
        let base = parse::<Alc>(&format!("(A & B & C & D <= top) & {}", axioms.join(" & ")));
        let hierarchy = Tableau::<Alc>::default().classify(&base).unwrap();
        let printed = parse::<Alc>(
            &hierarchy
                .to_string()
                .lines()
                .map(|line| format!("({line})"))
                .collect::<Vec<_>>()
                .join(" & "),
        );
        for (narrower, wider) in NAMES
            .iter()
            .chain(&["top"])
            .flat_map(|a| NAMES.iter().chain(&["bot"]).map(move |b| (a, b)))
        {
            let follows = |premise| {
                Tableau::<Alc>::default()
                    .entails(premise, parse(&format!("{narrower} <= {wider}")))
                    .is_valid()
            };
            assert_eq!(
                follows(&printed),
                follows(&base),
                "{narrower} <= {wider} in {base}"
            );
            subsumptions.set(subsumptions.get() + u32::from(narrower != wider && follows(&base)));
        }
    });
    assert!(subsumptions.get() > 200);
}

#[test]
fn a_hierarchy_has_only_direct_parents() {
    let base = parse("(A <= B) & (B <= C) & (A <= C) & (D = B) & (E <= A & !C) & (top <= T)");
    let hierarchy = Tableau::<Alc>::default().classify(base).unwrap();
    assert_eq!(
        hierarchy.to_string(),
        "T = top\nC <= top\nB <= C\nD = B\nA <= B\nE = bot\n"
    );
    assert_eq!(hierarchy.to_dot().matches("->").count(), 3);
}
