//! Both logics against their plain reductions to LTL.

use crate::common::{for_all, is_sat, parse};
use std::cell::Cell;
use temporal_tableaux::testing::{Signature, formulas};
use temporal_tableaux::*;

/// Gives each `Y a` an atom that follows `a` a moment later. Time ends where `alive` stops.
fn reduced(expr: &Expr, alive: &Expr) -> Expr {
    let mut definitions = Vec::new();
    let root = expr.fold(|expr, operands: &[Expr]| {
        let earlier = Expr::atom(format!("earlier{}", definitions.len()));
        let mut recalling = |subject: Expr| {
            definitions.push(!&earlier & earlier.clone().next().iff(&subject).always());
            subject
        };
        let until = |hold: Expr, goal: Expr| hold.until(goal & alive);
        match (expr.op(), operands) {
            (Op::Next, [a]) => (a & alive).next(),
            (Op::WeakNext, [a]) => (a | !alive).next(),
            (Op::Eventually, [a]) => (a & alive).eventually(),
            (Op::Always, [a]) => (a | !alive).always(),
            (Op::Until, [a, b]) => until(a.clone(), b.clone()),
            (Op::Release, [a, b]) => !until(!a, !b),
            (Op::WeakUntil, [a, b]) => !until(!b, !a & !b),
            (Op::Yesterday, [a]) => {
                recalling(a.clone());
                earlier
            }
            (Op::WeakYesterday, [a]) => {
                recalling(!a);
                !earlier
            }
            (Op::Once, [a]) => recalling(a | &earlier),
            (Op::Historically, [a]) => !recalling(!a | &earlier),
            (Op::Since, [a, b]) => recalling(b | (a & &earlier)),
            (Op::Triggered, [a, b]) => !recalling(!b | (!a & &earlier)),
            (op, _) => Expr::new(op.clone(), operands.iter().cloned()).unwrap(),
        }
    });
    root & Expr::conjunction(definitions)
}

/// Asserts that `formula` has the verdict of its reduction, and returns that.
fn agrees<L: Logic>(formula: &Formula<L>) -> bool {
    let alive = Expr::atom("alive");
    let reduction = if L::NAME == Ltlf::NAME {
        reduced(formula.expr(), &alive) & &alive & alive.clone().until((!&alive).always())
    } else {
        reduced(formula.expr(), &Expr::constant(true))
    };
    let verdict = is_sat(&L::default(), formula);
    assert_eq!(
        verdict,
        is_sat(&Ltl, &Formula::new(reduction).unwrap()),
        "{formula}"
    );
    verdict
}

/// Fills the atoms `a`, `b` and `c` of each of `templates` with random formulas.
fn templates_agree<L: Logic>(cases: u32, size: usize, templates: &[&str]) {
    let signature = Signature::default().size(size);
    let counts = [Cell::new(0), Cell::new(0)];
    for_all(
        cases,
        [(); 3].map(|()| formulas::<L>(&signature)),
        |parts| {
            let part = |name: &Name| {
                let part = parts[["a", "b", "c"]
                    .iter()
                    .position(|own| *own == name.as_str())?]
                .expr();
                Some(part.operands().last().unwrap_or(part))
            };
            for template in templates {
                let count =
                    &counts[usize::from(agrees(&parse::<L>(template).substitute(part).unwrap()))];
                count.set(count.get() + 1);
            }
        },
    );
    let [unsat, sat] = counts.map(Cell::into_inner);
    assert!(
        10 * unsat > sat && 10 * sat > unsat,
        "{unsat} unsat, {sat} sat"
    );
}

#[test]
fn random_formulas_agree() {
    let templates = ["G a & F b & c", "X X a & G (b <-> Y c)"];
    templates_agree::<Pltl>(200, 30, &templates);
    templates_agree::<Ltlf>(200, 30, &templates);
}

#[test]
fn what_is_folded_at_time_0_agrees() {
    let stories = [
        "a & O (b & O c)",
        "a & Y b & Z c",
        "(a S b) | Y (c & O a)",
        "O (a & Y Y b & Z (c | Z a))",
        "a & O b & O c & Y a",
        "!X true & O a & H b & c",
        "!X true & (H (a & Y b) | (c & O b))",
        "!X true & (O a <-> (b | H c))",
    ];
    // The story under `X O` means the same, and is not folded.
    let forms = |story| {
        [
            format!("F ({story}) & G !c"),
            format!("H !F ({story}) & F X O ({story} | c)"),
            format!("!F ({story}) & G a"),
        ]
    };
    let templates: Vec<String> = stories.into_iter().flat_map(forms).collect();
    let templates: Vec<&str> = templates.iter().map(String::as_str).collect();
    templates_agree::<Pltl>(25, 8, &templates);
    templates_agree::<Ltlf>(25, 8, &templates);
}

#[test]
fn without_a_past_pltl_is_ltl() {
    for_all(
        300,
        formulas::<Ltl>(&Signature::default().size(40)),
        |phi| {
            let narrow = Tableau::<Ltl>::decide(&phi);
            let wide = Tableau::<Pltl>::decide(phi.embed::<Pltl>());
            assert!(narrow.reason().is_none() && wide.reason().is_none());
            assert_eq!(narrow.model(), wide.model(), "{phi}");
        },
    );
}

/// The way there is long enough for a scout to set out.
#[test]
fn a_distant_eventuality_changes_no_verdict() {
    let signature = Signature::default().size(10);
    let due = Formula::<Ltl>::atom("due");
    let wait = Formula::<Ltl>::new(Expr::from(!&due).always_within(0..=300)).unwrap();
    for_all(
        40,
        [(); 2].map(|()| formulas::<Ltl>(&signature)),
        |[invariant, goal]| {
            let invariant = Formula::<Ltl>::new(
                invariant
                    .expr()
                    .operands()
                    .last()
                    .unwrap_or(invariant.expr()),
            )
            .unwrap();
            let arrival = (&due & goal).eventually();
            let afterwards = (0..=300).fold(arrival.clone(), |formula, _| formula.next());
            let invariant = invariant.always();
            assert_eq!(
                is_sat(&Ltl, &(&invariant & &wait & arrival)),
                is_sat(&Ltl, &(&invariant & afterwards))
            );
        },
    );
}
