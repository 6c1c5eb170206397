//! Clause-database reduction: drops satisfied and subsumed clauses, and half of the learned ones.
//!
//! Learned clauses are ranked by their literal block distance (LBD), as in Glucose. A reduction
//! runs at level 0, where no analysis reads an antecedent, so it is free to move every clause.

use super::Literal;
use super::clauses::{ClauseRef, Clauses, IRREDUNDANT, LongClause};
use super::solver::{Solver, Value};
use super::subsumption::find_subsumed;
use super::tuning::{
    BLOCKING_THRESHOLD, GARBAGE_THRESHOLD, LEARNED_THRESHOLD, MAX_GLUE_LBD,
    MAX_SUBSUMPTION_LITERALS, SUBSUMPTION_THRESHOLD,
};
use std::mem;

/// What has happened since the last reduction, which decides when the next is due.
#[derive(Default)]
pub(super) struct ReductionSchedule {
    /// The long clauses that have been learned.
    pub(super) learned: usize,
    /// The clauses that are known to be satisfied for good, because their scope was closed.
    pub(super) garbage: usize,
    /// The permanent exclusions that have been added.
    pub(super) blocking_clauses: usize,
    /// The offset in the arena at which the clauses since the last reduction start.
    first_new_offset: usize,
    /// How many reductions there have been in all.
    reductions: usize,
}

impl ReductionSchedule {
    /// Whether a database of so many `clauses` should be reduced now.
    fn is_due(&self, clauses: usize) -> bool {
        self.learned > LEARNED_THRESHOLD.at(self.reductions, clauses)
            || self.garbage > GARBAGE_THRESHOLD.at(self.reductions, clauses)
            || self.blocking_clauses > BLOCKING_THRESHOLD.at(self.reductions, clauses)
    }
}

impl Solver {
    /// If a reduction is due, backtracks to level 0 and reduces the clause database.
    pub(super) fn reduce_db(&mut self) {
        if !self.clauses.schedule.is_due(self.clauses.count) {
            return;
        }
        self.backtrack(0);
        if let Some(conflict) = self.propagate() {
            self.trace_learned(&[], conflict);
            self.is_refuted = true;
        }
        if self.is_refuted {
            return;
        }
        if self.tracer.is_some() {
            self.trace_reduction();
        }
        debug_assert!(self.level() == 0 && self.is_fully_propagated());
        self.work += self.clauses.reduce(|literal| self.values[literal.index()]);
    }
}

impl Clauses {
    /// Builds the arena and the watches anew from the clauses worth keeping, without their false
    /// literals. Returns the work done.
    ///
    /// `value` must be a fully propagated assignment of level 0.
    fn reduce(&mut self, value: impl Fn(Literal) -> Value) -> usize {
        let old_arena = mem::take(&mut self.arena);
        let mut work = old_arena.len() / 4 + self.watches.len();

        let is_true = |&literal: &Literal| value(literal) == Value::True;
        let mut kept: Vec<LongClause<'_>> = old_arena
            .iter()
            .filter(|clause| !clause.literals.iter().any(is_true))
            .collect();
        // The sorts are stable, so this puts the newest first among clauses of equal rank.
        kept.reverse();
        if self.schedule.blocking_clauses > SUBSUMPTION_THRESHOLD {
            work += self.drop_subsumed(&mut kept);
        }
        drop_worse_half(&mut kept);

        let is_unassigned = |literal: Literal| value(literal) == Value::Unassigned;
        self.keep_only_open_binaries(is_unassigned);
        let mut literals = Vec::new();
        for clause in kept {
            literals.clear();
            literals.extend_from_slice(clause.literals);
            literals.retain(|&literal| is_unassigned(literal));
            self.add(&literals, clause.lbd);
        }

        self.schedule = ReductionSchedule {
            first_new_offset: self.arena.len(),
            reductions: self.schedule.reductions + 1,
            ..ReductionSchedule::default()
        };
        work
    }

    /// Removes every watch but those of binary clauses with two unassigned literals.
    fn keep_only_open_binaries(&mut self, is_unassigned: impl Fn(Literal) -> bool) {
        let mut kept_watches = 0;
        for (index, watches) in self.watches.iter_mut().enumerate() {
            let is_open = is_unassigned(Literal(index as u32));
            watches.retain(|watch| {
                is_open && watch.clause == ClauseRef::BINARY && is_unassigned(watch.blocker)
            });
            kept_watches += watches.len();
        }
        debug_assert!(kept_watches % 2 == 0, "a clause has two watches");
        self.count = kept_watches / 2;
    }

    /// Drops the clauses that a new irredundant clause subsumes, and returns the work done.
    ///
    /// A learned clause may be dropped later, so it must not replace another clause.
    fn drop_subsumed(&self, clauses: &mut Vec<LongClause<'_>>) -> usize {
        let may_subsume = |clause: &LongClause<'_>| {
            clause.lbd == IRREDUNDANT && clause.reference.offset() >= self.schedule.first_new_offset
        };
        clauses.sort_by_key(|clause| !may_subsume(clause));

        let mut compared: Vec<&[Literal]> = Vec::new();
        let mut total_literals = 0;
        for clause in clauses.iter() {
            total_literals += clause.literals.len();
            if total_literals > MAX_SUBSUMPTION_LITERALS {
                break;
            }
            compared.push(clause.literals);
        }
        let subsumers = clauses.partition_point(may_subsume).min(compared.len());
        let found = find_subsumed(&compared, subsumers, self.watches.len());

        let mut is_subsumed = found.is_subsumed.into_iter();
        clauses.retain(|_| is_subsumed.next() != Some(true));
        found.work
    }
}

/// Keeps the irredundant clauses, the glue clauses, and the half of the others with the lowest LBD.
fn drop_worse_half(clauses: &mut Vec<LongClause<'_>>) {
    const { assert!(IRREDUNDANT < MAX_GLUE_LBD) };
    clauses.sort_by_key(|clause| clause.lbd);
    let protected = clauses.partition_point(|clause| clause.lbd <= MAX_GLUE_LBD);
    clauses.truncate(protected + (clauses.len() - protected) / 2);
}
