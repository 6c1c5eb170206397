//! The α and β rules of ECTL#.
//!
//! | rule | formula | parts |
//! |---|---|---|
//! | Eσ | `E π` | `π` along a witness path of its own |
//! | E○ | `X a` along a path | `a` in that path's next state |
//! | EUσ, E□σ | an until or its negation along a path | one of its [ways](Formulas::ways) |
//! | E□◇ | `G F a` along a path | `F a` along it, and `G F a` from its next state on |
//! | E◇□ | `F G a` along a path | `G a` along it, or else `F G a` postponed |
//! | A∧ | `A (π & ρ)` | `A π`, `A ρ` |
//! | Aσ, A○, AUσ, A□σ, A□◇, A◇□ | `A π` | one way for the first atom of `π` that has not stepped, or none |
//! | fair | `A π` that steps to itself | for each clause of its limit, an `a` of a `G F a`, or the mark "postponed" |
//!
//! Given what a state asserts, each atom steps deterministically, and changes only finitely often.
//! So `A π` leaves one residual for all successors, and no determinisation is needed.

use super::operator::{Formulas, Operator, Path};
use super::rules::Stability;
use crate::dag::{Id, View};
use crate::saturation::Expansion;

impl Formulas {
    /// `witnessed` are the `E` formulas on whose witnesses [`Stability::Relaxed`] imposes what all paths satisfy.
    pub(super) fn expand_branching(&mut self, formula: Id, stability: Stability, witnessed: &[Id]) -> Expansion {
        match self.view(formula) {
            View::And(_) => self.merged_conjunction(formula),
            View::Own(&Operator::All(path), true) => self.universal(path, stability, witnessed),
            View::Own(&Operator::All(path), false) => Expansion::alpha("Eσ", [self.along(Path::Of(formula), !path)]),
            View::Own(&Operator::Along(path, inner), sign) => self.existential(path, inner.signed(sign)),
            View::Own(&Operator::Stepping { partial, unchanged }, true) => self.step(partial, unchanged),
            View::Own(&Operator::Fair { residual, limit }, true) => self.fairness(residual, limit, stability),
            View::Own(&Operator::Allowance { residual, clause, changes }, true) => {
                self.allowance(residual, clause, changes)
            }
            View::Postponed(..) => Expansion::elementary(),
            _ => self.expand(formula),
        }
    }

    /// α∧, with all conjuncts `A G a` as one, since they would stay in every label together.
    fn merged_conjunction(&mut self, formula: Id) -> Expansion {
        let invariant = |conjunct| match self.view(conjunct) {
            View::Own(&Operator::All(path), true) => match self.view(path) {
                View::Own(&Operator::Until { hold: Id::TRUE, goal, then: Id::TRUE }, false) => Some(!goal),
                _ => None,
            },
            _ => None,
        };
        let View::And(conjuncts) = self.view(formula) else { return self.expand(formula) };
        let invariants: Vec<Id> = conjuncts.iter().filter_map(|&conjunct| invariant(conjunct)).collect();
        if invariants.len() < 2 {
            return self.expand(formula);
        }
        let others: Vec<Id> = conjuncts.iter().copied().filter(|&conjunct| invariant(conjunct).is_none()).collect();
        let invariant = self.and(invariants);
        let always = self.always(invariant);
        Expansion::alpha("α∧", others.into_iter().chain([self.all(always)]))
    }

    fn existential(&mut self, path: Path, formula: Id) -> Expansion {
        match self.view(formula) {
            View::Next(state) => Expansion::alpha("E○", [self.then(path, state)]),
            View::Own(&Operator::Recurs(state), true) => {
                let soon = self.eventually(state);
                Expansion::alpha("E□◇", [self.along(path, soon), self.leave(path, formula, false)])
            }
            View::Own(&Operator::Recurs(state), false) => {
                let from_now_on = self.always(!state);
                Expansion::beta("E◇□", [self.along(path, from_now_on), self.leave(path, formula, true)])
            }
            View::Own(&Operator::Until { .. }, is_until) => {
                let ways = self.ways(formula).into_iter().map(|(guard, rest)| {
                    let rest = self.leave(path, rest, is_until && rest == formula);
                    self.and([guard, rest])
                });
                Expansion::beta(if is_until { "EUσ" } else { "E□σ" }, ways)
            }
            _ => self.expand(formula).map(|part| self.along(path, part)),
        }
    }

