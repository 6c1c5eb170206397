//! BCDT+ and CDT.

use crate::common::{checked, for_all, parse, verdicts};
use temporal_tableaux::Order::{Branching, Linear};
use temporal_tableaux::testing::{Signature, formulas};
use temporal_tableaux::*;

#[test]
fn tables() {
    verdicts(Cdt::new(Branching), include_str!("../tables/cdt-branching.txt"));
    verdicts(Cdt::new(Linear), include_str!("../tables/cdt-linear.txt"));
    verdicts(Cdt::new(Branching).strict(), include_str!("../tables/cdt-branching-strict.txt"));
    verdicts(Cdt::new(Linear).strict(), include_str!("../tables/cdt-linear-strict.txt"));
}

#[test]
fn the_examples_and_table_1() {
    verdicts(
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
        let Verdict::Unknown(unknown) = Tableau::new(Cdt::new(order)).step_limit(3_000_000).satisfiable(&phi) else {
            panic!()
        };
        assert!(unknown.reason == Reason::StepLimit && unknown.points_ruled_out >= Some(5), "{unknown}");
    }
    assert!(Cdt::DEFAULT_STEP_LIMIT.is_some());
}

#[test]
fn points_within_an_interval_are_comparable_or_equal() {
    verdicts(
        Cdt::default(),
        "unsat (p & !q & [B] !q) C true & (q & [B] !p) C true
         sat (p & [B] !q) C true & (q & [B] !p) C true",
    );
}

/// The fewest points, up to three, of a model over the atom `p`, by trying them all.
fn fewest_points(logic: Cdt, formula: &Formula<Cdt>) -> Option<usize> {
    (1..=3).find(|&points| {
        let pairs: Vec<(usize, usize)> = (0..points).flat_map(|b| (0..=b).map(move |a| (a, b))).collect();
        let subsets = |of: Vec<(usize, usize)>| {
            (0..1 << of.len()).map(move |mask| {
                (0..).zip(&of).filter(|(bit, _)| mask >> bit & 1 == 1).map(|(_, &pair)| pair).collect::<Vec<_>>()
            })
        };
        let orders = subsets(pairs.iter().copied().filter(|(a, b)| a < b).collect());
        let frames = orders
            .flat_map(|order| pairs.iter().filter_map(move |&start| Intervals::new(points, order.clone(), start).ok()));
        frames.into_iter().any(|frame| {
            subsets(pairs.clone()).any(|true_on| {
                let mut model = frame.clone();
                true_on.into_iter().all(|interval| model.set(interval, Valuation::from_iter([("p", true)])).is_ok())
                    && logic.check(&model, formula) == Ok(true)
            })
        })
    })
}

#[test]
fn it_agrees_with_enumerating_small_orders() {
    for_all(120, formulas::<Cdt>(&Signature::default().size(16).atoms(["p"])), |phi| {
        for logic in [Cdt::new(Branching), Cdt::new(Linear), Cdt::new(Branching).strict(), Cdt::new(Linear).strict()] {
            let points = Tableau::new(logic).step_limit(2_000_000).satisfiable(&phi).model().map(Intervals::points);
            assert_eq!(points.filter(|&points| points <= 3), fewest_points(logic, &phi), "{logic:?}");
        }
    });
}

#[test]
fn what_linear_orders_allow_branching_ones_allow() {
    for_all(300, formulas::<Cdt>(&Signature::default().size(24)), |phi| {
        if checked(&mut Tableau::new(Cdt::new(Linear)).step_limit(1_000_000), &phi) == Some(true) {
            assert_eq!(checked(&mut Tableau::new(Cdt::new(Branching)), &phi), Some(true));
        }
    });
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
        assert!(
            Tableau::<Cdt>::default().equivalent(parse::<Cdt>(derived), parse::<Cdt>(definition)).is_valid(),
            "{derived}"
        );
    }
    let p = || Formula::<Cdt>::atom("p");
    assert_eq!(
        p().chop(Formula::point()).extend_left(Formula::unit().tail()).extend_right(p().on_every(Relation::Later)),
        parse("((p C pi) D next unit) T [L] p")
    );
}

#[test]
fn the_checker_verifies_the_order() {
    let complaint = |logic: Cdt, order: &[(usize, usize)], start| {
        logic
            .check(&Intervals::new(4, order.iter().copied(), start).unwrap(), &parse("true"))
            .err()
            .map(|error| error.to_string())
    };
    let (fork, diamond) = ([(0, 1), (0, 2), (1, 3)], [(0, 1), (0, 2), (1, 3), (2, 3)]);
    assert_eq!(complaint(Cdt::new(Branching), &fork, (0, 0)), None);
    assert!(complaint(Cdt::new(Linear), &fork, (0, 1)).unwrap().contains("not linear"));
    assert!(complaint(Cdt::new(Branching), &diamond, (0, 1)).unwrap().contains("[0, 3] is not linear"));
    assert!(complaint(Cdt::new(Branching).strict(), &fork, (0, 0)).unwrap().contains("strict"));
    assert!(Intervals::new(2, [(0, 1), (1, 0)], (0, 0)).unwrap_err().to_string().contains("cycle"));
}
