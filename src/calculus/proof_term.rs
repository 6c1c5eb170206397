//! What the formulas of a search mean, in the terms of the proof checker.

use crate::dag::{Dag, Id, View};
use crate::proof::Operator;

/// Keeps a hidden method of a public trait to this crate: nobody else can name it.
/// "What stays private" in `docs/architecture.md` says why.
pub struct Internal;

/// The meaning of a formula of a search. Under these meanings, each rule and each exclusion of the
/// search must be valid. A wrong meaning cannot make a wrong proof: the checker then rejects the
/// proof.
#[derive(Clone)]
pub enum ProofTerm {
    /// The meaning of another formula of the search.
    Of(Id),
    Not(Box<ProofTerm>),
    Apply(Operator, Vec<ProofTerm>),
    /// These two points make an interval.
    IsInterval([Id; 2]),
    /// This until is put off: its goal is false, and it holds now and at the next moment.
    Waiting(Box<ProofTerm>),
    /// This until holds on all paths, and its goal is false.
    WaitingOnAllPaths(Box<ProofTerm>),
    /// This moment is not the last.
    Unfinished,
}

impl ProofTerm {
    pub(crate) const TRUE: Self = Self::Of(Id::TRUE);

    /// `operator`, applied to formulas of the search.
    pub(crate) fn new(operator: Operator, operands: impl IntoIterator<Item = Id>) -> Self {
        Self::Apply(operator, operands.into_iter().map(Self::Of).collect())
    }

    /// The formulas of the search that it mentions.
    pub(crate) fn mentions(&self, formulas: &mut Vec<Id>) {
        match self {
            Self::Of(formula) => formulas.push(*formula),
            Self::Not(inner) | Self::Waiting(inner) | Self::WaitingOnAllPaths(inner) => {
                inner.mentions(formulas)
            }
            Self::Apply(_, operands) => {
                for operand in operands {
                    operand.mentions(formulas);
                }
            }
            Self::IsInterval(ends) => formulas.extend(ends),
            Self::Unfinished => {}
        }
    }
}

impl std::ops::Not for ProofTerm {
    type Output = Self;

    fn not(self) -> Self {
        Self::Not(Box::new(self))
    }
}

/// What the DAG knows of a formula's meaning.
pub(crate) enum Meaning<'a, K> {
    Term(ProofTerm),
    /// Only the logic knows what this operator of its own means.
    Own(&'a K),
}

impl<K> Dag<K> {
    /// The meaning of a formula that is not negated.
    pub(crate) fn meaning(&self, formula: Id) -> Meaning<'_, K> {
        Meaning::Term(match self.view(formula) {
            View::Own(operator, _) => return Meaning::Own(operator),
            View::Atom(name, _) => ProofTerm::new(Operator::Atom(name.clone()), []),
            View::And(operands) => ProofTerm::new(Operator::And, operands.iter().copied()),
            View::Next(operand) => ProofTerm::new(Operator::Next, [operand]),
            View::Until(hold, goal) => ProofTerm::new(Operator::Until, [hold, goal]),
            View::Postponed(until, _) => ProofTerm::Waiting(Box::new(ProofTerm::Of(until))),
            _ => ProofTerm::new(Operator::True, []),
        })
    }
}
