//! Numbers the variables of a formula, and finds the free variables of each subformula.

use super::Atoms;
use crate::run::{Interrupt, Run};
use crate::syntax::{Name, Op, PostOrder};
use crate::util::hash::Interner;
use smallvec::SmallVec;

/// The number of a variable. Named variables are numbered from 1.
pub(super) type Variable = u32;
/// The variable of a concept or a modal formula, which has no name.
pub(super) const CURRENT: Variable = 0;
/// Sorted and distinct.
pub(super) type FreeVariables = SmallVec<[Variable; 4]>;

pub(super) struct Variables {
    names: Interner<Name>,
    atoms: Atoms,
}

impl Variables {
    pub(super) fn new(atoms: Atoms) -> Self {
        Self {
            names: Interner::default(),
            atoms,
        }
    }

    pub(super) fn count(&self) -> usize {
        1 + self.names.len()
    }

    /// The number of a variable that [`free_in`](Self::free_in) has met.
    pub(super) fn number(&self, name: &Name) -> Variable {
        let index = self.names.find(name).expect("the variable has been met");
        1 + index as Variable
    }

    /// The name of `variable`, unless it is [`CURRENT`].
    pub(super) fn name(&self, variable: Variable) -> Option<&Name> {
        let index = variable.checked_sub(1)?;
        Some(&self.names[index as usize])
    }

    /// The free variables of a formula with the operator `op`, given all those of its operands.
    pub(super) fn free_in(&mut self, op: &Op, mut free: FreeVariables) -> FreeVariables {
        let mut number = |name: &Name| 1 + self.names.intern(name.clone()) as Variable;
        match op {
            Op::Atom(_) if self.atoms == Atoms::Propositions => {}
            Op::Atom(_)
            | Op::Necessarily
            | Op::Possibly
            | Op::AllRelated(_)
            | Op::SomeRelated(_) => free.push(CURRENT),
            Op::Predicate(_, arguments) => free.extend(arguments.iter().map(number)),
            Op::Forall(name) | Op::Exists(name) => {
                let bound = number(name);
                free.retain(|variable| *variable != bound);
            }
            Op::Everywhere | Op::Somewhere | Op::Included | Op::Equal | Op::Instance(_) => {
                free.retain(|variable| *variable != CURRENT);
            }
            _ => {}
        }
        free.sort_unstable();
        free.dedup();
        free
    }

    /// The free variables of each node.
    pub(super) fn free_in_each(
        &mut self,
        post_order: &PostOrder<'_>,
        run: &mut Run,
    ) -> Result<Vec<FreeVariables>, Interrupt> {
        let mut all: Vec<FreeVariables> = Vec::with_capacity(post_order.len());
        for entry in post_order.iter() {
            run.step(1)?;
            let of_operands = entry
                .operands()
                .flat_map(|operand| &all[operand])
                .copied()
                .collect();
            all.push(self.free_in(entry.expr.op(), of_operands));
        }
        Ok(all)
    }
}
