//! Proofs that a formula has no model, and their checker: the trusted base of a refutation.
//!
//! The checker shares nothing with the search. It imports only `syntax`, `util`, and the limits of
//! `run`. `docs/proofs.md` says why each rule is sound. To trust a proof, read these in order:
//!
//! | module | job |
//! |---|---|
//! | [`operator`], [`clause`], [`table`] | the formulas and clauses of a proof |
//! | [`translate`] | the user's formula in those terms |
//! | [`axioms`], [`intervals`] | what holds by the definition of each operator |
//! | [`rules`], [`order`] | the rules of inference |
//! | [`checker`] | the check of a whole proof |
//!
//! Invariant: every clause that the checker accepts is true at every point of every model.

mod axioms;
mod checker;
mod clause;
mod intervals;
mod operator;
mod order;
mod rules;
mod table;
mod text;
mod translate;

pub(crate) use clause::{Clause, Literal};
pub(crate) use operator::{Operator, System};
pub(crate) use order::is_order_valid;
pub(crate) use rules::modal_premise;
pub(crate) use table::{Node, Table};

use crate::run::{Interrupt, Run, Unknown};
use crate::syntax::{Expr, excerpt};

/// A proof that a formula has no model, from [`Tableau::prove`](crate::Tableau::prove).
///
/// A proof prints in its file format, and `parse` reads that back. Only
/// [`Tableau::verify`](crate::Tableau::verify) says whether the proof is right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proof {
    pub(crate) logic: String,
    /// The formulas that the steps are about. In a right proof, each comes after its operands.
    pub(crate) nodes: Vec<Node>,
    pub(crate) steps: Vec<Step>,
}

/// Why there is no proof, or why one does not count.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProofError {
    /// The formula has a model.
    #[error("the formula is satisfiable")]
    Satisfiable,
    /// The checker has no rule for this logic, or for a step of this refutation. The text says
    /// which.
    #[error("there is no proof: {0}")]
    Unsupported(String),
    /// The proof is misspelt, has a wrong step, or does not refute the formula. The text says
    /// where.
    #[error("the proof is rejected: {0}")]
    Rejected(String),
    /// A limit was reached first.
    #[error(transparent)]
    Unknown(Box<Unknown>),
}

impl From<Interrupt> for ProofError {
    fn from(interrupt: Interrupt) -> Self {
        Self::Unknown(Box::new(interrupt.into()))
    }
}

/// A rule of inference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    Axiom,
    Resolution,
    Necessitation,
    Always,
    Finally,
    Monotony,
    Induction,
    Order,
}

/// A clause, and why it is valid.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub(crate) rule: Rule,
    pub(crate) clause: Box<[Literal]>,
    /// The formulas that the rule is about.
    pub(crate) subjects: Box<[Literal]>,
    /// The indices of earlier steps.
    pub(crate) premises: Box<[u32]>,
}

impl Proof {
    /// How many steps the proof has.
    pub fn steps(&self) -> usize {
        self.steps.len()
    }

    /// Checks that the proof refutes `expr`, a formula of the logic with this `name`.
    pub(crate) fn verify(
        &self,
        expr: &Expr,
        name: &str,
        system: System,
        run: &mut Run,
    ) -> Result<(), ProofError> {
        if self.logic != name {
            let why = format!("it is about the logic {}, not {name}", excerpt(&self.logic));
            return Err(ProofError::Rejected(why));
        }
        checker::verify(self, expr, system, run)
    }
}

/// A proof is stored as its text.
#[cfg(feature = "serde")]
impl serde::Serialize for Proof {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Proof {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?
            .parse()
            .map_err(serde::de::Error::custom)
    }
}
