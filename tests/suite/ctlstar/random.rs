//! CTL* against ECTL#, LTL and its model checker, on random formulas. The valid formulas are here
//! too, because `testing::assert_valid` also has their proofs verified.

use super::{with_rewriting, without_rewriting};
use crate::common::Answer::{self, Sat, Unsat};
use crate::common::random::{formulas_of_size, made_true};
use crate::common::{decide, for_all, is_sat, parse};
use proptest::collection::vec;
use temporal_tableaux::testing::{Signature, assert_valid, models};
use temporal_tableaux::*;

/// Decides `phi` with and without rewriting, and asserts that each verdict is `expected` or
/// unknown. Returns how many of the two were known.
#[track_caller]
fn count_agreeing(expected: Answer, phi: &Formula<CtlStar>) -> usize {
    let mut known = 0;
    for mut tableau in [with_rewriting(), without_rewriting()] {
        let answer = decide(&mut tableau, phi);
        if answer.is_known() {
            assert_eq!(answer, expected, "{phi} with {tableau:?}");
            known += 1;
        }
    }
    known
}

#[test]
fn it_agrees_with_ectl() {
    let mut settled = 0;
    for_all(300, formulas_of_size::<Ectl>(28), |phi| {
        let expected = Answer::known(is_sat(&Ectl, &phi));
        settled += count_agreeing(expected, &phi.into());
    });
    assert!(settled > 590, "{settled}");
}

/// A demand for branching keeps the search for a single path from deciding, so the game has to.
#[test]
fn it_agrees_with_ltl() {
    let branching = parse::<CtlStar>("A G (E X left & E X !left)");
    let mut settled = 0;
    for_all(300, formulas_of_size::<Ltl>(20), |phi| {
        let expected = Answer::known(is_sat(&Ltl, &phi));
        let on_some = Formula::<CtlStar>::from(phi);
        let on_all = on_some.clone().all_paths();
        for form in [&on_some & &branching, on_some, &on_all & &branching, on_all] {
            settled += count_agreeing(expected, &form);
        }
    });
    assert!(settled > 2350, "{settled}");
}

#[test]
fn what_is_true_in_a_structure_is_never_unsat() {
    let structures = models(CtlStar, &Signature::default().states(5));
    let inputs = (structures, vec(formulas_of_size::<Ltl>(12), 3));
    let mut settled = 0;
    for_all(200, inputs, |(model, paths)| {
        let [a, b, c] = [0, 1, 2].map(|index| paths[index].embed::<CtlStar>());
        let claims = [
            (!&a).all_paths(),
            (&b | &c).all_paths(),
            c.clone().some_path().eventually().always().all_paths(),
            c.some_path().until(&a | &b).all_paths(),
        ];
        let facts = claims.map(|claim| made_true(&CtlStar, &model, claim));
        settled += count_agreeing(Sat, &Formula::conjunction(facts));
    });
    assert!(settled > 370, "{settled}");
}

#[test]
fn the_limit_closure_axiom_is_valid() {
    let axiom = parse::<CtlStar>("A G (E a -> E X (E b U E a)) -> (E a -> E G (E b U E a))");
    assert_valid(&mut with_rewriting(), &axiom);
    assert_valid(&mut without_rewriting(), &axiom);

    let mut settled = 0;
    for_all(40, vec(formulas_of_size::<Ltl>(6), 2), |paths| {
        let instance = axiom.substitute(|name| match name.as_str() {
            "a" => Some(&paths[0]),
            _ => Some(&paths[1]),
        });
        settled += count_agreeing(Unsat, &!instance.unwrap());
    });
    assert!(settled > 70, "{settled}");
}

/// The search without rewriting proves each equivalence that rewriting uses.
#[test]
fn the_rewriting_rules_are_valid() {
    for text in [
        "A (F t | F G f | X p | X (p U q)) <-> t | A X A (F t | F G f | p | p U q)",
        "A (F t | G F f | F X (p & X q)) <-> t | A X A (F t | G F f | F (p & X q))",
        "A (F t | G F f | a R (p U q)) <-> A ((t | a) R A (F t | G F f | p U q))",
        "A (F t | G p U a) <-> A (F t | a R (G p | a)) & A (F t | F a)",
        "a U (p & G F q) <-> a U p & G F q",
        "F (p R q) <-> F (p & q) | F G q",
        "G p U (a & G p) <-> a R G p & F a",
        "G F (p R q) <-> G F (p & q) | F G q",
        "G F (a & F p & G q) <-> G F a & G F p & F G q",
    ] {
        let mut tableau = Tableau::new(CtlStar).without(Technique::Shortcuts);
        assert_valid(&mut tableau, parse::<CtlStar>(text));
    }
}
