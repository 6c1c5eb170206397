//! Type checking: gives each term a sort, and refuses the terms that are ill-sorted.

use super::to_expr::is_connective;
use super::{Arithmetic, Domain, Head, Operator, TermId, Terms, Value};
use crate::syntax::Error;
use crate::text::Syntax;
use crate::util::hash::Map;
use std::ops::Range;

/// The sorts, in the order in which each widens to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::text) enum Sort {
    Boolean,
    Integer,
    Real,
    /// A member of an enumeration, which may have numbers too.
    Symbol,
}

impl Sort {
    pub(super) fn of_value(value: &Value) -> Self {
        match value {
            Value::Boolean(_) => Self::Boolean,
            Value::Number(_) => Self::Integer,
            Value::Symbol(_) => Self::Symbol,
        }
    }

    pub(in crate::text) fn of_domain(domain: &Domain) -> Self {
        match domain {
            Domain::Boolean => Self::Boolean,
            Domain::Range(..) | Domain::Integer => Self::Integer,
            Domain::Real => Self::Real,
            // If an enumeration has symbols, they come first.
            Domain::Values(values) => Self::of_value(&values[0]),
            Domain::AnySymbol(_) => Self::Symbol,
        }
    }
}

pub(in crate::text) struct SortChecker<'a> {
    terms: &'a Terms,
    syntax: Syntax,
    /// The sort of each term. It means nothing for a term that has an error.
    sorts: Vec<Sort>,
    /// For each term, whether it holds a temporal operator.
    is_temporal: Vec<bool>,
    /// The first error within each term that has one.
    errors: Map<TermId, Error>,
}

impl<'a> SortChecker<'a> {
    /// Checks all terms, of which some may be known to have `errors` already.
    pub(in crate::text) fn new(
        terms: &'a Terms,
        errors: Map<TermId, Error>,
        syntax: Syntax,
    ) -> Self {
        let mut checker = Self {
            terms,
            syntax,
            sorts: Vec::new(),
            is_temporal: Vec::new(),
            errors,
        };
        for id in terms.ids() {
            checker.check_term(id);
        }
        checker
    }

    /// Refuses the requirement at `bytes`, unless its term is a well-sorted formula.
    pub(in crate::text) fn check_requirement(
        &self,
        root: TermId,
        bytes: &Range<usize>,
    ) -> Result<(), Error> {
        if let Some(error) = self.errors.get(&root) {
            return Err(error.clone());
        }
        self.require_formula(root)
            .map_err(|error| error.spanning(bytes.clone()))
    }

    pub(in crate::text) fn into_sorts(self) -> Vec<Sort> {
        self.sorts
    }

    fn check_term(&mut self, id: TermId) {
        debug_assert_eq!(id.index(), self.sorts.len(), "terms are checked in order");
        let term = &self.terms[id];
        let known_error = term
            .operands
            .iter()
            .chain([&id])
            .find_map(|part| self.errors.get(part));
        let sort = match known_error {
            Some(error) => Err(error.clone()),
            // The error points at this term, since an operand's span is that of its first
            // occurrence, where it may be used correctly.
            None => self
                .compute_sort(id)
                .map_err(|error| error.spanning(term.bytes.clone())),
        };
        let has_temporal_operand = term
            .operands
            .iter()
            .any(|operand| self.is_temporal[operand.index()]);
        let is_temporal_operator = matches!(term.head, Head::Apply(Operator::Temporal(_)));
        self.is_temporal
            .push(has_temporal_operand || is_temporal_operator);
        self.sorts.push(*sort.as_ref().unwrap_or(&Sort::Boolean));

        if let Err(error) = sort {
            self.errors.insert(id, error);
        } else if has_temporal_operand && !is_connective(self.terms, &self.sorts, id) {
            let error = Error::syntax("a temporal operator stands inside a term or a comparison")
                .spanning(term.bytes.clone())
                .with_hint("put parentheses round what the temporal operator applies to");
            self.errors.insert(id, error);
        }
    }

    fn sort_of(&self, id: TermId) -> Sort {
        self.sorts[id.index()]
    }

