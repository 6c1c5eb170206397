//! The sort of each term, and the refusal of terms that have none.

use super::{Arithmetic, Domain, Head, Operator, Term, TermId, Terms, Value};
use crate::syntax::Error;
use crate::text::Syntax;
use crate::util::hash::Map;
use std::ops::Range;

/// In the order in which one widens to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sort {
    Boolean,
    Integer,
    Real,
    /// A member of an enumeration, which may have numbers too.
    Symbol,
}

impl Sort {
    pub(crate) fn of_value(value: &Value) -> Self {
        match value {
            Value::Boolean(_) => Self::Boolean,
            Value::Number(_) => Self::Integer,
            Value::Symbol(_) => Self::Symbol,
        }
    }

    pub(crate) fn of_domain(domain: &Domain) -> Self {
        match domain {
            Domain::Boolean => Self::Boolean,
            Domain::Range(..) | Domain::Integer => Self::Integer,
            Domain::Real => Self::Real,
            Domain::Values(values) => Self::of_value(&values[0]),
            Domain::AnySymbol(_) => Self::Symbol,
        }
    }
}

pub(crate) struct Sorter<'a> {
    terms: &'a Terms,
    syntax: Syntax,
    /// That of a term with a fault means nothing.
    pub(crate) sorts: Vec<Sort>,
    temporal: Vec<bool>,
    /// The first fault within each term that has one.
    faults: Map<TermId, Error>,
}

impl<'a> Sorter<'a> {
    /// Sorts all terms, of which some may be known to have `faults`.
    pub(crate) fn new(terms: &'a Terms, faults: Map<TermId, Error>, syntax: Syntax) -> Self {
        let mut sorter = Self {
            terms,
            syntax,
            sorts: Vec::new(),
            temporal: Vec::new(),
            faults,
        };
        for id in terms.ids() {
            let Term {
                head,
                operands,
                bytes,
            } = &terms[id];
            let mut sort = match operands
                .iter()
                .chain([&id])
                .find_map(|part| sorter.faults.get(part))
            {
                Some(fault) => Err(fault.clone()),
                // An operand may be right where it first stands.
                None => sorter
                    .sort(id)
                    .map_err(|fault| fault.spanning(bytes.clone())),
            };
            let holds_temporal = operands
                .iter()
                .any(|operand| sorter.temporal[operand.index()]);
            sorter.sorts.push(*sort.as_ref().unwrap_or(&Sort::Boolean));
            sorter
                .temporal
                .push(holds_temporal || matches!(head, Head::Apply(Operator::Time(_))));
            if sort.is_ok()
                && holds_temporal
                && !super::formulas::is_connective(terms, &sorter.sorts, id)
            {
                let error =
                    Error::syntax("a temporal operator stands inside a term or a comparison");
                let hint = "put parentheses round what the temporal operator applies to";
                sort = Err(error.spanning(bytes.clone()).with_hint(hint));
            }
            sorter.faults.extend(sort.err().map(|fault| (id, fault)));
        }
        sorter
    }

    /// Refuses a requirement, which stands at `bytes`, unless it is a formula without a fault.
    pub(crate) fn admit(&self, root: TermId, bytes: &Range<usize>) -> Result<TermId, Error> {
        match self.faults.get(&root) {
            Some(fault) => Err(fault.clone()),
            None => self
                .require_formula(root)
                .map(|()| root)
                .map_err(|fault| fault.spanning(bytes.clone())),
        }
    }

    fn of(&self, id: TermId) -> Sort {
        self.sorts[id.index()]
    }

