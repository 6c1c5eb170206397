//! The α rules of [`Tuples`]: guard, self, pair and cut.

use super::operator::{Formulas, Head, Predication, Slots, index_of};
use super::tuples::{Guard, Tuples};
use crate::dag::Id;
use crate::logics::monodic::framework::Kind;
use crate::sat::Expansion;

/// The steps that it takes to make one part of an expansion, which may mean renaming a formula.
const STEPS_PER_PART: usize = 32;

impl Tuples {
    pub(super) fn expansion(&self, formulas: &mut Formulas, formula: Id) -> Expansion {
        let Some((operator, sign)) = formulas.as_first_order(formula) else {
            return Expansion::elementary();
        };
        let (rule, parts) = match (operator.clone(), sign) {
            (Predication::Apply(Head::Predicate(predicate), slots), true) => {
                ("guard", self.guarded_instances(formulas, predicate, &slots))
            }
            (Predication::Apply(Head::Block(block), _), true)
                if self.unguarded.contains(&block) =>
            {
                let body = self.heads.blocks[block].body;
                ("self", vec![formulas.collapse_slots(body)])
            }
            (Predication::Apply(Head::Block(_), _), false) if formulas.slots(formula).len() > 1 => {
                let mut shared = formulas.slots(formula);
                shared.sort_unstable();
                let decided = formulas.first_order(Predication::Decided(shared));
                ("cut", vec![decided])
            }
            (Predication::Decided(shared), true) => ("cut", self.cuts_over(formulas, &shared)),
            (Predication::Fresh(slot), true) => ("cut", self.cuts_at(formulas, slot)),
            (Predication::Pair, true) => ("pair", self.unguarded_instances(formulas)),
            _ => return Expansion::elementary(),
        };
        Expansion {
            work: STEPS_PER_PART * parts.len(),
            ..Expansion::alpha(rule, parts).kept()
        }
    }

    /// The formula that a block is false of the first slots of `assignment`, or its body is true of
    /// them all.
    fn instance(&self, formulas: &mut Formulas, index: usize, assignment: &[u32]) -> Id {
        let block = &self.heads.blocks[index];
        debug_assert_eq!(assignment.len(), block.width as usize);
        let arguments = assignment[..block.free as usize].into();
        let application = formulas.application(Head::Block(index), arguments);
        let body = formulas.rename_slots(block.body, |slot| assignment[slot as usize]);
        formulas.or([!application, body])
    }

    /// The instances of the blocks whose guard matches the fact `predicate(slots)`.
    fn guarded_instances(
        &self,
        formulas: &mut Formulas,
        predicate: usize,
        slots: &[u32],
    ) -> Vec<Id> {
        let is_about_one_individual = slots.iter().all(|&slot| slot == 0);
        let mut instances = Vec::new();
        for guard in &self.guards[predicate] {
            let Some(assignment) = self.match_guard(guard, slots) else {
                continue;
            };
            let mut instance = self.instance(formulas, guard.block, &assignment);
            if is_about_one_individual {
                instance = formulas.collapse_slots(instance);
            }
            instances.push(instance);
        }
        instances
    }

    /// The slot for each variable of the guard's block, if the guard matches a fact about `slots`.
    /// It does not if it repeats a variable where the fact has two slots.
    fn match_guard(&self, guard: &Guard, slots: &[u32]) -> Option<Slots> {
        let assignment: Slots = (0..self.heads.blocks[guard.block].width)
            .map(|variable| slots[index_of(&guard.variables, variable) as usize])
            .collect();
        let mut arguments = guard.variables.iter().zip(slots);
        let is_match = arguments.all(|(&variable, &slot)| assignment[variable as usize] == slot);
        is_match.then_some(assignment)
    }

    /// Each unguarded block of slot 0 applied to slot 1, and the other way round.
    fn unguarded_instances(&self, formulas: &mut Formulas) -> Vec<Id> {
        let mut instances = Vec::new();
        for &block in &self.unguarded {
            instances.push(self.instance(formulas, block, &[0, 1]));
            instances.push(self.instance(formulas, block, &[1, 0]));
        }
        instances
    }

    /// A cut for each predicate and block, with each way to fill its arguments from `shared`.
    fn cuts_over(&self, formulas: &mut Formulas, shared: &[u32]) -> Vec<Id> {
        let mut cuts = Vec::new();
        let base = shared.len();
        for (head, arity) in self.heads.assertable() {
            for filling in 0..base.pow(arity as u32) {
                // The digits of `filling` pick the slots.
                let slots = (0..arity as u32)
                    .map(|digit| shared[filling / base.pow(digit) % base])
                    .collect();
                let fact = formulas.application(head, slots);
                cuts.push(cut(formulas, fact));
            }
        }
        cuts
    }

    /// A cut for each formula of the interface, about `slot`.
    fn cuts_at(&self, formulas: &mut Formulas, slot: u32) -> Vec<Id> {
        let cut_at_slot = |formula: Id| {
            let at_slot = formulas.at(slot, costly_side(formulas, formula));
            formulas.kind(Kind::Cut(at_slot))
        };
        self.interface.iter().map(cut_at_slot).collect()
    }
}

/// The cut that makes a state decide `formula`.
pub(super) fn cut(formulas: &mut Formulas, formula: Id) -> Id {
    formulas.kind(Kind::Cut(costly_side(formulas, formula)))
}

/// The side of `formula` that a cut tries last. For a block that is the negation, since it asks for
/// a neighbour.
fn costly_side(formulas: &Formulas, formula: Id) -> Id {
    match formulas.as_first_order(formula) {
        Some((Predication::Apply(Head::Block(_), _), _)) => !formula,
        _ => formula,
    }
}
