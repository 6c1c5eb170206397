//! Rewriting by equivalences that make temporal formulas smaller.

use super::{Dag, Id, Ids, View};
use std::hash::Hash;

/// Under how many nested `G` a conjunction is merged. The bound keeps the recursion shallow, and
/// the work linear.
const MAX_MERGE_DEPTH: u8 = 2;

impl<K: Hash + Eq> Dag<K> {
    /// An operand that is equivalent to `hold U goal`, if a simple law shows one.
    pub(super) fn redundant_until(&self, hold: Id, goal: Id) -> Option<Id> {
        let goal_absorbs = match self.view(goal) {
            View::Constant(_) => true,
            // a U (a U b) is a U b, and a U F b is F b.
            View::Until(inner_hold, _) => inner_hold == hold || inner_hold == Id::TRUE,
            // G F a holds now if it ever will.
            View::Release(Id::FALSE, invariant) => {
                matches!(self.view(invariant), View::Until(Id::TRUE, _))
            }
            _ => false,
        };
        if goal_absorbs || hold == Id::FALSE || hold == goal {
            return Some(goal);
        }
        match self.view(hold) {
            // (a U b) U b is a U b.
            View::Until(_, inner_goal) if inner_goal == goal => Some(hold),
            _ => None,
        }
    }

    /// The `a` of `G a`.
    pub(crate) fn invariant_of(&self, formula: Id) -> Option<Id> {
        match self.view(formula) {
            View::Release(Id::FALSE, invariant) => Some(invariant),
            _ => None,
        }
    }

    /// The conjunction of `operands`, with `G a & G b` merged into `G (a & b)`, and `F G a & F G b`
    /// into `F G (a & b)`. Labels get shorter, and many eventualities become one.
    pub(super) fn and_merging(&mut self, operands: &[Id]) -> Id {
        self.merge(operands, MAX_MERGE_DEPTH)
    }

    fn merge(&mut self, operands: &[Id], depth: u8) -> Id {
        if depth == 0 {
            return self.and(operands.iter().copied());
        }
        let mut conjuncts = Ids::new();
        // The `a` of each `G a`, and the `G a` of each `F G a`.
        let mut invariants = Ids::new();
        let mut stable_goals = Ids::new();
        for &operand in operands {
            match self.view(operand) {
                View::Release(Id::FALSE, invariant) => invariants.push(invariant),
                View::Until(Id::TRUE, goal) if self.invariant_of(goal).is_some() => {
                    stable_goals.push(goal);
                }
                _ => conjuncts.push(operand),
            }
        }
        if let Some(invariant) = self.merge_group(&invariants, depth - 1) {
            conjuncts.push(self.release(Id::FALSE, invariant));
        }
        // Each of these goals is a `G`, so one level merges them all.
        if let Some(goal) = self.merge_group(&stable_goals, 1) {
            conjuncts.push(self.until(Id::TRUE, goal));
        }
        self.and(conjuncts)
    }

    /// The merged conjunction of `group`, unless the group is empty. A single formula stays as it
    /// is.
    fn merge_group(&mut self, group: &[Id], depth: u8) -> Option<Id> {
        match *group {
            [] => None,
            [only] => Some(only),
            _ => Some(self.merge(group, depth)),
        }
    }
}
