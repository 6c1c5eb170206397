//! BCDT+ and CDT.

use crate::common::{checked, for_all, parse, verdicts};
use proptest::collection::vec;
use std::cell::Cell;
use temporal_tableaux::Order::{Branching, Linear};
use temporal_tableaux::testing::{Signature, formulas, models};
use temporal_tableaux::*;

#[test]
fn tables() {
    verdicts(
        Cdt::new(Branching),
        include_str!("../tables/cdt-branching.txt"),
    );
    verdicts(Cdt::new(Linear), include_str!("../tables/cdt-linear.txt"));
    verdicts(
        Cdt::new(Branching).strict(),
        include_str!("../tables/cdt-branching-strict.txt"),
    );
    verdicts(
        Cdt::new(Linear).strict(),
        include_str!("../tables/cdt-linear-strict.txt"),
    );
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
        let Verdict::Unknown(unknown) = Tableau::new(Cdt::new(order))
            .step_limit(3_000_000)
            .satisfiable(&phi)
        else {
            panic!()
        };
        assert!(
            unknown.reason == Reason::StepLimit && unknown.points_ruled_out >= Some(5),
            "{unknown}"
        );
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
        let pairs: Vec<(usize, usize)> = (0..points)
            .flat_map(|b| (0..=b).map(move |a| (a, b)))
            .collect();
        let subsets = |of: Vec<(usize, usize)>| {
            (0..1 << of.len()).map(move |mask| {
                (0..)
                    .zip(&of)
                    .filter(|(bit, _)| mask >> bit & 1 == 1)
                    .map(|(_, &pair)| pair)
                    .collect::<Vec<_>>()
            })
        };
        let orders = subsets(pairs.iter().copied().filter(|(a, b)| a < b).collect());
        let frames = orders.flat_map(|order| {
            pairs
                .iter()
                .filter_map(move |&start| Intervals::new(points, order.clone(), start).ok())
        });
        frames.into_iter().any(|frame| {
            subsets(pairs.clone()).any(|true_on| {
                let mut model = frame.clone();
                true_on.into_iter().all(|interval| {
                    model
                        .set(interval, Valuation::from_iter([("p", true)]))
                        .is_ok()
                }) && logic.check(&model, formula) == Ok(true)
            })
        })
    })
}

#[test]
fn it_agrees_with_enumerating_small_orders() {
    for_all(
        120,
        formulas::<Cdt>(&Signature::default().size(16).atoms(["p"])),
        |phi| {
            for logic in frames() {
                let points = Tableau::new(logic)
                    .step_limit(2_000_000)
                    .satisfiable(&phi)
                    .model()
                    .map(Intervals::points);
                assert_eq!(
                    points.filter(|&points| points <= 3),
                    fewest_points(logic, &phi),
                    "{logic:?}"
                );
            }
        },
    );
}

#[test]
fn what_linear_orders_allow_branching_ones_allow() {
    for_all(
        300,
        formulas::<Cdt>(&Signature::default().size(24)),
        |phi| {
            if checked(
                &mut Tableau::new(Cdt::new(Linear)).step_limit(1_000_000),
                &phi,
            ) == Some(true)
            {
                assert_eq!(
                    checked(&mut Tableau::new(Cdt::new(Branching)), &phi),
                    Some(true)
                );
            }
        },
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
        assert!(
            Tableau::<Cdt>::default()
                .equivalent(parse::<Cdt>(derived), parse::<Cdt>(definition))
                .is_valid(),
            "{derived}"
        );
    }
    let p = || Formula::<Cdt>::atom("p");
    assert_eq!(
        p().chop(Formula::point())
            .extend_left(Formula::unit().tail())
            .extend_right(p().on_every(Relation::Later)),
        parse("((p C pi) D next unit) T [L] p")
    );
}

