//! Walks over the Boolean connectives at the top of a formula.
//!
//! Each walk is depth-first with an explicit stack, so depth cannot overflow the call stack, and it
//! visits a shared subformula once.

use super::{Costs, Dag, Id, Ids, View};
use crate::util::hash::{Map, Set};
use std::hash::Hash;

/// A task of a walk in post-order.
enum Visit {
    Enter(Id),
    /// The operands of this conjunction or disjunction are done.
    Leave(Id),
}

impl<K: Hash + Eq> Dag<K> {
    /// `root` with each of its [leaves](Self::leaves) replaced. `replace` is called once for each.
    pub(crate) fn rewrite(&mut self, root: Id, mut replace: impl FnMut(&mut Self, Id) -> Id) -> Id {
        let mut results = Map::<Id, Id>::default();
        let mut stack = Vec::new();
        // The first task stays off the stack, so a root that is a leaf allocates nothing.
        let mut first = Some(Visit::Enter(root));
        while let Some(visit) = first.take().or_else(|| stack.pop()) {
            let (Visit::Enter(formula) | Visit::Leave(formula)) = visit;
            let sign = formula.is_positive();
            let result = match (visit, self.view(formula)) {
                (Visit::Enter(_), _) if results.contains_key(&formula) => continue,
                (Visit::Enter(_), View::And(operands) | View::NotAnd(operands)) => {
                    stack.push(Visit::Leave(formula));
                    let operands = operands.iter().map(|operand| operand.signed(sign));
                    stack.extend(operands.map(Visit::Enter));
                    continue;
                }
                (Visit::Leave(_), View::And(operands) | View::NotAnd(operands)) => {
                    let conjuncts: Ids = operands
                        .iter()
                        .map(|operand| results[&operand.signed(sign)].signed(sign))
                        .collect();
                    self.and(conjuncts).signed(sign)
                }
                (_, View::Constant(_)) => formula,
                _ => replace(self, formula),
            };
            if formula == root {
                return result;
            }
            results.insert(formula, result);
        }
        unreachable!("the last task is about the root")
    }

    /// `operand` under an operator that commutes with negation, and so with the constants.
    pub(crate) fn self_dual(&mut self, operator: impl FnOnce(Id) -> K, operand: Id) -> Id {
        if operand.is_constant() {
            return operand;
        }
        let positive = operand.positive();
        let costs = Costs::new(self.cost(positive), self.cost(!positive));
        self.own_with_costs(operator(positive), costs)
            .signed(operand.is_positive())
    }

    /// The formulas that `root` is a Boolean combination of, each with the sign that it has there.
    pub(crate) fn leaves(&self, root: Id) -> Vec<Id> {
        let mut leaves = Vec::new();
        let mut seen = Set::default();
        let mut stack = vec![root];
        while let Some(formula) = stack.pop() {
            if !seen.insert(formula) {
                continue;
            }
            match self.view(formula) {
                View::And(operands) | View::NotAnd(operands) => {
                    let sign = formula.is_positive();
                    stack.extend(operands.iter().rev().map(|operand| operand.signed(sign)));
                }
                View::Constant(_) => {}
                _ => leaves.push(formula),
            }
        }
        leaves
    }

    /// The disjuncts of `root`, through nested disjunctions.
    pub(crate) fn disjuncts(&self, root: Id) -> Vec<Id> {
        let mut disjuncts = Vec::new();
        let mut seen = Set::default();
        let mut stack = vec![root];
        while let Some(formula) = stack.pop() {
            match self.view(formula) {
                View::NotAnd(operands) => {
                    for &operand in operands.iter().rev() {
                        if seen.insert(!operand) {
                            stack.push(!operand);
                        }
                    }
                }
                View::Constant(false) => {}
                _ => disjuncts.push(formula),
            }
        }
        disjuncts
    }
}
