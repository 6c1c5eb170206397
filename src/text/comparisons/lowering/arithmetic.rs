//! Lowers an arithmetic term to cases, from the cases of its operands.
//!
//! An operator that is not linear becomes linear once its operands are constants. So an operand
//! that has few values is split into one case for each value.

use super::cases::{Case, CaseValue};
use super::{Lowered, Lowering, MAX_PAIRS, MAX_VALUES_OF_QUANTITY, MAX_VALUES_OF_SUM};
use crate::text::comparisons::circuit::Circuit;
use crate::text::comparisons::interval::Interval;
use crate::text::comparisons::linear::Linear;
use crate::text::terms::{Arithmetic, Comparison, Number, Sort, TermId, calculate};

/// Which operands must be split into their values.
enum Split {
    Neither,
    Left,
    Right,
    Both,
}

/// The numbers `least`, `least + 1`, and so on, which include all values of a sum.
struct ValueRange {
    least: Number,
    count: usize,
}

impl Lowering<'_> {
    pub(super) fn arithmetic(&mut self, arithmetic: Arithmetic, id: TermId) -> Option<Lowered> {
        let operands = &self.terms[id].operands;
        let sort = self.sorts[id.index()];
        let mut left = self.take_cases(operands[0])?;
        // A unary operator gets 0 as its second operand.
        let mut right = match operands.get(1) {
            Some(&second) => self.take_cases(second)?,
            None => vec![Case::zero()],
        };
        let split = self.choose_split(arithmetic, sort, &left, &right)?;
        if matches!(split, Split::Left | Split::Both) {
            left = self.split_into_values(left)?;
        }
        if matches!(split, Split::Right | Split::Both) {
            right = self.split_into_values(right)?;
        }
        let mut results = Vec::new();
        for pair in self.product(left, right)? {
            let (CaseValue::Number(a), CaseValue::Number(b)) = (pair.left, pair.right) else {
                return None;
            };
            let cases = match self.apply(arithmetic, a, b, sort) {
                Some(cases) => cases,
                // Only this case is uninterpreted, as for a division by zero.
                None => self.uninterpreted_cases(id),
            };
            results.extend(self.restrict(cases, pair.condition));
        }
        Some(Lowered::Cases(self.merge_equal_values(results)))
    }

    fn choose_split(
        &self,
        arithmetic: Arithmetic,
        sort: Sort,
        left: &[Case],
        right: &[Case],
    ) -> Option<Split> {
        use Arithmetic::*;
        match arithmetic {
            Negate | Add | Subtract | Absolute | Minimum | Maximum | ToInteger | AsInteger
            | BitNot => Some(Split::Neither),
            // One constant factor is enough, so the factor with fewer values is split.
            Multiply => match (self.count_values(left), self.count_values(right)) {
                (Some(left), Some(right)) if left <= right => Some(Split::Left),
                (Some(_), None) => Some(Split::Left),
                _ => Some(Split::Right),
            },
            Divide if sort == Sort::Real => Some(Split::Right),
            Divide | Remainder | BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight => {
                let pairs = self.count_values(left)? * self.count_values(right)?;
                (pairs <= MAX_PAIRS).then_some(Split::Both)
            }
        }
    }

    /// The cases of an operator on two sums, where the result has this `sort`.
    fn apply(
        &mut self,
        arithmetic: Arithmetic,
        a: Linear,
        b: Linear,
        sort: Sort,
    ) -> Option<Vec<Case>> {
        use Arithmetic::*;
        // Adding moves `b` into `a`, so that a long chain of `+` costs linear work.
        self.work += match arithmetic {
            Add | Subtract => b.len(),
            _ => a.len() + b.len(),
        };
        let result = match (arithmetic, a.as_constant(), b.as_constant()) {
            (BitNot, ..) => a.negated().minus(Number::ONE.into())?,
            (_, Some(a), Some(b)) => calculate(arithmetic, a, b, sort)?.into(),
            (Add | ToInteger | AsInteger, ..) => a.plus(b)?,
            (Subtract, ..) => a.minus(b)?,
            (Negate, ..) => a.negated(),
            (Multiply, Some(factor), _) => b.times(factor)?,
            (Multiply, _, Some(factor)) => a.times(factor)?,
            (Divide, _, Some(divisor)) => a.times(Number::ONE.over(divisor)?)?,
            (Absolute, ..) => return self.select(a.clone(), Comparison::AtLeast, a.negated()),
            (Minimum, ..) => return self.select(a, Comparison::AtMost, b),
            (Maximum, ..) => return self.select(a, Comparison::AtLeast, b),
            _ => return None,
        };
        Some(vec![Case::number(Circuit::TRUE, result)])
    }

    /// `a` if `a comparison b`, and otherwise `b`.
    fn select(&mut self, a: Linear, comparison: Comparison, b: Linear) -> Option<Vec<Case>> {
        let difference = a.clone().minus(b.clone())?;
        let holds = self.constraints.compare_with_zero(difference, comparison)?;
        let fails = self.circuit().not(holds);
        Some(vec![Case::number(holds, a), Case::number(fails, b)])
    }

    /// The values of a sum, if it has integer multiples of finite quantities, and few values.
    fn value_range(&self, sum: &Linear) -> Option<ValueRange> {
        let mut least = sum.constant;
        let mut span = Number::ZERO;
        for (quantity, coefficient) in sum.terms() {
            if coefficient.denominator() != 1 {
                return None;
            }
            let hull = Interval::hull(self.constraints.domain(quantity));
            let at_low = hull.low?.number.times(coefficient)?;
            let at_high = hull.high?.number.times(coefficient)?;
            least = least.plus(at_low.min(at_high))?;
            span = span.plus(at_high.minus(at_low)?.magnitude())?;
        }
        let count = usize::try_from(span.as_integer()?).ok()?.checked_add(1)?;
        let max_count = if sum.len() > 1 {
            MAX_VALUES_OF_SUM
        } else {
            MAX_VALUES_OF_QUANTITY
        };
        (count <= max_count).then_some(ValueRange { least, count })
    }

    /// How many cases [`split_into_values`](Self::split_into_values) would make, if it can.
    fn count_values(&self, cases: &[Case]) -> Option<usize> {
        let mut count = 0;
        for case in cases {
            let CaseValue::Number(sum) = &case.value else {
                return None;
            };
            count += self.value_range(sum)?.count;
        }
        (count <= MAX_PAIRS).then_some(count)
    }

    /// Splits the cases further, so that each has a constant value.
    fn split_into_values(&mut self, cases: Vec<Case>) -> Option<Vec<Case>> {
        let mut split = Vec::with_capacity(self.count_values(&cases)?);
        for case in cases {
            let CaseValue::Number(sum) = case.value else {
                return None;
            };
            let range = self.value_range(&sum)?;
            self.work += range.count * sum.len();
            for offset in 0..range.count as i64 {
                let value = range.least.plus(offset.into())?;
                let difference = sum.clone().minus(value.into())?;
                let has_value = self
                    .constraints
                    .compare_with_zero(difference, Comparison::Equal)?;
                let condition = self.circuit().and(case.condition, has_value);
                split.push(Case::number(condition, value));
            }
        }
        Some(split)
    }
}