    /// Leaves `rest` to `path` from its next state on. A first step comes only once, so only the
    /// followed path counts as postponing.
    fn leave(&mut self, path: Path, rest: Id, postpones: bool) -> Id {
        let followed = self.along(Path::Followed, rest);
        let then = self.then(path, followed);
        let mark = if postpones && path == Path::Followed { self.postponed(followed) } else { Id::TRUE };
        self.and([then, mark])
    }

    fn universal(&mut self, path: Id, stability: Stability, witnessed: &[Id]) -> Expansion {
        match self.view(path) {
            View::Next(_) => Expansion::elementary(),
            View::And(_) => Expansion { rule: "A∧", ..self.expand(path).map(|part| self.all(part)) },
            View::NotAnd(_) | View::Own(Operator::Recurs(_), false) if stability == Stability::Relaxed => {
                self.consequences(path, witnessed)
            }
            _ => self.step(path, Some(path)),
        }
    }

    /// `A path` with two consequences, whose clashes do not depend on how far `path` has stepped.
    fn consequences(&mut self, path: Id, witnessed: &[Id]) -> Expansion {
        // It holds along each single path, where `F G` can be guessed and disjunctions split.
        let paths = witnessed.iter().map(|&formula| Path::Of(formula)).chain([Path::Followed]);
        let mut parts: Vec<Id> = paths.map(|own| self.along(own, path)).collect();
        // What it says of the limit holds by itself.
        let limit = self.rewrite(path, |dag, atom| {
            if matches!(dag.view(atom), View::Own(Operator::Recurs(_), _)) { atom } else { Id::TRUE }
        });
        parts.extend((limit != path).then(|| self.all(limit)));
        parts.push(self.own(Operator::Stepping { partial: path, unchanged: Some(path) }));
        Expansion::alpha("A⇒E", parts)
    }

    fn unstepped(&self, partial: Id) -> Vec<Id> {
        let mut atoms = self.leaves(partial);
        atoms.retain(|&atom| !matches!(self.view(atom), View::Own(Operator::Stepped(_), _)));
        atoms
    }

    /// Branches on the ways of the first atom that has not stepped.
    fn step(&mut self, partial: Id, unchanged: Option<Id>) -> Expansion {
        let atoms = self.unstepped(partial);
        let Some(&atom) = atoms.first() else {
            return Expansion::alpha("A○", [self.conclude_step(partial, unchanged)]);
        };
        let mut ways = self.ways(atom);
        if ways.iter().all(|&(guard, _)| guard != Id::TRUE) {
            ways.push((Id::TRUE, Id::FALSE));
        }
        let mut parts = Vec::new();
        for (guard, rest) in ways {
            let stepped = self.stepped(rest);
            let partial = self.rewrite(partial, |_, other| if other == atom { stepped } else { other });
            let unchanged = unchanged.filter(|_| rest == atom);
            let next = match self.unstepped(partial)[..] {
                [] => self.conclude_step(partial, unchanged),
                _ => self.own(Operator::Stepping { partial, unchanged }),
            };
            parts.extend(Some(self.and([guard, next])).filter(|&part| part != Id::FALSE));
        }
        let rule = match self.view(atom) {
            View::Next(_) => "A○",
            View::Own(Operator::Until { .. }, sign) => {
                if sign {
                    "AUσ"
                } else {
                    "A□σ"
                }
            }
            View::Own(Operator::Recurs(_), sign) => {
                if sign {
                    "A□◇"
                } else {
                    "A◇□"
                }
            }
            _ => "Aσ",
        };
        let expansion = if parts.len() == 1 { Expansion::alpha(rule, parts) } else { Expansion::beta(rule, parts) };
        Expansion { lazy: atoms.len() > 3, work: 32 * atoms.len(), ..expansion }
    }

