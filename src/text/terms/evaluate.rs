//! Evaluates terms straight from the values of their variables, in Kleene's three-valued logic.
//!
//! `None` stands for an unknown value, such as that of an uninterpreted function, of a division by
//! zero, or of a `case` in which no condition holds.

use super::{Arithmetic, Comparison, Head, Number, Operator, Sort, TermId, Terms, Value};
use crate::util::hash::Map;
use smallvec::SmallVec;

/// The values of those `ids` whose value is known. The `ids` must come after their operands.
///
/// `given` has the value of each variable, and of each `next`.
pub(in crate::text) fn evaluate(
    terms: &Terms,
    sorts: &[Sort],
    ids: &[TermId],
    given: impl Fn(TermId) -> Option<Value>,
) -> Map<TermId, Value> {
    debug_assert!(ids.is_sorted());
    let mut values: Map<TermId, Value> = Map::default();
    for &id in ids {
        let term = &terms[id];
        let value = match &term.head {
            Head::Constant(_) | Head::Decimal(_) => term.constant(),
            Head::Variable(_) | Head::Apply(Operator::NextValue) => given(id),
            Head::Call(_) => None,
            Head::Apply(operator) => {
                let operands: SmallVec<[_; 2]> = term
                    .operands
                    .iter()
                    .map(|operand| values.get(operand).cloned())
                    .collect();
                apply(operator, &operands, sorts[id.index()])
            }
        };
        if let Some(value) = value {
            values.insert(id, value);
        }
    }
    values
}

/// Applies an operator whose result has this `sort`.
pub(super) fn apply(operator: &Operator, operands: &[Option<Value>], sort: Sort) -> Option<Value> {
    let truth = |index: usize| operands[index].as_ref().and_then(Value::truth);
    let result = match operator {
        Operator::Not => not(truth(0)),
        Operator::And => and(truth(0), truth(1)),
        Operator::Or => or(truth(0), truth(1)),
        Operator::Implies => or(not(truth(0)), truth(1)),
        Operator::Iff => Some(truth(0)? == truth(1)?),
        Operator::Xor => Some(truth(0)? != truth(1)?),
        Operator::Compare(comparison) => {
            compare(*comparison, operands[0].as_ref()?, operands[1].as_ref()?)
        }
        Operator::Arithmetic(arithmetic) => {
            let first = operands.first()?.as_ref()?.number()?;
            let last = operands.last()?.as_ref()?.number()?;
            return calculate(*arithmetic, first, last, sort).map(Value::Number);
        }
        Operator::Case => return select_case(operands),
        Operator::Temporal(_) | Operator::NextValue => None,
    };
    result.map(Value::Boolean)
}

fn not(a: Option<bool>) -> Option<bool> {
    a.map(|truth| !truth)
}

fn or(a: Option<bool>, b: Option<bool>) -> Option<bool> {
    match (a, b) {
        (Some(true), _) | (_, Some(true)) => Some(true),
        (Some(false), Some(false)) => Some(false),
        _ => None,
    }
}

fn and(a: Option<bool>, b: Option<bool>) -> Option<bool> {
    not(or(not(a), not(b)))
}

/// The result for the first condition that holds, unless an earlier condition is unknown.
fn select_case(operands: &[Option<Value>]) -> Option<Value> {
    for branch in operands.chunks(2) {
        if branch[0].as_ref()?.truth()? {
            return branch[1].clone();
        }
    }
    None
}

fn compare(comparison: Comparison, left: &Value, right: &Value) -> Option<bool> {
    match (left.number(), right.number()) {
        (Some(left), Some(right)) => Some(comparison.holds(left.cmp(&right))),
        _ if comparison.is_equality() => Some(comparison.holds(left.cmp(right))),
        // Symbols have no order.
        _ => None,
    }
}

/// Applies an arithmetic operator whose result has this `sort`. A unary operator ignores `b`.
pub(in crate::text) fn calculate(
    arithmetic: Arithmetic,
    a: Number,
    b: Number,
    sort: Sort,
) -> Option<Number> {
    let on_integers = |operation: fn(i128, i128) -> Option<i128>| {
        Number::from_integer(operation(a.as_integer()?, b.as_integer()?)?)
    };
    match arithmetic {
        Arithmetic::Negate => Some(a.negated()),
        Arithmetic::Add => a.plus(b),
        Arithmetic::Subtract => a.minus(b),
        Arithmetic::Multiply => a.times(b),
        Arithmetic::Divide if sort == Sort::Real => a.over(b),
        Arithmetic::Divide => on_integers(i128::checked_div),
        Arithmetic::Remainder => on_integers(i128::checked_rem),
        Arithmetic::Absolute => Some(a.magnitude()),
        Arithmetic::Minimum => Some(a.min(b)),
        Arithmetic::Maximum => Some(a.max(b)),
        Arithmetic::ToInteger | Arithmetic::AsInteger => Some(a),
        Arithmetic::BitNot => Number::from_integer(!a.as_integer()?),
        Arithmetic::BitAnd => on_integers(|a, b| Some(a & b)),
        Arithmetic::BitOr => on_integers(|a, b| Some(a | b)),
        Arithmetic::BitXor => on_integers(|a, b| Some(a ^ b)),
        Arithmetic::ShiftLeft => {
            on_integers(|a, b| a.checked_mul(2_i128.checked_pow(b.try_into().ok()?)?))
        }
        Arithmetic::ShiftRight => on_integers(|a, b| a.checked_shr(b.try_into().ok()?)),
    }
}
