//! CTL*. By default a formula is rewritten into ECTL# or LTL where that is possible. Without
//! `Technique::Shortcuts` it is not, so those runs test the rules for nested formulas alone.

#[cfg(feature = "proptest")]
mod random;

use crate::common::Answer::{Sat, Unsat};
use crate::common::{
    assert_verdicts, conjoined, decide, decide_within, is_sat, joined, model_of, on_a_small_stack,
    parse,
};
use temporal_tableaux::*;

const STEPS: u64 = 1_000_000;

fn with_rewriting() -> Tableau<CtlStar> {
    Tableau::new(CtlStar).step_limit(STEPS)
}

fn without_rewriting() -> Tableau<CtlStar> {
    with_rewriting().without(Technique::Shortcuts)
}

/// A formula whose one rule has exponentially many blocks.
pub(crate) fn exponentially_many_blocks() -> String {
    let choices = joined(40, " | ", |n| format!("X G a{n} & X F G b{n}"));
    format!("A F ({choices})")
}

#[test]
fn tables() {
    assert_verdicts(CtlStar, include_str!("../tables/ctlstar.txt"));
}

#[test]
fn the_tables_of_ectl() {
    assert_verdicts(CtlStar, include_str!("../tables/ectl.txt"));
    assert_verdicts(CtlStar, include_str!("../tables/ectl-hard.txt"));
}

/// In most of these the bad path is made of infinitely many witnesses, and no `E` names it.
#[test]
fn every_path_of_the_model_counts() {
    assert_verdicts(
        CtlStar,
        "unsat A F (p & G q) & A G E F !q
         sat A F (p & G q) & !A F A G q
         unsat A F (p & X p) & A G (p -> E X !p)
         sat A F (p & X p) & !A F (p & A X p)
         unsat A F (p & X q) & A G E X !q
         unsat A F G (p -> X p) & A G E F (p & E X !p)
         sat A F G (p -> X p) & E G (p & E X !p)
         unsat A (F G (p -> X q) | F G (q -> X p)) & A G (E F (p & E X !q) & E F (q & E X !p))
         sat A (F G (p -> X q) | G F (q & X !p)) & A G (E F (p & E X !q) & E F (q & E X !p))
         unsat A (G F (p & X p) -> F G (q U r)) & A G E F (p & E X p) & A G E F (!q & !r)
         unsat A (G (p -> F q) -> F r) & A G (!r & E F q)
         unsat A ((p U q) U G r) & A G E F !r
         sat A ((p U q) U G r) & E G (r & E X !r)",
    );
}

#[derive(Debug, PartialEq)]
struct Work {
    labels: u64,
    states: u64,
    conflicts: u64,
}

/// The work that deciding `text` takes.
fn work<L: Logic>(logic: L, text: &str) -> Work {
    let mut tableau = Tableau::new(logic);
    assert_eq!(tableau.satisfiable(parse::<L>(text)).reason(), None);
    let statistics = tableau.statistics();
    Work {
        labels: statistics.labels,
        states: statistics.states,
        conflicts: statistics.conflicts,
    }
}

#[test]
fn the_narrower_logics_cost_what_they_do_by_themselves() {
    let branching = "A (F G p | G F q) & A G (E F !p & E X r) & E G (!q & E (r U p))";
    assert_eq!(work(CtlStar, branching), work(Ectl, branching));
    let linear = "G (p -> X (q U (r & X !p))) & G F p & F G (r -> X !q)";
    for text in [
        linear.into(),
        format!("A ({linear})"),
        format!("E ({linear})"),
    ] {
        assert_eq!(work(CtlStar, &text), work(Ltl, linear));
    }
}

/// The axiom itself is among the `random` tests. Its premise has models, and it needs its `X`.
#[test]
fn the_limit_closure_axiom_is_not_trivial() {
    let premise = "A G (E a -> E X (E b U E a)) & E a & !A G a";
    assert!(is_sat(&CtlStar, &parse(premise)));
    let denied_without_next = "!(A G (E a -> E (E b U E a)) -> (E a -> E G (E b U E a)))";
    assert!(is_sat(&CtlStar, &parse(denied_without_next)));
}

#[test]
fn a_path_formula_is_satisfied_by_some_path_and_valid_on_all() {
    let mut tableau = Tableau::new(CtlStar);
    assert_eq!(decide(&mut tableau, &parse("G p & E F !p")), Sat);
    assert_eq!(decide(&mut tableau, &parse("G p & A F !p")), Unsat);

    let mut validity = |text| tableau.valid(parse::<CtlStar>(text));
    assert!(validity("A G p -> G p").is_valid());
    assert!(validity("G p -> E G p").is_valid());
    assert!(validity("E G p -> G p").countermodel().is_some());
    assert!(validity("G p -> A G p").countermodel().is_some());
}