    /// The sort of a term, from the sorts of its operands.
    fn compute_sort(&self, id: TermId) -> Result<Sort, Error> {
        let term = &self.terms[id];
        let operator = match &term.head {
            Head::Constant(value) => return Ok(Sort::of_value(value)),
            Head::Decimal(_) => return Ok(Sort::Real),
            Head::Variable(_) | Head::Call(_) => {
                return Ok(Sort::of_domain(&self.terms.domains[&id]));
            }
            Head::Apply(operator) => operator,
        };
        let operands = &term.operands[..];
        let sorts = operands.iter().map(|&operand| self.sort_of(operand));
        let widest = sorts.max().unwrap_or(Sort::Boolean);
        match operator {
            Operator::Compare(comparison) if comparison.is_equality() => {
                self.require_comparable(id, operands[0], operands[1])?;
                Ok(Sort::Boolean)
            }
            Operator::Compare(_) => {
                self.require_numbers(operands)?;
                Ok(Sort::Boolean)
            }
            Operator::Arithmetic(
                Arithmetic::ToInteger | Arithmetic::AsInteger | Arithmetic::Remainder,
            ) if widest == Sort::Real => {
                let error = self.terms.error(id, "needs integers, but has a real");
                Err(error.with_hint("declare its variables"))
            }
            Operator::Arithmetic(_) => {
                self.require_numbers(operands)?;
                Ok(widest.max(Sort::Integer))
            }
            Operator::Case => {
                let mut widest_result = Sort::Boolean;
                for branch in operands.chunks(2) {
                    self.require_formula(branch[0])?;
                    widest_result = widest_result.max(self.sort_of(branch[1]));
                }
                Ok(widest_result)
            }
            Operator::NextValue => Ok(widest),
            _ => {
                for &operand in operands {
                    self.require_formula(operand)?;
                }
                Ok(Sort::Boolean)
            }
        }
    }

    fn require_formula(&self, id: TermId) -> Result<(), Error> {
        let kind = match self.sort_of(id) {
            Sort::Boolean => return Ok(()),
            Sort::Integer if self.syntax == Syntax::Spin || self.is_bit(id) => return Ok(()),
            Sort::Integer | Sort::Real => "a number",
            Sort::Symbol => "of an enumeration",
        };
        let complaint = format!("is {kind}, but stands where a formula must");
        let error = self.terms.error(id, &complaint);
        Err(error.with_hint("compare it with a value; `!` binds tighter than a comparison does"))
    }

    /// Whether the term is 0, 1, or a `case` of those. Older SMV writes truth values so.
    fn is_bit(&self, id: TermId) -> bool {
        let term = &self.terms[id];
        match term.constant() {
            Some(value) => Domain::Range(0, 1).contains(&value),
            None => {
                term.head == Head::Apply(Operator::Case)
                    && self.terms.domains[&id] == Domain::Boolean
            }
        }
    }

    fn require_numbers(&self, operands: &[TermId]) -> Result<(), Error> {
        for &operand in operands {
            if self.sort_of(operand) == Sort::Symbol {
                let complaint = "is of an enumeration, which has no order or arithmetic";
                return Err(self.terms.error(operand, complaint));
            }
        }
        Ok(())
    }

    fn require_comparable(&self, id: TermId, left: TermId, right: TermId) -> Result<(), Error> {
        let is_comparable = match (self.sort_of(left), self.sort_of(right)) {
            (Sort::Symbol, Sort::Symbol) => true,
            (Sort::Symbol, _) => self.may_equal_non_symbol(left, right),
            (_, Sort::Symbol) => self.may_equal_non_symbol(right, left),
            _ => true,
        };
        if is_comparable {
            return Ok(());
        }
        let complaint = "compares a member of an enumeration with something else";
        Err(self.terms.error(id, complaint))
    }

    /// Whether `member`, a term of an enumeration, may be compared with a term of another sort.
    fn may_equal_non_symbol(&self, member: TermId, other: TermId) -> bool {
        let head = &self.terms[member].head;
        if self.syntax == Syntax::Spin && matches!(head, Head::Variable(_)) {
            // The resolver numbers a declared `mtype` where it must. Of any other enumeration,
            // it is known only that no member is 0.
            let constant = self.terms[other].constant();
            return constant.and_then(|value| value.truth()) == Some(false);
        }
        let members = self.terms.domains.get(&member).and_then(Domain::members);
        let may_be_number = match (head, members) {
            (Head::Variable(_), Some(values)) => {
                values.iter().any(|value| value.number().is_some())
            }
            (Head::Constant(_), _) => false,
            _ => true,
        };
        may_be_number && self.sort_of(other) != Sort::Boolean
    }
}
