//! Both logics against their textbook reductions to LTL.

use crate::common::random::{Tally, formulas_of_size, last_operand};
use crate::common::{Answer, for_all, is_sat, parse};
use temporal_tableaux::*;

/// `expr` in LTL. Each past operator gets a history variable: a new atom that is false at first,
/// and then has the value that some formula had a moment before. Time ends where `alive` stops.
fn reduced(expr: &Expr, alive: &Expr) -> Expr {
    let mut definitions = Vec::new();
    let root = expr.fold(|expr, operands: &[Expr]| {
        let earlier = Expr::atom(format!("earlier{}", definitions.len()));
        // Makes `earlier` the history variable of `subject`, and returns `subject`.
        let mut remember = |subject: Expr| {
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
                remember(a.clone());
                earlier
            }
            (Op::WeakYesterday, [a]) => {
                remember(!a);
                !earlier
            }
            (Op::Once, [a]) => remember(a | &earlier),
            (Op::Historically, [a]) => !remember(!a | &earlier),
            (Op::Since, [a, b]) => remember(b | (a & &earlier)),
            (Op::Triggered, [a, b]) => !remember(!b | (!a & &earlier)),
            (op, _) => Expr::new(op.clone(), operands.iter().cloned()).unwrap(),
        }
    });
    root & Expr::conjunction(definitions)
}

/// An LTL formula that is satisfiable exactly if `formula` is.
fn reduction<L: Logic>(formula: &Formula<L>) -> Formula<Ltl> {
    let expr = if L::NAME == Ltlf::NAME {
        let alive = Expr::atom("alive");
        let time_ends = alive.clone().until((!&alive).always());
        reduced(formula.expr(), &alive) & &alive & time_ends
    } else {
        reduced(formula.expr(), &Expr::constant(true))
    };
    Formula::new(expr).unwrap()
}

/// Fills the atoms `a`, `b` and `c` of each template with random formulas of about `size`, and
/// asserts that each result has the verdict of its reduction.
fn assert_templates_agree<L: Logic>(cases: u32, size: usize, templates: &[impl AsRef<str>]) {
    let part = || formulas_of_size::<L>(size);
    let mut tally = Tally::default();
    for_all(cases, [part(), part(), part()], |[a, b, c]| {
        let fill = |name: &Name| match name.as_str() {
            "a" => Some(last_operand(&a)),
            "b" => Some(last_operand(&b)),
            "c" => Some(last_operand(&c)),
            _ => None,
        };
        for template in templates {
            let formula = parse::<L>(template.as_ref()).substitute(fill).unwrap();
            let verdict = is_sat(&L::default(), &formula);
            assert_eq!(verdict, is_sat(&Ltl, &reduction(&formula)), "{formula}");
            tally.add(Answer::known(verdict));
        }
    });
    assert!(10 * tally.unsat > tally.sat, "{tally:?}");
    assert!(10 * tally.sat > tally.unsat, "{tally:?}");
}

#[test]
fn random_formulas_agree() {
    let templates = ["G a & F b & c", "X X a & G (b <-> Y c)"];
    assert_templates_agree::<Pltl>(200, 30, &templates);
    assert_templates_agree::<Ltlf>(200, 30, &templates);
}

/// At time 0, an eventuality about the past can be rewritten into one about the future.
#[test]
fn what_is_rewritten_at_time_0_agrees() {
    let mut templates = Vec::new();
    for history in [
        "a & O (b & O c)",
        "a & Y b & Z c",
        "(a S b) | Y (c & O a)",
        "O (a & Y Y b & Z (c | Z a))",
        "a & O b & O c & Y a",
        "!X true & O a & H b & c",
        "!X true & (H (a & Y b) | (c & O b))",
        "!X true & (O a <-> (b | H c))",
    ] {
        templates.extend([
            format!("F ({history}) & G !c"),
            // Under `X O` the history means the same, but is not rewritten.
            format!("H !F ({history}) & F X O ({history} | c)"),
            format!("!F ({history}) & G a"),
        ]);
    }
    assert_templates_agree::<Pltl>(25, 8, &templates);
    assert_templates_agree::<Ltlf>(25, 8, &templates);
}
