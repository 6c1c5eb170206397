//! The binary (logarithmic) encoding of a range of integers.
//!
//! The value is an offset plus the weights of the true atoms. If that sum is out of range, the
//! value is the offset, so that every valuation stands for some value.

use crate::syntax::{Expr, Name, Op};
use crate::text::comparisons::Truth;
use crate::text::comparisons::interval::Cut;
use crate::text::comparisons::pseudo_boolean::{Summand, WeightedSum, at_most};
use crate::text::terms::Value;
use std::ops::RangeInclusive;

/// A diagram over the bits of one quantity has few nodes for each bit, and so needs no limit.
const NO_NODE_LIMIT: usize = usize::MAX;

#[derive(Debug)]
pub(in crate::text::comparisons) struct Binary {
    offset: i128,
    range: RangeInclusive<i128>,
    /// The least significant bit comes first.
    bits: Vec<Bit>,
    /// For each bit, its weight, and the condition that it is set and the sum is in range.
    summands: Vec<Summand>,
}

#[derive(Debug)]
struct Bit {
    atom: Name,
    weight: i128,
}

impl Binary {
    /// A range that has negative numbers and zero is written in two's complement. Any other range
    /// is written as the distance from `low`.
    pub(super) fn new(quantity: &Name, low: i128, high: i128) -> Option<Self> {
        let is_signed = low < 0 && high >= 0;
        let offset = if is_signed { 0 } else { low };
        let largest = if is_signed {
            high.max(!low)
        } else {
            high - low
        };
        debug_assert!((low..=high).contains(&offset));
        let width = largest.ilog2() + 1;
        let bit = |position: u32, weight: i128| Bit {
            atom: format!("{} bit {position}", quantity.as_str()).into(),
            weight,
        };
        let mut bits: Vec<Bit> = (0..width)
            .map(|position| bit(position, 1 << position))
            .collect();
        if is_signed {
            bits.push(bit(width, -(1 << width)));
        }

        let scaled_by = |factor: i128| -> Vec<Summand> {
            let summand = |bit: &Bit| Summand {
                weight: factor * bit.weight,
                condition: Expr::atom(&bit.atom),
            };
            bits.iter().map(summand).collect()
        };
        let at_most_high = at_most(scaled_by(1), high - offset, NO_NODE_LIMIT)?.formula;
        let at_least_low = at_most(scaled_by(-1), offset - low, NO_NODE_LIMIT)?.formula;
        let in_range = [at_most_high, at_least_low]
            .into_iter()
            .filter(|limit| *limit.op() != Op::True)
            .reduce(|a, b| a & b);
        let mut summands = scaled_by(1);
        if let Some(in_range) = in_range {
            for summand in &mut summands {
                summand.condition = &summand.condition & &in_range;
            }
        }
        Some(Self {
            offset,
            range: low..=high,
            bits,
            summands,
        })
    }

    pub(super) fn atoms(&self) -> impl Iterator<Item = &Name> {
        self.bits.iter().map(|bit| &bit.atom)
    }

    pub(super) fn before(&self, cut: Cut) -> Expr {
        let diagram = cut.last_integer_before().and_then(|last| {
            let bound = last.numerator() - self.offset;
            at_most(self.summands.clone(), bound, NO_NODE_LIMIT)
        });
        diagram.map_or_else(|| Expr::constant(false), |diagram| diagram.formula)
    }

    pub(super) fn as_weighted_sum(&self) -> WeightedSum {
        WeightedSum {
            offset: self.offset,
            summands: self.summands.clone(),
        }
    }

    pub(super) fn decode(&self, truth: Truth<'_>) -> Value {
        let set_bits = self
            .bits
            .iter()
            .filter(|bit| truth(&bit.atom) == Some(true));
        let sum = self.offset + set_bits.map(|bit| bit.weight).sum::<i128>();
        let value = if self.range.contains(&sum) {
            sum
        } else {
            self.offset
        };
        Value::Number((value as i64).into())
    }

    pub(super) fn true_atoms(&self, value: &Value) -> Vec<&Name> {
        let pattern = value
            .number()
            .map_or(0, |number| number.numerator() - self.offset);
        self.atoms()
            .enumerate()
            .filter(|(position, _)| (pattern >> position) & 1 == 1)
            .map(|(_, atom)| atom)
            .collect()
    }
}
