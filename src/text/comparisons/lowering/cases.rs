//! Lists of guarded values, and the operations that combine such lists.

use super::{COPIED_TERMS_PER_NODE, Lowered, Lowering, MAX_COPIED_TERMS, MAX_PAIRS};
use crate::syntax::Name;
use crate::text::comparisons::QuantityId;
use crate::text::comparisons::circuit::{Circuit, GateId};
use crate::text::comparisons::linear::Linear;
use crate::text::terms::Number;
use crate::util::hash::Map;

/// The value of a term in one case.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum CaseValue {
    Number(Linear),
    Symbol(Name),
    /// The value of a quantity whose domain is an enumeration.
    Member(QuantityId),
    /// An uninterpreted value that may be a symbol or any number, which no domain can hold.
    Unknown,
}

impl CaseValue {
    /// How many quantities the value has, if it is a sum.
    fn term_count(&self) -> usize {
        match self {
            Self::Number(sum) => sum.len(),
            Self::Symbol(_) | Self::Member(_) | Self::Unknown => 0,
        }
    }
}

/// The value that a term has if `condition` holds.
#[derive(Clone)]
pub(super) struct Case {
    pub(super) condition: GateId,
    pub(super) value: CaseValue,
}

impl Case {
    pub(super) fn always(value: CaseValue) -> Self {
        Self {
            condition: Circuit::TRUE,
            value,
        }
    }

    pub(super) fn number(condition: GateId, sum: impl Into<Linear>) -> Self {
        Self {
            condition,
            value: CaseValue::Number(sum.into()),
        }
    }

    pub(super) fn zero() -> Self {
        Self::number(Circuit::TRUE, Number::ZERO)
    }

    pub(super) fn copying_cost(&self) -> usize {
        1 + self.value.term_count()
    }
}

/// The values that the two operands of an operator have if `condition` holds.
pub(super) struct CasePair {
    pub(super) condition: GateId,
    pub(super) left: CaseValue,
    pub(super) right: CaseValue,
}

/// The number of cases, in which a sum counts once for each of its quantities.
fn weight(cases: &[Case]) -> usize {
    cases
        .iter()
        .map(|case| case.value.term_count().max(1))
        .sum()
}

impl Lowering<'_> {
    /// As a number, a formula is 1 where it holds and 0 elsewhere.
    pub(super) fn cases_of(&mut self, lowered: Lowered) -> Vec<Case> {
        match lowered {
            Lowered::Cases(cases) => cases,
            Lowered::Formula(gate) => {
                let negation = self.circuit().not(gate);
                vec![
                    Case::number(gate, Number::ONE),
                    Case::number(negation, Number::ZERO),
                ]
            }
        }
    }

    /// Conjoins `condition` to the condition of each case.
    pub(super) fn restrict(&mut self, mut cases: Vec<Case>, condition: GateId) -> Vec<Case> {
        for case in &mut cases {
            case.condition = self.circuit().and(condition, case.condition);
        }
        cases
    }

    /// Joins the cases that have the same value, and drops those that never apply.
    pub(super) fn merge_equal_values(&mut self, cases: Vec<Case>) -> Vec<Case> {
        // Returning early spares a long sum from being copied and hashed at each `+`.
        if cases.len() == 1 {
            return cases;
        }
        let mut merged: Vec<Case> = Vec::new();
        let mut index_of: Map<CaseValue, usize> = Map::default();
        for case in cases {
            if case.condition == Circuit::FALSE {
                continue;
            }
            self.work += case.copying_cost();
            let index = *index_of.entry(case.value.clone()).or_insert(merged.len());
            match merged.get_mut(index) {
                Some(same) => same.condition = self.circuit().or(same.condition, case.condition),
                None => merged.push(case),
            }
        }
        merged
    }

    /// Pairs each case of `left` with each case of `right`, unless that is too much work.
    pub(super) fn product(
        &mut self,
        mut left: Vec<Case>,
        mut right: Vec<Case>,
    ) -> Option<Vec<CasePair>> {
        if left.len() == 1 && right.len() == 1 {
            return Some(vec![self.pair(left.pop()?, right.pop()?)]);
        }
        let left_weight = weight(&left);
        let right_weight = weight(&right);
        let both_split = left.len() > 1 && right.len() > 1;
        if both_split && left_weight.saturating_mul(right_weight) > MAX_PAIRS {
            return None;
        }
        let copied_terms = left_weight * right.len() + right_weight * left.len();
        if copied_terms > MAX_COPIED_TERMS {
            return None;
        }
        self.work += copied_terms / COPIED_TERMS_PER_NODE;
        let mut pairs = Vec::with_capacity(left.len() * right.len());
        for a in &left {
            for b in &right {
                pairs.push(self.pair(a.clone(), b.clone()));
            }
        }
        Some(pairs)
    }

    fn pair(&mut self, left: Case, right: Case) -> CasePair {
        CasePair {
            condition: self.circuit().and(left.condition, right.condition),
            left: left.value,
            right: right.value,
        }
    }
}