#[test]
fn the_checker_verifies_the_order() {
    let complaint = |logic: Cdt, order: &[(usize, usize)], start| {
        logic
            .check(
                &Intervals::new(4, order.iter().copied(), start).unwrap(),
                &parse("true"),
            )
            .err()
            .map(|error| error.to_string())
    };
    let fork = [(0, 1), (0, 2), (1, 3)];
    let diamond = [(0, 1), (0, 2), (1, 3), (2, 3)];
    assert_eq!(complaint(Cdt::new(Branching), &fork, (0, 0)), None);
    assert!(
        complaint(Cdt::new(Linear), &fork, (0, 1))
            .unwrap()
            .contains("not linear")
    );
    assert!(
        complaint(Cdt::new(Branching), &diamond, (0, 1))
            .unwrap()
            .contains("[0, 3] is not linear")
    );
    assert!(
        complaint(Cdt::new(Branching).strict(), &fork, (0, 0))
            .unwrap()
            .contains("strict")
    );
    assert!(
        Intervals::new(2, [(0, 1), (1, 0)], (0, 0))
            .unwrap_err()
            .to_string()
            .contains("cycle")
    );
}

fn frames() -> [Cdt; 4] {
    [
        Cdt::new(Branching),
        Cdt::new(Linear),
        Cdt::new(Branching).strict(),
        Cdt::new(Linear).strict(),
    ]
}

/// Allen's relations but for equality, and then the two neighbours.
const RELATIONS: [&str; 14] = [
    "A", "Ai", "L", "Li", "B", "Bi", "E", "Ei", "D", "Di", "O", "Oi", "r", "l",
];

/// Whether `[c, d]` stands in the relation to `[a, b]`, as the manual has it.
fn related(
    relation: &str,
    (a, b): (usize, usize),
    (c, d): (usize, usize),
    less: impl Fn(usize, usize) -> bool,
) -> bool {
    match relation {
        "A" => b == c && less(c, d),
        "Ai" => less(c, d) && d == a,
        "L" => less(b, c) && less(c, d),
        "Li" => less(c, d) && less(d, a),
        "B" => a == c && less(d, b),
        "Bi" => a == c && less(b, d),
        "E" => less(a, c) && d == b,
        "Ei" => less(c, a) && b == d,
        "D" => less(a, c) && less(d, b),
        "Di" => less(c, a) && less(b, d),
        "O" => less(a, c) && less(c, b) && less(b, d),
        "Oi" => less(c, a) && less(a, d) && less(d, b),
        "r" => b == c,
        _ => d == a,
    }
}

/// `model` with another start.
fn started_on(model: &Intervals, start: (usize, usize)) -> Intervals {
    let mut moved = Intervals::new(model.points(), model.steps(), start).unwrap();
    for (interval, valuation) in model.valuations() {
        moved.set(interval, valuation.clone()).unwrap();
    }
    moved
}

fn assert_operators_keep_to_the_manual(logic: Cdt, model: &Intervals, starts: usize) {
    let points = 0..model.points();
    let less = |a, b| model.is_before(a, b);
    let has_points = logic != logic.strict();
    let pairs = points
        .clone()
        .flat_map(|a| points.clone().map(move |b| (a, b)));
    let intervals: Vec<_> = pairs
        .filter(|&(a, b)| less(a, b) || (a == b && has_points))
        .collect();
    let [p, q] = ["p", "q"].map(|atom| {
        let true_on = model
            .valuations()
            .filter(|(_, atoms)| atoms.holds(atom))
            .map(|(interval, _)| interval);
        true_on
            .filter(|&(a, b)| a != b || has_points)
            .collect::<Vec<_>>()
    });
    for &(a, b) in intervals.iter().step_by(intervals.len().div_ceil(starts)) {
        let model = started_on(model, (a, b));
        let agrees = |text: &str, value| {
            assert_eq!(
                logic.check(&model, &parse(text)),
                Ok(value),
                "{text} on {model}"
            )
        };
        for relation in RELATIONS {
            let holds = p
                .iter()
                .any(|&other| related(relation, (a, b), other, less));
            agrees(&format!("<{relation}> p"), holds);
            agrees(&format!("[{relation}] !p"), !holds);
        }
        let is_unit = |a, b| less(a, b) && !points.clone().any(|m| less(a, m) && less(m, b));
        agrees(
            "p C q",
            p.iter().any(|&(c, m)| c == a && q.contains(&(m, b))),
        );
        agrees(
            "p D q",
            p.iter().any(|&(m, d)| d == a && q.contains(&(m, b))),
        );
        agrees(
            "p T q",
            p.iter().any(|&(c, m)| c == b && q.contains(&(a, m))),
        );
        agrees("next p", p.iter().any(|&(m, d)| d == b && is_unit(a, m)));
        agrees("unit", is_unit(a, b));
        agrees("pi <-> p", (a == b) == p.contains(&(a, b)));
    }
}