    /// What `A partial` asks of this state once all its atoms have stepped.
    fn conclude_step(&mut self, partial: Id, unchanged: Option<Id>) -> Id {
        let Some(residual) = unchanged.filter(|_| partial.positive() != Id::TRUE) else {
            let rest = self.rewrite(partial, |dag, atom| match dag.view(atom) {
                View::Own(&Operator::Stepped(rest), sign) => rest.signed(sign),
                _ => atom,
            });
            let rest = self.all(rest);
            return self.all_next(rest);
        };
        // On a path where it stays for ever, no until is ever met and no negated one ever fails.
        let limit = self.rewrite(residual, |dag, atom| match dag.view(atom) {
            View::Own(Operator::Until { .. }, is_until) => Id::TRUE.signed(!is_until),
            _ => atom,
        });
        let again = self.all(residual);
        let parts = [self.all_next(again), self.fair(residual, limit)];
        self.and(parts)
    }

    fn fair(&mut self, residual: Id, limit: Id) -> Id {
        if limit == Id::TRUE { limit } else { self.own(Operator::Fair { residual, limit }) }
    }

    /// For a clause of `G F a`s and `F G b`s: the disjunction of the `a`s, and the `b`s.
    fn goal_and_stables(&mut self, clause: Id) -> (Id, Vec<Id>) {
        let goals = self.recurring(clause, true);
        (self.or(goals), self.recurring(clause, false))
    }

    /// The `a` of each `G F a` in a clause, or with `sign` false of each `F G a`.
    pub(super) fn recurring(&self, clause: Id, sign: bool) -> Vec<Id> {
        let operand = |atom| match self.view(atom) {
            View::Own(&Operator::Recurs(state), own) if own == sign => Some(state.signed(sign)),
            _ => None,
        };
        self.disjuncts(clause).into_iter().filter_map(operand).collect()
    }

    fn fairness(&mut self, residual: Id, limit: Id, stability: Stability) -> Expansion {
        let mut disjuncts = self.disjuncts(limit);
        if let Some(place) = disjuncts.iter().position(|&disjunct| matches!(self.view(disjunct), View::And(_))) {
            let conjunction = self.expand(disjuncts.swap_remove(place));
            let distributed = conjunction.map(|conjunct| {
                let clause = self.or(disjuncts.iter().copied().chain([conjunct]));
                self.fair(residual, clause)
            });
            return Expansion { rule: "fair", work: 8 * disjuncts.len(), ..distributed };
        }
        let (goal, stables) = self.goal_and_stables(limit);
        let waits = self.own(Operator::Waits { residual, clause: limit });
        let stays = self.own(Operator::Stays(residual));
        match stability {
            Stability::Bounded(rounds) if !stables.is_empty() => {
                let allowance =
                    self.own(Operator::Allowance { residual, clause: limit, changes: rounds * stables.len() - 1 });
                let parts = [goal, allowance, waits].map(|part| self.and([stays, part]));
                Expansion::beta("fair", parts)
            }
            // Some path reaches a bottom component of a finite model, and visits all of it for ever.
            Stability::Relaxed if !stables.is_empty() => {
                let mut endings = vec![!stays, goal];
                for stable in stables {
                    let always = self.always(stable);
                    endings.push(self.all(always));
                }
                let ending = self.or(endings);
                let never = self.always(!ending);
                Expansion::alpha("fair", [stays, !self.all(never)])
            }
            _ => {
                let mut waiting = vec![waits];
                for stable in stables {
                    let lapse = self.own_costing(Operator::Lapse(stable), [u16::MAX, 0]);
                    waiting.push(self.or([stable, lapse]));
                }
                Expansion::beta("fair", [goal, self.and(waiting)].into_iter().filter(|&part| part != Id::FALSE))
            }
        }
    }

    /// Keeps one `b` of the clause from here on, or spends a change to move to the next.
    fn allowance(&mut self, residual: Id, clause: Id, changes: usize) -> Expansion {
        let (goal, stables) = self.goal_and_stables(clause);
        let same = self.own(Operator::Allowance { residual, clause, changes });
        let keep = [stables[changes % stables.len()], self.all_next(same)];
        let mut parts = vec![!self.own(Operator::Stays(residual)), goal, self.and(keep)];
        if changes > 0 {
            let less = self.own(Operator::Allowance { residual, clause, changes: changes - 1 });
            parts.extend([less, self.all_next(less)]);
        }
        Expansion { work: 4 * stables.len(), ..Expansion::beta("allowance", parts) }
    }
}
