//! What the framework needs to know about a first-order logic.

use super::Formulas;
use crate::calculus::{Extension, Internal, ProofTerm, Witness};
use crate::dag::{FormulaSet, Id};
use crate::run::{Interrupt, Run};
use crate::sat::Expansion;
use crate::syntax::{Expr, Name, Op};
use std::hash::Hash;

/// A first-order saturation rule (Definition 3.2), given one type at a time.
///
/// The framework saturates a type with the usual α and β rules, asks which neighbours it needs,
/// and saturates those in turn. It sees to temporal formulas and to quantification over all
/// individuals. The logic's models must be closed under disjoint union.
///
/// ```
/// use temporal_tableaux::calculus::{FormulaSet, Id};
/// use temporal_tableaux::monodic::{FirstOrderRule, Formulas, Neighbour};
/// use temporal_tableaux::Op;
///
/// /// Everyone has one boss, and `boss a` says that the boss satisfies `a`.
/// struct Boss;
///
/// impl FirstOrderRule for Boss {
///     type Operator = Id;
///
///     fn lower(&mut self, formulas: &mut Formulas<Id>, _: &Op, operands: &[Id]) -> Id {
///         formulas.first_order(operands[0])
///     }
///
///     fn neighbours(&mut self, formulas: &mut Formulas<Id>, of: &FormulaSet) -> Vec<Neighbour> {
///         vec![Neighbour::new("boss", of.iter().filter_map(|f| demand(formulas, f)).collect())]
///     }
///
///     fn blame(&mut self, formulas: &mut Formulas<Id>, of: &FormulaSet, _: usize, demands: &FormulaSet) -> FormulaSet {
///         of.iter().filter(|&f| demand(formulas, f).is_some_and(|d| demands.contains(d))).collect()
///     }
/// }
///
/// fn demand(formulas: &Formulas<Id>, formula: Id) -> Option<Id> {
///     formulas.as_first_order(formula).map(|(&a, asserted)| if asserted { a } else { !a })
/// }
/// ```
pub trait FirstOrderRule: Send + 'static {
    /// The logic's own operators, which make formulas about one individual.
    type Operator: Clone + Hash + Eq + Send;

    /// The formula for one of the logic's own operators, from those of its operands.
    fn lower(&mut self, formulas: &mut Formulas<Self::Operator>, op: &Op, operands: &[Id]) -> Id;

    /// The α or β rule for a formula with one of those operators, asserted or negated.
    fn expand(&mut self, formulas: &mut Formulas<Self::Operator>, formula: Id) -> Expansion {
        let _ = (formulas, formula);
        Expansion::elementary()
    }

    /// The other individuals that a saturated type needs, in the same order each time.
    fn neighbours(
        &mut self,
        formulas: &mut Formulas<Self::Operator>,
        of: &FormulaSet,
    ) -> Vec<Neighbour>;

    /// The formulas of a type that call for its neighbour number `index`, and force `demands` on it.
    fn blame(
        &mut self,
        formulas: &mut Formulas<Self::Operator>,
        of: &FormulaSet,
        index: usize,
        demands: &FormulaSet,
    ) -> FormulaSet;

    /// An operator as explanations show it; see [`Dag::show`](crate::calculus::Dag::show).
    fn show(&self, operator: &Self::Operator, asserted: bool) -> (String, Vec<Id>) {
        let _ = operator;
        (if asserted { "?" } else { "!?" }.into(), Vec::new())
    }

    /// Hears that the sentence `assertion` says that `role` leads from the first of `objects` to the second.
    /// All are announced before the search starts. Objects are numbered from 0.
    fn note_assertion(&mut self, role: &Name, objects: [usize; 2], assertion: Id) {
        let _ = (role, objects, assertion);
    }

    /// The sentences about other objects that follow if `object` satisfies `formula`, which has one of
    /// the logic's own operators. [`Formulas::of`] makes a sentence about an object.
    fn consequences(
        &mut self,
        formulas: &mut Formulas<Self::Operator>,
        object: usize,
        formula: Id,
    ) -> Vec<Id> {
        let _ = (formulas, object, formula);
        Vec::new()
    }

    /// The relation along which `operator` looks, if it holds of whoever has no neighbour by that relation, and
    /// only its negation asks for one. An axiom about such an operator then costs nothing where there is none.
    fn relation(&self, operator: &Self::Operator) -> Option<&Name> {
        let _ = operator;
        None
    }

    /// What `operator` means in a proof.
    #[doc(hidden)]
    fn proof_term(&self, _: Internal, _operator: &Self::Operator) -> Option<ProofTerm> {
        None
    }

    /// For a rule that lowers sentences by itself: a further one, for a theory.
    #[doc(hidden)]
    fn lower_sentence(
        &mut self,
        _: Internal,
        _: &mut Formulas<Self::Operator>,
        _: &Expr,
        _: &mut Run,
    ) -> Result<Option<Extension>, Interrupt> {
        Ok(None)
    }

    /// A tautology that every type must be saturated with.
    #[doc(hidden)]
    fn cuts(&self, _: Internal) -> Id {
        Id::TRUE
    }

    /// Parts of two of `types` that no two individuals can have at once.
    #[doc(hidden)]
    fn conflict(
        &mut self,
        _: Internal,
        _: &mut Formulas<Self::Operator>,
        _types: &[&FormulaSet],
        _: &mut Run,
    ) -> Result<Option<[FormulaSet; 2]>, Interrupt> {
        Ok(None)
    }

    /// A finite structure that realises the types of `graph`.
    #[doc(hidden)]
    fn structure(
        &mut self,
        _: Internal,
        formulas: &mut Formulas<Self::Operator>,
        graph: &Witness<'_, FormulaSet>,
        run: &mut Run,
    ) -> Result<Structure, Interrupt> {
        let mut facts = Vec::new();
        for (index, state) in graph.states().iter().enumerate() {
            run.step(state.len())?;
            let neighbours = self
                .neighbours(formulas, state)
                .into_iter()
                .zip(graph.successors(index));
            facts.extend(neighbours.filter_map(|(neighbour, &target)| {
                Some((neighbour.relation?, vec![index, target]))
            }));
        }
        Ok(Structure {
            types: (0..graph.states().len()).collect(),
            facts,
        })
    }
}

/// Individuals, and the relations between them.
pub struct Structure {
    /// For each individual, its state in the graph.
    pub(crate) types: Vec<usize>,
    pub(crate) facts: Vec<(Name, Vec<usize>)>,
}

/// An individual that a type needs.
#[derive(Clone, Debug)]
pub struct Neighbour {
    pub(crate) relation: Option<Name>,
    pub(crate) demands: FormulaSet,
}

impl Neighbour {
    /// One that meets `demands`. In the model, `relation` leads to it.
    pub fn new(relation: impl Into<Name>, demands: FormulaSet) -> Self {
        Self {
            relation: Some(relation.into()),
            demands,
        }
    }
}
