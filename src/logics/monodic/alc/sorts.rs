//! Sort checking. Concepts and formulas share their connectives and temporal operators, so the
//! grammar alone does not keep them apart.

use crate::syntax::{Error, Expr, Op};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Concept,
    Formula,
}

/// Refuses `expr` unless it is well sorted, and has the sort `expected`.
pub(super) fn require_sort(expr: &Expr, expected: Sort) -> Result<(), Error> {
    let sort = expr.try_fold(sort_of)?;
    compare(expr, sort, expected)
}

/// The sort of `expr`, given the sorts of its operands.
fn sort_of(expr: &Expr, operand_sorts: &[Sort]) -> Result<Sort, Error> {
    let is_axiom = matches!(expr.op(), Op::Included | Op::Equal | Op::Instance(_));
    let expected = match expr.op() {
        _ if is_axiom => Sort::Concept,
        Op::Atom(_) | Op::Top | Op::Bottom | Op::AllRelated(_) | Op::SomeRelated(_) => {
            Sort::Concept
        }
        _ if operand_sorts.is_empty() || operand_sorts.contains(&Sort::Formula) => Sort::Formula,
        _ => Sort::Concept,
    };
    for (operand, &sort) in expr.operands().iter().zip(operand_sorts) {
        compare(operand, sort, expected)?;
    }
    // Only an axiom has another sort than its operands.
    Ok(if is_axiom { Sort::Formula } else { expected })
}

fn compare(expr: &Expr, found: Sort, expected: Sort) -> Result<(), Error> {
    match (found, expected) {
        (Sort::Concept, Sort::Formula) => {
            let error = Error::outside_logic(expr, "is a concept, where a formula must stand");
            Err(error.with_hint("a formula is made of `C <= D`, `C = D`, `a : C` and `r(a, b)`"))
        }
        (Sort::Formula, Sort::Concept) => {
            let error = Error::outside_logic(expr, "is a formula, where a concept must stand");
            Err(error.with_hint("the constant concepts are `top` and `bot`"))
        }
        _ => Ok(()),
    }
}
