//! Property-testing an encoding. This one rewrites `W` and `R` away, and has a bug in it; the test
//! finds it and shrinks it to a tiny formula.

use proptest::test_runner::{Config, TestError, TestRng, TestRunner};
use temporal_tableaux::testing::{Signature, assert_equivalent, formulas};
use temporal_tableaux::{Error, Expr, Formula, Ltl, Op, Tableau};

fn without_weak_operators(formula: &Formula<Ltl>) -> Result<Formula<Ltl>, Error> {
    Formula::new(formula.expr().try_fold(|expr, operands: &[Expr]| {
        match (expr.op(), operands) {
            (Op::Release, [a, b]) => Ok(!(!a).until(!b)),
            // The bug: it should be `a.clone().always()`.
            (Op::WeakUntil, [a, b]) => Ok(a.clone().until(b) | b.clone().always()),
            (op, _) => Expr::new(op.clone(), operands.iter().cloned()),
        }
    })?)
}

/// The smallest formula on which the encoding is found to fail, with the assertion's message.
fn hunt() -> Option<(Formula<Ltl>, String)> {
    let config = Config {
        failure_persistence: None,
        ..Config::default()
    };
    let mut runner = TestRunner::new_with_rng(
        config.clone(),
        TestRng::deterministic_rng(config.rng_algorithm),
    );
    let outcome = runner.run(
        &formulas::<Ltl>(&Signature::default().size(30)),
        |formula| {
            assert_equivalent(
                &mut Tableau::new(Ltl),
                without_weak_operators(&formula)?,
                formula,
            );
            Ok(())
        },
    );
    if let Err(TestError::Fail(message, formula)) = outcome {
        Some((formula, message.to_string()))
    } else {
        None
    }
}

fn main() {
    // Shrinking fails the assertion many times over; only the last one is of interest.
    std::panic::set_hook(Box::new(|_| {}));
    match hunt() {
        Some((formula, message)) => println!("the encoding fails on {formula}\n{message}"),
        None => println!("no bug found"),
    }
}

#[test]
fn the_bug_shrinks_to_one_operator() {
    let (formula, message) = hunt().unwrap();
    assert_eq!(formula.expr().op(), &Op::WeakUntil);
    assert!(
        formula
            .expr()
            .operands()
            .iter()
            .all(|operand| operand.operands().is_empty()),
        "{formula}"
    );
    assert!(message.contains("countermodel"));
}
