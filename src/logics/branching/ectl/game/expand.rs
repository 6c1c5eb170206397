//! The α and β rules of the game: which one applies, and those for `E`.
//!
//! | rule | formula | parts | in the paper |
//! |---|---|---|---|
//! | Eσ | `E π` | `π` along a witness path of its own | (Eσ), Figure 3 |
//! | E○ | `X a` along a path | `a` in that path's next state | its share of (Q○), Figure 5 |
//! | EUσ, E□σ | an until or its negation along a path | one of its unfoldings | Figure 4 |
//! | E□◇ | `G F a` along a path | `F a` along it, and `G F a` from its next state on | Figure 14 |
//! | E◇□ | `F G a` along a path | `G a` along it, or else `F G a` postponed | Figure 14 |
//!
//! The paper keeps the members of `E Π` in one formula. Here each is a formula of its own, tied to
//! the others by the name of the path. The rules for `A` are in [`universal`](super::universal) and
//! [`fairness`](super::fairness).

use super::FgEncoding;
use crate::dag::{Id, View};
use crate::logics::branching::ectl::operator::{Formulas, Operator, Path, Unfolding};
use crate::sat::Expansion;

impl Formulas {
    /// The α or β rule for `formula`.
    ///
    /// [`FgEncoding::OverApprox`] imposes what all paths satisfy on the witnesses of the `E`
    /// formulas in `witnessed`.
    pub(crate) fn expand_branching(
        &mut self,
        formula: Id,
        fg_encoding: FgEncoding,
        witnessed: &[Id],
    ) -> Expansion {
        match self.view(formula) {
            View::And(_) if !self.skips_simplification() => self.expand_merging_invariants(formula),
            View::Own(&Operator::All(path), true) => {
                self.expand_universal(path, fg_encoding, witnessed)
            }
            View::Own(&Operator::All(path), false) => {
                Expansion::alpha("Eσ", [self.along(Path::Of(formula), !path)])
            }
            View::Own(&Operator::Along(path, inner), sign) => {
                self.expand_along(path, inner.signed(sign))
            }
            View::Own(&Operator::Stepping { partial, unchanged }, true) => {
                self.step(partial, unchanged)
            }
            View::Own(&Operator::Fair { residual, limit }, true) => {
                self.expand_fair(residual, limit, fg_encoding)
            }
            View::Own(
                &Operator::Allowance {
                    residual,
                    clause,
                    changes,
                },
                true,
            ) => self.expand_allowance(residual, clause, changes),
            View::Own(&Operator::Commitment { residual, disjunct }, true) => {
                self.expand_commitment(residual, disjunct)
            }
            View::Postponed(..) => Expansion::elementary(),
            _ => self.expand(formula),
        }
    }

    /// α∧, with all conjuncts `A G a` as one, since they would stay in every label together.
    fn expand_merging_invariants(&mut self, formula: Id) -> Expansion {
        let View::And(conjuncts) = self.view(formula) else {
            return self.expand(formula);
        };
        let mut invariants = Vec::new();
        let mut parts = Vec::new();
        for &conjunct in conjuncts {
            match self.global_invariant(conjunct) {
                Some(invariant) => invariants.push(invariant),
                None => parts.push(conjunct),
            }
        }
        if invariants.len() < 2 {
            return self.expand(formula);
        }
        let invariant = self.and(invariants);
        parts.push(self.all_always(invariant));
        Expansion::alpha("α∧", parts)
    }

    /// The `a` of `A G a`.
    fn global_invariant(&self, formula: Id) -> Option<Id> {
        let View::Own(&Operator::All(path), true) = self.view(formula) else {
            return None;
        };
        let View::Own(&Operator::Until { hold, goal, then }, false) = self.view(path) else {
            return None;
        };
        (hold == Id::TRUE && then == Id::TRUE).then_some(!goal)
    }

    /// The rule for the path formula `formula` along `path`.
    fn expand_along(&mut self, path: Path, formula: Id) -> Expansion {
        match self.view(formula) {
            View::Next(state) => Expansion::alpha("E○", [self.then(path, state)]),
            View::Own(&Operator::Recurs(state), true) => {
                let once_more = self.eventually(state);
                let parts = [self.along(path, once_more), self.pass_on(path, formula)];
                Expansion::alpha("E□◇", parts)
            }
            View::Own(&Operator::Recurs(state), false) => {
                let from_now_on = self.always(!state);
                let cases = [self.along(path, from_now_on), self.postpone(path, formula)];
                Expansion::beta("E◇□", cases)
            }
            View::Own(&Operator::Until { .. }, is_until) => {
                let mut parts = Vec::new();
                for Unfolding { guard, rest } in self.unfoldings(formula) {
                    let later = if is_until && rest == formula {
                        self.postpone(path, rest)
                    } else {
                        self.pass_on(path, rest)
                    };
                    parts.push(self.and([guard, later]));
                }
                Expansion::beta(if is_until { "EUσ" } else { "E□σ" }, parts)
            }
            _ => self.expand(formula).map(|part| self.along(path, part)),
        }
    }

    /// Leaves `rest` to `path` from its next state on, where it is the followed path.
    fn pass_on(&mut self, path: Path, rest: Id) -> Id {
        let followed = self.along(Path::Followed, rest);
        self.then(path, followed)
    }

    /// Leaves `eventuality` to `path`, unmet.
    fn postpone(&mut self, path: Path, eventuality: Id) -> Id {
        let followed = self.along(Path::Followed, eventuality);
        self.then_postponing(path, followed)
    }

    /// Demands the eventuality `followed` of the next state of `path`. Only the followed path gets
    /// the mark "postponed", because a witness takes just one step before it is the followed path.
    pub(crate) fn then_postponing(&mut self, path: Path, followed: Id) -> Id {
        let then = self.then(path, followed);
        let mark = if path == Path::Followed {
            self.postponed(followed)
        } else {
            Id::TRUE
        };
        self.and([then, mark])
    }
}
