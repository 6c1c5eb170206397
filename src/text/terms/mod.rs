//! Formulas over variables, with their names resolved: what a text in Spot, SPIN or SMV says.

mod evaluate;
mod formulas;
mod inference;
mod operator;
mod sorts;
mod text;
mod value;

pub(crate) use evaluate::{calculate, evaluate};
pub(crate) use formulas::{formulas, leaves};
pub(crate) use inference::{Inferred, infer_domains};
pub(crate) use operator::{Arithmetic, Comparison, Demand, Operator, Step, Time, Window};
pub(crate) use sorts::{Sort, Sorter};
pub(crate) use text::{Spelling, spell};
pub use value::{Number, Value};

use crate::syntax::{Error, Name};
use crate::util::hash::{Map, Set};
use smallvec::SmallVec;
use std::ops::{Index, Range};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TermId(u32);

impl TermId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    Constant(Value),
    /// A number that was written as a real, so that dividing it does not round.
    Decimal(Number),
    Variable(Name),
    /// A function of which nothing is known.
    Call(Name),
    Apply(Operator),
}

#[derive(Debug)]
pub(crate) struct Term {
    pub(crate) head: Head,
    pub(crate) operands: SmallVec<[TermId; 2]>,
    /// Where it first stands.
    pub(crate) bytes: Range<usize>,
}

impl Term {
    pub(crate) fn constant(&self) -> Option<Value> {
        match &self.head {
            Head::Constant(value) => Some(value.clone()),
            Head::Decimal(number) => Some(Value::Number(*number)),
            _ => None,
        }
    }
}

/// The values that a variable can take.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Domain {
    Boolean,
    /// The integers from one to the other, both included.
    Range(i64, i64),
    Integer,
    Real,
    /// These, of which there is at least one. The symbols come first, and then the numbers in order.
    Values(Arc<[Value]>),
    /// Any symbol. The list has enough of them for every pattern of equalities in the text.
    AnySymbol(Arc<[Value]>),
}

impl Domain {
    pub(crate) fn contains(&self, value: &Value) -> bool {
        match (self, value) {
            (Self::Range(low, high), Value::Number(number)) => number
                .as_integer()
                .is_some_and(|integer| (i128::from(*low)..=i128::from(*high)).contains(&integer)),
            (Self::Integer, Value::Number(number)) => number.as_integer().is_some(),
            (Self::Values(values), _) => values.contains(value),
            (Self::Boolean, Value::Boolean(_))
            | (Self::Real, Value::Number(_))
            | (Self::AnySymbol(_), _) => true,
            _ => false,
        }
    }
}

/// Invariant: equal terms are one, and a term comes after its operands.
#[derive(Debug, Default)]
pub(crate) struct Terms {
    terms: Vec<Term>,
    ids: Map<(Head, SmallVec<[TermId; 2]>), TermId>,
    /// Of variables as declared, and of whatever else [`infer_domains`] has found a domain for.
    pub(crate) domains: Map<TermId, Domain>,
    pub(crate) undeclared: Set<TermId>,
}

impl Terms {
    /// The term, which is a constant if it is arithmetic or a comparison on constants.
    pub(crate) fn add(&mut self, head: Head, operands: &[TermId], bytes: &Range<usize>) -> TermId {
        let key = match self.folded(&head, operands) {
            Some(constant) => (constant, SmallVec::new()),
            None => (head, operands.into()),
        };
        *self.ids.entry(key).or_insert_with_key(|(head, operands)| {
            self.terms.push(Term {
                head: head.clone(),
                operands: operands.clone(),
                bytes: bytes.clone(),
            });
            TermId(self.terms.len() as u32 - 1)
        })
    }

    pub(crate) fn apply(
        &mut self,
        operator: Operator,
        operands: &[TermId],
        bytes: &Range<usize>,
    ) -> TermId {
        self.add(Head::Apply(operator), operands, bytes)
    }

    pub(crate) fn integer(&mut self, integer: i64, bytes: &Range<usize>) -> TermId {
        self.add(Head::Constant(Value::Number(integer.into())), &[], bytes)
    }

    pub(crate) fn truth(&mut self, truth: bool, bytes: &Range<usize>) -> TermId {
        self.add(Head::Constant(Value::Boolean(truth)), &[], bytes)
    }

    fn folded(&self, head: &Head, operands: &[TermId]) -> Option<Head> {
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
        Some(
            match evaluate::apply(
                operator,
                &values,
                if is_real { Sort::Real } else { Sort::Integer },
            )? {
                Value::Number(number) if is_real => Head::Decimal(number),
                value => Head::Constant(value),
            },
        )
    }

    /// Gives a constant that turns out to be no variable its place.
    fn make_symbol(&mut self, variable: TermId, name: Name) {
        self.terms[variable.index()].head = Head::Constant(Value::Symbol(name));
        self.undeclared.swap_remove(&variable);
    }

    pub(crate) fn len(&self) -> usize {
        self.terms.len()
    }

    /// Operands first.
    pub(crate) fn ids(&self) -> impl DoubleEndedIterator<Item = TermId> + use<> {
        (0..self.terms.len() as u32).map(TermId)
    }

    /// `roots` and all that is in them, operands first.
    pub(crate) fn below(&self, roots: impl IntoIterator<Item = TermId>) -> Vec<TermId> {
        let mut stack: Vec<TermId> = roots.into_iter().collect();
        let mut seen: Set<TermId> = Set::default();
        while let Some(id) = stack.pop() {
            if seen.insert(id) {
                stack.extend(&self[id].operands);
            }
        }
        let mut found: Vec<TermId> = seen.into_iter().collect();
        found.sort();
        found
    }

    /// An error about a term. `complaint` completes a sentence that starts with the term.
    pub(crate) fn refuse(&self, id: TermId, complaint: &str) -> Error {
        Error::syntax(format!("`{}` {complaint}", self.name(id))).spanning(self[id].bytes.clone())
    }
}

impl Index<TermId> for Terms {
    type Output = Term;

    fn index(&self, id: TermId) -> &Term {
        &self.terms[id.index()]
    }
}
