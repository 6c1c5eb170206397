//! CTL*. Without `Technique::Shortcuts` nothing is rewritten into ECTL# or LTL, so those runs test
//! the rules for nested formulas alone.

use crate::common::{checked, counter, for_all, is_sat, parse, verdicts};
use proptest::collection::vec;
use std::cell::Cell;
use temporal_tableaux::testing::{Signature, assert_valid, formulas, models};
use temporal_tableaux::*;

const STEPS: u64 = 1_000_000;

fn rewriting() -> Tableau<CtlStar> {
    Tableau::new(CtlStar).step_limit(STEPS)
}

fn unaided() -> Tableau<CtlStar> {
    rewriting().without(Technique::Shortcuts)
}

/// Requires `expected` of each search that ends, and returns how many did.
#[track_caller]
fn settled_as(expected: bool, phi: &Formula<CtlStar>) -> usize {
    let found: Vec<bool> = [rewriting(), unaided()]
        .iter_mut()
        .filter_map(|tableau| checked(tableau, phi))
        .collect();
    assert!(
        found.iter().all(|&verdict| verdict == expected),
        "{phi}: {found:?}"
    );
    found.len()
}

fn numbered(count: usize, joint: &str, part: impl Fn(usize) -> String) -> String {
    format!("({})", (0..count).map(part).collect::<Vec<_>>().join(joint))
}

#[test]
fn tables() {
    verdicts(CtlStar, include_str!("../tables/ctlstar.txt"));
}

/// In most of these the bad path is made of infinitely many witnesses, and no `E` names it.
#[test]
fn every_path_of_the_model_counts() {
    verdicts(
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

#[test]
fn it_agrees_with_ectl() {
    let settled = Cell::new(0);
    for_all(
        300,
        formulas::<Ectl>(&Signature::default().size(28)),
        |phi| {
            settled.set(settled.get() + settled_as(is_sat(&Ectl, &phi), &phi.into()));
        },
    );
    assert!(settled.get() > 590);
    for table in [
        include_str!("../tables/ectl.txt"),
        include_str!("../tables/ectl-hard.txt"),
    ] {
        verdicts(CtlStar, table);
    }
}

/// The third form keeps the search for a single path from deciding, so the game has to.
#[test]
fn it_agrees_with_ltl() {
    let settled = Cell::new(0);
    let branching = parse::<CtlStar>("A G (E X left & E X !left)");
    for_all(
        300,
        formulas::<Ltl>(&Signature::default().size(20)),
        |phi| {
            let expected = is_sat(&Ltl, &phi);
            let path = Formula::<CtlStar>::from(phi);
            let on_all = path.clone().all_paths();
            for phi in [&path & &branching, path, &on_all & &branching, on_all] {
                settled.set(settled.get() + settled_as(expected, &phi));
            }
        },
    );
    assert!(settled.get() > 2350);
}

#[test]
fn the_narrower_logics_cost_what_they_do_by_themselves() {
    fn work<L: Logic>(logic: L, text: &str) -> [u64; 3] {
        let mut tableau = Tableau::new(logic);
        assert!(tableau.satisfiable(parse::<L>(text)).reason().is_none());
        [
            tableau.statistics().labels,
            tableau.statistics().states,
            tableau.statistics().conflicts,
        ]
    }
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

#[test]
fn what_is_true_in_a_structure_is_never_unsat() {
    let paths = Signature::default().size(12);
    let settled = Cell::new(0);
    let structures = models(CtlStar, &Signature::default().states(5));
    for_all(
        200,
        (structures, vec(formulas::<Ltl>(&paths), 3)),
        |(model, paths)| {
            let fact = |phi: Formula<CtlStar>| {
                if CtlStar.check(&model, &phi).unwrap() {
                    phi
                } else {
                    !phi
                }
            };
            let [a, b, c] = [0, 1, 2].map(|place| paths[place].embed::<CtlStar>());
            let nested = c.clone().some_path().until(&a | &b).all_paths();
            let facts = [
                (!&a).all_paths(),
                (&b | &c).all_paths(),
                c.some_path().eventually().always().all_paths(),
                nested,
            ];
            settled.set(settled.get() + settled_as(true, &Formula::conjunction(facts.map(fact))));
        },
    );
    assert!(settled.get() > 370);
}

#[test]
fn the_limit_closure_axiom_is_valid() {
    let axiom = parse::<CtlStar>("A G (E a -> E X (E b U E a)) -> (E a -> E G (E b U E a))");
    assert_valid(&mut rewriting(), &axiom);
    assert_valid(&mut unaided(), &axiom);
    let settled = Cell::new(0);
    for_all(
        40,
        vec(formulas::<Ltl>(&Signature::default().size(6)), 2),
        |paths| {
            let instance = axiom
                .substitute(|name| Some(&paths[usize::from(name.as_str() == "b")]))
                .unwrap();
            settled.set(settled.get() + settled_as(false, &!instance));
        },
    );
    assert!(settled.get() > 70);
    // It is not valid for want of models of its premise, nor without the `X`.
    assert!(is_sat(
        &CtlStar,
        &parse("A G (E a -> E X (E b U E a)) & E a & !A G a")
    ));
    assert!(is_sat(
        &CtlStar,
        &parse("!(A G (E a -> E (E b U E a)) -> (E a -> E G (E b U E a)))")
    ));
}

/// Each equivalence that rewriting uses is proved by the rules that use none.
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
        assert_valid(
            &mut Tableau::new(CtlStar).without(Technique::Shortcuts),
            parse::<CtlStar>(text),
        );
    }
}

#[test]
fn a_path_formula_is_satisfied_by_some_path_and_valid_on_all() {
    let mut tableau = Tableau::new(CtlStar);
    assert!(
        tableau
            .satisfiable(parse::<CtlStar>("G p & E F !p"))
            .is_sat()
    );
    assert!(
        tableau
            .satisfiable(parse::<CtlStar>("G p & A F !p"))
            .is_unsat()
    );
    assert!(tableau.valid(parse::<CtlStar>("A G p -> G p")).is_valid());
    assert!(tableau.valid(parse::<CtlStar>("G p -> E G p")).is_valid());
    assert!(
        tableau
            .valid(parse::<CtlStar>("E G p -> G p"))
            .countermodel()
            .is_some()
    );
    assert!(
        tableau
            .valid(parse::<CtlStar>("G p -> A G p"))
            .countermodel()
            .is_some()
    );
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
    let fair = numbered(clients, " & ", |i| format!("G F run{i}"));
    let served = numbered(clients, " & ", |i| {
        format!("G (ask{i} -> X (ask{i} U get{i}))")
    });
    let free = numbered(clients, " & ", |i| format!("EF ask{i}"));
    let specification = format!("A ({fair} -> {served}) & AG {free}");
    assert!(is_sat(
        &CtlStar,
        &parse(&format!("{specification} & E F (ask3 & G !get3)"))
    ));
    assert!(!is_sat(
        &CtlStar,
        &parse(&format!(
            "{specification} & E ({fair} & F (ask3 & G !get3))"
        ))
    ));
}

/// Each of these takes exponentially many blocks or histories, unless the cheaper means settle it.
#[test]
fn wide_specifications_are_settled_cheaply() {
    let all = |part: fn(usize) -> String| numbered(10, " & ", part);
    let environment = all(|i| format!("G (g{i} -> F !r{i})"));
    let served = all(|i| format!("G (r{i} -> F g{i})"));
    let released = all(|i| format!("(g{i} -> AX !r{i})"));
    let steps = all(|i| format!("G F (a{i} & X b{i})"));
    let window = format!("A F (p & {}q)", "X ".repeat(20));
    for (expected, text) in [
        (
            false,
            format!("A ({environment} -> {served}) & AG {released} & EF EX (r0 & EG !g0)"),
        ),
        (
            false,
            format!("{} & AG EF !q0", all(|i| format!("A F (p{i} & G q{i})"))),
        ),
        (
            false,
            format!(
                "A ({steps} -> F done) & AG (!done & {})",
                all(|i| format!("EF (a{i} & EX b{i})"))
            ),
        ),
        (false, format!("{window} & AG EX !q")),
        (true, format!("{window} & EG (p -> EX !q)")),
    ] {
        assert_eq!(
            checked(
                &mut Tableau::new(CtlStar).step_limit(20_000_000),
                &parse(&text)
            ),
            Some(expected),
            "{text}"
        );
    }
}

#[test]
fn a_model_shows_only_the_atoms_of_the_formula() {
    let verdict = Tableau::<CtlStar>::decide(parse::<CtlStar>("A F (p & X X !p) & E X p & E X !p"));
    let states = verdict.model().unwrap().states();
    assert!(
        states
            .iter()
            .flat_map(Valuation::iter)
            .all(|(name, _)| name.as_str() == "p")
    );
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
            let search = move || {
                [rewriting(), unaided()].map(|mut tableau| tableau.satisfiable(&phi).is_unsat())
            };
            let refuted = std::thread::Builder::new()
                .stack_size(256 << 10)
                .spawn(search)
                .unwrap()
                .join()
                .unwrap();
            assert_eq!(refuted, [false; 2]);
        }
    }
}

