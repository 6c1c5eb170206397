//! Rewrites a nested path formula to a flat one, by equivalences of LTL.
//!
//! Here `a`, `b` and `c` are state formulas. A release is the negation of an until.
//!
//! | nested | flat, or nearer to it |
//! |---|---|
//! | `a U b`, `a U (b & F c)` | the same |
//! | `a U G b` | `G (a \| G b) & F G b` |
//! | `a U (π \| ρ)` | `a U π \| a U ρ` |
//! | `a U (π & λ)`, for a limit `λ` | `a U π & λ` |
//! | `F (π U ρ)` | `F ρ` |
//! | `F (π R ρ)` | `F (π & ρ) \| F G ρ` |
//! | `π U (a & π)` | `!(!a U !π) & F a`, which is how `W` is lowered |
//! | `G F X π`, `G F (ρ U π)` | `G F π` |
//! | `G F (π R ρ)` | `G F (π & ρ) \| F G ρ` |
//! | `G F (π \| ρ)` | `G F π \| G F ρ` |
//! | `G F (π & ρ)`, for an eventual or lasting `ρ` | `G F π & G F ρ` |

use super::closure::Closure;
use crate::dag::{Id, View};

/// What lies deeper than this in a formula stays nested, which bounds the recursion.
const MAX_DEPTH: u8 = 48;

/// How many more levels of a formula may be looked at.
#[derive(Clone, Copy)]
struct Depth(u8);

impl Depth {
    fn deeper(self) -> Option<Self> {
        self.0.checked_sub(1).map(Self)
    }
}

impl Closure {
    /// The flat formula that holds on the same paths, if the equivalences lead to one.
    pub(super) fn flatten(&mut self, nested: Id) -> Option<Id> {
        self.flat(nested, Depth(MAX_DEPTH))
    }

    fn flat(&mut self, nested: Id, depth: Depth) -> Option<Id> {
        let positive = nested.positive();
        self.work += 8;
        if self.is_state(positive) {
            return Some(self.dag.now(nested));
        }
        let flat = match self.flattened.get(&positive) {
            Some(&known) => known,
            None => {
                let flat = self.flat_positive(positive, depth.deeper()?);
                self.flattened.insert(positive, flat);
                flat
            }
        };
        flat.map(|flat| flat.signed(nested.is_positive()))
    }

    /// The flat form of a formula that is not negated, and is no state formula.
    fn flat_positive(&mut self, nested: Id, depth: Depth) -> Option<Id> {
        debug_assert!(nested.is_positive() && !self.classes[&nested].is_state);
        match self.dag.view(nested) {
            View::Next(operand) if self.classes[&operand].is_state => Some(nested),
            View::Next(operand) if self.classes[&operand].is_limit() => self.flat(operand, depth),
            View::And(_) => {
                let conjuncts = self.grouped_operands(nested);
                self.flat_conjunction(conjuncts, depth)
            }
            View::Until(_, goal) if self.classes[&goal].is_eventual => self.flat(goal, depth),
            View::Until(hold, goal) if self.classes[&hold].is_state => {
                self.flat_until(hold, goal, depth)
            }
            View::Until(hold, goal) => self.flat_weak_until(hold, goal, depth),
            _ => None,
        }
    }

    fn flat_conjunction(
        &mut self,
        conjuncts: impl IntoIterator<Item = Id>,
        depth: Depth,
    ) -> Option<Id> {
        let flats: Option<Vec<Id>> = conjuncts
            .into_iter()
            .map(|conjunct| self.flat(conjunct, depth))
            .collect();
        Some(self.dag.and(flats?))
    }

    /// `hold U goal`, for a state formula `hold`.
    fn flat_until(&mut self, hold: Id, goal: Id, depth: Depth) -> Option<Id> {
        debug_assert!(self.classes[&hold].is_state);
        if self.is_state(goal) {
            return Some(self.dag.until_then(hold, goal, Id::TRUE));
        }
        match self.dag.view(goal) {
            View::NotAnd(_) => {
                let disjuncts = self.grouped_operands(goal);
                let denials: Vec<Id> = disjuncts
                    .into_iter()
                    .map(|disjunct| !self.dag.until(hold, disjunct))
                    .collect();
                Some(!self.flat_conjunction(denials, depth)?)
            }
            View::And(_) => self.flat_until_conjunction(hold, goal, depth),
            View::Until(_, inner) if hold == Id::TRUE => {
                let eventually = self.dag.until(Id::TRUE, inner);
                self.flat(eventually, depth)
            }
            View::Release(trigger, invariant) if hold == Id::TRUE => {
                let both = self.dag.and([trigger, invariant]);
                let released = self.dag.until(Id::TRUE, both);
                let cases = [
                    self.flat(released, depth)?,
                    !self.recurrence(!invariant, depth)?,
                ];
                Some(self.dag.or(cases))
            }
            View::Release(Id::FALSE, invariant) if self.classes[&invariant].is_state => {
                Some(self.dag.until_always(hold, invariant))
            }
            _ => None,
        }
    }

