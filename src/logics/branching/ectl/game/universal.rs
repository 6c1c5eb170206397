//! The rules for `A π`: from `π` to its *residual*, which all paths owe from the next state on.
//!
//! | rule | formula | parts | in the paper |
//! |---|---|---|---|
//! | A∧ | `A (π & ρ)` | `A π`, `A ρ` | part of the normal form |
//! | Aσ, AUσ, A□σ | `A π` | an unfolding of the first unstepped atom, or its failure | Figure 4 |
//! | A□◇, A◇□ | the same | `G F a` and `F G a` step to themselves | see [`fairness`] |
//! | A○ | `A π`, all stepped | `A X A residual`; if that is `π` again, its fairness | Figure 5 |
//!
//! This is formula progression. An atom *steps* by one of its [unfoldings](Formulas::unfoldings).
//! Given what a state asserts, each atom steps deterministically, and changes only finitely often.
//! So `A π` leaves one residual for all successors, and no determinisation is needed.
//!
//! In `A (F p | G q)`, the atom `F p` steps first: to `true` if the state asserts `p`, and else to
//! itself. Then `G q` steps to itself if the state asserts `q`, and else to `false`. The residual
//! is `true` with `p`, `F p | G q` with `q` alone, and `F p` with neither.
//!
//! [`fairness`]: super::fairness

use super::FgEncoding;
use crate::dag::{Id, View};
use crate::logics::branching::ectl::operator::{Formulas, Operator, Path, Unfolding};
use crate::sat::Expansion;

/// With more atoms than this, the cases of a step are expanded only once a state needs them.
const MAX_EAGER_ATOMS: usize = 3;

/// The β rule with these `cases`, or the α rule if there is no choice.
pub(crate) fn one_of(rule: &'static str, cases: Vec<Id>) -> Expansion {
    if cases.len() == 1 {
        Expansion::alpha(rule, cases)
    } else {
        Expansion::beta(rule, cases)
    }
}

impl Formulas {
    /// The rule for `A path`.
    pub(super) fn expand_universal(
        &mut self,
        path: Id,
        fg_encoding: FgEncoding,
        witnessed: &[Id],
    ) -> Expansion {
        match self.view(path) {
            View::Next(_) => Expansion::elementary(),
            View::And(_) => Expansion {
                rule: "A∧",
                ..self.expand(path).map(|part| self.all(part))
            },
            View::NotAnd(_) | View::Own(Operator::Recurs(_), false)
                if fg_encoding == FgEncoding::OverApprox =>
            {
                self.step_with_consequences(path, witnessed)
            }
            _ => self.step(path, Some(path)),
        }
    }

    /// The over-approximation's rule for `A path`. It adds two consequences, whose clashes do not
    /// depend on how far `path` has stepped.
    fn step_with_consequences(&mut self, path: Id, witnessed: &[Id]) -> Expansion {
        // `path` holds along each single path, where `F G` can be guessed and disjunctions split.
        let single_paths = witnessed
            .iter()
            .map(|&formula| Path::Of(formula))
            .chain([Path::Followed]);
        let mut parts: Vec<Id> = single_paths
            .map(|single| self.along(single, path))
            .collect();
        // With every other atom taken as true, what is left about `G F` and `F G` holds by itself.
        let limit = self.rewrite(path, |dag, atom| match dag.view(atom) {
            View::Own(Operator::Recurs(_), _) => atom,
            _ => Id::TRUE,
        });
        if limit != path {
            parts.push(self.all(limit));
        }
        parts.push(self.own(Operator::Stepping {
            partial: path,
            unchanged: Some(path),
        }));
        Expansion::alpha("A⇒E", parts)
    }

    /// The atoms of `partial` that have not stepped.
    fn unstepped(&self, partial: Id) -> Vec<Id> {
        let mut atoms = self.leaves(partial);
        atoms.retain(|&atom| !matches!(self.view(atom), View::Own(Operator::Stepped(_), _)));
        atoms
    }

    /// Branches on the unfoldings of the first atom that has not stepped. `unchanged` is the
    /// formula that `partial` came from, as long as each atom has stepped to itself.
    pub(super) fn step(&mut self, partial: Id, unchanged: Option<Id>) -> Expansion {
        let atoms = self.unstepped(partial);
        let Some(&atom) = atoms.first() else {
            return Expansion::alpha("A○", [self.conclude_step(partial, unchanged)]);
        };
        let mut cases = Vec::new();
        for Unfolding { guard, rest } in self.unfoldings_or_failure(atom) {
            let stepped = self.stepped(rest);
            let partial = self.substitute(partial, atom, stepped);
            let unchanged = if rest == atom { unchanged } else { None };
            let remainder = self.continue_step(partial, unchanged);
            cases.push(self.and([guard, remainder]));
        }
        cases.retain(|&case| case != Id::FALSE);
        let expansion = one_of(self.name_of_step(atom), cases);
        Expansion {
            lazy: atoms.len() > MAX_EAGER_ATOMS,
            work: 32 * atoms.len(),
            ..expansion
        }
    }

    fn name_of_step(&self, atom: Id) -> &'static str {
        match self.view(atom) {
            View::Next(_) => "A○",
            View::Own(Operator::Until { .. }, true) => "AUσ",
            View::Own(Operator::Until { .. }, false) => "A□σ",
            View::Own(Operator::Recurs(_), true) => "A□◇",
            View::Own(Operator::Recurs(_), false) => "A◇□",
            _ => "Aσ",
        }
    }

    /// The formula that steps the other atoms of `partial`, if there are any.
    fn continue_step(&mut self, partial: Id, unchanged: Option<Id>) -> Id {
        if self.unstepped(partial).is_empty() {
            self.conclude_step(partial, unchanged)
        } else {
            self.own(Operator::Stepping { partial, unchanged })
        }
    }

    /// What `A partial` asks of this state once all its atoms have stepped.
    fn conclude_step(&mut self, partial: Id, unchanged: Option<Id>) -> Id {
        let is_constant = partial.positive() == Id::TRUE;
        match unchanged {
            Some(residual) if !is_constant => self.stay(residual),
            _ => self.move_on(partial),
        }
    }

    /// `A X A residual`, for a residual that differs from the formula before it.
    fn move_on(&mut self, stepped: Id) -> Id {
        debug_assert!(self.unstepped(stepped).is_empty());
        let residual = self.rewrite(stepped, |dag, atom| match dag.view(atom) {
            View::Own(&Operator::Stepped(rest), sign) => rest.signed(sign),
            _ => atom,
        });
        let on_all_paths = self.all(residual);
        self.all_next(on_all_paths)
    }

    /// `A X A residual` and its fairness, for a residual that has stepped to itself.
    fn stay(&mut self, residual: Id) -> Id {
        // On a path where the residual stays for ever, no until is met and no release fails.
        let limit = self.rewrite(residual, |dag, atom| match dag.view(atom) {
            View::Own(Operator::Until { .. }, true) => Id::FALSE,
            View::Own(Operator::Until { .. }, false) => Id::TRUE,
            _ => atom,
        });
        let again = self.all(residual);
        let parts = [self.all_next(again), self.fair(residual, limit)];
        self.and(parts)
    }
}
