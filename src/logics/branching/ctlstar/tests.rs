//! Tests of each encoding by itself. A decision races them, which would hide a wrong answer of the
//! slowest.

use super::CtlStar;
use super::rules::Rules;
use crate::calculus::random::Signature;
use crate::calculus::{Conclusion, Formula, Logic};
use crate::engine::{Driver, Strategy};
use crate::logics::branching::ectl::FgEncoding;
use crate::logics::branching::kripke::Kripke;
use crate::logics::linear::ltl::Ltl;
use crate::run::{Limits, Run, Technique};
use crate::syntax::{Expr, Name};
use crate::testing::{formulas, models};
use proptest::strategy::{Strategy as _, ValueTree};
use proptest::test_runner::TestRunner;
use std::env;

/// For each game that has a verdict, with and without rewriting, whether it finds a model. A model
/// must pass the checker.
fn verdicts(formula: &Formula<CtlStar>) -> Vec<bool> {
    let mut with_rewriting = Limits::default();
    with_rewriting.steps = Some(150_000);
    let mut without_rewriting = with_rewriting.clone();
    without_rewriting.disable(Technique::Shortcuts);
    let mut verdicts = Vec::new();
    for limits in [with_rewriting, without_rewriting] {
        for fg_encoding in [
            FgEncoding::Exact,
            FgEncoding::UnderApprox(1),
            FgEncoding::OverApprox,
        ] {
            let run = &mut Run::new(limits.clone(), None);
            let rules = Rules::new(formula.expr(), fg_encoding, run).unwrap();
            match Driver::new(Box::new(rules), Strategy::OnTheFly).conclude(run) {
                Ok(Conclusion::Satisfiable(model)) => {
                    assert_eq!(CtlStar.check(&model.take(), formula), Ok(true), "{formula}");
                    verdicts.push(true);
                }
                Ok(Conclusion::Unsatisfiable) => verdicts.push(false),
                _ => {}
            }
        }
    }
    verdicts
}

/// Seeded structures, each with two path formulas for the atoms `a` and `b` of a pattern.
fn draws(count: usize) -> impl Iterator<Item = (Kripke, [Expr; 2])> {
    let effort = env::var("TABLEAUX_EFFORT").map_or(1, |text| text.parse().unwrap());
    let paths = || formulas::<Ltl>(&Signature::default().size(30));
    let strategy = (
        models(CtlStar, &Signature::default().states(5)),
        paths(),
        paths(),
    );
    let mut runner = TestRunner::deterministic();
    (0..count * effort).map(move |_| {
        let (model, a, b) = strategy.new_tree(&mut runner).unwrap().current();
        (model, [a, b].map(|path| path.expr().conjuncts()[0].clone()))
    })
}

fn instance(pattern: &str, [a, b]: &[Expr; 2]) -> Formula<CtlStar> {
    let replacement = |name: &Name| match name.as_str() {
        "a" => Some(a),
        "b" => Some(b),
        _ => None,
    };
    pattern
        .parse::<Formula<CtlStar>>()
        .unwrap()
        .substitute(replacement)
        .unwrap()
}

#[test]
fn no_game_refutes_what_has_a_model() {
    let mut found = 0;
    for (model, paths) in draws(60) {
        let fact = |pattern| {
            let formula = instance(pattern, &paths);
            if CtlStar.check(&model, &formula).unwrap() {
                formula
            } else {
                !formula
            }
        };
        for patterns in [
            ["A F a", "A G E F E !a", "A (a | b)"],
            ["A (b U G a)", "E F (p & E G b)", "A G F (q & X b)"],
        ] {
            let facts = Formula::conjunction(patterns.map(fact));
            let verdicts = verdicts(&facts);
            assert!(!verdicts.contains(&false), "{facts}");
            found += verdicts.len();
        }
    }
    assert!(found > 400, "{found}");
}

#[test]
fn the_games_agree() {
    let mut models = 0;
    let mut refutations = 0;
    for (_, paths) in draws(40) {
        for pattern in [
            "A F a & A G E !a",
            "A (F G a | G F b) & A G E F E (!a & !b)",
            "A (a U b) & !A (E a U A b)",
            "A (a | F b) & A G (E X p & E X !p & E F q)",
        ] {
            let formula = instance(pattern, &paths);
            let verdicts = verdicts(&formula);
            assert!(
                verdicts.iter().all(|&verdict| verdict == verdicts[0]),
                "{formula}: {verdicts:?}"
            );
            for is_satisfiable in verdicts {
                if is_satisfiable {
                    models += 1;
                } else {
                    refutations += 1;
                }
            }
        }
    }
    assert!(models > 150, "{models}");
    assert!(refutations > 150, "{refutations}");
}
