//! Assertions about formulas, which panic with the countermodel, and have each refutation verified.

use crate::calculus::{Formula, Logic};
use crate::proof::ProofError;
use crate::syntax::Expr;
use crate::tableau::{Tableau, Validity, Verdict};
use std::fmt;

/// Asserts that `formula` is valid.
///
/// # Panics
/// With a countermodel if the formula is not valid, and with the reason if the verdict is unknown.
#[track_caller]
pub fn assert_valid<L: Logic>(tableau: &mut Tableau<L>, formula: impl Into<Formula<L>>) {
    let formula = formula.into();
    require_valid(
        tableau.valid(&formula),
        format_args!("{formula:?} is valid"),
    );
    confirm_refutation(tableau, !formula.expr());
}

/// Asserts that two formulas are true in the same models.
///
/// # Panics
/// With a countermodel if the formulas are not equivalent, and with the reason if the verdict is
/// unknown.
#[track_caller]
pub fn assert_equivalent<L: Logic>(
    tableau: &mut Tableau<L>,
    left: impl Into<Formula<L>>,
    right: impl Into<Formula<L>>,
) {
    let left = left.into();
    let right = right.into();
    require_valid(
        tableau.equivalent(&left, &right),
        format_args!("{left:?} and {right:?} are equivalent"),
    );
    confirm_refutation(tableau, !Expr::from(left).iff(right));
}

/// Asserts that both formulas are satisfiable or neither is. They may be of different logics.
///
/// # Panics
/// With the model, if only one formula is satisfiable, or with the reason if a verdict is unknown.
#[track_caller]
pub fn assert_equisatisfiable<L: Logic, M: Logic>(
    (left_tableau, left): (&mut Tableau<L>, &Formula<L>),
    (right_tableau, right): (&mut Tableau<M>, &Formula<M>),
) {
    let left_verdict = left_tableau.satisfiable(left);
    let right_verdict = right_tableau.satisfiable(right);
    match (left_verdict, right_verdict) {
        (Verdict::Unknown(unknown), _) | (_, Verdict::Unknown(unknown)) => {
            panic!("it is unknown whether {left:?} and {right:?} are equisatisfiable\n{unknown}")
        }
        (Verdict::Satisfiable(model), Verdict::Unsatisfiable) => {
            panic!("{right:?} is unsatisfiable, but {left:?} has the model\n{model}")
        }
        (Verdict::Unsatisfiable, Verdict::Satisfiable(model)) => {
            panic!("{left:?} is unsatisfiable, but {right:?} has the model\n{model}")
        }
        (Verdict::Unsatisfiable, Verdict::Unsatisfiable) => {
            confirm_refutation(left_tableau, left.into());
            confirm_refutation(right_tableau, right.into());
        }
        (Verdict::Satisfiable(_), Verdict::Satisfiable(_)) => {}
    }
}

/// Panics unless `validity` is valid. `claim` says in words what was asked.
#[track_caller]
fn require_valid<L: Logic>(validity: Validity<L>, claim: fmt::Arguments<'_>) {
    match validity {
        Validity::Valid => {}
        Validity::Invalid(model) => panic!("it is false that {claim}\ncountermodel:\n{model}"),
        Validity::Unknown(unknown) => panic!("it is unknown whether {claim}\n{unknown}"),
    }
}

/// Has the refutation of `expr` proved and verified, if the checker has the rules and the proof
/// does not take too long.
#[track_caller]
fn confirm_refutation<L: Logic>(tableau: &mut Tableau<L>, expr: Expr) {
    let formula = Formula::<L>::admitted(expr);
    let outcome = tableau.try_proving(formula.expr());
    if let Some(Err(error @ (ProofError::Rejected(_) | ProofError::Satisfiable))) = outcome {
        panic!(
            "{formula:?} was refuted, but {error}; this is our bug, not yours: please report it"
        );
    }
}
