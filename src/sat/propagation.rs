//! Unit propagation with two watched literals, as in Chaff, and with blocking literals.
//!
//! A clause can imply a literal only once all its other literals are false. So it is enough to
//! watch two literals that are not false, and to visit the clause when one of them becomes false.
//! Backtracking makes no literal false, and so leaves the watches alone.
//!
//! Invariants:
//! - A long clause is in the watch lists of its first two literals, and in no others.
//! - When propagation ends without a conflict, a watched literal of a rule or an exclusion is false
//!   only if the clause is satisfied.
//! - A long clause that is an antecedent has the implied literal first.
//!
//! This is the hottest loop of the crate. Measure any change to it.

use super::Literal;
use super::clauses::{ClauseRef, Watch, Watches};
use super::solver::{Antecedent, Conflict, Solver, Value};
use std::mem;

impl Solver {
    /// Propagates until nothing more is implied, or a clause is falsified.
    ///
    /// After a conflict the caller must backtrack at least one level, since some watches of the
    /// last literal have not been visited.
    pub(super) fn propagate(&mut self) -> Option<Conflict> {
        while let Some(&literal) = self.trail.get(self.propagated) {
            self.propagated += 1;
            self.work += 1;
            let falsified = !literal;
            let watches = &mut self.clauses.watches[falsified.index()];
            if watches.is_empty() {
                continue;
            }
            // The list is taken out, so that watches can move to other lists during the visit.
            let mut watches = mem::take(watches);
            self.work += watches.len() / 4;
            let conflict = self.visit_watches(falsified, &mut watches);
            debug_assert!(self.clauses.watches[falsified.index()].is_empty());
            self.clauses.watches[falsified.index()] = watches;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// Visits the clauses in `list`, which watch `falsified`. Each clause is satisfied, gets
    /// another watch, implies a literal, or is the conflict.
    #[inline]
    fn visit_watches(&mut self, falsified: Literal, list: &mut Watches) -> Option<Conflict> {
        // A `SmallVec` would test at each access whether it has spilled, so the loop uses a slice.
        let mut watches = &mut list[..];
        let mut index = 0;
        let mut conflict = None;
        while let Some(&Watch { blocker, clause }) = watches.get(index) {
            index += 1;
            if self.value(blocker) == Value::True {
                continue;
            }
            let (implied, antecedent) = if clause == ClauseRef::BINARY {
                (blocker, Antecedent::Binary(falsified))
            } else {
                let ([first, second], unwatched) = self
                    .clauses
                    .literals_mut(clause)
                    .split_first_chunk_mut()
                    .expect("a stored clause is long");
                // The exclusive or finds the other watched literal without a branch.
                debug_assert!(*first == falsified || *second == falsified);
                let other = Literal(first.0 ^ second.0 ^ falsified.0);
                if self.values[other.index()] == Value::True {
                    watches[index - 1].blocker = other;
                    continue;
                }
                *first = other;
                *second = falsified;
                self.work += 1;
                let replacement = unwatched
                    .iter_mut()
                    .find(|literal| self.values[literal.index()] != Value::False);
                if let Some(replacement) = replacement {
                    let watched = mem::replace(replacement, falsified);
                    *second = watched;
                    self.clauses.watch(watched, other, clause);
                    // Remove the old watch by moving the last one over it, which is visited next.
                    let last = watches.len() - 1;
                    index -= 1;
                    watches[index] = watches[last];
                    watches = &mut watches[..last];
                    continue;
                }
                (other, Antecedent::Long(clause))
            };
            if self.value(implied) == Value::False {
                conflict = Some(Conflict {
                    literal: implied,
                    antecedent,
                });
                break;
            }
            self.assign(implied, antecedent);
        }
        let kept = watches.len();
        list.truncate(kept);
        conflict
    }
}
