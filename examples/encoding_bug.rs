//! Property-testing an encoding. The encoding rewrites `W` and `R` away, and has a planted bug.
//! The property finds the bug, and proptest shrinks the counterexample to one operator.
//!
//! ```sh
//! cargo run --example encoding_bug --features proptest
//! ```

use proptest::test_runner::{Config, TestError, TestRng, TestRunner};
use std::panic;
use temporal_tableaux::testing::{Signature, assert_equivalent, formulas};
use temporal_tableaux::{Error, Expr, Formula, Ltl, Op, Tableau};

/// Rewrites one node, whose `operands` have been rewritten already.
fn encode_node(expr: &Expr, operands: &[Expr]) -> Result<Expr, Error> {
    match (expr.op(), operands) {
        (Op::Release, [a, b]) => Ok(!(!a).until(!b)),
        // The bug: the second disjunct should be `a.clone().always()`.
        (Op::WeakUntil, [a, b]) => Ok(a.clone().until(b) | b.clone().always()),
        (op, _) => Expr::new(op.clone(), operands.iter().cloned()),
    }
}

fn without_weak_operators(formula: &Formula<Ltl>) -> Result<Formula<Ltl>, Error> {
    let encoded = formula.expr().try_fold(encode_node)?;
    Formula::new(encoded)
}

/// Tests that the encoding keeps the meaning of random formulas. A failure has the message of the
/// assertion, and the smallest formula that shrinking found.
fn test_encoding() -> Result<(), TestError<Formula<Ltl>>> {
    // A fixed seed makes every run the same, so failures need not be written to a file.
    let config = Config {
        failure_persistence: None,
        ..Config::default()
    };
    let rng = TestRng::deterministic_rng(config.rng_algorithm);
    let mut runner = TestRunner::new_with_rng(config, rng);

    let signature = Signature::default().size(30);
    runner.run(&formulas::<Ltl>(&signature), |formula| {
        let encoded = without_weak_operators(&formula)?;
        assert_equivalent(&mut Tableau::new(Ltl), encoded, formula);
        Ok(())
    })
}

fn main() {
    // Shrinking fails the assertion many times. Only the last failure is of interest.
    panic::set_hook(Box::new(|_| {}));
    match test_encoding() {
        Ok(()) => println!("no bug found"),
        Err(TestError::Fail(why, formula)) => println!("the encoding fails on {formula}\n{why}"),
        Err(TestError::Abort(why)) => println!("the test was aborted: {why}"),
    }
}

#[test]
fn the_bug_shrinks_to_one_operator() {
    let Err(TestError::Fail(why, formula)) = test_encoding() else {
        panic!("the bug was not found");
    };
    assert_eq!(formula.expr().op(), &Op::WeakUntil);
    for operand in formula.expr().operands() {
        assert!(operand.operands().is_empty(), "{formula}");
    }
    assert!(why.message().contains("countermodel"));
}
