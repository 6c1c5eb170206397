//! The interval logics: BCDT+ on branching orders, and CDT on linear ones.

mod allen;
mod checker;
mod networks;
#[cfg(feature = "proptest")]
mod random;

use crate::common::Answer::Unsat;
use crate::common::{assert_contains, assert_verdicts, decide_within, parse};
use temporal_tableaux::Order::{Branching, Linear};
use temporal_tableaux::*;

/// Both kinds of order, each with and without point intervals.
fn variants() -> [Cdt; 4] {
    [
        Cdt::new(Branching),
        Cdt::new(Linear),
        Cdt::new(Branching).strict(),
        Cdt::new(Linear).strict(),
    ]
}

/// The number of points of the model that is found within `steps`, if one is.
fn model_points(steps: u64, logic: Cdt, formula: &Formula<Cdt>) -> Option<usize> {
    let verdict = Tableau::new(logic).step_limit(steps).satisfiable(formula);
    verdict.model().map(Intervals::points)
}

fn explanation(logic: Cdt, formula: &Formula<Cdt>) -> String {
    let mut tableau = Tableau::new(logic).step_limit(20_000_000);
    tableau.explain(formula).unwrap().to_string()
}

#[test]
fn tables() {
    assert_verdicts(
        Cdt::new(Branching),
        include_str!("../tables/cdt-branching.txt"),
    );
    assert_verdicts(Cdt::new(Linear), include_str!("../tables/cdt-linear.txt"));
    assert_verdicts(
        Cdt::new(Branching).strict(),
        include_str!("../tables/cdt-branching-strict.txt"),
    );
    assert_verdicts(
        Cdt::new(Linear).strict(),
        include_str!("../tables/cdt-linear-strict.txt"),
    );
}

#[test]
fn the_examples_and_table_1() {
    assert_verdicts(
        Cdt::default(),
        "unsat p T !(true C p)
         sat !(p -> p T pi)
         unsat !(p T pi -> p)
         unsat (p T (!p C q)) & !(p T (!p C q))
         unsat !(!(p T q) C p -> !q)
         unsat !(!(p T q) D q -> !p)
         unsat !(pi C p <-> p)
         unsat !(pi T p <-> p)
         sat ((p T q) T p) C !(p T q)
         sat p -> p T pi",
    );
}

#[test]
fn a_formula_with_only_infinite_models_stays_unknown() {
    let phi = parse::<Cdt>("!pi & !(!((p & !pi) T !p) T !((p & !pi) T !p))");
    for order in [Branching, Linear] {
        let mut tableau = Tableau::new(Cdt::new(order)).step_limit(3_000_000);
        let Verdict::Unknown(unknown) = tableau.satisfiable(&phi) else {
            panic!("the formula has only infinite models")
        };
        assert_eq!(unknown.reason, Reason::StepLimit);
        assert!(unknown.points_ruled_out >= Some(5), "{unknown}");
    }
    assert!(Cdt::DEFAULT_STEP_LIMIT.is_some());
}

#[test]
fn points_within_an_interval_are_comparable_or_equal() {
    assert_verdicts(
        Cdt::default(),
        "unsat (p & !q & [B] !q) C true & (q & [B] !p) C true
         sat (p & [B] !q) C true & (q & [B] !p) C true",
    );
}

#[test]
fn derived_operators_match_their_definitions() {
    for (derived, definition) in [
        ("<B> p", "p C !pi"),
        ("<E> p", "!pi C p"),
        ("<Bi> p", "!pi T p"),
        ("<Ē> p", "!pi D p"),
        ("<A> p", "(p & !pi) T true"),
        ("⟨Ā⟩ p", "(p & !pi) D true"),
        ("♦r p", "p T true"),
        ("[l] p", "!(!p D true)"),
        ("unit", "<B> true & [B] [B] false"),
        ("next p", "unit C p"),
    ] {
        let mut tableau = Tableau::<Cdt>::default();
        let validity = tableau.equivalent(parse::<Cdt>(derived), parse::<Cdt>(definition));
        assert!(validity.is_valid(), "{derived}");
    }
    let p = || Formula::<Cdt>::atom("p");
    let built = p()
        .chop(Formula::point())
        .extend_left(Formula::unit().tail())
        .extend_right(p().on_every(Relation::Later));
    assert_eq!(built, parse("((p C pi) D next unit) T [L] p"));
}

#[test]
fn what_every_finite_order_satisfies_is_still_examined() {
    let endless = "unit & <A> true & [A] <A> true & [B] [A] <A> true";
    for logic in [Cdt::new(Linear), Cdt::new(Branching)] {
        for last_point in [
            "<A> [A] false",
            "[B] <A> [A] false",
            "!(!<A> [A] false C true)",
        ] {
            let formula = parse(&format!("{endless} & {last_point}"));
            assert_eq!(
                decide_within(2_000_000, logic, &formula),
                Unsat,
                "{formula}"
            );
        }
    }
}

/// The boxes demand new witnesses without end. The search must be fair to reach the clash.
#[test]
fn endless_witnesses_do_not_starve_the_one_that_matters() {
    let formula = parse(
        "<Ai> [L] <O> <l> (p & [B] p) & [O] <Oi> <Bi> q & [Ei] [Di] <Ai> r & <L> next <A> !p & pi",
    );
    assert_eq!(decide_within(1_000_000, Cdt::new(Linear), &formula), Unsat);
}

#[test]
fn a_refutation_may_need_more_points_than_a_model_can_have() {
    let far = format!("{}p", "<A> ".repeat(Intervals::MOST_POINTS + 4));
    let formula = parse(&format!("{far} & [L] [L] (!p | q) & [L] !q"));
    assert_eq!(
        decide_within(100_000_000, Cdt::new(Linear), &formula),
        Unsat
    );
}

#[test]
fn a_plain_contradiction_is_found_beside_endless_time() {
    let formula = parse("[A] <A> true & <A> true & [A][A] <A> true & p & !p");
    assert_eq!(decide_within(10_000, Cdt::new(Linear), &formula), Unsat);
}

#[test]
fn an_atom_that_must_hold_throughout_needs_no_instances() {
    let long = format!("{}pi", "next ".repeat(40));
    let formula = parse(&format!("{long} & [D] powered & [D] (unit -> <A> unit)"));
    assert_eq!(
        model_points(6_000_000, Cdt::new(Linear), &formula),
        Some(41)
    );
}

#[test]
fn an_explanation_names_the_rules_of_the_paper() {
    let text = explanation(Cdt::default(), &parse("p T !(true C p)"));
    assert_contains(&text, "(T) L1");
    assert_contains(&text, "(¬C) [c0, c2] !(true C p)");
}