    fn sort(&self, id: TermId) -> Result<Sort, Error> {
        let operands = &self.terms[id].operands[..];
        let operator = match &self.terms[id].head {
            Head::Constant(value) => return Ok(Sort::of_value(value)),
            Head::Decimal(_) => return Ok(Sort::Real),
            Head::Variable(_) | Head::Call(_) => {
                return Ok(Sort::of_domain(&self.terms.domains[&id]));
            }
            Head::Apply(operator) => operator,
        };
        let widest = operands
            .iter()
            .map(|&operand| self.of(operand))
            .max()
            .unwrap_or(Sort::Boolean);
        match operator {
            Operator::Compare(comparison) if comparison.is_equality() => self
                .require_comparable(id, operands[0], operands[1])
                .map(|()| Sort::Boolean),
            Operator::Compare(_) => self.require_numbers(operands).map(|()| Sort::Boolean),
            Operator::Arithmetic(
                Arithmetic::ToInteger | Arithmetic::Whole | Arithmetic::Remainder,
            ) if widest == Sort::Real => Err(self
                .terms
                .refuse(id, "needs integers, but has a real")
                .with_hint("declare its variables")),
            Operator::Arithmetic(_) => self
                .require_numbers(operands)
                .map(|()| widest.max(Sort::Integer)),
            Operator::Case => {
                operands
                    .iter()
                    .step_by(2)
                    .try_for_each(|&condition| self.require_formula(condition))?;
                Ok(operands
                    .chunks(2)
                    .map(|branch| self.of(branch[1]))
                    .max()
                    .unwrap_or(Sort::Boolean))
            }
            Operator::Ahead => Ok(widest),
            _ => operands
                .iter()
                .try_for_each(|&operand| self.require_formula(operand))
                .map(|()| Sort::Boolean),
        }
    }

    fn require_formula(&self, id: TermId) -> Result<(), Error> {
        let term = &self.terms[id];
        // Older SMV writes 0 and 1 for the truth values.
        let is_bit = term
            .constant()
            .is_some_and(|value| Domain::Range(0, 1).contains(&value))
            || (matches!(term.head, Head::Apply(Operator::Case))
                && self.terms.domains[&id] == Domain::Boolean);
        let kind = match self.of(id) {
            Sort::Boolean => return Ok(()),
            Sort::Integer if is_bit || self.syntax == Syntax::Spin => return Ok(()),
            Sort::Integer | Sort::Real => "a number",
            Sort::Symbol => "of an enumeration",
        };
        let error = self
            .terms
            .refuse(id, &format!("is {kind}, but stands where a formula must"));
        Err(error.with_hint("compare it with a value; `!` binds tighter than a comparison does"))
    }

    fn require_numbers(&self, operands: &[TermId]) -> Result<(), Error> {
        match operands
            .iter()
            .find(|&&operand| self.of(operand) == Sort::Symbol)
        {
            Some(&symbol) => Err(self.terms.refuse(
                symbol,
                "is of an enumeration, which has no order or arithmetic",
            )),
            None => Ok(()),
        }
    }

    fn require_comparable(&self, id: TermId, left: TermId, right: TermId) -> Result<(), Error> {
        let (narrow, wide) = if self.of(left) <= self.of(right) {
            (left, right)
        } else {
            (right, left)
        };
        let has_no_numbers = || match (&self.terms[wide].head, self.terms.domains.get(&wide)) {
            (Head::Variable(_), Some(Domain::Values(values) | Domain::AnySymbol(values))) => {
                values.iter().all(|value| value.number().is_none())
            }
            (head, _) => matches!(head, Head::Constant(_)),
        };
        let is_mtype =
            self.syntax == Syntax::Spin && matches!(self.terms[wide].head, Head::Variable(_));
        let is_zero = self.terms[narrow]
            .constant()
            .and_then(|value| value.truth())
            == Some(false);
        let is_mismatch = match (self.of(narrow), self.of(wide)) {
            (Sort::Symbol, _) | (_, Sort::Boolean | Sort::Integer | Sort::Real) => false,
            // SPIN numbers the members of an `mtype`, and we do not.
            _ if is_mtype => !is_zero,
            (narrow, Sort::Symbol) => narrow == Sort::Boolean || has_no_numbers(),
        };
        match is_mismatch {
            true => Err(self.terms.refuse(
                id,
                "compares a member of an enumeration with something else",
            )),
            false => Ok(()),
        }
    }
}
