//! What a path owes when a residual of `A` stays on it for ever. The paper has contexts for this.
//!
//! It owes the residual's *limit*, a Boolean combination of `G F a`s and `F G b`s, which is split
//! into clauses. A state does something towards a clause by asserting one of its `a`s. Otherwise it
//! gets the mark "postponed", and a *lapse* for each `b` that it does not assert.
//!
//! The limit of `A (F p | G F q | F G r)` is `G F q | F G r`. So while `p` is not asserted, a state
//! has `q`, or "postponed" with `r`, or "postponed" with a lapse of `r`. The builder loses a play
//! that is postponed from some moment on, and lapses again and again.

use crate::dag::{FormulaSet, Id, View};
use crate::logics::branching::ectl::operator::{Formulas, Operator};
use crate::sat::Expansion;

/// A limit with more conjunctions than this among its disjuncts has too many clauses for a first try.
const MAX_CONJUNCTIONS: usize = 4;

/// How `F G` under `A` is treated. It is the one construct that eventualities cannot express:
/// `A F G p` does not imply `A F A G p`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum FgEncoding {
    /// As an excuse, which makes the tableau a Streett game.
    Exact,
    /// As a promise to go through its alternatives at most this often. It finds only models.
    UnderApprox(usize),
    /// By some of its consequences. It finds only refutations.
    OverApprox,
}

impl FgEncoding {
    /// The most rounds that [`FgEncoding::UnderApprox`] goes up to.
    pub(crate) const MAX_ROUNDS: usize = 8;
}

/// The clause `G F goal | F G stables[0] | F G stables[1] | …`.
struct Clause {
    goal: Id,
    stables: Vec<Id>,
}

impl Formulas {
    pub(super) fn fair(&mut self, residual: Id, limit: Id) -> Id {
        if limit == Id::TRUE {
            limit
        } else {
            self.own(Operator::Fair { residual, limit })
        }
    }

    /// The lapses that excuse the mark `eventuality`, if one of them ceases.
    pub(crate) fn excuses(&self, eventuality: Id) -> FormulaSet {
        let View::Own(&Operator::Waits { clause, .. }, _) = self.view(eventuality) else {
            return FormulaSet::new();
        };
        self.stables(clause)
            .into_iter()
            .filter_map(|stable| self.find_own(Operator::Lapse(stable)))
            .collect()
    }

    /// The `b` of each `F G b` in a clause.
    fn stables(&self, clause: Id) -> Vec<Id> {
        let stable = |atom| match self.view(atom) {
            View::Own(&Operator::Recurs(state), false) => Some(!state),
            _ => None,
        };
        self.disjuncts(clause)
            .into_iter()
            .filter_map(stable)
            .collect()
    }

    fn clause(&mut self, clause: Id) -> Clause {
        let goal = |atom| match self.view(atom) {
            View::Own(&Operator::Recurs(state), true) => Some(state),
            _ => None,
        };
        let goals: Vec<Id> = self
            .disjuncts(clause)
            .into_iter()
            .filter_map(goal)
            .collect();
        Clause {
            goal: self.or(goals),
            stables: self.stables(clause),
        }
    }

    /// The rule for a state in which `A residual` stays.
    pub(super) fn fairness(
        &mut self,
        residual: Id,
        limit: Id,
        fg_encoding: FgEncoding,
    ) -> Expansion {
        if fg_encoding == FgEncoding::UnderApprox(1) && self.has_many_clauses(limit) {
            return self.commit_or_wait(residual, limit);
        }
        if fg_encoding == FgEncoding::OverApprox && self.has_many_clauses(limit) {
            return self.some_component_meets(residual, limit);
        }
        if let Some(distributed) = self.towards_clauses(residual, limit) {
            return distributed;
        }
        let clause = self.clause(limit);
        let waits = self.own(Operator::Waits {
            residual,
            clause: limit,
        });
        let stays = self.own(Operator::Stays(residual));
        match fg_encoding {
            FgEncoding::UnderApprox(rounds) if !clause.stables.is_empty() => {
                let changes = rounds * clause.stables.len() - 1;
                let allowance = self.own(Operator::Allowance {
                    residual,
                    clause: limit,
                    changes,
                });
                Expansion::beta(
                    "fair",
                    [clause.goal, allowance, waits].map(|part| self.and([stays, part])),
                )
            }
            FgEncoding::OverApprox if !clause.stables.is_empty() => {
                Expansion::alpha("fair", [stays, self.some_path_ends_well(stays, &clause)])
            }
            _ => self.meet_or_wait(waits, &clause),
        }
    }

