//! The sort of each term, and the refusal of terms that have none.

use super::{Arithmetic, Domain, Head, Operator, TermId, Terms, Value};
use crate::syntax::{Error, Syntax};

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
            Domain::Values(values) => values.iter().map(Self::of_value).max().unwrap_or(Self::Symbol),
            Domain::AnySymbol(_) => Self::Symbol,
        }
    }
}

struct Sorter<'a> {
    terms: &'a Terms,
    syntax: Syntax,
    sorts: Vec<Sort>,
    temporal: Vec<bool>,
}

/// The sorts of all terms, of which `roots` must be formulas.
pub(crate) fn sorts(terms: &Terms, roots: &[TermId], syntax: Syntax) -> Result<Vec<Sort>, Error> {
    let mut sorter = Sorter { terms, syntax, sorts: Vec::new(), temporal: Vec::new() };
    for id in terms.ids() {
        let sort = sorter.sort(id)?;
        let holds_temporal = terms[id].operands.iter().any(|operand| sorter.temporal[operand.index()]);
        sorter.sorts.push(sort);
        sorter.temporal.push(holds_temporal || matches!(terms[id].head, Head::Apply(Operator::Time(_))));
        if holds_temporal && !super::formulas::is_connective(terms, &sorter.sorts, id) {
            let error = Error::syntax("a temporal operator stands inside a term or a comparison");
            let hint = "put parentheses round what the temporal operator applies to";
            return Err(error.spanning(terms[id].bytes.clone()).with_hint(hint));
        }
    }
    roots.iter().try_for_each(|&root| sorter.require_formula(root))?;
    Ok(sorter.sorts)
}

impl Sorter<'_> {
    fn of(&self, id: TermId) -> Sort {
        self.sorts[id.index()]
    }

    fn sort(&self, id: TermId) -> Result<Sort, Error> {
        let operands = &self.terms[id].operands[..];
        let operator = match &self.terms[id].head {
            Head::Constant(value) => return Ok(Sort::of_value(value)),
            Head::Decimal(_) => return Ok(Sort::Real),
            Head::Variable(_) | Head::Call(_) => return Ok(Sort::of_domain(&self.terms.domains[&id])),
            Head::Apply(operator) => operator,
        };
        let widest = operands.iter().map(|&operand| self.of(operand)).max().unwrap_or(Sort::Boolean);
        match operator {
            Operator::Compare(comparison) if comparison.is_equality() => {
                self.require_comparable(id, operands[0], operands[1]).map(|()| Sort::Boolean)
            }
            Operator::Compare(_) => self.require_numbers(operands).map(|()| Sort::Boolean),
            Operator::Arithmetic(Arithmetic::ToInteger | Arithmetic::Whole | Arithmetic::Remainder)
                if widest == Sort::Real =>
            {
                Err(self.terms.refuse(id, "needs integers, but has a real").with_hint("declare its variables"))
            }
            Operator::Arithmetic(_) => self.require_numbers(operands).map(|()| widest.max(Sort::Integer)),
            Operator::Case => {
                operands.iter().step_by(2).try_for_each(|&condition| self.require_formula(condition))?;
                Ok(operands.chunks(2).map(|branch| self.of(branch[1])).max().unwrap_or(Sort::Boolean))
            }
            Operator::Ahead => Ok(widest),
            _ => operands.iter().try_for_each(|&operand| self.require_formula(operand)).map(|()| Sort::Boolean),
        }
    }

    fn require_formula(&self, id: TermId) -> Result<(), Error> {
        let term = &self.terms[id];
        // Older SMV writes 0 and 1 for the truth values.
        let is_bit = term.constant().is_some_and(|value| Domain::Range(0, 1).contains(&value))
            || (matches!(term.head, Head::Apply(Operator::Case)) && self.terms.domains[&id] == Domain::Boolean);
        let kind = match self.of(id) {
            Sort::Boolean => return Ok(()),
            Sort::Integer if is_bit || self.syntax == Syntax::Spin => return Ok(()),
            Sort::Integer | Sort::Real => "a number",
            Sort::Symbol => "of an enumeration",
        };
        let error = self.terms.refuse(id, &format!("is {kind}, but stands where a formula must"));
        Err(error.with_hint("compare it with a value; `!` binds tighter than a comparison does"))
    }

    fn require_numbers(&self, operands: &[TermId]) -> Result<(), Error> {
        match operands.iter().find(|&&operand| self.of(operand) == Sort::Symbol) {
            Some(&symbol) => Err(self.terms.refuse(symbol, "is of an enumeration, which has no order or arithmetic")),
            None => Ok(()),
        }
    }

    fn require_comparable(&self, id: TermId, left: TermId, right: TermId) -> Result<(), Error> {
        let (narrow, wide) = if self.of(left) <= self.of(right) { (left, right) } else { (right, left) };
        let has_no_numbers = || match (&self.terms[wide].head, self.terms.domains.get(&wide)) {
            (Head::Variable(_), Some(Domain::Values(values) | Domain::AnySymbol(values))) => {
                values.iter().all(|value| value.number().is_none())
            }
            (head, _) => matches!(head, Head::Constant(_)),
        };
        let is_mtype = self.syntax == Syntax::Spin && matches!(self.terms[wide].head, Head::Variable(_));
        let is_zero = self.terms[narrow].constant().and_then(|value| value.truth()) == Some(false);
        let is_mismatch = match (self.of(narrow), self.of(wide)) {
            (Sort::Symbol, _) | (_, Sort::Boolean | Sort::Integer | Sort::Real) => false,
            // SPIN numbers the members of an `mtype`, and we do not.
            _ if is_mtype => !is_zero,
            (narrow, Sort::Symbol) => narrow == Sort::Boolean || has_no_numbers(),
        };
        match is_mismatch {
            true => Err(self.terms.refuse(id, "compares a member of an enumeration with something else")),
            false => Ok(()),
        }
    }
}
