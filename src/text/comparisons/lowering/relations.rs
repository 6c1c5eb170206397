//! Lowers a comparison to a gate, from the cases of its two sides.

use super::Lowering;
use super::cases::{Case, CaseValue};
use crate::text::comparisons::QuantityId;
use crate::text::comparisons::circuit::{Circuit, Gate, GateId};
use crate::text::terms::{Comparison, TermId, Value};

impl Lowering<'_> {
    /// Lowers the comparison `id`. It is uninterpreted in the cases where a side is unknown.
    pub(super) fn comparison(&mut self, comparison: Comparison, id: TermId) -> Option<GateId> {
        let operands = &self.terms[id].operands;
        let mut left = self.take_cases(operands[0])?;
        let mut right = self.take_cases(operands[1])?;
        let mut is_unknown = Circuit::FALSE;
        for cases in [&mut left, &mut right] {
            for case in cases.iter().filter(|case| case.value == CaseValue::Unknown) {
                is_unknown = self.circuit().or(is_unknown, case.condition);
            }
            cases.retain(|case| case.value != CaseValue::Unknown);
        }
        let holds = self.compare(comparison, left, right)?;
        if is_unknown == Circuit::FALSE {
            return Some(holds);
        }
        let uninterpreted = self.leave_uninterpreted(id);
        let is_assumed = self.gate_of(uninterpreted)?;
        let holds_by_assumption = self.circuit().and(is_unknown, is_assumed);
        Some(self.circuit().or(holds, holds_by_assumption))
    }

    /// The disjunction, over all pairs of cases, that the pair applies and its values compare so.
    pub(super) fn compare(
        &mut self,
        comparison: Comparison,
        left: Vec<Case>,
        right: Vec<Case>,
    ) -> Option<GateId> {
        let mut disjunction = Circuit::FALSE;
        for pair in self.product(left, right)? {
            let holds = self.compare_values(comparison, pair.left, pair.right)?;
            let disjunct = self.circuit().and(pair.condition, holds);
            disjunction = self.circuit().or(disjunction, disjunct);
        }
        Some(disjunction)
    }

    fn compare_values(
        &mut self,
        comparison: Comparison,
        left: CaseValue,
        right: CaseValue,
    ) -> Option<GateId> {
        let equal = match (left, right) {
            (CaseValue::Number(a), CaseValue::Number(b)) => {
                self.work += a.len() + b.len();
                return self.constraints.compare_with_zero(a.minus(b)?, comparison);
            }
            (CaseValue::Member(member), other) | (other, CaseValue::Member(member)) => {
                self.member_equals(member, other)?
            }
            (a, b) => Circuit::constant(a == b),
        };
        // The sort checker has refused any order on enumerations.
        Some(if comparison == Comparison::Equal {
            equal
        } else {
            self.circuit().not(equal)
        })
    }

    /// The gate that a quantity of an enumeration equals `other`.
    fn member_equals(&mut self, member: QuantityId, other: CaseValue) -> Option<GateId> {
        if let CaseValue::Symbol(name) = other {
            return Some(
                self.circuit()
                    .add(Gate::Equals(member, Value::Symbol(name))),
            );
        }
        let values = self.constraints.domain(member).members()?.clone();
        self.work += values.len();
        let mut disjunction = Circuit::FALSE;
        for value in values.iter() {
            let other_has_value = match (&other, value) {
                (CaseValue::Member(other), _) => {
                    self.circuit().add(Gate::Equals(*other, value.clone()))
                }
                (CaseValue::Number(sum), Value::Number(number)) => {
                    let difference = sum.clone().minus((*number).into())?;
                    self.constraints
                        .compare_with_zero(difference, Comparison::Equal)?
                }
                _ => continue,
            };
            let member_has_value = self.circuit().add(Gate::Equals(member, value.clone()));
            let both = self.circuit().and(member_has_value, other_has_value);
            disjunction = self.circuit().or(disjunction, both);
        }
        Some(disjunction)
    }
}
