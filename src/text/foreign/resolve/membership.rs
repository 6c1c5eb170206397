//! Rewrites SMV's `in` to comparisons, since terms have no sets.

use super::{Denotation, Resolver, ScopedNode, Suspension, cost};
use crate::text::foreign::tree::NodeKind;
use crate::text::terms::{Arithmetic, Comparison, Operator, TermId};
use crate::util::hash::Map;
use std::ops::Range;

/// A part of a set that has no further sets in it.
#[derive(Clone, Copy)]
enum Element {
    Value(TermId),
    Range { low: TermId, high: TermId },
}

impl Resolver<'_> {
    /// Whether some result of a `case` is a set, which makes the whole `case` a set.
    pub(super) fn has_set_as_result(&self, case: ScopedNode) -> Result<bool, Suspension> {
        for branch in self.node(case).operands.chunks(2) {
            if let Denotation::Set(_) = self.denotation(case.instance.scope(branch[1]))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// `left in right` says that each value of `left`, which may be a set too, is in `right`.
    pub(super) fn inclusion(
        &mut self,
        left: ScopedNode,
        right: ScopedNode,
        bytes: &Range<usize>,
    ) -> Result<TermId, Suspension> {
        self.fold_set(left, &Operator::And, bytes, |this, element| {
            let (low, high) = match element {
                Element::Value(member) => return this.membership(member, right, bytes),
                Element::Range { low, high } => (low, high),
            };
            let (Some(low), Some(high)) = (this.constant_integer(low), this.constant_integer(high))
            else {
                let message = "a range to the left of `in` must have constant integers as bounds";
                return Err(this.error_at(left, message).into());
            };
            let mut conjunction = this.terms.boolean(true, bytes);
            for value in low..=high {
                let member = this.terms.integer(value, bytes);
                let is_member = this.membership(member, right, bytes)?;
                conjunction = this
                    .terms
                    .apply(Operator::And, &[conjunction, is_member], bytes);
            }
            Ok(conjunction)
        })
    }

    /// `a in {b, 1..3}` is `a = b | a >= 1 & a <= 3`.
    fn membership(
        &mut self,
        member: TermId,
        set: ScopedNode,
        bytes: &Range<usize>,
    ) -> Result<TermId, Suspension> {
        self.fold_set(set, &Operator::Or, bytes, |this, element| {
            Ok(match element {
                Element::Value(value) => {
                    this.terms.apply(Comparison::Equal, &[member, value], bytes)
                }
                Element::Range { low, high } => this.in_range(member, low, high, bytes),
            })
        })
    }

    /// Joins by `connective` the formulas that `formula_for` gives for the elements of `set`. A
    /// `case` of sets becomes a `case` of formulas. A single value counts as a set.
    fn fold_set(
        &mut self,
        set: ScopedNode,
        connective: &Operator,
        bytes: &Range<usize>,
        mut formula_for: impl FnMut(&mut Self, Element) -> Result<TermId, Suspension>,
    ) -> Result<TermId, Suspension> {
        let mut formulas: Map<ScopedNode, TermId> = Map::default();
        let mut stack = vec![set];
        while let Some(part) = stack.pop() {
            self.budget.spend(cost::SET_MEMBER, "this set", bytes)?;
            if formulas.contains_key(&part) {
                continue;
            }
            let Denotation::Set(subset) = self.denotation(part)? else {
                let value = Element::Value(self.term(part)?);
                formulas.insert(part, formula_for(self, value)?);
                continue;
            };
            let node = self.node(subset);
            let scope = |&operand| subset.instance.scope(operand);
            let operands: Vec<ScopedNode> = node.operands.iter().map(scope).collect();
            if node.kind == NodeKind::Range {
                let low = self.term(operands[0])?;
                let high = self.term(operands[1])?;
                formulas.insert(part, formula_for(self, Element::Range { low, high })?);
                continue;
            }
            self.budget.spend(operands.len(), "this set", bytes)?;
            let is_case = node.kind != NodeKind::Set;
            let mut pending: Vec<ScopedNode> = if is_case {
                operands.chunks(2).map(|branch| branch[1]).collect()
            } else {
                operands.clone()
            };
            pending.retain(|operand| !formulas.contains_key(operand));
            if !pending.is_empty() {
                stack.push(part);
                stack.extend(pending.into_iter().rev());
            } else if is_case {
                let mut branches = Vec::new();
                for branch in operands.chunks(2) {
                    branches.push(self.term(branch[0])?);
                    branches.push(formulas[&branch[1]]);
                }
                formulas.insert(part, self.terms.apply(Operator::Case, &branches, bytes));
            } else {
                let mut joined = formulas[&operands[0]];
                for operand in &operands[1..] {
                    let pair = [joined, formulas[operand]];
                    joined = self.terms.apply(connective.clone(), &pair, bytes);
                }
                formulas.insert(part, joined);
            }
        }
        Ok(formulas[&set])
    }

    fn in_range(
        &mut self,
        member: TermId,
        low: TermId,
        high: TermId,
        bytes: &Range<usize>,
    ) -> TermId {
        // A range has only integers.
        let member = self.terms.apply(Arithmetic::AsInteger, &[member], bytes);
        let above = self.terms.apply(Comparison::AtLeast, &[member, low], bytes);
        let below = self.terms.apply(Comparison::AtMost, &[member, high], bytes);
        self.terms.apply(Operator::And, &[above, below], bytes)
    }
}