#[test]
fn a_rule_with_exponentially_many_blocks_stops_at_the_limit() {
    let choices = numbered(40, " | ", |i| format!("X G a{i} & X F G b{i}"));
    let phi = parse::<CtlStar>(&format!("A F ({choices})"));
    assert_eq!(
        unaided().satisfiable(&phi).reason(),
        Some(&Reason::StepLimit)
    );
}

#[test]
fn the_estimate_of_memory_is_close() {
    let choices = numbered(40, " | ", |i| format!("X G a{i} & X F G b{i}"));
    let histories = numbered(8, " & ", |i| {
        format!("A F (p{i} & G q{i}) & A G (E X q{i} & E F !q{i})")
    });
    let count = counter(40, "X", |bit| format!("b{bit}"));
    for (tableau, text) in [
        (
            Tableau::new(CtlStar).without(Technique::Shortcuts),
            format!("A F ({choices})"),
        ),
        (
            Tableau::new(CtlStar).without(Technique::Shortcuts),
            histories,
        ),
        (
            Tableau::new(CtlStar),
            format!("A (p U G (q U r) | G ({count})) & A G (!r & E X p & E X !p)"),
        ),
        (Tableau::new(CtlStar), format!("G ({count})")),
    ] {
        let phi = parse::<CtlStar>(&text);
        let mut tableau = tableau.memory_limit(4 << 20);
        let search = || {
            assert_eq!(
                tableau.satisfiable(&phi).reason(),
                Some(&Reason::MemoryLimit),
                "{text:.100}"
            )
        };
        let real = allocation_counter::measure(search).bytes_max as f64;
        let estimate = tableau.statistics().peak_memory as f64;
        println!("{:.2}", estimate / real);
        assert!(
            estimate < 1.5 * real && real < 1.5 * estimate,
            "{estimate} for {real}: {text:.100}"
        );
    }
}
