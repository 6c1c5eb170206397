//! Proofs that a formula has no model, and their checker. `docs/proofs.md` says why each rule is sound.
//!
//! This folder stands on syntax and budget alone. To trust a proof, read [`table`], which gives the user's formula
//! its numbers; [`axioms`] and [`intervals`], which say what holds by definition; and [`rules`].
//!
//! Invariant: every clause that the checker accepts is true at every point of every model.

mod axioms;
mod intervals;
mod rules;
mod table;
mod text;

pub(crate) use rules::{is_order_valid, modal_premise};
pub(crate) use table::{Clause, Literal, Node, Table};
pub(crate) use table::{Operator, System};

use crate::run::{Interrupt, Run, Unknown};
use crate::syntax::Expr;

/// A proof that a formula has no model, from [`Tableau::prove`](crate::Tableau::prove).
///
/// It prints in its file format, and `parse` reads that back. Only [`Tableau::verify`](crate::Tableau::verify)
/// says whether it is right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proof {
    pub(crate) logic: String,
    /// The formulas that the steps are about. The first is `true`, and each stands after its operands.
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
    /// The checker has no rule for this logic, or for a step of this refutation. The text says which.
    #[error("there is no proof: {0}")]
    Unsupported(String),
    /// The proof is misspelt, has a wrong step, or does not refute the formula. The text says where.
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
    /// The places of earlier steps.
    pub(crate) premises: Box<[u32]>,
}

impl Proof {
    /// How many steps it has.
    pub fn steps(&self) -> usize {
        self.steps.len()
    }

    /// Checks that it refutes `expr`, a formula of the logic with this `name`.
    pub(crate) fn verify(
        &self,
        expr: &Expr,
        name: &str,
        system: System,
        run: &mut Run,
    ) -> Result<(), ProofError> {
        if self.logic != name {
            return Err(ProofError::Rejected(format!(
                "it is about the logic {}, not {name}",
                crate::syntax::excerpt(&self.logic)
            )));
        }
        rules::verify(self, expr, system, run)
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