    /// As for the negation of several strong fairness constraints. Only a limit with an `F G` counts,
    /// since without one the bounded game has to be exact.
    fn has_many_clauses(&self, limit: Id) -> bool {
        let is_conjunction = |&disjunct: &Id| matches!(self.view(disjunct), View::And(_));
        self.disjuncts(limit)
            .into_iter()
            .filter(is_conjunction)
            .count()
            > MAX_CONJUNCTIONS
            && self.mentions_stability(limit)
    }

    /// Whether an `F G` is among the atoms of a path formula.
    pub(crate) fn mentions_stability(&self, path: Id) -> bool {
        self.leaves(path)
            .into_iter()
            .any(|atom| matches!(self.view(atom), View::Own(Operator::Recurs(_), false)))
    }

    /// Sooner or later the builder commits to one disjunct of `limit`. That finds only models.
    fn commit_or_wait(&mut self, residual: Id, limit: Id) -> Expansion {
        let disjuncts = self.disjuncts(limit).into_iter();
        let mut cases: Vec<Id> = disjuncts
            .map(|disjunct| self.own(Operator::Commitment { residual, disjunct }))
            .collect();
        cases.push(self.own_costing(
            Operator::Waits {
                residual,
                clause: limit,
            },
            [u16::MAX / 2, 0],
        ));
        Expansion::alpha(
            "fair",
            [self.own(Operator::Stays(residual)), self.or(cases)],
        )
    }

    /// Meets `disjunct` here and stays committed to it, unless the residual has moved on.
    pub(super) fn commitment(&mut self, residual: Id, disjunct: Id) -> Expansion {
        let same = self.own(Operator::Commitment { residual, disjunct });
        let keep = [self.fair(residual, disjunct), self.all_next(same)];
        let has_moved_on = !self.own(Operator::Stays(residual));
        Expansion::beta("commitment", [has_moved_on, self.and(keep)])
    }

    /// Distributes `|` over one `&` of `limit`, unless it is a clause.
    fn towards_clauses(&mut self, residual: Id, limit: Id) -> Option<Expansion> {
        let mut disjuncts = self.disjuncts(limit);
        let place = disjuncts
            .iter()
            .position(|&disjunct| matches!(self.view(disjunct), View::And(_)))?;
        let conjunction = self.expand(disjuncts.swap_remove(place));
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

    /// The exact rule: the goal, or else the mark `waits` and for each `F G b` either `b` or its lapse.
    fn meet_or_wait(&mut self, waits: Id, clause: &Clause) -> Expansion {
        let mut waiting = vec![waits];
        for &stable in &clause.stables {
            let lapse = self.own_costing(Operator::Lapse(stable), [u16::MAX, 0]);
            waiting.push(self.or([stable, lapse]));
        }
        let cases = [clause.goal, self.and(waiting)];
        Expansion::beta("fair", cases.into_iter().filter(|&case| case != Id::FALSE))
    }

    /// `E F (!stays | goal | A G b | …)`. It follows because some path reaches a bottom component of a
    /// finite model, and visits all of it for ever.
    fn some_path_ends_well(&mut self, stays: Id, clause: &Clause) -> Id {
        let mut endings = vec![!stays, clause.goal];
        for &stable in &clause.stables {
            let always = self.always(stable);
            endings.push(self.all(always));
        }
        let ending = self.or(endings);
        let never = self.always(!ending);
        !self.all(never)
    }

    /// The same for a whole limit, without its clauses: in that component `G F a` is `E F a`, and `F G b` is `A G b`.
    fn some_component_meets(&mut self, residual: Id, limit: Id) -> Expansion {
        let nowhere = |dag: &mut Self, state: Id| {
            let never = dag.always(!state);
            dag.all(never)
        };
        let there = self.rewrite(limit, |dag, atom| match dag.view(atom) {
            View::Own(&Operator::Recurs(state), recurs) => nowhere(dag, state).signed(!recurs),
            _ => Id::TRUE,
        });
        let stays = self.own(Operator::Stays(residual));
        let ending = self.or([!stays, there]);
        Expansion::alpha("fair", [stays, !nowhere(self, ending)])
    }

    /// Keeps one `b` of the clause from here on, or spends a change to move to the next.
    pub(super) fn allowance(&mut self, residual: Id, clause: Id, changes: usize) -> Expansion {
        let Clause { goal, stables } = self.clause(clause);
        let same = self.own(Operator::Allowance {
            residual,
            clause,
            changes,
        });
        let keep = [stables[changes % stables.len()], self.all_next(same)];
        let has_moved_on = !self.own(Operator::Stays(residual));
        let mut cases = vec![has_moved_on, goal, self.and(keep)];
        if changes > 0 {
            let less = self.own(Operator::Allowance {
                residual,
                clause,
                changes: changes - 1,
            });
            cases.extend([less, self.all_next(less)]);
        }
        Expansion {
            work: 4 * stables.len(),
            ..Expansion::beta("allowance", cases)
        }
    }
}
