//! ECTL#.

use crate::common::{checked, for_all, parse, verdicts};
use std::cell::Cell;
use temporal_tableaux::testing::{Signature, formulas};
use temporal_tableaux::*;

const TABLES: [&str; 3] = [
    include_str!("../tables/ctl.txt"),
    include_str!("../tables/ectl.txt"),
    include_str!("../tables/ectl-hard.txt"),
];

/// Examples 14, 20, 23, 28 and 30 to 35, and the paper's formula (1).
const PAPER: &str = "
    sat A (X q | G r) & E (X r & (q U G !p)) & E X q
    sat !b & A ((a U b) | (p U q))
    sat A ((a U b) | (b U c)) & E ((p U q) & G (r U s)) & A G (c U d) & !b & A G e
    sat A ((p U !p) | G p) & A G (a U E G c)
    sat A (F !p | G p)
    unsat !A (F !p | G p)
    unsat A F p & E G !p
    sat p & A G (E X p & E X !p) & A (F !p | G p)
    sat A (p U !p)
    sat A ((p U !p) | G p)
    unsat A F p & E G !q & A G (!p | q)
    sat A ((old U G (asked -> A G (new -> differs))) | ((live & old) U G (asked & !(new & differs) -> !live)))";

/// Each is answered wrongly by the calculus as printed, or by a careless repair.
const COUNTEREXAMPLES: &str = "
    sat !p & A F G p
    sat !p & !q & A (F G p | F G q) & E X A G (p & !q) & E X A G (q & !p)
    unsat A (F p | G F q) & E G (!p & !q & E F q)
    sat !q & E (X !q & F q)
    unsat A F G p & A G E F !p";

#[test]
fn tables() {
    for table in TABLES.into_iter().chain([PAPER, COUNTEREXAMPLES]) {
        verdicts(Ectl, table);
    }
}

#[test]
fn stability_is_not_an_eventuality() {
    verdicts(
        Ectl,
        "sat A F G p & !A F A G p
         unsat A (F G p | F G q) & A G E X (p & !q) & A G E X (q & !p)
         unsat A (G F p -> G F q) & A (G F q -> G F r) & E (G F p & F G !r)",
    );
}

/// The negation of n strong fairness constraints has 2ⁿ clauses.
#[test]
fn strong_fairness_is_not_multiplied_out() {
    let fair = |count| {
        (0..count)
            .map(|i| format!("(G F on{i} -> G F run{i})"))
            .collect::<Vec<_>>()
            .join(" & ")
    };
    let verdict =
        |text: String| checked(&mut Tableau::new(Ectl).step_limit(3_000_000), &parse(&text));
    assert_eq!(
        verdict(format!("A ({} -> F done) & E G !done", fair(30))),
        Some(true)
    );
    assert_eq!(
        verdict(format!("A ({0} -> F done) & E ({0} & G !done)", fair(30))),
        Some(false)
    );
    // Each path is unfair to someone, but no one is wronged on all of them.
    let either = "A G (!done & (on0 | on1) & E X !on0 & E X !on1 & !on2 & !on3 & !on4)";
    assert_eq!(
        verdict(format!("A ({} -> F done) & {either}", fair(5))),
        Some(true)
    );
}

#[test]
fn the_one_pass_tableau_settles_the_examples() {
    for (verdict, text) in [PAPER, COUNTEREXAMPLES]
        .iter()
        .flat_map(|table| table.lines())
        .filter_map(|line| line.trim().split_once(' '))
    {
        assert_eq!(
            checked(&mut Tableau::new(Ectl).one_pass(), &parse(text)),
            Some(verdict == "sat"),
            "{text}"
        );
    }
}

/// The paper's method settles none of these: its open bunch is no model, or its contexts nest without end.
const FOR_THE_JUDGE: &str = "
    unsat A (F G p | F G q) & A G E X (p & !q) & A G E X (q & !p)
    unsat A G (E X r & E X !r) & E (r U G A G r & q U G p)
    unsat !E F G !p & E ((q -> !p) U G q & F G !p)
    unsat A (F G q | G A X (!q -> !p)) & A G E F (p & !q)
    sat A (F G q -> G !p) & E G q & A G E X !q";

fn game_steps(explanation: &explain::Explanation) -> usize {
    let states = explanation.labels.iter().flat_map(|label| &label.states);
    states
        .flat_map(|state| &state.steps)
        .filter(|step| step.rule == "game")
        .count()
}

#[test]
fn the_game_judges_what_the_one_pass_tableau_cannot_settle() {
    for (verdict, text) in FOR_THE_JUDGE
        .lines()
        .filter_map(|line| line.trim().split_once(' '))
    {
        let phi = parse::<Ectl>(text);
        let mut tableau = Tableau::new(Ectl).one_pass();
        assert_eq!(
            checked(&mut tableau, &phi),
            Some(verdict == "sat"),
            "{text}"
        );
        let explanation = tableau.explain(&phi).unwrap();
        assert_eq!(
            explanation.labels[0].dead.is_none(),
            verdict == "sat",
            "{text}"
        );
        assert!(game_steps(&explanation) > 0, "{text}");
    }
}