/// A line of the most points, numbered out of order, with `p` and `q` on a few long intervals.
fn longest_line() -> Intervals {
    let at = |position: usize| position * 37 % Intervals::MOST_POINTS;
    let order = (1..Intervals::MOST_POINTS).map(|position| (at(position - 1), at(position)));
    let mut model = Intervals::new(Intervals::MOST_POINTS, order, (at(0), at(255))).unwrap();
    for (from, to, atom) in [
        (0, 130, "p"),
        (130, 255, "q"),
        (70, 70, "p"),
        (63, 192, "p"),
        (200, 254, "p"),
    ] {
        model
            .set((at(from), at(to)), Valuation::from_iter([(atom, true)]))
            .unwrap();
    }
    model
}

#[test]
fn the_checker_keeps_to_the_manual() {
    for logic in frames() {
        let signature = Signature::default().atoms(["p", "q"]).states(6);
        for_all(25, models(logic, &signature), |model| {
            assert_operators_keep_to_the_manual(logic, &model, 8)
        });
    }
    assert_operators_keep_to_the_manual(Cdt::new(Linear), &longest_line(), 12);
}

#[test]
fn the_checker_is_cheap_and_keeps_to_the_limits() {
    let model = longest_line();
    let formula = network(30, &[]);
    let mut tableau = Tableau::new(Cdt::new(Linear)).step_limit(1_000_000);
    assert_eq!(tableau.check(&model, &formula), Ok(false));
    let stopped = |reason| Err(CheckError::Stopped(reason));
    assert_eq!(
        Tableau::new(Cdt::new(Linear))
            .step_limit(50_000)
            .check(&model, &formula),
        stopped(Reason::StepLimit)
    );
    assert_eq!(
        Tableau::new(Cdt::new(Linear))
            .memory_limit(8000)
            .check(&model, parse::<Cdt>("p C q")),
        stopped(Reason::MemoryLimit)
    );
}

