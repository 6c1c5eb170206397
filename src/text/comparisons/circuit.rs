//! Boolean combinations of constraints, which wait until all constraints are known.

use super::QuantityId;
use super::interval::Cut;
use crate::text::terms::Value;
use crate::util::hash::Map;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct GateId(pub(super) usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Gate {
    Constant(bool),
    Not(GateId),
    And(GateId, GateId),
    Or(GateId, GateId),
    Iff(GateId, GateId),
    /// The quantity has this value.
    Is(QuantityId, Value),
    /// The quantity lies before the cut.
    Before(QuantityId, Cut),
    /// The sum of these multiples of finite quantities is at most the bound.
    AtMost(Box<[(QuantityId, i128)]>, i128),
}

/// Invariant: equal gates are one, and a gate comes after its operands.
pub(super) struct Circuit {
    /// Each with the place in the text that first asked for it.
    pub(super) gates: Vec<(Gate, Range<usize>)>,
    ids: Map<Gate, GateId>,
    /// The place of the comparison in hand.
    pub(super) bytes: Range<usize>,
}

impl Circuit {
    pub(super) const FALSE: GateId = GateId(0);
    pub(super) const TRUE: GateId = GateId(1);

    pub(super) fn new() -> Self {
        let mut circuit = Self {
            gates: Vec::new(),
            ids: Map::default(),
            bytes: 0..0,
        };
        circuit.add(Gate::Constant(false));
        circuit.add(Gate::Constant(true));
        circuit
    }

    pub(super) fn constant(truth: bool) -> GateId {
        if truth { Self::TRUE } else { Self::FALSE }
    }

    pub(super) fn add(&mut self, gate: Gate) -> GateId {
        *self.ids.entry(gate).or_insert_with_key(|gate| {
            self.gates.push((gate.clone(), self.bytes.clone()));
            GateId(self.gates.len() - 1)
        })
    }

    pub(super) fn not(&mut self, a: GateId) -> GateId {
        match self.gates[a.0].0 {
            Gate::Constant(truth) => Self::constant(!truth),
            Gate::Not(inner) => inner,
            _ => self.add(Gate::Not(a)),
        }
    }

    pub(super) fn and(&mut self, a: GateId, b: GateId) -> GateId {
        match (a, b) {
            (Self::FALSE, _) | (_, Self::FALSE) => Self::FALSE,
            (Self::TRUE, other) | (other, Self::TRUE) => other,
            _ => self.add(Gate::And(a, b)),
        }
    }

    pub(super) fn or(&mut self, a: GateId, b: GateId) -> GateId {
        match (a, b) {
            (Self::TRUE, _) | (_, Self::TRUE) => Self::TRUE,
            (Self::FALSE, other) | (other, Self::FALSE) => other,
            _ => self.add(Gate::Or(a, b)),
        }
    }
}
