//! LTL, and the questions that every tableau answers.

use crate::common::{for_all, is_sat, parse, verdicts};
use temporal_tableaux::testing::{
    Signature, assert_equisatisfiable, assert_equivalent, assert_valid, formulas,
};
use temporal_tableaux::*;

#[test]
fn table() {
    verdicts(Ltl, include_str!("../tables/ltl.txt"));
}

#[test]
fn eventualities() {
    verdicts(
        Ltl,
        "sat G X F p
         sat G (X F p & X F !p)
         sat G F p & G F q & G !(p & q)
         unsat F G p & G F !p
         unsat p & G (p -> X p) & F !p
         unsat F G (a <-> b) & F G (b <-> c) & F G (c <-> !a)
         sat !p & X !p & X X !p & X X X !p & F p",
    );
}

#[test]
fn the_checker_follows_the_semantics() {
    let state = |p, q| Valuation::from_iter([("p", p), ("q", q)]);
    let lasso = Lasso::new(
        vec![state(true, false), state(true, true), state(false, false)],
        1,
    )
    .unwrap();
    for (text, expected) in [
        ("p U q", true),
        ("q R p", true),
        ("!q W false", false),
        ("X X X q", true),
        ("F G p", false),
        ("G F !p", true),
        ("r", false),
    ] {
        assert_eq!(Ltl.check(&lasso, &parse(text)), Ok(expected), "{text}");
    }
    assert_eq!(lasso.at(1001), &state(true, true));
    assert!(Lasso::new(Vec::new(), 0).is_err());
}

#[test]
fn models_are_folded_and_leave_free_atoms_out() {
    let model = |text| {
        Tableau::<Ltl>::decide(parse::<Ltl>(text))
            .model()
            .unwrap()
            .to_string()
    };
    assert_eq!(model("p & X p & X X G p & (q | !q)"), "0: {p}\nback to 0");
    assert_eq!(
        model("p & G (p <-> X !p) & X X X X p"),
        "0: {p}\n1: {!p}\nback to 0"
    );
}

#[test]
fn validity_entailment_and_equivalence_give_countermodels() {
    let mut tableau = Tableau::new(Ltl);
    let stable = parse::<Ltl>("F G p");
    let fair = parse::<Ltl>("G F p");
    assert!(tableau.entails(&stable, &fair).is_valid());
    for validity in [
        tableau.entails(&fair, &stable),
        tableau.equivalent(&stable, &fair),
        tableau.valid(!&fair | &stable),
    ] {
        assert_eq!(
            Ltl.check(validity.countermodel().unwrap(), &(&fair & !&stable)),
            Ok(true)
        );
    }
}

#[test]
fn embeddings_keep_the_verdict() {
    for_all(100, formulas::<Ltl>(&Signature::default()), |phi| {
        let embedded = [
            is_sat(&Kl, &phi.embed()),
            is_sat(&Bl, &phi.embed()),
            is_sat(&Fotl::default(), &phi.embed()),
            is_sat(&S4u::default(), &phi.embed()),
        ];
        assert_eq!(embedded, [is_sat(&Ltl, &phi); 4]);
        assert_equisatisfiable(
            (&mut Tableau::new(Ltl), &phi),
            (&mut Tableau::new(Alc::default()), &phi.embed()),
        );
    });
}

#[test]
#[should_panic(expected = "it is false that `F p` is valid\ncountermodel:\n0: {!p}")]
fn a_failed_assertion_prints_the_countermodel() {
    assert_equivalent(
        &mut Tableau::new(Ltl),
        parse::<Ltl>("p W q"),
        parse::<Ltl>("p U q | G p"),
    );
    assert_valid(&mut Tableau::new(Ltl), parse::<Ltl>("F p"));
}

#[test]
#[should_panic(expected = "is unsatisfiable, but `[1] p & !p` has the model")]
fn equisatisfiability_names_the_side_with_a_model() {
    assert_equisatisfiable(
        (&mut Tableau::new(Kl), &parse("[1] p & !p")),
        (&mut Tableau::new(Bl), &parse("[1] p & !p")),
    );
}

#[test]
fn an_explanation_names_rules_and_causes() {
    let text = Tableau::new(Ltl)
        .explain(parse::<Ltl>("X ((p U q) & G !q) | X (s & G !s)"))
        .unwrap()
        .to_string();
    for part in [
        "(βU) p U q",
        "(α□) G !q",
        "(○) L",
        "(p U q) is never met",
        "no successor",
        "every branch clashes",
        "(clash) ",
    ] {
        assert!(text.contains(part), "{part} in\n{text}");
    }
}