    /// `hold U goal`, for a state formula `hold` and a conjunction `goal`.
    fn flat_until_conjunction(&mut self, hold: Id, goal: Id, depth: Depth) -> Option<Id> {
        let (mut limits, others): (Vec<Id>, Vec<Id>) = self
            .dag
            .conjuncts(goal)
            .iter()
            .partition(|&conjunct| self.class(conjunct).is_limit());
        if !limits.is_empty() {
            let rest = self.dag.and(others);
            limits.push(self.dag.until(hold, rest));
            return self.flat_conjunction(limits, depth);
        }
        let (states, paths): (Vec<Id>, Vec<Id>) = others
            .into_iter()
            .partition(|&conjunct| self.is_state(conjunct));
        let [path] = paths[..] else { return None };
        let View::Until(Id::TRUE, then) = self.dag.view(path) else {
            return None;
        };
        let now = self.dag.and(states);
        if !self.is_state(then) {
            return None;
        }
        Some(self.dag.until_then(hold, now, then))
    }

    /// `hold U goal`, if `goal` is the conjunction of `hold` and a state formula.
    fn flat_weak_until(&mut self, hold: Id, goal: Id, depth: Depth) -> Option<Id> {
        let of_hold = self.dag.conjuncts(hold);
        let of_goal = self.dag.conjuncts(goal);
        let of_goal_alone = of_goal
            .iter()
            .filter(|&conjunct| !of_hold.contains(conjunct));
        let rest = self.dag.and(of_goal_alone);
        if !of_hold.is_subset(&of_goal) || !self.is_state(rest) {
            return None;
        }
        let conjuncts = if self.class(hold).is_eventual {
            vec![self.dag.until(Id::TRUE, goal)]
        } else {
            vec![self.dag.release(rest, hold), self.dag.until(Id::TRUE, rest)]
        };
        self.flat_conjunction(conjuncts, depth)
    }

    /// The flat form of `G F nested`.
    fn recurrence(&mut self, nested: Id, depth: Depth) -> Option<Id> {
        self.work += 8;
        if self.is_state(nested) {
            return Some(self.dag.recurs(nested));
        }
        if let Some(&known) = self.recurrences.get(&nested) {
            return known;
        }
        let flat = self.recurrence_of_path(nested, depth.deeper()?);
        self.recurrences.insert(nested, flat);
        flat
    }

    /// The flat form of `G F nested`, where `nested` is no state formula.
    fn recurrence_of_path(&mut self, nested: Id, depth: Depth) -> Option<Id> {
        match self.dag.view(nested) {
            View::Next(goal) | View::Until(_, goal) => self.recurrence(goal, depth),
            View::Release(trigger, invariant) => {
                let both = self.dag.and([trigger, invariant]);
                let cases = [
                    self.recurrence(both, depth)?,
                    !self.recurrence(!invariant, depth)?,
                ];
                Some(self.dag.or(cases))
            }
            View::NotAnd(_) => {
                let disjuncts = self.grouped_operands(nested);
                let cases: Option<Vec<Id>> = disjuncts
                    .into_iter()
                    .map(|case| self.recurrence(case, depth))
                    .collect();
                Some(self.dag.or(cases?))
            }
            _ => self.recurrence_of_conjunction(nested, depth),
        }
    }

    /// The flat form of `G F conjunction`. An eventual or lasting conjunct has one truth value from
    /// some moment on, so it gets a `G F` of its own.
    fn recurrence_of_conjunction(&mut self, conjunction: Id, depth: Depth) -> Option<Id> {
        let settles = |conjunct: &Id| {
            let class = self.classes[conjunct];
            class.is_eventual || class.is_lasting
        };
        let (mut separate, others): (Vec<Id>, Vec<Id>) =
            self.dag.conjuncts(conjunction).iter().partition(settles);
        if separate.is_empty() {
            return None;
        }
        separate.push(self.dag.and(others));
        let parts: Option<Vec<Id>> = separate
            .into_iter()
            .map(|part| self.recurrence(part, depth))
            .collect();
        Some(self.dag.and(parts?))
    }
}
