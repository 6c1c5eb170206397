//! The quantities, and the normal form of a constraint on them.

use super::circuit::{Circuit, Gate, GateId};
use super::code::MAX_VALUES_AS_CELLS;
use super::interval::Cut;
use super::linear::Linear;
use super::{Origin, Quantity, QuantityId};
use crate::text::terms::{Comparison, Domain, Number, Sort, Value};
use crate::util::hash::Map;
use std::fmt::Write;

/// A sum is always interpreted if its formula will have at most this many decisions.
const SMALL_SUM: i128 = 1_000;
/// Larger ones are interpreted as long as they have at most this many together.
const ALL_LARGE_SUMS: i128 = 1_000_000;

pub(super) struct Constraints {
    pub(super) circuit: Circuit,
    pub(super) quantities: Vec<Quantity>,
    ids: Map<Origin, QuantityId>,
    /// The decisions of the large sums so far.
    decisions: i128,
}

impl Constraints {
    pub(super) fn new() -> Self {
        Self {
            circuit: Circuit::new(),
            quantities: Vec::new(),
            ids: Map::default(),
            decisions: 0,
        }
    }

    /// `describe` gives its name and domain, if it is new.
    pub(super) fn quantity(
        &mut self,
        origin: Origin,
        describe: impl FnOnce(&Self) -> (String, Domain),
    ) -> QuantityId {
        if let Some(&known) = self.ids.get(&origin) {
            return known;
        }
        let (name, domain) = describe(self);
        let id = QuantityId(self.quantities.len());
        self.quantities.push(Quantity {
            name: name.into(),
            domain,
            origin: origin.clone(),
        });
        self.ids.insert(origin, id);
        id
    }

    pub(super) fn domain(&self, quantity: QuantityId) -> &Domain {
        &self.quantities[quantity.0].domain
    }

    pub(super) fn is_integer(&self, sum: &Linear) -> bool {
        let is_integer = |quantity| Sort::of_domain(self.domain(quantity)) == Sort::Integer;
        sum.constant.as_integer().is_some()
            && sum.terms().all(|(quantity, coefficient)| {
                is_integer(quantity) && coefficient.as_integer().is_some()
            })
    }

    /// `sum comparison 0`, unless its numbers grow too large.
    pub(super) fn compare_with_zero(
        &mut self,
        sum: Linear,
        comparison: Comparison,
    ) -> Option<GateId> {
        if let Some(constant) = sum.as_constant() {
            return Some(Circuit::constant(
                comparison.holds(constant.cmp(&Number::ZERO)),
            ));
        }
        let factor = sum.normalising_factor()?;
        let comparison = if factor < Number::ZERO {
            comparison.mirrored()
        } else {
            comparison
        };
        let mut sum = sum.times(factor)?;
        let bound = std::mem::replace(&mut sum.constant, Number::ZERO).negated();
        let gate = match comparison {
            Comparison::Equal | Comparison::Unequal => self.equals(sum, bound)?,
            Comparison::Less | Comparison::AtLeast => self.before(sum, Cut::before(bound))?,
            Comparison::AtMost | Comparison::Greater => self.before(sum, Cut::after(bound))?,
        };
        let is_negated = matches!(
            comparison,
            Comparison::Unequal | Comparison::AtLeast | Comparison::Greater
        );
        Some(if is_negated {
            self.circuit.not(gate)
        } else {
            gate
        })
    }

    fn equals(&mut self, sum: Linear, number: Number) -> Option<GateId> {
        if self.size_if_exact(&sum).is_none() {
            let quantity = self.single(sum);
            return Some(self.circuit.add(Gate::Is(quantity, Value::Number(number))));
        }
        let less = self.before(sum.clone(), Cut::before(number))?;
        let at_most = self.before(sum, Cut::after(number))?;
        let at_least = self.circuit.not(less);
        Some(self.circuit.and(at_least, at_most))
    }

    fn before(&mut self, sum: Linear, cut: Cut) -> Option<GateId> {
        let cut = if self.is_integer(&sum) {
            Cut::after(cut.last_integer_before()?)
        } else {
            cut
        };
        let gate = if let Some(size) = self.size_if_exact(&sum) {
            self.decisions += if size > SMALL_SUM { size } else { 0 };
            let terms = sum
                .terms()
                .map(|(quantity, coefficient)| (quantity, coefficient.numerator()));
            Gate::AtMost(terms.collect(), cut.number.numerator())
        } else {
            Gate::Before(self.single(sum), cut)
        };
        Some(self.circuit.add(gate))
    }

    /// The size of the formula for a sum of several finite quantities, unless it is too large.
    fn size_if_exact(&self, sum: &Linear) -> Option<i128> {
        // The formula has a layer for each digit, with a decision for each carry that can reach it.
        let mut digits = 0_i128;
        let mut carries = 0_i128;
        for (quantity, coefficient) in sum.terms() {
            let (own_digits, span) = match self.domain(quantity) {
                Domain::Range(low, high) => match i128::from(*high) - i128::from(*low) {
                    span if span < MAX_VALUES_AS_CELLS => (span, span),
                    span => (i128::from(span.ilog2()) + 2, 2),
                },
                Domain::Values(values) => {
                    let span = values.last()?.number()?.minus(values[0].number()?)?;
                    (values.len() as i128, span.as_integer()?)
                }
                _ => return None,
            };
            let coefficient = i32::try_from(coefficient.as_integer()?).ok()?;
            digits += own_digits;
            carries = carries.checked_add(i128::from(coefficient).abs().checked_mul(span)?)?;
        }
        let size = digits.checked_mul(carries.min(1 << digits.min(64)))?;
        (sum.len() > 1 && size <= SMALL_SUM.max(ALL_LARGE_SUMS - self.decisions)).then_some(size)
    }

    /// The one quantity that stands for a normalised sum.
    fn single(&mut self, sum: Linear) -> QuantityId {
        if let (1, Some((only, _))) = (sum.len(), sum.terms().next()) {
            return only;
        }
        self.quantity(Origin::Sum(sum.clone()), |known| {
            (
                known.text(&sum),
                if known.is_integer(&sum) {
                    Domain::Integer
                } else {
                    Domain::Real
                },
            )
        })
    }

    fn text(&self, sum: &Linear) -> String {
        let mut text = String::new();
        for (place, (quantity, coefficient)) in sum.terms().enumerate() {
            if place > 0 {
                text += if coefficient < Number::ZERO {
                    " - "
                } else {
                    " + "
                };
            }
            if coefficient.magnitude() != Number::ONE {
                let _ = write!(text, "{} * ", coefficient.magnitude());
            }
            let Quantity { name, origin, .. } = &self.quantities[quantity.0];
            let needs_parentheses = origin.is_uninterpreted() && name.as_str().contains(' ');
            let _ = if needs_parentheses {
                write!(text, "({})", name.as_str())
            } else {
                text.write_str(name.as_str())
            };
        }
        text
    }
}
