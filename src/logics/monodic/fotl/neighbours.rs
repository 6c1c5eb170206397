//! The rules of [`Tuples`] that make neighbours: ∃ and fresh.

use super::operator::{Formulas, Head, Predication, Slots, index_of};
use super::tuples::Tuples;
use crate::dag::{FormulaSet, Id};
use crate::logics::monodic::framework::{Kind, Neighbour};
use std::ops::Range;

/// A neighbour that a type or a tuple needs.
pub(super) enum Need {
    /// The type of this slot.
    Type(u32),
    /// The tuple that refutes the block which `formula` negates. It starts with the `shared` slots
    /// of the state that needs it.
    Tuple { formula: Id, shared: Slots },
}

/// What a tuple has, to refute a block.
pub(super) struct Counterexample {
    /// The negated body of the block, about the slots of the tuple.
    pub(super) negated_body: Id,
    /// The slots for the variables that the block binds.
    fresh: Range<u32>,
}

/// A demand that a state passes on to a neighbour.
struct Inherited {
    demand: Id,
    /// The formula of the state that the demand comes from.
    cause: Id,
}

/// The neighbours that `state` needs, in the order of their formulas.
pub(super) fn needs(formulas: &Formulas, state: &FormulaSet) -> Vec<Need> {
    let need = |formula| match formulas.as_first_order(formula)? {
        (&Predication::Fresh(slot), true) => Some(Need::Type(slot)),
        (Predication::Apply(Head::Block(_), _), false) => Some(Need::Tuple {
            formula,
            shared: formulas.slots(formula),
        }),
        _ => None,
    };
    state.iter().filter_map(need).collect()
}

impl Tuples {
    pub(super) fn neighbour(
        &self,
        formulas: &mut Formulas,
        state: &FormulaSet,
        need: &Need,
    ) -> Neighbour {
        let inherited = self.inherited(formulas, state, need);
        let mut demands: Vec<Id> = inherited.iter().map(|item| item.demand).collect();
        if let Need::Tuple { formula, shared } = need {
            let counterexample = self.counterexample(formulas, *formula, shared);
            demands.push(counterexample.negated_body);
            for slot in counterexample.fresh {
                demands.push(formulas.first_order(Predication::Fresh(slot)));
            }
            demands.push(formulas.first_order(Predication::Pair));
            demands.push(formulas.kind(Kind::Tuple));
        }
        Neighbour {
            relation: None,
            demands: demands.into_iter().collect(),
        }
    }

    /// The formulas of `state` that call for the neighbour `need`, and force `demands` on it.
    pub(super) fn causes(
        &self,
        formulas: &mut Formulas,
        state: &FormulaSet,
        need: &Need,
        demands: &FormulaSet,
    ) -> FormulaSet {
        let reason = match *need {
            Need::Type(slot) => formulas.first_order(Predication::Fresh(slot)),
            Need::Tuple { formula, .. } => formula,
        };
        let inherited = self.inherited(formulas, state, need);
        debug_assert!(
            are_forced(formulas, demands, need, &inherited),
            "the blame forces every demand on the neighbour"
        );
        inherited
            .iter()
            .filter(|item| demands.contains(item.demand))
            .map(|item| item.cause)
            .chain([reason])
            .collect()
    }

    /// The counterexample to the block that `formula` negates, in a tuple that starts with the
    /// `shared` slots.
    pub(super) fn counterexample(
        &self,
        formulas: &mut Formulas,
        formula: Id,
        shared: &[u32],
    ) -> Counterexample {
        let Some((Predication::Apply(Head::Block(index), arguments), _)) =
            formulas.as_first_order(formula)
        else {
            unreachable!("a tuple refutes a block")
        };
        let block = &self.heads.blocks[*index];
        let first_fresh = shared.len() as u32;
        let fresh = first_fresh..first_fresh + block.width - block.free;
        let assignment: Slots = arguments
            .iter()
            .map(|&slot| index_of(shared, slot))
            .chain(fresh.clone())
            .collect();
        let body = formulas.rename_slots(block.body, |slot| assignment[slot as usize]);
        Counterexample {
            negated_body: !body,
            fresh,
        }
    }

    /// All that `state` passes on to the neighbour `need`.
    fn inherited(
        &self,
        formulas: &mut Formulas,
        state: &FormulaSet,
        need: &Need,
    ) -> Vec<Inherited> {
        let inherit = |cause| {
            let demand = self.demand_on_neighbour(formulas, cause, need)?;
            Some(Inherited { demand, cause })
        };
        state.iter().filter_map(inherit).collect()
    }

    /// What a `formula` of a state demands of the neighbour `need`, if anything.
    fn demand_on_neighbour(&self, formulas: &mut Formulas, formula: Id, need: &Need) -> Option<Id> {
        match need {
            // From a tuple to the type of one of its slots.
            Need::Type(fresh) => match formulas.as_first_order(formula)? {
                (&Predication::At(slot, inner), sign) if slot == *fresh => Some(inner.signed(sign)),
                _ => None,
            },
            // From a type to a tuple.
            Need::Tuple { shared, .. } if shared.len() == 1 => {
                let is_in_interface = self.interface.contains(formula.positive());
                is_in_interface.then(|| formulas.at(0, formula))
            }
            // From a tuple to another.
            Need::Tuple { shared, .. } => {
                let slots = formulas.slots(formula);
                let is_shared = !slots.is_empty() && slots.iter().all(|slot| shared.contains(slot));
                is_shared.then(|| formulas.rename_slots(formula, |slot| index_of(shared, slot)))
            }
        }
    }
}

/// Whether each of `demands` is inherited, or comes with the neighbour `need` itself. A tuple comes
/// with its marks, and with one more formula: the negated body of its block.
fn are_forced(
    formulas: &Formulas,
    demands: &FormulaSet,
    need: &Need,
    inherited: &[Inherited],
) -> bool {
    let inherited: FormulaSet = inherited.iter().map(|item| item.demand).collect();
    let is_mark = |demand| {
        matches!(
            formulas.as_kind(demand),
            Some((
                Kind::Tuple | Kind::Rule(Predication::Fresh(_) | Predication::Pair),
                true
            ))
        )
    };
    let others = demands.iter().filter(|&demand| !inherited.contains(demand));
    match need {
        Need::Type(_) => others.count() == 0,
        Need::Tuple { .. } => others.filter(|&demand| !is_mark(demand)).count() <= 1,
    }
}
