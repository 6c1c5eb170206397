//! Takes `X` out of a path formula, by looking back in place of ahead.
//!
//! `X` commutes with every operator, so `G F (a & X b)` says what `X G F (Y a & b)` does, where
//! `Y a` is true if `a` was true a step before. `Y a` is a state formula as soon as states remember
//! it, and a model can always be unravelled until they do. So `Y a` is a fresh atom, a history
//! variable that no model shows. The formula defines it by `A G (a & A X Y a | !a & A X !Y a)`.

use super::closure::{Closure, StarOperator};
use crate::dag::{Id, Ids, View};
use crate::util::hash::Map;
use std::mem;

/// States are made to remember at most this many steps. Each step can double their number.
const MAX_DELAY: u8 = 64;

/// A path formula in the form `X X … X path`, where `path` has no `X`.
pub(super) struct Delayed {
    /// The number of `X`s.
    pub(super) steps: u8,
    pub(super) path: Id,
    /// The `a` of each `Y a` that `path` needs.
    pub(super) remembered: Vec<Id>,
}

/// A formula that is to be restated for a moment so many steps later.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Shift {
    formula: Id,
    steps: u8,
}

impl Closure {
    /// `nested` with all its `X`s in front. `None` if it has no `X` or too many, or if states would
    /// have to remember a quantified formula.
    pub(super) fn delay(&mut self, nested: Id) -> Option<Delayed> {
        let steps = self.class(nested).look_ahead;
        if !(1..=MAX_DELAY).contains(&steps) {
            return None;
        }
        let root = Shift {
            formula: nested,
            steps,
        };
        let mut restated: Map<Shift, Id> = Map::default();
        let mut stack = vec![root];
        let mut remembered = Vec::new();
        while let Some(shift) = stack.pop() {
            if restated.contains_key(&shift) {
                continue;
            }
            let class = self.class(shift.formula);
            debug_assert!(class.look_ahead <= shift.steps);
            if class.is_state {
                if shift.steps > 0 && !class.is_propositional {
                    return None;
                }
                restated.insert(shift, self.remember(shift, &mut remembered));
                continue;
            }
            // A limit is as true at one time as at another, so it is delayed no more than needed.
            let mut steps = if class.is_limit() {
                class.look_ahead
            } else {
                shift.steps
            };
            let is_next = matches!(self.dag.view(shift.formula), View::Next(_));
            if is_next {
                steps -= 1;
            }
            let operands = self.grouped_operands(shift.formula);
            self.work += 8 + operands.len();
            let shifts = operands.iter().map(|&formula| Shift { formula, steps });
            let restated_operands: Option<Ids> = shifts
                .clone()
                .map(|operand| restated.get(&operand).copied())
                .collect();
            let Some(operands) = restated_operands else {
                stack.push(shift);
                stack.extend(shifts);
                continue;
            };
            let result = if is_next {
                operands[0]
            } else {
                self.rebuild(shift.formula, &operands)
            };
            restated.insert(shift, result);
        }
        Some(Delayed {
            steps,
            path: restated[&root],
            remembered,
        })
    }

    /// The state formula of `shift` under one `Y` for each step. The operand of each `Y` is added
    /// to `remembered`.
    fn remember(&mut self, shift: Shift, remembered: &mut Vec<Id>) -> Id {
        let mut positive = shift.formula.positive();
        if positive == Id::TRUE {
            return shift.formula;
        }
        for _ in 0..shift.steps {
            self.work += 8;
            remembered.push(positive);
            positive = self.make(StarOperator::Yesterday(positive));
        }
        positive.signed(shift.formula.is_positive())
    }

    /// The state formula that gives each `Y a` in use its meaning.
    pub(super) fn yesterday_definitions(&mut self) -> Id {
        let mut definitions = Vec::new();
        for state in mem::take(&mut self.remembered) {
            let yesterday = self.make(StarOperator::Yesterday(state));
            let set = self.dag.all_next(yesterday);
            let clear = self.dag.all_next(!yesterday);
            definitions.extend([self.dag.or([!state, set]), self.dag.or([state, clear])]);
        }
        let invariant = self.dag.and(definitions);
        self.dag.all_always(invariant)
    }
}
