//! Equivalences that make temporal formulas smaller.

use super::{Dag, Id, Ids, View};
use std::hash::Hash;

impl<K: Hash + Eq> Dag<K> {
    /// An existing formula that equals `hold U goal`.
    pub(super) fn redundant_until(&self, hold: Id, goal: Id) -> Option<Id> {
        let absorbs = match self.view(goal) {
            View::Constant(_) => true,
            View::Until(inner, _) => inner == hold || inner == Id::TRUE,
            // G F a holds now if it ever will.
            View::Release(Id::FALSE, invariant) => {
                matches!(self.view(invariant), View::Until(Id::TRUE, _))
            }
            _ => false,
        };
        if absorbs || hold == Id::FALSE || hold == goal {
            return Some(goal);
        }
        matches!(self.view(hold), View::Until(_, inner) if inner == goal).then_some(hold)
    }

    /// The `a` of `G a`.
    pub(crate) fn invariant(&self, formula: Id) -> Option<Id> {
        match self.view(formula) {
            View::Release(Id::FALSE, invariant) => Some(invariant),
            _ => None,
        }
    }

    /// A conjunction with its `G a`s merged into one, and so its `F G a`s. Labels get shorter,
    /// and many eventualities become one.
    pub(super) fn and_merging(&mut self, operands: &[Id]) -> Id {
        self.merge(Ids::from_slice(operands), 2)
    }

    fn merge(&mut self, operands: Ids, depth: u8) -> Id {
        let mut rest = Ids::new();
        let mut always = Ids::new();
        let mut at_last = Ids::new();
        for operand in operands {
            match (self.view(operand), depth) {
                (View::Release(Id::FALSE, invariant), 1..) => always.push(invariant),
                (View::Until(Id::TRUE, goal), 1..) if self.invariant(goal).is_some() => {
                    at_last.push(goal)
                }
                _ => rest.push(operand),
            }
        }
        if !always.is_empty() {
            let invariant = if let [only] = always[..] {
                only
            } else {
                self.merge(always, depth - 1)
            };
            rest.push(self.release(Id::FALSE, invariant));
        }
        if !at_last.is_empty() {
            let goal = if let [only] = at_last[..] {
                only
            } else {
                self.merge(at_last, 1)
            };
            rest.push(self.until(Id::TRUE, goal));
        }
        self.and(rest)
    }
}
