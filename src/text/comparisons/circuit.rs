//! A hash-consed Boolean circuit over constraints on quantities.
//!
//! Comparisons become gates before they become formulas, because a quantity's atoms can be chosen
//! only when all constraints on it are known.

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
    /// The state is not the last of a finite trace.
    HasSuccessor,
    /// The quantity has this value.
    Equals(QuantityId, Value),
    /// The quantity lies before the cut.
    Before(QuantityId, Cut),
    /// The sum of these multiples of finite quantities is at most the bound.
    AtMost {
        terms: Box<[(QuantityId, i128)]>,
        bound: i128,
    },
}

impl Gate {
    /// The largest index among the gate's operands.
    fn last_operand(&self) -> Option<usize> {
        match self {
            Self::Not(a) => Some(a.0),
            Self::And(a, b) | Self::Or(a, b) | Self::Iff(a, b) => Some(a.0.max(b.0)),
            _ => None,
        }
    }
}

/// Invariant: equal gates have the same id, and a gate comes after its operands.
pub(super) struct Circuit {
    /// Each gate, with the span of the term that first needed it.
    gates: Vec<(Gate, Range<usize>)>,
    ids: Map<Gate, GateId>,
    /// The span of the term that is being lowered.
    current_span: Range<usize>,
}

impl Circuit {
    pub(super) const FALSE: GateId = GateId(0);
    pub(super) const TRUE: GateId = GateId(1);

    pub(super) fn new() -> Self {
        let mut circuit = Self {
            gates: Vec::new(),
            ids: Map::default(),
            current_span: 0..0,
        };
        for truth in [false, true] {
            let id = circuit.add(Gate::Constant(truth));
            debug_assert_eq!(id, Self::constant(truth));
        }
        circuit
    }

    pub(super) fn gates(&self) -> &[(Gate, Range<usize>)] {
        &self.gates
    }

    pub(super) fn set_current_span(&mut self, bytes: Range<usize>) {
        self.current_span = bytes;
    }

    pub(super) fn constant(truth: bool) -> GateId {
        if truth { Self::TRUE } else { Self::FALSE }
    }

    pub(super) fn add(&mut self, gate: Gate) -> GateId {
        debug_assert!(
            gate.last_operand()
                .is_none_or(|last| last < self.gates.len())
        );
        *self.ids.entry(gate).or_insert_with_key(|gate| {
            self.gates.push((gate.clone(), self.current_span.clone()));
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
