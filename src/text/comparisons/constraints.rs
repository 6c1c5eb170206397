//! Normalises linear constraints to gates, and keeps the table of quantities.
//!
//! A constraint on one quantity compares that quantity with a constant. A constraint on several
//! finite quantities becomes a pseudo-Boolean constraint, if its decision diagram will be small
//! enough. Any other sum is abstracted to a quantity of its own.

use super::circuit::{Circuit, Gate, GateId};
use super::encoding::MAX_VALUES_AS_CELLS;
use super::interval::Cut;
use super::linear::Linear;
use super::{Origin, Quantity, QuantityId};
use crate::text::terms::{Comparison, Domain, Number, Sort, Value};
use crate::util::hash::Map;

/// A sum is always interpreted if its diagram will have at most this many nodes.
const MAX_NODES_OF_SMALL_SUM: i128 = 1_000;
/// Larger sums are interpreted as long as their diagrams have at most this many nodes together.
const MAX_NODES_OF_LARGE_SUMS: i128 = 1_000_000;
/// A layer after `n` summands has at most 2ⁿ nodes. This cap on `n` keeps that from overflowing.
const MAX_WIDTH_EXPONENT: i128 = 64;

pub(super) struct Constraints {
    pub(super) circuit: Circuit,
    pub(super) quantities: Vec<Quantity>,
    ids: Map<Origin, QuantityId>,
    /// The estimated nodes of the large sums so far.
    nodes_of_large_sums: i128,
}

/// What one quantity adds to the size of a decision diagram.
struct DiagramShare {
    layers: i128,
    /// How many carries the quantity can cause, if its coefficient is 1.
    carries: i128,
}

impl DiagramShare {
    /// Returns `None` for a domain that is infinite, or has more than integers.
    fn of(domain: &Domain) -> Option<Self> {
        match domain {
            Domain::Range(low, high) => {
                let span = i128::from(*high) - i128::from(*low);
                Some(if span < MAX_VALUES_AS_CELLS {
                    Self {
                        layers: span,
                        carries: span,
                    }
                } else {
                    // A layer for each bit of the span, and one for a sign.
                    let bits = i128::from(span.ilog2()) + 1;
                    Self {
                        layers: bits + 1,
                        carries: 2,
                    }
                })
            }
            Domain::Values(values) => {
                let span = values.last()?.number()?.minus(values[0].number()?)?;
                Some(Self {
                    layers: values.len() as i128,
                    carries: span.as_integer()?,
                })
            }
            _ => None,
        }
    }
}

impl Constraints {
    pub(super) fn new() -> Self {
        Self {
            circuit: Circuit::new(),
            quantities: Vec::new(),
            ids: Map::default(),
            nodes_of_large_sums: 0,
        }
    }

    /// Interns a quantity. If it is new, `describe` gives its name and its domain.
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

    fn is_integer(&self, sum: &Linear) -> bool {
        let is_integer = |quantity| Sort::of_domain(self.domain(quantity)) == Sort::Integer;
        sum.constant.as_integer().is_some()
            && sum.terms().all(|(quantity, coefficient)| {
                is_integer(quantity) && coefficient.as_integer().is_some()
            })
    }

    /// The gate for `sum comparison 0`. Returns `None` if a number grows too large.
    pub(super) fn compare_with_zero(
        &mut self,
        sum: Linear,
        comparison: Comparison,
    ) -> Option<GateId> {
        if let Some(constant) = sum.as_constant() {
            let holds = comparison.holds(constant.cmp(&Number::ZERO));
            return Some(Circuit::constant(holds));
        }
        let factor = sum.normalising_factor()?;
        let comparison = if factor < Number::ZERO {
            comparison.mirrored()
        } else {
            comparison
        };
        let mut sum = sum.times(factor)?;
        let bound = sum.constant.negated();
        sum.constant = Number::ZERO;
        debug_assert!(sum.is_normalised());
        let gate = match comparison {
            Comparison::Equal | Comparison::Unequal => self.equals(sum, bound)?,
            Comparison::Less | Comparison::AtLeast => self.before(sum, Cut::before(bound))?,
            Comparison::AtMost | Comparison::Greater => self.before(sum, Cut::after(bound))?,
        };
        Some(match comparison {
            Comparison::Equal | Comparison::Less | Comparison::AtMost => gate,
            Comparison::Unequal | Comparison::AtLeast | Comparison::Greater => {
                self.circuit.not(gate)
            }
        })
    }

