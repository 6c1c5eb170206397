//! The value of a term, straight from the values of its variables.
//!
//! `None` is a value that is not known: that of an unknown function, of a division by zero, or of
//! a `case` in which no condition holds.

use super::{Arithmetic, Comparison, Head, Number, Operator, Sort, TermId, Terms, Value};
use crate::util::hash::Map;
use smallvec::SmallVec;

/// The values of `ids`, which come after their operands, as far as they are known.
///
/// `given` has the value of each variable, and of each `next`.
pub(crate) fn evaluate(
    terms: &Terms,
    sorts: &[Sort],
    ids: &[TermId],
    given: impl Fn(TermId) -> Option<Value>,
) -> Map<TermId, Value> {
    let mut values: Map<TermId, Value> = Map::default();
    for &id in ids {
        let term = &terms[id];
        let value = match &term.head {
            Head::Constant(_) | Head::Decimal(_) => term.constant(),
            Head::Variable(_) | Head::Apply(Operator::Ahead) => given(id),
            Head::Call(_) => None,
            Head::Apply(operator) => {
                let operands: SmallVec<[_; 2]> = term
                    .operands
                    .iter()
                    .map(|id| values.get(id).cloned())
                    .collect();
                apply(operator, &operands, sorts[id.index()])
            }
        };
        values.extend(value.map(|value| (id, value)));
    }
    values
}

/// `sort` is that of the result.
pub(super) fn apply(operator: &Operator, operands: &[Option<Value>], sort: Sort) -> Option<Value> {
    let truth = |place: usize| operands[place].as_ref().and_then(Value::truth);
    let not = |truth: Option<bool>| truth.map(|truth| !truth);
    let or = |a: Option<bool>, b: Option<bool>| {
        if a == Some(true) || b == Some(true) {
            Some(true)
        } else {
            a.and(b)
        }
    };
    let truth = match operator {
        Operator::Not => not(truth(0)),
        Operator::And => not(or(not(truth(0)), not(truth(1)))),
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
        Operator::Case => {
            let condition = (0..operands.len())
                .step_by(2)
                .find(|&place| truth(place) != Some(false))?;
            return truth(condition).and(operands[condition + 1].clone());
        }
        Operator::Time(_) | Operator::Ahead => None,
    };
    truth.map(Value::Boolean)
}

fn compare(comparison: Comparison, left: &Value, right: &Value) -> Option<bool> {
    match (left.number(), right.number()) {
        (Some(left), Some(right)) => Some(comparison.holds(left.cmp(&right))),
        _ => comparison
            .is_equality()
            .then(|| comparison.holds(left.cmp(right))),
    }
}

/// An operator with one operand ignores `b`. `sort` is that of the result.
pub(crate) fn calculate(
    arithmetic: Arithmetic,
    a: Number,
    b: Number,
    sort: Sort,
) -> Option<Number> {
    let on_integers = |operation: fn(i128, i128) -> Option<i128>| {
        Number::whole(operation(a.as_integer()?, b.as_integer()?)?)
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
        Arithmetic::ToInteger | Arithmetic::Whole => Some(a),
        Arithmetic::BitNot => Number::whole(!a.as_integer()?),
        Arithmetic::BitAnd => on_integers(|a, b| Some(a & b)),
        Arithmetic::BitOr => on_integers(|a, b| Some(a | b)),
        Arithmetic::BitXor => on_integers(|a, b| Some(a ^ b)),
        Arithmetic::ShiftLeft => {
            on_integers(|a, b| a.checked_mul(2_i128.checked_pow(b.try_into().ok()?)?))
        }
        Arithmetic::ShiftRight => on_integers(|a, b| a.checked_shr(b.try_into().ok()?)),
    }
}
