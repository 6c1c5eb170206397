//! Resolves what only Promela has: `mtype`s that stand for numbers, and remote references.
//!
//! A term of an `mtype` stays symbolic while it is only equated with terms of the same `mtype`, so
//! that models show the names of members. Anywhere else it is replaced by SPIN's number for it.

use super::{Denotation, InstanceId, Resolver, Suspension, cost};
use crate::syntax::{Error, Name};
use crate::text::foreign::program::Member;
use crate::text::terms::{Comparison, Head, Operator, TermId, Value};
use std::ops::Range;

impl<'a> Resolver<'a> {
    /// Replaces those `operands` of `head` that are of an `mtype`, and must be numbers there.
    pub(super) fn number_mtypes(
        &mut self,
        head: &Head,
        operands: &mut [TermId],
        bytes: &Range<usize>,
    ) -> Result<(), Error> {
        if let Head::Apply(Operator::Compare(comparison)) = head
            && comparison.is_equality()
            && let [left, right] = *operands
            && (self.compares_by_name(left, right) || self.compares_by_name(right, left))
        {
            return Ok(());
        }
        for operand in operands {
            *operand = self.mtype_as_number(*operand, bytes)?;
        }
        Ok(())
    }

    /// Whether `term` is of an `mtype`, and its equality with `other` needs no numbers.
    fn compares_by_name(&self, term: TermId, other: TermId) -> bool {
        let Some(mtype) = self.mtype_of(term) else {
            return false;
        };
        if self.terms.undeclared.contains(&other) {
            // A plain name beside a variable may be a misspelt member, which inference reports.
            let is_plain = !self.terms.name(other).contains([':', '.', '[']);
            let may_be_member = is_plain && self.terms[term].is_variable();
            return may_be_member || self.program.mtypes.len() == 1;
        }
        let is_zero = self.constant_integer(other) == Some(0);
        self.mtype_of(other) == Some(mtype) || (is_zero && self.terms[term].is_variable())
    }

    /// The `mtype` of a member, of a variable, or of an element that a varying index selects.
    fn mtype_of(&self, mut term: TermId) -> Option<&'a Name> {
        if self.program.mtype_members.is_empty() {
            return None;
        }
        while self.terms[term].head == Head::Apply(Operator::Case) {
            term = *self.terms[term].operands.get(1)?;
        }
        let value = match &self.terms[term].head {
            Head::Constant(value) => value,
            _ => self.terms.domains.get(&term)?.members()?.first()?,
        };
        let Value::Symbol(member) = value else {
            return None;
        };
        Some(&self.program.mtype_members.get(member)?.mtype)
    }

    /// SPIN's number for `term` if that is of an `mtype`, and otherwise `term` itself.
    pub(super) fn mtype_as_number(
        &mut self,
        term: TermId,
        bytes: &Range<usize>,
    ) -> Result<TermId, Error> {
        let Some(mtype) = self.mtype_of(term) else {
            return Ok(term);
        };
        let program = self.program;
        if let Head::Constant(Value::Symbol(member)) = &self.terms[term].head {
            let number = program.mtype_members[member].number;
            return Ok(self.terms.integer(number, bytes));
        }
        let members = &program.mtypes[mtype];
        let nodes = members.len().saturating_mul(cost::SELECTED_ELEMENT);
        self.budget.spend(nodes, "this `mtype`", bytes)?;
        let mut branches = Vec::new();
        for member in members {
            let symbol = self.terms.add(Head::Constant(member.clone()), &[], bytes);
            branches.push(self.terms.apply(Comparison::Equal, &[term, symbol], bytes));
            branches.push(self.mtype_as_number(symbol, bytes)?);
        }
        branches.push(self.terms.boolean(true, bytes));
        branches.push(self.terms.integer(0, bytes));
        Ok(self.terms.apply(Operator::Case, &branches, bytes))
    }

    /// Resolves `name`, which is a remote reference such as `P[0]:local`.
    pub(super) fn remote_variable(
        &mut self,
        instance: InstanceId,
        name: Name,
        local: &Name,
        bytes: &Range<usize>,
    ) -> Result<Denotation, Suspension> {
        let program = self.program;
        let process = name.as_str().split(['[', ':']).next().unwrap_or_default();
        if let Some(&module) = program.processes.get(process)
            && let Some(&Member::Variable(type_id)) = program.module(module).members.get(local)
        {
            return self.declared_variable(instance, name, type_id, bytes);
        }
        self.member_or_path(instance, name, bytes)
    }
}
