//! Conflict analysis: first-UIP learning with recursive minimisation, and failed assumptions.
//!
//! A conflict clause is resolved with the antecedents of its literals, the latest first, until just
//! one literal of the current level is left. That literal is the first unique implication point
//! (UIP). After the backjump, the learned clause implies that it has the opposite value.

use super::Literal;
use super::solver::{Antecedent, Conflict, Solver, Value, Variable};
use super::tuning::MAX_MINIMISATION_DEPTH;
use super::vsids::Vsids;
use smallvec::SmallVec;
use std::mem;

/// The clause that resolution has reached. Its variables are those that are marked as seen.
struct Resolvent<'a> {
    conflict_level: u32,
    /// How many of its literals are of the conflict's level. They are found on the trail.
    at_conflict_level: usize,
    /// Its literals of lower levels.
    below_conflict_level: &'a mut Vec<Literal>,
}

impl Resolvent<'_> {
    /// Adds a false literal and bumps its activity, unless it is present already or false for good.
    #[inline]
    fn add(&mut self, literal: Literal, variables: &mut [Variable], vsids: &mut Vsids) {
        let variable = &mut variables[literal.variable()];
        if variable.seen || variable.level == 0 {
            return;
        }
        variable.seen = true;
        vsids.bump(literal.variable());
        if variable.level == self.conflict_level {
            self.at_conflict_level += 1;
        } else {
            self.below_conflict_level.push(literal);
        }
    }
}

/// A superset of some decision levels, with one bit for all levels that are equal modulo 64.
#[derive(Clone, Copy, Default)]
struct AbstractLevels(u64);

impl AbstractLevels {
    #[inline]
    fn insert(&mut self, level: u32) {
        self.0 |= 1 << (level % u64::BITS);
    }

    #[inline]
    fn may_contain(self, level: u32) -> bool {
        self.0 & 1 << (level % u64::BITS) != 0
    }
}

impl Solver {
    /// Learns the first-UIP clause of `conflict`, backjumps, and asserts the clause.
    ///
    /// The current level must start with a single decision, and so be no level of assumptions.
    pub(super) fn learn(&mut self, conflict: Conflict) {
        let mut clause = mem::take(&mut self.scratch);
        clause.clear();
        let first_uip = self.resolve_to_first_uip(conflict, &mut clause);
        self.minimise(&mut clause);
        // The UIP is alone at its level.
        let lbd = self.count_levels(&clause) + 1;
        clause.push(!first_uip);
        debug_assert!(self.is_falsified(&clause));
        if self.tracer.is_some() {
            self.trace_learned(&clause, conflict);
        }
        self.watch_and_assert(&mut clause, lbd);
        debug_assert_eq!(self.trail.last(), Some(&!first_uip));
        self.vsids.decay();
        self.scratch = clause;
    }

    pub(super) fn is_falsified(&self, clause: &[Literal]) -> bool {
        clause
            .iter()
            .all(|&literal| self.value(literal) == Value::False)
    }

    /// Returns the first UIP, as it stands on the trail. Puts the other literals of the learned
    /// clause into `clause`, and leaves their variables marked as seen.
    fn resolve_to_first_uip(&mut self, conflict: Conflict, clause: &mut Vec<Literal>) -> Literal {
        debug_assert_eq!(self.value(conflict.literal), Value::False);
        let mut resolvent = Resolvent {
            conflict_level: self.level() as u32,
            at_conflict_level: 0,
            below_conflict_level: clause,
        };
        self.work += 1;
        resolvent.add(conflict.literal, &mut self.variables, &mut self.vsids);
        let mut antecedent = conflict.antecedent;
        let mut position = self.trail.len();
        loop {
            let premises = self.clauses.premises(&antecedent);
            debug_assert!(!premises.is_empty(), "only the UIP may be a decision");
            debug_assert!(self.is_falsified(premises));
            self.work += premises.len();
            for &premise in premises {
                resolvent.add(premise, &mut self.variables, &mut self.vsids);
            }

            position -= 1;
            while !self.variables[self.trail[position].variable()].seen {
                position -= 1;
            }
            let pivot = self.trail[position];
            let variable = &mut self.variables[pivot.variable()];
            debug_assert_eq!(variable.level, resolvent.conflict_level);
            variable.seen = false;
            resolvent.at_conflict_level -= 1;
            if resolvent.at_conflict_level == 0 {
                return pivot;
            }
            antecedent = variable.antecedent;
        }
    }

    /// Drops the redundant literals of `clause`, whose variables must be marked as seen. Clears all
    /// marks.
    fn minimise(&mut self, clause: &mut Vec<Literal>) {
        let mut levels = AbstractLevels::default();
        for literal in clause.iter() {
            let variable = &self.variables[literal.variable()];
            debug_assert!(variable.seen);
            levels.insert(variable.level);
        }
        let mut marked = clause.clone();
        clause.retain(|&literal| {
            !self.is_redundant(literal, levels, MAX_MINIMISATION_DEPTH, &mut marked)
        });
        self.clear_seen(&marked);
    }

    /// Whether `literal` is false because the literals marked as seen are, within `depth`
    /// antecedents. Premises that prove redundant too are marked, and added to `marked`.
    fn is_redundant(
        &mut self,
        literal: Literal,
        levels: AbstractLevels,
        depth: u32,
        marked: &mut Vec<Literal>,
    ) -> bool {
        let antecedent = self.variables[literal.variable()].antecedent;
        if matches!(antecedent, Antecedent::None) || depth == 0 {
            return false;
        }
        for index in 0..self.clauses.premises(&antecedent).len() {
            let premise = self.clauses.premises(&antecedent)[index];
            let variable = self.variables[premise.variable()];
            if variable.seen || variable.level == 0 {
                continue;
            }
            // A premise of a level that the clause lacks rests on a decision outside the clause.
            if !levels.may_contain(variable.level)
                || !self.is_redundant(premise, levels, depth - 1, marked)
            {
                return false;
            }
            self.variables[premise.variable()].seen = true;
            marked.push(premise);
        }
        true
    }

    /// The literal block distance (LBD): how many decision levels `literals` have.
    fn count_levels(&self, literals: &[Literal]) -> u32 {
        let mut levels: SmallVec<[usize; 32]> = literals
            .iter()
            .map(|&literal| self.level_of(literal))
            .collect();
        levels.sort_unstable();
        levels.dedup();
        levels.len() as u32
    }

    pub(super) fn clear_seen(&mut self, literals: &[Literal]) {
        for literal in literals {
            self.variables[literal.variable()].seen = false;
        }
    }

    /// The assumptions on the trail that imply `conflict`, as in MiniSat's `analyzeFinal`.
    ///
    /// The trail must have no decision, since a decision would pass for an assumption.
    pub(super) fn assumptions_behind(&mut self, conflict: Conflict) -> Vec<Literal> {
        let mut queue = vec![conflict.literal];
        queue.extend_from_slice(self.clauses.premises(&conflict.antecedent));
        let mut assumptions = Vec::new();
        let mut next = 0;
        while let Some(&literal) = queue.get(next) {
            next += 1;
            debug_assert_eq!(self.value(literal), Value::False);
            let variable = &mut self.variables[literal.variable()];
            if variable.seen || variable.level == 0 {
                continue;
            }
            variable.seen = true;
            match &variable.antecedent {
                Antecedent::None => assumptions.push(!literal),
                antecedent => queue.extend_from_slice(self.clauses.premises(antecedent)),
            }
        }
        self.work += queue.len();
        self.clear_seen(&queue);
        assumptions
    }
}
