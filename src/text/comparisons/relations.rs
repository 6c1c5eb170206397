//! The gate of a comparison, from the cases of its two sides.

use super::cases::{Case, Lowering, Outcome};
use super::circuit::{Circuit, Gate, GateId};
use crate::text::terms::{Comparison, Domain, TermId, Value};

impl Lowering<'_> {
    pub(super) fn compare(
        &mut self,
        comparison: Comparison,
        operands: &[TermId],
    ) -> Option<GateId> {
        let left = self.cases(operands[0])?;
        let right = self.cases(operands[1])?;
        self.compare_cases(comparison, left, right)
    }

    pub(super) fn compare_cases(
        &mut self,
        comparison: Comparison,
        left: Vec<Case>,
        right: Vec<Case>,
    ) -> Option<GateId> {
        let mut any = Circuit::FALSE;
        for Case { condition, outcome } in self.pairs(left, right)? {
            let holds = match outcome {
                [Outcome::Number(a), Outcome::Number(b)] => {
                    self.work += a.len() + b.len();
                    self.constraints
                        .compare_with_zero(a.minus(b)?, comparison)?
                }
                outcomes => {
                    let equal = self.equal_symbols(outcomes)?;
                    if comparison == Comparison::Equal {
                        equal
                    } else {
                        self.constraints.circuit.not(equal)
                    }
                }
            };
            let holds = self.constraints.circuit.and(condition, holds);
            any = self.constraints.circuit.or(any, holds);
        }
        Some(any)
    }

    fn equal_symbols(&mut self, outcomes: [Outcome; 2]) -> Option<GateId> {
        let (member, other) = match outcomes {
            [Outcome::Member(member), other] | [other, Outcome::Member(member)] => (member, other),
            [a, b] => return Some(Circuit::constant(a == b)),
        };
        if let Outcome::Symbol(name) = other {
            return Some(
                self.constraints
                    .circuit
                    .add(Gate::Is(member, Value::Symbol(name))),
            );
        }
        let (Domain::Values(values) | Domain::AnySymbol(values)) =
            self.constraints.domain(member).clone()
        else {
            return None;
        };
        self.work += values.len();
        let mut any = Circuit::FALSE;
        for value in values.iter() {
            let other_has_it = match (&other, value) {
                (Outcome::Member(other), _) => self
                    .constraints
                    .circuit
                    .add(Gate::Is(*other, value.clone())),
                (Outcome::Number(sum), Value::Number(number)) => self
                    .constraints
                    .compare_with_zero(sum.clone().minus((*number).into())?, Comparison::Equal)?,
                _ => continue,
            };
            let member_has_it = self
                .constraints
                .circuit
                .add(Gate::Is(member, value.clone()));
            let both = self.constraints.circuit.and(member_has_it, other_has_it);
            any = self.constraints.circuit.or(any, both);
        }
        Some(any)
    }
}
