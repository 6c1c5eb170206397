//! ECTL#: its verdicts, its grammar and its models.

mod one_pass;

use crate::common::Answer::{Sat, Unsat};
use crate::common::{
    assert_contains, assert_error, assert_verdicts, conjoined, decide_within, model_of, parse,
};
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
    sat A ((old U G (asked -> A G (new -> differs))) \
        | ((live & old) U G (asked & !(new & differs) -> !live)))";

/// The calculus as the paper prints it, or a careless repair of it, answers each of these wrongly.
const COUNTEREXAMPLES: &str = "
    sat !p & A F G p
    sat !p & !q & A (F G p | F G q) & E X A G (p & !q) & E X A G (q & !p)
    unsat A (F p | G F q) & E G (!p & !q & E F q)
    sat !q & E (X !q & F q)
    unsat A F G p & A G E F !p";

#[test]
fn tables() {
    for table in TABLES.into_iter().chain([PAPER, COUNTEREXAMPLES]) {
        assert_verdicts(Ectl, table);
    }
}

#[test]
fn stability_is_not_an_eventuality() {
    assert_verdicts(
        Ectl,
        "sat A F G p & !A F A G p
         unsat A (F G p | F G q) & A G E X (p & !q) & A G E X (q & !p)
         unsat A (G F p -> G F q) & A (G F q -> G F r) & E (G F p & F G !r)",
    );
}

/// The negation of n strong fairness constraints has 2ⁿ clauses.
#[test]
fn strong_fairness_is_not_multiplied_out() {
    let fair = |count| conjoined(count, |n| format!("G F on{n} -> G F run{n}"));
    // Each path is unfair to some process, but no process is treated unfairly on all paths.
    let either = "A G (!done & (on0 | on1) & E X !on0 & E X !on1 & !on2 & !on3 & !on4)";
    for (expected, text) in [
        (Sat, format!("A ({} -> F done) & E G !done", fair(30))),
        (
            Unsat,
            format!("A ({0} -> F done) & E ({0} & G !done)", fair(30)),
        ),
        (Sat, format!("A ({} -> F done) & {either}", fair(5))),
    ] {
        assert_eq!(
            decide_within(3_000_000, Ectl, &parse(&text)),
            expected,
            "{text}"
        );
    }
}

#[test]
fn wide_limits_and_wide_invariants_are_cheap() {
    let no_rabin_pair = conjoined(16, |n| format!("!(G F p{n} & F G !q{n})"));
    let answered = conjoined(16, |n| format!("A G (p{n} -> A F q{n})"));
    let never = conjoined(300, |n| format!("!p{} & A G (p{n} | A X !p{0})", n + 1));
    for text in [
        format!("A !({no_rabin_pair}) & {answered}"),
        format!("A F p300 & E G !p0 & {never}"),
    ] {
        assert_eq!(
            decide_within(20_000_000, Ectl, &parse(&text)),
            Unsat,
            "{text}"
        );
    }
}

#[test]
fn what_is_outside_is_refused_by_name() {
    for (text, culprit) in [
        ("A F (X p & E X !p)", "F (X p & E X !p)"),
        ("q & A X X p", "X X p"),
        ("E (a U G (b & G c))", "G (b & G c)"),
        ("A G (a | G (b | G c))", "G (a | G (b | G c))"),
        ("A (F p U q)", "F p U q"),
        ("A G p & F q", "F q"),
    ] {
        let error = text.parse::<Formula<Ectl>>().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::OutsideLogic);
        assert_eq!(error.subformula().unwrap().to_string(), culprit);
        assert_contains(&error, "ctlstar");
        assert!(text.parse::<Formula<CtlStar>>().is_ok(), "{text}");

        let located = &text[error.location().unwrap().bytes.clone()];
        assert_eq!(
            located.trim_matches(['(', ')']),
            culprit.trim_matches(['(', ')'])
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
        let validity = Tableau::new(Ectl).equivalent(parse::<Ectl>(short), parse::<Ectl>(long));
        assert!(validity.is_valid(), "{short}");
    }
    let [p, q] = ["p", "q"].map(Formula::<Ectl>::atom);
    assert_eq!(
        p.clone().au(&q).ag().ex() | p.eu(q).af().eg().ax().ef(),
        parse("EX AG A (p U q) | EF AX EG AF E (p U q)")
    );
}

#[test]
fn a_kripke_structure_must_be_total() {
    let one_state = |successors| Kripke::new(vec![Valuation::default()], vec![successors]);
    assert_error(one_state(vec![]), "no successor");
    assert!(one_state(vec![1]).is_err());
}

#[test]
fn bisimilar_states_are_folded() {
    let model = model_of::<Ectl>("A G p & E X E X p & A X A X A X p");
    assert_eq!(model.to_string(), "0: {p} -> 0");
}
