//! What the framework needs to know about a rule with *tuples*: labels about several individuals.
//!
//! Only `Fotl` has such a rule. The items here are `pub` because a hidden method of
//! [`FirstOrderRule`](super::FirstOrderRule) mentions them, but users cannot name them.

use super::Formulas;
use crate::calculus::{Extension, Witness};
use crate::dag::{FormulaSet, Id};
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Name};

/// The further duties of a first-order rule with tuples, whose operators have the type `O`.
pub trait TupleRule<O> {
    /// A tautology that every type must be saturated with. The framework asks for it only once.
    fn cuts(&self) -> Id;

    /// Lowers a further sentence, for a theory. The framework cannot, since it knows no variables.
    fn lower_sentence(
        &mut self,
        formulas: &mut Formulas<O>,
        expr: &Expr,
        run: &mut Run,
    ) -> Result<Extension, Interrupt>;

    /// Parts of two of `types` that no two individuals can have at once, if there are such parts.
    fn conflict(
        &mut self,
        formulas: &mut Formulas<O>,
        types: &[&FormulaSet],
        run: &mut Run,
    ) -> Result<Option<[FormulaSet; 2]>, Interrupt>;

    /// A finite structure that realises the types of `graph`.
    fn structure(
        &mut self,
        formulas: &mut Formulas<O>,
        graph: &Witness<'_, FormulaSet>,
        run: &mut Run,
    ) -> Result<Structure, Interrupt>;
}

/// A finite first-order structure for a graph of types.
pub struct Structure {
    /// For each individual, the index of its type in the graph.
    pub(crate) types: Vec<usize>,
    /// Each true fact, as a relation and the individuals that it relates.
    pub(crate) facts: Vec<(Name, Vec<usize>)>,
}
