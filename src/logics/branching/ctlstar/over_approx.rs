//! The over-approximation of `A π` by a few paths on which it is likely to fail. The builder must
//! meet `π` along each of them.
//!
//! **A chain of witnesses.** In `E F (request & E G !grant)`, the second witness starts where the
//! first has met its goal. Together they are one path, on which `π` must hold from the start.
//!
//! **A path to the bottom.** A formula with a model has a finite model. There, from any state, some
//! path reaches a bottom strongly connected component, and goes through each finite path of that
//! component again and again. If `G a` holds on such a path, so does `F A G a`. So `A F (p & G q)`
//! has a path with `F A G q`.

use super::closure::{Closure, StarOperator};
use crate::dag::{Id, Ids, View};
use crate::logics::branching::ectl::{Operator, Path};
use crate::sat::Expansion;
use crate::util::hash::Map;

/// Chains of witnesses are followed for at most this many conjuncts of the formula. Each chain is
/// one more successor of every state.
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

    /// Whether an `E` is among the leaves of the Boolean combination `state`.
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
            self.make(StarOperator::Chain(path, state))
        } else {
            state
        }
    }

    /// The rule for [`StarOperator::Chain`]. Of a conjunction, only the first conjunct with an `E`
    /// continues the chain.
    pub(super) fn expand_chain(&mut self, path: Path, state: Id) -> Expansion {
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
            View::Own(&Operator::All(denied), _) => self.expand_flat_chain(path, state, !denied),
            _ => {
                let nested = self
                    .scope(state)
                    .expect("a formula that needs a witness has an `E`");
                Expansion::alpha("E", [self.along(path, nested)])
            }
        }
    }

    /// The rule for `state`, which is `E flat`. After `X a` or `a U b` the path is free to go on.
    fn expand_flat_chain(&mut self, path: Path, state: Id, flat: Id) -> Expansion {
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

    /// `nested`, strengthened by what follows from it on a path to the bottom.
    pub(super) fn on_path_to_bottom(&mut self, nested: Id) -> Id {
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
            let stronger_operands: Option<Ids> = operands
                .iter()
                .map(|operand| stronger.get(operand).copied())
                .collect();
            match stronger_operands {
                Some(operands) => {
                    let parts = [
                        self.rebuild(formula, &operands),
                        self.bottom_consequence(formula),
                    ];
                    stronger.insert(formula, self.dag.and(parts));
                }
                None => {
                    stack.push(formula);
                    stack.extend(operands);
                }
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
            .unwrap_or_else(|| self.make(StarOperator::All(invariant)));
        let everywhere = self.dag.all_always(on_all_paths);
        self.dag.until(Id::TRUE, everywhere)
    }
}
