//! Walks over the connectives at the top of a formula.

use super::{Dag, Id, Ids, View};
use crate::util::hash::{Map, Set};
use std::hash::Hash;

impl<K: Hash + Eq> Dag<K> {
    /// `root` with each of its [leaves](Self::leaves) replaced.
    pub(crate) fn rewrite(&mut self, root: Id, mut replace: impl FnMut(&mut Self, Id) -> Id) -> Id {
        let mut done = Map::<Id, Id>::default();
        let mut stack = Vec::new();
        let mut formula = root;
        let mut are_operands_done = false;
        loop {
            let sign = formula.is_positive();
            let result = match self.view(formula) {
                View::And(operands) | View::NotAnd(operands) if are_operands_done => {
                    let results: Ids = operands
                        .iter()
                        .map(|operand| done[&operand.signed(sign)].signed(sign))
                        .collect();
                    Some(self.and(results).signed(sign))
                }
                _ if done.contains_key(&formula) => None,
                View::And(operands) | View::NotAnd(operands) => {
                    stack.push((formula, true));
                    stack.extend(operands.iter().map(|operand| (operand.signed(sign), false)));
                    None
                }
                View::Constant(_) => Some(formula),
                _ => Some(replace(self, formula)),
            };
            // The root is the last to get its result.
            let Some(next) = stack.pop() else {
                return result.expect("the root is done");
            };
            done.extend(result.map(|result| (formula, result)));
            (formula, are_operands_done) = next;
        }
    }

    /// An operator that commutes with negation, and so with constants.
    pub(crate) fn self_dual(&mut self, operator: impl FnOnce(Id) -> K, operand: Id) -> Id {
        if operand.positive() == Id::TRUE {
            return operand;
        }
        let costs = [operand.positive(), !operand.positive()].map(|formula| self.cost(formula));
        self.own_costing(operator(operand.positive()), costs)
            .signed(operand.is_positive())
    }

    /// What `root` is a Boolean combination of, each with the sign that it has there.
    pub(crate) fn leaves(&self, root: Id) -> Vec<Id> {
        let mut leaves = Vec::new();
        let mut seen = Set::default();
        let mut stack = vec![root];
        while let Some(formula) = stack.pop() {
            match self.view(formula) {
                _ if !seen.insert(formula) => {}
                View::And(operands) | View::NotAnd(operands) => {
                    stack.extend(
                        operands
                            .iter()
                            .rev()
                            .map(|operand| operand.signed(formula.is_positive())),
                    );
                }
                View::Constant(_) => {}
                _ => leaves.push(formula),
            }
        }
        leaves
    }

    /// The disjuncts of a formula, through nested disjunctions.
    pub(crate) fn disjuncts(&self, formula: Id) -> Vec<Id> {
        let mut disjuncts = Vec::new();
        let mut seen = Set::default();
        let mut stack = vec![formula];
        while let Some(formula) = stack.pop() {
            match self.view(formula) {
                View::NotAnd(operands) => stack.extend(
                    operands
                        .iter()
                        .rev()
                        .map(|&operand| !operand)
                        .filter(|&operand| seen.insert(operand)),
                ),
                View::Constant(false) => {}
                _ => disjuncts.push(formula),
            }
        }
        disjuncts
    }
}