    /// The gate that a normalised sum equals `number`.
    fn equals(&mut self, sum: Linear, number: Number) -> Option<GateId> {
        if self.affordable_diagram_size(&sum).is_none() {
            let quantity = self.as_quantity(sum);
            return Some(
                self.circuit
                    .add(Gate::Equals(quantity, Value::Number(number))),
            );
        }
        let less = self.before(sum.clone(), Cut::before(number))?;
        let at_most = self.before(sum, Cut::after(number))?;
        let at_least = self.circuit.not(less);
        Some(self.circuit.and(at_least, at_most))
    }

    /// The gate that a normalised sum lies before `cut`.
    fn before(&mut self, sum: Linear, cut: Cut) -> Option<GateId> {
        // On integers, `x < 5` and `x <= 4.5` both become `x <= 4`.
        let cut = if self.is_integer(&sum) {
            Cut::after(cut.last_integer_before()?)
        } else {
            cut
        };
        let Some(size) = self.affordable_diagram_size(&sum) else {
            let quantity = self.as_quantity(sum);
            return Some(self.circuit.add(Gate::Before(quantity, cut)));
        };
        if size > MAX_NODES_OF_SMALL_SUM {
            self.nodes_of_large_sums += size;
        }
        debug_assert!(self.is_integer(&sum) && cut.number.as_integer().is_some());
        let terms = sum
            .terms()
            .map(|(quantity, coefficient)| (quantity, coefficient.numerator()))
            .collect();
        let bound = cut.number.numerator();
        Some(self.circuit.add(Gate::AtMost { terms, bound }))
    }

    /// The estimated size of the decision diagram for a sum of several finite quantities. Returns
    /// `None` for any other sum, and if the diagram would be too large.
    fn affordable_diagram_size(&self, sum: &Linear) -> Option<i128> {
        if sum.len() < 2 {
            return None;
        }
        // The diagram has a layer for each summand, with a node for each carry that can reach it.
        let mut layers = 0_i128;
        let mut carries = 0_i128;
        for (quantity, coefficient) in sum.terms() {
            let share = DiagramShare::of(self.domain(quantity))?;
            let coefficient = i32::try_from(coefficient.as_integer()?).ok()?;
            let scaled_carries = i128::from(coefficient).abs().checked_mul(share.carries)?;
            layers += share.layers;
            carries = carries.checked_add(scaled_carries)?;
        }
        let width = carries.min(1 << layers.min(MAX_WIDTH_EXPONENT));
        let size = layers.checked_mul(width)?;
        let nodes_left = MAX_NODES_OF_LARGE_SUMS - self.nodes_of_large_sums;
        (size <= MAX_NODES_OF_SMALL_SUM.max(nodes_left)).then_some(size)
    }

    /// The quantity that stands for a normalised sum: its only quantity, or else an abstraction.
    fn as_quantity(&mut self, sum: Linear) -> QuantityId {
        if sum.len() == 1
            && let Some(only) = sum.last_quantity()
        {
            return only;
        }
        self.quantity(Origin::Sum(sum.clone()), |constraints| {
            let domain = if constraints.is_integer(&sum) {
                Domain::Integer
            } else {
                Domain::Real
            };
            (constraints.sum_name(&sum), domain)
        })
    }

    /// The text of a normalised sum, such as `x - 2 * y`.
    fn sum_name(&self, sum: &Linear) -> String {
        let mut text = String::new();
        for (index, (quantity, coefficient)) in sum.terms().enumerate() {
            if index > 0 {
                text += if coefficient < Number::ZERO {
                    " - "
                } else {
                    " + "
                };
            }
            if coefficient.magnitude() != Number::ONE {
                text += &format!("{} * ", coefficient.magnitude());
            }
            let Quantity { name, origin, .. } = &self.quantities[quantity.0];
            let name = name.as_str();
            if origin.is_uninterpreted() && name.contains(' ') {
                text += &format!("({name})");
            } else {
                text += name;
            }
        }
        text
    }
}