#[test]
fn the_game_stays_out_of_what_the_one_pass_tableau_proves_alone() {
    for (_, text) in PAPER.lines().filter_map(|line| line.trim().split_once(' ')) {
        assert_eq!(
            game_steps(
                &Tableau::new(Ectl)
                    .one_pass()
                    .explain(parse::<Ectl>(text))
                    .unwrap()
            ),
            0,
            "{text}"
        );
    }
}

#[test]
fn the_one_pass_tableau_leaves_a_large_formula_to_the_game() {
    let chain: Vec<String> = (0..500)
        .map(|link| format!("A G (p{link} -> A X p{})", link + 1))
        .collect();
    for (end, is_sat) in [("A F p500", true), ("E G !p500", false)] {
        let phi = parse::<Ectl>(&format!("p0 & {} & {end}", chain.join(" & ")));
        assert_eq!(
            checked(&mut Tableau::new(Ectl).one_pass(), &phi),
            Some(is_sat)
        );
    }
}

#[test]
fn the_one_pass_tableau_is_never_wrong_and_stops_only_at_a_limit() {
    let settled = Cell::new(0);
    let compare = |phi: Formula<Ectl>| match Tableau::new(Ectl)
        .one_pass()
        .step_limit(1_000_000)
        .satisfiable(&phi)
    {
        Verdict::Unknown(unknown) => assert_eq!(unknown.reason, Reason::StepLimit, "{phi}"),
        verdict => {
            assert_eq!(
                Some(verdict.is_sat()),
                checked(&mut Tableau::new(Ectl), &phi),
                "{phi}"
            );
            settled.set(settled.get() + 1);
        }
    };
    for (_, text) in TABLES
        .iter()
        .flat_map(|table| table.lines())
        .filter_map(|line| line.split_once(' '))
    {
        compare(parse(text));
    }
    for_all(
        600,
        formulas::<Ectl>(&Signature::default().size(24)),
        compare,
    );
    assert!(settled.get() > 650);
}

#[test]
fn what_is_outside_is_refused_by_name() {
    for (text, part) in [
        ("A F (X p & E X !p)", "F (X p & E X !p)"),
        ("q & A X X p", "X X p"),
        ("E (a U G (b & G c))", "G (b & G c)"),
        ("A G (a | G (b | G c))", "G (a | G (b | G c))"),
        ("A (F p U q)", "F p U q"),
        ("A G p & F q", "F q"),
    ] {
        let error = text.parse::<Formula<Ectl>>().unwrap_err();
        assert_eq!(
            (error.kind(), error.subformula().unwrap().to_string()),
            (ErrorKind::OutsideLogic, part.into())
        );
        assert!(
            error.to_string().contains("ctlstar") && text.parse::<Formula<CtlStar>>().is_ok(),
            "{error}"
        );
        assert_eq!(
            text[error.location().unwrap().bytes.clone()].trim_matches(['(', ')']),
            part.trim_matches(['(', ')'])
        );
    }
    assert!(Formula::<Ectl>::new(Expr::atom("p").next().next().all_paths()).is_err());
}

#[test]
fn abbreviations_mean_what_they_should() {
    for (short, long) in [
        ("A (p W q)", "!E (!q U (!p & !q))"),
        ("E (p R q)", "!A (!p U !q)"),
        ("A (p W G q)", "A G (p | G q)"),
        ("A G (p -> G q)", "!E F (p & F !q)"),
        ("E !(p U !F q)", "E (G F q | F (!p & F q))"),
        ("A[p U q] & AG EF p", "A (p U q) & A G E F p"),
        ("A (X p <-> X q)", "A X (p <-> q)"),
    ] {
        assert!(
            Tableau::new(Ectl)
                .equivalent(parse::<Ectl>(short), parse::<Ectl>(long))
                .is_valid(),
            "{short}"
        );
    }
    let p = Formula::<Ectl>::atom("p");
    let q = Formula::atom("q");
    assert_eq!(
        p.clone().au(&q).ag().ex() | p.eu(q).af().eg().ax().ef(),
        parse("EX AG A (p U q) | EF AX EG AF E (p U q)")
    );
}

#[test]
fn a_kripke_structure_must_be_total() {
    assert!(
        Kripke::new(vec![Valuation::default()], vec![vec![]])
            .unwrap_err()
            .to_string()
            .contains("no successor")
    );
    assert!(Kripke::new(vec![Valuation::default()], vec![vec![1]]).is_err());
}

#[test]
fn bisimilar_states_are_folded() {
    let verdict = Tableau::<Ectl>::decide(parse::<Ectl>("A G p & E X E X p & A X A X A X p"));
    assert_eq!(verdict.model().unwrap().to_string(), "0: {p} -> 0");
}

#[test]
fn wide_limits_and_wide_invariants_are_cheap() {
    use crate::common::conjoined;
    let rabin = conjoined(16, |n| format!("!(G F p{n} & F G !q{n})"));
    let answered = conjoined(16, |n| format!("A G (p{n} -> A F q{n})"));
    let never = conjoined(300, |n| format!("!p{} & A G (p{n} | A X !p{0})", n + 1));
    for text in [
        format!("A !({rabin}) & {answered}"),
        format!("A F p300 & E G !p0 & {never}"),
    ] {
        assert!(
            Tableau::new(Ectl)
                .step_limit(20_000_000)
                .satisfiable(parse::<Ectl>(&text))
                .is_unsat(),
            "{text}"
        );
    }
}