/// That the second task stands in one of the relations to the first.
type Constraint = (usize, Vec<&'static str>, usize);

/// Tasks that each take place once, as in `examples/schedule.rs`.
fn network(tasks: usize, constraints: &[Constraint]) -> Formula<Cdt> {
    let task = |index: usize| format!("(t{index} & !pi)");
    let once = (0..tasks).map(task).map(|task| {
        let not_again: Vec<String> = RELATIONS[..12]
            .iter()
            .map(|relation| format!("[{relation}] !{task}"))
            .collect();
        format!("<D> {task} & [D] ({task} -> {})", not_again.join(" & "))
    });
    let constrained = constraints.iter().map(|(first, relations, second)| {
        let cases: Vec<String> = relations
            .iter()
            .map(|relation| format!("<{relation}> {}", task(*second)))
            .collect();
        format!("[D] ({} -> {})", task(*first), cases.join(" | "))
    });
    parse(&once.chain(constrained).collect::<Vec<_>>().join(" & "))
}

fn within(steps: u64, logic: Cdt, formula: &Formula<Cdt>) -> Option<bool> {
    checked(&mut Tableau::new(logic).step_limit(steps), formula)
}

#[test]
fn networks_of_thirty_intervals() {
    let chain: Vec<Constraint> = (1..30).map(|task| (task - 1, vec!["L"], task)).collect();
    for logic in frames() {
        let verdict = Tableau::new(logic)
            .step_limit(10_000_000)
            .satisfiable(network(30, &chain));
        assert_eq!(
            verdict.model().map(Intervals::points),
            Some(62),
            "{logic:?}"
        );
    }
    let cycle: Vec<Constraint> = (0..30)
        .map(|task| (task, vec!["A", "L", "O"], (task + 1) % 30))
        .collect();
    assert_eq!(
        within(2_000_000, Cdt::new(Linear), &network(30, &cycle)),
        Some(false)
    );

    let plan = |task: usize| (task * 7 % 23, task * 7 % 23 + 1 + task * 5 % 11);
    let true_of_the_plan = |(first, second): (usize, usize)| {
        let actual = RELATIONS
            .into_iter()
            .find(|relation| related(relation, plan(first), plan(second), |x, y| x < y));
        (
            first,
            vec![actual.unwrap(), RELATIONS[(first + second) % 12]],
            second,
        )
    };
    let pairs = (0..30).flat_map(|task| [1, 4, 9].map(|distance| (task, (task + distance) % 30)));
    let planted: Vec<Constraint> = pairs.map(true_of_the_plan).collect();
    assert_eq!(
        within(20_000_000, Cdt::new(Linear), &network(30, &planted)),
        Some(true)
    );
}

/// Whether the tasks that are not yet `placed` fit on eight points, by trying all ways.
fn can_be_placed(placed: &mut Vec<(usize, usize)>, constraints: &[Constraint]) -> bool {
    let is_met =
        |(first, relations, second): &Constraint| match (placed.get(*first), placed.get(*second)) {
            (Some(&first), Some(&second)) => relations
                .iter()
                .any(|relation| related(relation, first, second, |x, y| x < y)),
            _ => true,
        };
    if !constraints.iter().all(is_met) || placed.len() == 4 {
        return constraints.iter().all(is_met);
    }
    (0..8)
        .flat_map(|end| (0..end).map(move |start| (start, end)))
        .any(|interval| {
            placed.push(interval);
            let fits = can_be_placed(placed, constraints);
            placed.pop();
            fits
        })
}

#[test]
fn small_networks_agree_with_trying_all_placements() {
    let consistent = Cell::new(0);
    for_all(60, vec(vec(0..12_usize, 2..6), 6), |choices| {
        let pairs = [(0, 1), (2, 0), (0, 3), (1, 2), (3, 1), (2, 3)];
        let constraint = |((first, second), choice): ((usize, usize), &Vec<usize>)| {
            (
                first,
                choice.iter().map(|&index| RELATIONS[index]).collect(),
                second,
            )
        };
        let constraints: Vec<Constraint> =
            pairs.into_iter().zip(&choices).map(constraint).collect();
        let expected = can_be_placed(&mut Vec::new(), &constraints);
        let logic = if choices[0][0] % 2 == 0 {
            Cdt::new(Linear)
        } else {
            Cdt::new(Linear).strict()
        };
        assert_eq!(
            within(5_000_000, logic, &network(4, &constraints)),
            Some(expected)
        );
        consistent.set(consistent.get() + u32::from(expected));
    });
    assert!(consistent.get() > 8);
}

#[test]
fn what_every_finite_order_satisfies_is_still_examined() {
    for logic in [Cdt::new(Linear), Cdt::new(Branching)] {
        for last_point in [
            "<A> [A] false",
            "[B] <A> [A] false",
            "!(!<A> [A] false C true)",
        ] {
            let formula = parse(&format!(
                "unit & <A> true & [A] <A> true & [B] [A] <A> true & {last_point}"
            ));
            assert_eq!(within(2_000_000, logic, &formula), Some(false), "{formula}");
        }
    }
}

#[test]
fn a_box_that_breeds_witnesses_does_not_bury_the_one_that_matters() {
    let formula = parse(
        "<Ai> [L] <O> <l> (p & [B] p) & [O] <Oi> <Bi> q & [Ei] [Di] <Ai> r & <L> next <A> !p & pi",
    );
    assert_eq!(within(1_000_000, Cdt::new(Linear), &formula), Some(false));
}

#[test]
fn a_refutation_may_need_more_points_than_a_model_can_have() {
    let far = format!("{}p", "<A> ".repeat(Intervals::MOST_POINTS + 4));
    let logic = Cdt::new(Linear);
    assert_eq!(
        within(
            100_000_000,
            logic,
            &parse(&format!("{far} & [L] [L] (!p | q) & [L] !q"))
        ),
        Some(false)
    );
}

#[test]
fn a_plain_contradiction_is_found_beside_endless_time() {
    let formula = parse("[A] <A> true & <A> true & [A][A] <A> true & p & !p");
    assert_eq!(within(10_000, Cdt::new(Linear), &formula), Some(false));
}

#[test]
fn an_atom_that_must_hold_throughout_needs_no_instances() {
    let formula = parse(&format!(
        "{}pi & [D] powered & [D] (unit -> <A> unit)",
        "next ".repeat(40)
    ));
    let mut tableau = Tableau::new(Cdt::new(Linear)).step_limit(6_000_000);
    assert_eq!(
        tableau.satisfiable(&formula).model().map(Intervals::points),
        Some(41)
    );
}

#[test]
fn an_explanation_names_the_rules_of_the_paper() {
    let explained = |logic: Cdt, formula| {
        Tableau::new(logic)
            .step_limit(20_000_000)
            .explain(&formula)
            .unwrap()
            .to_string()
    };
    let text = explained(Cdt::default(), parse("p T !(true C p)"));
    assert!(
        text.contains("(T) L1") && text.contains("(¬C) [c0, c2] !(true C p)"),
        "{text}"
    );
    let cycle: Vec<Constraint> = (0..3)
        .map(|task| (task, vec!["A", "L"], (task + 1) % 3))
        .collect();
    let text = explained(Cdt::new(Linear), network(3, &cycle));
    assert!(
        text.contains("(◇)") && text.contains("(□)") && text.contains("(<)"),
        "{text}"
    );
    assert!(explained(Cdt::new(Linear), network(3, &cycle[..2])).contains("alive"));
}

#[test]
fn a_linear_model_is_drawn_as_a_timeline() {
    let mut model = Intervals::new(4, [(3, 1), (1, 0), (0, 2)], (3, 2)).unwrap();
    for (interval, atom) in [
        ((3, 1), "p"),
        ((1, 0), "p"),
        ((3, 0), "p"),
        ((2, 2), "p"),
        ((1, 2), "a<b"),
    ] {
        model
            .set(
                interval,
                Valuation::from_iter([(atom, true), ("never", false)]),
            )
            .unwrap();
    }
    let picture = [
        "         3  1  0  2",
        "(start)  |--------|",
        "p        |--|--|  *",
        "         |-----|",
        "\"a<b\"       |-----|",
    ];
    assert_eq!(model.timeline(), Some(picture.join("\n")));
    assert!(model.to_string().ends_with(&picture.join("\n")));
    let row = r##"&quot;a&lt;b&quot;</TD><TD COLSPAN="3"></TD><TD COLSPAN="4" BGCOLOR="#1a5fb4""##;
    assert!(model.to_dot().contains(row), "{}", model.to_dot());

    let fork = Intervals::new(3, [(0, 1), (0, 2)], (0, 1)).unwrap();
    assert!(fork.timeline().is_none() && fork.to_dot().contains("c0 -> c2"));
}

#[test]
fn a_crowded_timeline_counts_what_it_leaves_out() {
    let mut model = Intervals::new(12, (1..12).map(|point| (point - 1, point)), (0, 0)).unwrap();
    for end in 1..12 {
        model
            .set((0, end), Valuation::from_iter([("p", true)]))
            .unwrap();
    }
    assert!(
        model.timeline().unwrap().ends_with("and 3 more") && model.to_dot().contains("and 3 more")
    );
}
