//! Taking `X` out of a path formula, by looking back in place of ahead.
//!
//! `X` commutes with every operator, so `G F (a & X b)` says what `X G F (Y a & b)` does, where
//! `Y a` is true if `a` was a step before. That is a state formula as soon as states remember it, and
//! a model can always be unravelled until they do. So `Y a` is a fresh atom, which the formula defines
//! by `A G (a & A X Y a | !a & A X !Y a)`, and which no model shows.

use super::closure::{Closure, Wider};
use crate::dag::{Id, Ids, View};
use crate::util::hash::Map;

/// The most steps that states are made to remember.
const LONGEST_DELAY: u8 = 64;

/// A path formula in the form `X X … X path`, where `path` has no `X`.
pub(super) struct Delayed {
    pub(super) steps: u8,
    pub(super) path: Id,
    /// The `a` of each `Y a` that it needs.
    pub(super) remembered: Vec<Id>,
}

impl Closure {
    /// `None` if `nested` has no `X`, or if states would have to remember a quantified formula.
    pub(super) fn delay(&mut self, nested: Id) -> Option<Delayed> {
        let steps = Some(self.class(nested).look_ahead)
            .filter(|steps| (1..=LONGEST_DELAY).contains(steps))?;
        // For a formula and a number of steps, the formula that says the same so much later.
        let mut later: Map<(Id, u8), Id> = Map::default();
        let mut stack = vec![(nested, steps)];
        let mut remembered = Vec::new();
        while let Some((formula, steps)) = stack.pop() {
            if later.contains_key(&(formula, steps)) {
                continue;
            }
            let class = self.class(formula);
            if class.is_state {
                if steps > 0 && !class.is_propositional {
                    return None;
                }
                let past =
                    (0..steps).fold(formula, |state, _| self.remember(state, &mut remembered));
                later.insert((formula, steps), past);
                continue;
            }
            // A limit is as true at one time as at another, so it is delayed no more than it must be.
            let wait = if class.is_limit() {
                class.look_ahead
            } else {
                steps
            };
            let wait = wait - u8::from(matches!(self.dag.view(formula), View::Next(_)));
            let operands = self.grouped_operands(formula);
            self.work += 8 + operands.len();
            let done: Option<Ids> = operands
                .iter()
                .map(|&operand| later.get(&(operand, wait)).copied())
                .collect();
            match (done, self.dag.view(formula)) {
                (Some(operands), View::Next(_)) => {
                    later.insert((formula, steps), operands[0]);
                }
                (Some(operands), _) => {
                    later.insert((formula, steps), self.rebuild(formula, &operands));
                }
                (None, _) => {
                    stack.push((formula, steps));
                    stack.extend(operands.into_iter().map(|operand| (operand, wait)));
                }
            }
        }
        Some(Delayed {
            steps,
            path: later[&(nested, steps)],
            remembered,
        })
    }

    /// `Y state`, noted in `remembered`.
    fn remember(&mut self, state: Id, remembered: &mut Vec<Id>) -> Id {
        if state.positive() == Id::TRUE {
            return state;
        }
        self.work += 8;
        remembered.push(state.positive());
        self.make(Wider::Yesterday(state.positive()))
            .signed(state.is_positive())
    }

    /// The state formula that gives each `Y a` in use its meaning.
    pub(super) fn memory(&mut self) -> Id {
        let mut definitions = Vec::new();
        for state in std::mem::take(&mut self.remembered) {
            let yesterday = self.make(Wider::Yesterday(state));
            let [set, clear] = [yesterday, !yesterday].map(|value| self.dag.all_next(value));
            definitions.extend([self.dag.or([!state, set]), self.dag.or([state, clear])]);
        }
        let invariant = self.dag.and(definitions);
        let always = self.dag.always(invariant);
        self.dag.all(always)
    }
}
