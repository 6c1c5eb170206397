//! The first-order saturation rule: what the framework needs to know about a first-order logic.

use super::{Formulas, TupleRule};
use crate::calculus::{Internal, ProofTerm};
use crate::dag::{FormulaSet, Id};
use crate::sat::Expansion;
use crate::syntax::{Name, Op};
use std::hash::Hash;

/// A first-order saturation rule (Definition 3.2), given one type at a time.
///
/// The framework saturates a type with the usual α and β rules, asks which neighbours the type
/// needs, and saturates those in turn. The framework also handles temporal formulas and
/// quantification over all individuals. The logic's models must be closed under disjoint union.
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
///     fn neighbours(&mut self, formulas: &mut Formulas<Id>, ty: &FormulaSet) -> Vec<Neighbour> {
///         let demands = ty.iter().filter_map(|f| demand(formulas, f)).collect();
///         vec![Neighbour::new("boss", demands)]
///     }
///
///     fn blame(
///         &mut self,
///         formulas: &mut Formulas<Id>,
///         ty: &FormulaSet,
///         _: usize,
///         demands: &FormulaSet,
///     ) -> FormulaSet {
///         ty.iter()
///             .filter(|&f| demand(formulas, f).is_some_and(|d| demands.contains(d)))
///             .collect()
///     }
/// }
///
/// fn demand(formulas: &Formulas<Id>, formula: Id) -> Option<Id> {
///     let (&operand, asserted) = formulas.as_first_order(formula)?;
///     Some(if asserted { operand } else { !operand })
/// }
/// ```
pub trait FirstOrderRule: Send + 'static {
    /// The logic's own operators, which make formulas about one individual.
    type Operator: Clone + Hash + Eq + Send;

    /// The formula for one of the logic's own operators, from the formulas of its operands.
    fn lower(&mut self, formulas: &mut Formulas<Self::Operator>, op: &Op, operands: &[Id]) -> Id;

    /// The α or β rule for a formula with one of the logic's own operators, asserted or negated.
    fn expand(&mut self, formulas: &mut Formulas<Self::Operator>, formula: Id) -> Expansion {
        let _ = (formulas, formula);
        Expansion::elementary()
    }

    /// The other individuals that the saturated type `ty` needs, in the same order each time.
    fn neighbours(
        &mut self,
        formulas: &mut Formulas<Self::Operator>,
        ty: &FormulaSet,
    ) -> Vec<Neighbour>;

    /// Lifting: the formulas of the type `ty` that call for its neighbour number `index`, and force
    /// `demands` on that neighbour.
    #[doc(alias = "lifting")]
    fn blame(
        &mut self,
        formulas: &mut Formulas<Self::Operator>,
        ty: &FormulaSet,
        index: usize,
        demands: &FormulaSet,
    ) -> FormulaSet;

    /// An operator as explanations show it; see [`Dag::show`](crate::calculus::Dag::show).
    fn show(&self, operator: &Self::Operator, asserted: bool) -> (String, Vec<Id>) {
        let _ = operator;
        let text = if asserted { "?" } else { "!?" };
        (text.into(), Vec::new())
    }

    /// Announces a role assertion: the sentence `assertion` says that `role` leads from the first
    /// of `objects` to the second.
    ///
    /// All assertions are announced before the search starts. Objects are numbered from 0.
    fn note_assertion(&mut self, role: &Name, objects: [usize; 2], assertion: Id) {
        let _ = (role, objects, assertion);
    }

    /// The sentences about other objects that follow if `object` satisfies `formula`, which has one
    /// of the logic's own operators. [`Formulas::of`] makes a sentence about an object.
    fn consequences(
        &mut self,
        formulas: &mut Formulas<Self::Operator>,
        object: usize,
        formula: Id,
    ) -> Vec<Id> {
        let _ = (formulas, object, formula);
        Vec::new()
    }

    /// For role absorption: the relation along which `operator` looks.
    ///
    /// Return it only if `operator` holds of every individual without a neighbour by that relation,
    /// and only its negation asks for such a neighbour. An axiom about the operator then costs
    /// nothing for an individual that has none.
    #[doc(alias = "absorption")]
    fn relation(&self, operator: &Self::Operator) -> Option<&Name> {
        let _ = operator;
        None
    }

    /// What `operator` means in a proof.
    #[doc(hidden)]
    fn proof_term(&self, _: Internal, _operator: &Self::Operator) -> Option<ProofTerm> {
        None
    }

    /// The rule itself, if some of its labels are about several individuals at once.
    #[doc(hidden)]
    fn as_tuple_rule(&mut self, _: Internal) -> Option<&mut dyn TupleRule<Self::Operator>> {
        None
    }
}

/// An individual that a type needs.
#[derive(Clone, Debug)]
pub struct Neighbour {
    pub(crate) relation: Option<Name>,
    pub(crate) demands: FormulaSet,
}

impl Neighbour {
    /// A neighbour that meets `demands`. In the model, `relation` leads to it.
    pub fn new(relation: impl Into<Name>, demands: FormulaSet) -> Self {
        Self {
            relation: Some(relation.into()),
            demands,
        }
    }
}
