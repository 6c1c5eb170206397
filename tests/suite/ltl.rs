//! LTL, and the questions that every tableau answers.

#[cfg(feature = "proptest")]
mod random;

use crate::common::{assert_contains, assert_verdicts, model_of, parse};
use temporal_tableaux::*;

#[test]
fn table() {
    assert_verdicts(Ltl, include_str!("../tables/ltl.txt"));
}

#[test]
fn eventualities() {
    assert_verdicts(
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
    let states = vec![state(true, false), state(true, true), state(false, false)];
    let lasso = Lasso::new(states, 1).unwrap();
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
    let constant = model_of::<Ltl>("p & X p & X X G p & (q | !q)");
    assert_eq!(constant.to_string(), "0: {p}\nback to 0");
    let alternating = model_of::<Ltl>("p & G (p <-> X !p) & X X X X p");
    assert_eq!(alternating.to_string(), "0: {p}\n1: {!p}\nback to 0");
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
        let countermodel = validity.countermodel().unwrap();
        assert_eq!(Ltl.check(countermodel, &(&fair & !&stable)), Ok(true));
    }
}

#[test]
fn an_explanation_names_rules_and_causes() {
    let phi = parse::<Ltl>("X ((p U q) & G !q) | X (s & G !s)");
    let explanation = Tableau::new(Ltl).explain(phi).unwrap();
    for part in [
        "(βU) p U q",
        "(α□) G !q",
        "(○) L",
        "(p U q) is never met",
        "no successor",
        "every branch clashes",
        "(clash) ",
    ] {
        assert_contains(&explanation, part);
    }
}
