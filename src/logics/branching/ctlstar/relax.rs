//! Paths on which `A π` is likely to fail. The relaxed game makes the builder meet `π` along each.
//!
//! **A chain of witnesses.** In `E F (request & E G !grant)`, the second witness starts where the
//! first has done its work. Together they are one path, on which `π` must hold from the start.
//!
//! **A path into the bottom.** A formula with a model has a finite one. There, from any state, some
//! path reaches a bottom component and goes through each of its finite paths again and again. If `G a`
//! holds on that path, so does `F A G a`. So `A F (p & G q)` has a path with `F A G q`.

use super::closure::{Closure, Wider};
use crate::dag::{Id, Ids, View};
use crate::logics::branching::ectl::{Operator, Path};
use crate::sat::Expansion;
use crate::util::hash::Map;

/// The most conjuncts of the formula whose chains of witnesses are followed.
const MAX_CHAINS: usize = 8;

impl Closure {
    /// The first few conjuncts of `root` that may ask for a witness.
    pub(super) fn chain_starts(&self, root: Id) -> Vec<Id> {
        self.dag
            .conjuncts(root)
            .iter()
            .filter(|&conjunct| self.may_need_witness(conjunct))
            .take(MAX_CHAINS)
            .collect()
    }

    fn may_need_witness(&self, state: Id) -> bool {
        let is_quantifier = |leaf| {
            matches!(self.dag.view(leaf), View::Own(Operator::All(_), _))
                || self.scope(leaf).is_some()
        };
        self.dag
            .leaves(state)
            .into_iter()
            .any(|leaf| !leaf.is_positive() && is_quantifier(leaf))
    }

    /// The formula that says that `state` holds, with `path` as the chain of its witnesses.
    pub(super) fn chain(&mut self, path: Path, state: Id) -> Id {
        if self.may_need_witness(state) {
            self.make(Wider::Chain(path, state))
        } else {
            state
        }
    }

    /// The rule for such a formula.
    pub(super) fn follow_chain(&mut self, path: Path, state: Id) -> Expansion {
        match self.dag.view(state) {
            View::And(_) => {
                let mut conjuncts = self.operands(state);
                if let Some(first) = conjuncts
                    .iter_mut()
                    .find(|conjunct| self.may_need_witness(**conjunct))
                {
                    *first = self.chain(path, *first);
                }
                Expansion::alpha("α∧", conjuncts)
            }
            View::NotAnd(_) => self
                .dag
                .expand(state)
                .map(|disjunct| self.chain(path, disjunct)),
            View::Own(&Operator::All(denied), _) => self.follow_flat_chain(path, state, !denied),
            _ => Expansion::alpha(
                "E",
                self.scope(state).map(|nested| self.along(path, nested)),
            ),
        }
    }

    /// The rule for `state`, which is `E flat`. After `X a` or `a U b` the path is free to go on.
    fn follow_flat_chain(&mut self, path: Path, state: Id, flat: Id) -> Expansion {
        match self.dag.view(flat) {
            View::Next(next) => {
                let followed = self.chain(Path::Followed, next);
                Expansion::alpha("E○", [self.dag.then(path, followed)])
            }
            View::Own(
                &Operator::Until {
                    hold,
                    goal,
                    then: Id::TRUE,
                },
                true,
            ) => {
                let followed = self.chain(Path::Followed, state);
                let later = self.dag.then_postponing(path, followed);
                Expansion::beta("EUσ", [self.chain(path, goal), self.dag.and([hold, later])])
            }
            _ => Expansion::alpha("Eσ", [self.dag.along(path, flat)]),
        }
    }

    /// What holds on a path into the bottom, if `nested` does.
    pub(super) fn at_the_bottom(&mut self, nested: Id) -> Id {
        let mut stronger: Map<Id, Id> = Map::default();
        let mut stack = vec![nested];
        while let Some(formula) = stack.pop() {
            if self.class(formula).is_bounded {
                stronger.insert(formula, formula);
            }
            if stronger.contains_key(&formula) {
                continue;
            }
            let operands = self.operands(formula);
            self.work += 8 + operands.len();
            let done: Option<Ids> = operands
                .iter()
                .map(|operand| stronger.get(operand).copied())
                .collect();
            match done {
                Some(operands) => {
                    let parts = [
                        self.rebuild(formula, &operands),
                        self.bottom_consequence(formula),
                    ];
                    stronger.insert(formula, self.dag.and(parts));
                }
                None => stack.extend([formula].into_iter().chain(operands)),
            }
        }
        stronger[&nested]
    }

    /// `F A G A a` if `formula` is `G a` for a bounded `a`, and else `true`.
    fn bottom_consequence(&mut self, formula: Id) -> Id {
        let View::Release(Id::FALSE, invariant) = self.dag.view(formula) else {
            return Id::TRUE;
        };
        if !self.class(invariant).is_bounded {
            return Id::TRUE;
        }
        let on_all_paths = self
            .within_ectl(invariant)
            .unwrap_or_else(|| self.make(Wider::All(invariant)));
        let always = self.dag.always(on_all_paths);
        let everywhere = self.dag.all(always);
        self.dag.until(Id::TRUE, everywhere)
    }
}