#[test]
fn any_formula_can_be_checked_on_a_structure() {
    let states = [vec![], vec![("request", true)], vec![("grant", true)]].map(Valuation::from_iter);
    let server = Kripke::new(states.into(), vec![vec![0, 1], vec![1, 2], vec![0]]).unwrap();
    for (holds, text) in [
        (false, "AG (request -> F grant)"),
        (true, "A (G F !request -> G (request -> F grant))"),
        (true, "AG (request -> EF (grant & X X request))"),
        (true, "G (request -> F grant)"),
        (true, "!G (request -> F grant)"),
        (false, "F (grant & X grant)"),
    ] {
        assert_eq!(CtlStar.check(&server, &parse(text)), Ok(holds), "{text}");
    }
}

#[test]
fn an_arbiter_under_fairness_is_settled_at_size() {
    let clients = 12;
    let fair = conjoined(clients, |n| format!("G F run{n}"));
    let served = conjoined(clients, |n| format!("G (ask{n} -> X (ask{n} U get{n}))"));
    let free = conjoined(clients, |n| format!("EF ask{n}"));
    let specification = format!("A ({fair} -> {served}) & AG ({free})");

    let starved = format!("{specification} & E F (ask3 & G !get3)");
    assert!(is_sat(&CtlStar, &parse(&starved)));
    let starved_fairly = format!("{specification} & E ({fair} & F (ask3 & G !get3))");
    assert!(!is_sat(&CtlStar, &parse(&starved_fairly)));
}

/// Each of these takes exponentially many blocks or histories, unless the cheaper means settle it.
#[test]
fn wide_specifications_are_settled_cheaply() {
    let width = 10;
    let environment = conjoined(width, |n| format!("G (g{n} -> F !r{n})"));
    let served = conjoined(width, |n| format!("G (r{n} -> F g{n})"));
    let released = conjoined(width, |n| format!("g{n} -> AX !r{n}"));
    let stabilising = conjoined(width, |n| format!("A F (p{n} & G q{n})"));
    let recurring = conjoined(width, |n| format!("G F (a{n} & X b{n})"));
    let reachable = conjoined(width, |n| format!("EF (a{n} & EX b{n})"));
    let window = format!("A F (p & {}q)", "X ".repeat(20));
    for (expected, text) in [
        (
            Unsat,
            format!("A ({environment} -> {served}) & AG ({released}) & EF EX (r0 & EG !g0)"),
        ),
        (Unsat, format!("{stabilising} & AG EF !q0")),
        (
            Unsat,
            format!("A ({recurring} -> F done) & AG (!done & ({reachable}))"),
        ),
        (Unsat, format!("{window} & AG EX !q")),
        (Sat, format!("{window} & EG (p -> EX !q)")),
    ] {
        let answer = decide_within(20_000_000, CtlStar, &parse(&text));
        assert_eq!(answer, expected, "{text}");
    }
}

#[test]
fn a_model_shows_only_the_atoms_of_the_formula() {
    let model = model_of::<CtlStar>("A F (p & X X !p) & E X p & E X !p");
    for (name, _) in model.states().iter().flat_map(Valuation::iter) {
        assert_eq!(name.as_str(), "p");
    }
}

#[test]
fn nothing_recurses_on_depth() {
    let deep = |wrap: fn(Expr) -> Expr| (0..3000).fold(Expr::atom("p"), |inner, _| wrap(inner));
    let branching = parse::<CtlStar>("E X q & E X !q");
    for path in [
        deep(|inner| inner.next()),
        deep(|inner| (Expr::atom("q") | inner.next()).always()),
        deep(|inner| Expr::atom("q").until(Expr::atom("r") | inner.next())),
        deep(|inner| (Expr::atom("r") & inner).eventually().always()),
    ] {
        for quantified in [path.clone().all_paths(), path.some_path()] {
            let phi = Formula::<CtlStar>::new(quantified).unwrap() & &branching;
            on_a_small_stack(move || {
                assert!(!with_rewriting().satisfiable(&phi).is_unsat());
                assert!(!without_rewriting().satisfiable(&phi).is_unsat());
            });
        }
    }
}

#[test]
fn a_rule_with_exponentially_many_blocks_stops_at_the_limit() {
    let phi = parse::<CtlStar>(&exponentially_many_blocks());
    let verdict = without_rewriting().satisfiable(&phi);
    assert_eq!(verdict.reason(), Some(&Reason::StepLimit));
}
