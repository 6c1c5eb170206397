//! Hash-consed terms over variables: what a text in Spot, SPIN or SMV says, once its names are
//! resolved. A formula is a term of the Boolean sort.

mod branching;
mod domain;
mod evaluate;
mod inference;
mod operator;
mod print;
mod sorts;
mod to_expr;
mod value;

pub(super) use branching::lift_next;
pub(super) use domain::Domain;
pub(super) use evaluate::{calculate, evaluate};
pub(super) use inference::infer_domains;
pub(super) use operator::{Arithmetic, Bounded, Comparison, Operator, Quantifier, Step, Temporal};
pub(super) use print::{PrintOptions, Printed, print};
pub(super) use sorts::{Sort, SortChecker};
pub(super) use to_expr::{leaves, to_exprs};
pub use value::{Number, Value};

use crate::syntax::{Error, Name};
use crate::util::hash::{Map, Set};
use smallvec::SmallVec;
use std::ops::{Index, Range};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TermId(u32);

impl TermId {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The symbol at the top of a term.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Head {
    Constant(Value),
    /// A number that was written as a real, so that dividing it does not round.
    Decimal(Number),
    Variable(Name),
    /// An uninterpreted function.
    Call(Name),
    Apply(Operator),
}

#[derive(Debug)]
pub(super) struct Term {
    pub(super) head: Head,
    pub(super) operands: SmallVec<[TermId; 2]>,
    /// The span of the term's first occurrence.
    pub(super) bytes: Range<usize>,
}

impl Term {
    pub(super) fn constant(&self) -> Option<Value> {
        match &self.head {
            Head::Constant(value) => Some(value.clone()),
            Head::Decimal(number) => Some(Value::Number(*number)),
            _ => None,
        }
    }

    pub(super) fn is_variable(&self) -> bool {
        matches!(self.head, Head::Variable(_))
    }

    /// Whether the term is SMV's `next(…)`.
    pub(super) fn is_next_value(&self) -> bool {
        matches!(self.head, Head::Apply(Operator::NextValue))
    }
}

/// The terms of a document.
///
/// Invariant: equal terms have the same id, and a term comes after its operands.
#[derive(Debug, Default)]
pub(super) struct Terms {
    terms: Vec<Term>,
    ids: Map<(Head, SmallVec<[TermId; 2]>), TermId>,
    /// The domains of declared variables, and those that [`infer_domains`] has found.
    pub(super) domains: Map<TermId, Domain>,
    /// The variables that have no declaration.
    pub(super) undeclared: Set<TermId>,
}

impl Terms {
    /// Interns a term. Arithmetic and comparisons on constants are folded to a constant.
    pub(super) fn add(&mut self, head: Head, operands: &[TermId], bytes: &Range<usize>) -> TermId {
        debug_assert!(operands.iter().all(|operand| operand.index() < self.len()));
        let key = match self.fold_constants(&head, operands) {
            Some(constant) => (constant, SmallVec::new()),
            None => (head, operands.into()),
        };
        *self.ids.entry(key).or_insert_with_key(|(head, operands)| {
            let id = TermId(self.terms.len() as u32);
            self.terms.push(Term {
                head: head.clone(),
                operands: operands.clone(),
                bytes: bytes.clone(),
            });
            id
        })
    }

    pub(super) fn apply(
        &mut self,
        operator: impl Into<Operator>,
        operands: &[TermId],
        bytes: &Range<usize>,
    ) -> TermId {
        self.add(Head::Apply(operator.into()), operands, bytes)
    }

    pub(super) fn integer(&mut self, integer: i64, bytes: &Range<usize>) -> TermId {
        self.add(Head::Constant(Value::Number(integer.into())), &[], bytes)
    }

    pub(super) fn boolean(&mut self, truth: bool, bytes: &Range<usize>) -> TermId {
        self.add(Head::Constant(Value::Boolean(truth)), &[], bytes)
    }

    fn fold_constants(&self, head: &Head, operands: &[TermId]) -> Option<Head> {
        let Head::Apply(operator @ (Operator::Arithmetic(_) | Operator::Compare(_))) = head else {
            return None;
        };
        let values: SmallVec<[_; 2]> = operands
            .iter()
            .map(|&operand| self[operand].constant())
            .collect();
        let is_real = operands
            .iter()
            .any(|&operand| matches!(self[operand].head, Head::Decimal(_)));
        let sort = if is_real { Sort::Real } else { Sort::Integer };
        Some(match evaluate::apply(operator, &values, sort)? {
            Value::Number(number) if is_real => Head::Decimal(number),
            value => Head::Constant(value),
        })
    }

    /// Turns an undeclared variable into a constant of an enumeration.
    fn make_symbol(&mut self, variable: TermId, name: Name) {
        debug_assert!(self.undeclared.contains(&variable));
        self.terms[variable.index()].head = Head::Constant(Value::Symbol(name));
        self.undeclared.swap_remove(&variable);
    }

    pub(super) fn len(&self) -> usize {
        self.terms.len()
    }

    /// All terms, operands first.
    pub(super) fn ids(&self) -> impl DoubleEndedIterator<Item = TermId> + use<> {
        (0..self.terms.len() as u32).map(TermId)
    }

    /// `roots` and all their subterms, operands first.
    pub(super) fn subterms(&self, roots: impl IntoIterator<Item = TermId>) -> Vec<TermId> {
        let mut stack: Vec<TermId> = roots.into_iter().collect();
        let mut seen: Set<TermId> = Set::default();
        while let Some(id) = stack.pop() {
            if seen.insert(id) {
                stack.extend(&self[id].operands);
            }
        }
        let mut subterms: Vec<TermId> = seen.into_iter().collect();
        subterms.sort();
        subterms
    }

    /// An error about a term. `complaint` completes a sentence that starts with the term.
    pub(super) fn error(&self, id: TermId, complaint: &str) -> Error {
        Error::syntax(format!("`{}` {complaint}", self.name(id))).spanning(self[id].bytes.clone())
    }
}

impl Index<TermId> for Terms {
    type Output = Term;

    fn index(&self, id: TermId) -> &Term {
        &self.terms[id.index()]
    }
}
