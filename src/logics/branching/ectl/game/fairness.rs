//! The acceptance condition: what a path owes when a residual of `A` stays on it for ever. The
//! paper uses contexts for this.
//!
//! The path owes the residual's *limit*, a Boolean combination of `G F a`s and `F G b`s, which is
//! split into clauses. A state makes progress on a clause by asserting one of its `a`s. Otherwise
//! the state gets the mark "postponed", and a *lapse* for each `b` that it does not assert. A mark
//! and its lapses are a generalised Streett pair.
//!
//! The limit of `A (F p | G F q | F G r)` is `G F q | F G r`. So while `p` is not asserted, a state
//! has `q`, or "postponed" with `r`, or "postponed" with a lapse of `r`. The builder loses a play
//! that is postponed from some moment on, and lapses again and again.

use super::FgEncoding;
use crate::dag::{Costs, FormulaSet, Id, View};
use crate::logics::branching::ectl::operator::{Formulas, Operator};
use crate::sat::Expansion;

/// A limit with more conjunctions than this among its disjuncts has too many clauses for a first
/// try, so the approximations do not split it.
const MAX_CONJUNCTIONS: usize = 4;
/// The costs of a mark and of its negation, which make a β rule wait only if it cannot commit.
const WAITING_COSTS: Costs = Costs {
    asserted: u16::MAX / 2,
    negated: 0,
};
/// The costs of a lapse and of its negation, which make a lapse the last resort of a β rule.
const LAPSE_COSTS: Costs = Costs {
    asserted: u16::MAX,
    negated: 0,
};

/// The clause `G F goal | F G invariants[0] | F G invariants[1] | …`.
struct Clause {
    goal: Id,
    invariants: Vec<Id>,
}

impl Formulas {
    /// The formula that a path on which `A residual` stays for ever must satisfy `limit`.
    pub(super) fn fair(&mut self, residual: Id, limit: Id) -> Id {
        if limit == Id::TRUE {
            limit
        } else {
            self.own(Operator::Fair { residual, limit })
        }
    }

    /// The formula that `A residual` steps to itself in this state.
    fn stays(&mut self, residual: Id) -> Id {
        self.own(Operator::Stays(residual))
    }

    /// The formula that the builder meets `clause` within so many `changes`.
    fn allowance(&mut self, residual: Id, clause: Id, changes: usize) -> Id {
        self.own(Operator::Allowance {
            residual,
            clause,
            changes,
        })
    }

    /// The lapses that excuse the mark `eventuality`, if one of them ceases.
    pub(crate) fn excuses(&self, eventuality: Id) -> FormulaSet {
        let View::Own(&Operator::Waits { clause, .. }, _) = self.view(eventuality) else {
            return FormulaSet::new();
        };
        self.invariants(clause)
            .into_iter()
            .filter_map(|invariant| self.find_own(Operator::Lapse(invariant)))
            .collect()
    }

    /// The `b` of each `F G b` in a clause.
    fn invariants(&self, clause: Id) -> Vec<Id> {
        let invariant = |atom| match self.view(atom) {
            View::Own(&Operator::Recurs(state), false) => Some(!state),
            _ => None,
        };
        self.disjuncts(clause)
            .into_iter()
            .filter_map(invariant)
            .collect()
    }

    /// Takes a clause apart. `G F a | G F b` is `G F (a | b)`, so one goal is enough.
    fn clause(&mut self, clause: Id) -> Clause {
        let mut goals = Vec::new();
        for atom in self.disjuncts(clause) {
            debug_assert!(
                !matches!(self.view(atom), View::And(_)),
                "a clause has no conjunction"
            );
            if let View::Own(&Operator::Recurs(state), true) = self.view(atom) {
                goals.push(state);
            }
        }
        Clause {
            goal: self.or(goals),
            invariants: self.invariants(clause),
        }
    }

    /// The rule for [`Operator::Fair`], in a state where `A residual` stays.
    pub(super) fn expand_fair(
        &mut self,
        residual: Id,
        limit: Id,
        fg_encoding: FgEncoding,
    ) -> Expansion {
        if fg_encoding == FgEncoding::UnderApprox(1) && self.has_many_clauses(limit) {
            return self.commit_or_wait(residual, limit);
        }
        if fg_encoding == FgEncoding::OverApprox && self.has_many_clauses(limit) {
            return self.bottom_component_meets_limit(residual, limit);
        }
        if let Some(distributed) = self.distribute_limit(residual, limit) {
            return distributed;
        }
        let clause = self.clause(limit);
        let waits = self.own(Operator::Waits {
            residual,
            clause: limit,
        });
        let stays = self.stays(residual);
        let has_persistence = !clause.invariants.is_empty();
        match fg_encoding {
            FgEncoding::UnderApprox(rounds) if has_persistence => {
                let changes = rounds * clause.invariants.len() - 1;
                let allowance = self.allowance(residual, limit, changes);
                let cases = [clause.goal, allowance, waits].map(|case| self.and([stays, case]));
                Expansion::beta("fair", cases)
            }
            FgEncoding::OverApprox if has_persistence => {
                let consequence = self.bottom_component_meets_clause(stays, &clause);
                Expansion::alpha("fair", [stays, consequence])
            }
            _ => self.meet_or_wait(waits, &clause),
        }
    }

