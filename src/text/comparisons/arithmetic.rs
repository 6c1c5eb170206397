//! The cases of an arithmetic term, from those of its operands.

use super::cases::{Case, Lowered, Lowering, MAX_PAIRS, Outcome};
use super::circuit::Circuit;
use super::interval::Interval;
use super::linear::Linear;
use crate::text::terms::{Arithmetic, Comparison, Number, Sort, TermId, calculate};

/// The most values that a quantity is split into.
const MAX_VALUES: usize = 1024;

impl Lowering<'_> {
    pub(super) fn arithmetic(&mut self, arithmetic: Arithmetic, id: TermId) -> Option<Lowered> {
        use Arithmetic::*;
        let operands = &self.terms[id].operands;
        let sort = self.sorts[id.index()];
        let mut left = self.cases(operands[0])?;
        let zero = Case {
            condition: Circuit::TRUE,
            outcome: Outcome::Number(Number::ZERO.into()),
        };
        let mut right = if let Some(&second) = operands.get(1) {
            self.cases(second)?
        } else {
            vec![zero]
        };
        // What is not linear may be so for each value of an operand.
        match (
            arithmetic,
            self.count_values(&left),
            self.count_values(&right),
        ) {
            (
                Negate | Add | Subtract | Absolute | Minimum | Maximum | ToInteger | Whole | BitNot,
                ..,
            ) => {}
            (Multiply, Some(few), more) if more.is_none_or(|more| few <= more) => {
                left = self.by_values(left)?
            }
            (Multiply, ..) => right = self.by_values(right)?,
            (Divide, ..) if sort == Sort::Real => right = self.by_values(right)?,
            (_, Some(one), Some(other)) if one * other <= MAX_PAIRS => {
                left = self.by_values(left)?;
                right = self.by_values(right)?;
            }
            _ => return None,
        }
        let mut results = Vec::new();
        for Case { condition, outcome } in self.pairs(left, right)? {
            let [Outcome::Number(a), Outcome::Number(b)] = outcome else {
                return None;
            };
            let cases = match self.apply(arithmetic, a, b, sort) {
                Some(cases) => cases,
                None => {
                    let undefined = self.uninterpreted(id);
                    self.as_cases(undefined)
                }
            };
            results.extend(self.under(condition, cases));
        }
        Some(self.merged(results))
    }

    fn apply(
        &mut self,
        arithmetic: Arithmetic,
        a: Linear,
        b: Linear,
        sort: Sort,
    ) -> Option<Vec<Case>> {
        use Arithmetic::*;
        self.work += if matches!(arithmetic, Add | Subtract) {
            b.len()
        } else {
            a.len() + b.len()
        };
        let result = match (arithmetic, a.as_constant(), b.as_constant()) {
            (_, Some(a), Some(b)) if !matches!(arithmetic, BitNot) => {
                calculate(arithmetic, a, b, sort)?.into()
            }
            (Add | ToInteger | Whole, ..) => a.plus(b)?,
            (Subtract, ..) => a.minus(b)?,
            (Negate, ..) => a.negated(),
            (BitNot, ..) => a.negated().minus(Number::ONE.into())?,
            (Multiply, Some(factor), _) => b.times(factor)?,
            (Multiply, _, Some(factor)) => a.times(factor)?,
            (Divide, _, Some(divisor)) => a.times(Number::ONE.over(divisor)?)?,
            (Absolute, ..) => return self.either(a.clone(), Comparison::AtLeast, a.negated()),
            (Minimum, ..) => return self.either(a, Comparison::AtMost, b),
            (Maximum, ..) => return self.either(a, Comparison::AtLeast, b),
            _ => return None,
        };
        Some(vec![Case {
            condition: Circuit::TRUE,
            outcome: Outcome::Number(result),
        }])
    }

    /// `a` if `a comparison b`, and else `b`.
    fn either(&mut self, a: Linear, comparison: Comparison, b: Linear) -> Option<Vec<Case>> {
        let first = self
            .constraints
            .compare_with_zero(a.clone().minus(b.clone())?, comparison)?;
        let cases = [(first, a), (self.constraints.circuit.not(first), b)];
        Some(
            cases
                .map(|(condition, sum)| Case {
                    condition,
                    outcome: Outcome::Number(sum),
                })
                .into(),
        )
    }

    /// The least value of a sum of finite quantities, and how many follow in steps of one, if few.
    fn extent(&self, outcome: &Outcome) -> Option<(Number, usize)> {
        let Outcome::Number(sum) = outcome else {
            return None;
        };
        let mut least = sum.constant;
        let mut span = Number::ZERO;
        for (quantity, coefficient) in sum.terms() {
            let Interval { low, high } = Interval::around(self.constraints.domain(quantity));
            let low = low?.number.times(coefficient)?;
            let high = high?.number.times(coefficient)?;
            coefficient.as_integer()?;
            least = least.plus(low.min(high))?;
            span = span.plus(high.minus(low)?.magnitude())?;
        }
        let count = usize::try_from(span.as_integer()?).ok()?.checked_add(1)?;
        (count
            <= if sum.len() > 1 {
                MAX_VALUES / 16
            } else {
                MAX_VALUES
            })
        .then_some((least, count))
    }

    fn count_values(&self, cases: &[Case]) -> Option<usize> {
        let count = cases
            .iter()
            .map(|case| self.extent(&case.outcome).map(|(_, count)| count))
            .sum::<Option<usize>>()?;
        (count <= MAX_PAIRS).then_some(count)
    }

    /// The same cases, split so that each outcome is a constant.
    fn by_values(&mut self, cases: Vec<Case>) -> Option<Vec<Case>> {
        self.count_values(&cases)?;
        let mut split = Vec::new();
        for case in cases {
            let ((least, count), Outcome::Number(sum)) =
                (self.extent(&case.outcome)?, &case.outcome)
            else {
                return None;
            };
            self.work += count * sum.len();
            for offset in 0..count as i64 {
                let value = Linear::from(least.plus(offset.into())?);
                let has_it = self
                    .constraints
                    .compare_with_zero(sum.clone().minus(value.clone())?, Comparison::Equal)?;
                let condition = self.constraints.circuit.and(case.condition, has_it);
                split.push(Case {
                    condition,
                    outcome: Outcome::Number(value),
                });
            }
        }
        Some(split)
    }
}