    /// Whether `limit` has too many clauses, as the negation of several strong fairness constraints
    /// has. Only a limit with an `F G` counts, because without one the approximations must be
    /// exact.
    fn has_many_clauses(&self, limit: Id) -> bool {
        let conjunctions = self
            .disjuncts(limit)
            .into_iter()
            .filter(|&disjunct| matches!(self.view(disjunct), View::And(_)))
            .count();
        conjunctions > MAX_CONJUNCTIONS && self.has_persistence(limit)
    }

    /// Whether an `F G` is among the atoms of a path formula.
    pub(crate) fn has_persistence(&self, path: Id) -> bool {
        self.leaves(path)
            .into_iter()
            .any(|atom| matches!(self.view(atom), View::Own(Operator::Recurs(_), false)))
    }

    /// An under-approximation: sooner or later the builder commits to one disjunct of `limit`.
    fn commit_or_wait(&mut self, residual: Id, limit: Id) -> Expansion {
        let mut cases = Vec::new();
        for disjunct in self.disjuncts(limit) {
            cases.push(self.own(Operator::Commitment { residual, disjunct }));
        }
        let waits = Operator::Waits {
            residual,
            clause: limit,
        };
        cases.push(self.own_with_costs(waits, WAITING_COSTS));
        Expansion::alpha("fair", [self.stays(residual), self.or(cases)])
    }

    /// The rule for [`Operator::Commitment`]: unless the residual has moved on, the builder works
    /// towards `disjunct` here, and stays committed to it.
    pub(super) fn expand_commitment(&mut self, residual: Id, disjunct: Id) -> Expansion {
        let same = self.own(Operator::Commitment { residual, disjunct });
        let keep = [self.fair(residual, disjunct), self.all_next(same)];
        let has_moved_on = !self.stays(residual);
        Expansion::beta("commitment", [has_moved_on, self.and(keep)])
    }

    /// One step towards conjunctive normal form: distributes `|` over one `&` of `limit`. `None` if
    /// `limit` is a clause.
    fn distribute_limit(&mut self, residual: Id, limit: Id) -> Option<Expansion> {
        let mut disjuncts = self.disjuncts(limit);
        let index = disjuncts
            .iter()
            .position(|&disjunct| matches!(self.view(disjunct), View::And(_)))?;
        let conjunction = self.expand(disjuncts.swap_remove(index));
        let distributed = conjunction.map(|conjunct| {
            let weaker = self.or(disjuncts.iter().copied().chain([conjunct]));
            self.fair(residual, weaker)
        });
        Some(Expansion {
            rule: "fair",
            work: 8 * disjuncts.len(),
            ..distributed
        })
    }

    /// The exact rule: the goal, or else the mark `waits` and for each `F G b` either `b` or its
    /// lapse.
    fn meet_or_wait(&mut self, waits: Id, clause: &Clause) -> Expansion {
        let mut waiting = vec![waits];
        for &invariant in &clause.invariants {
            let lapse = self.own_with_costs(Operator::Lapse(invariant), LAPSE_COSTS);
            waiting.push(self.or([invariant, lapse]));
        }
        let cases = [clause.goal, self.and(waiting)];
        Expansion::beta("fair", cases.into_iter().filter(|&case| case != Id::FALSE))
    }

    /// An over-approximation of `clause`: `E F (!stays | goal | A G b | …)`.
    ///
    /// It follows because in a finite model some path reaches a bottom strongly connected
    /// component, and visits all its states again and again.
    fn bottom_component_meets_clause(&mut self, stays: Id, clause: &Clause) -> Id {
        let mut endings = vec![!stays, clause.goal];
        for &invariant in &clause.invariants {
            endings.push(self.all_always(invariant));
        }
        let ending = self.or(endings);
        self.reachable(ending)
    }

    /// The same over-approximation for a whole limit, which is not split into clauses. In a bottom
    /// component, `G F a` is `E F a`, and `F G b` is `A G b`.
    fn bottom_component_meets_limit(&mut self, residual: Id, limit: Id) -> Expansion {
        let in_component = self.rewrite(limit, |dag, atom| match dag.view(atom) {
            View::Own(&Operator::Recurs(state), sign) => dag.reachable(state).signed(sign),
            _ => Id::TRUE,
        });
        let stays = self.stays(residual);
        let ending = self.or([!stays, in_component]);
        Expansion::alpha("fair", [stays, self.reachable(ending)])
    }

    /// `E F state`
    fn reachable(&mut self, state: Id) -> Id {
        !self.all_always(!state)
    }

    /// The rule for [`Operator::Allowance`]: the builder keeps one `b` of the clause from here on,
    /// or spends a change to move to the next `b`.
    pub(super) fn expand_allowance(
        &mut self,
        residual: Id,
        clause: Id,
        changes: usize,
    ) -> Expansion {
        let Clause { goal, invariants } = self.clause(clause);
        let same = self.allowance(residual, clause, changes);
        let keep = [invariants[changes % invariants.len()], self.all_next(same)];
        let has_moved_on = !self.stays(residual);
        let mut cases = vec![has_moved_on, goal, self.and(keep)];
        if changes > 0 {
            let smaller = self.allowance(residual, clause, changes - 1);
            cases.extend([smaller, self.all_next(smaller)]);
        }
        Expansion {
            work: 4 * invariants.len(),
            ..Expansion::beta("allowance", cases)
        }
    }
}
