//! Which α or β rule applies to a formula, in each of the three games.
//!
//! | game | traces of blocks | finds |
//! |---|---|---|
//! | exact | have a history | models and refutations |
//! | bounded | get promises | models |
//! | relaxed | are mostly ignored, but each block holds along the paths that the builder makes | refutations |
//!
//! A formula of ECTL# gets that logic's rule, for the same [`FgEncoding`].

use super::closure::{Closure, Wider};
use crate::dag::Id;
use crate::logics::branching::ectl::{Features, FgEncoding, Path};
use crate::sat::Expansion;

/// The α and β rules of one game.
pub(super) struct Expander {
    pub(super) closure: Closure,
    pub(super) features: Features,
    pub(super) fg_encoding: FgEncoding,
    pub(super) blocks: Blocks,
}

/// What blocks do.
pub(super) enum Blocks {
    Step,
    /// They hold along [a few paths](super::relax), and no more. The relaxed game tries that first.
    HoldOnPaths {
        chain_starts: Vec<Id>,
    },
}

impl Expander {
    pub(super) fn expand(&mut self, formula: Id) -> Expansion {
        let Self {
            closure,
            fg_encoding,
            ..
        } = self;
        let Some(operator) = closure.operator(formula).cloned() else {
            return closure
                .dag
                .expand_branching(formula, *fg_encoding, &self.features.conjunctive);
        };
        let expansion = match operator {
            Wider::All(block) if formula.is_positive() => self.universal(formula, block),
            Wider::All(path) => Expansion::alpha("E", [closure.along(Path::Of(formula), !path)]),
            Wider::Along(path, nested) => {
                closure.follow(path, nested.signed(formula.is_positive()))
            }
            Wider::Chain(path, state) => closure.follow_chain(path, state),
            Wider::Traced(trace) => {
                Expansion::alpha("A", [closure.begin_step(trace.block, Some(trace))])
            }
            Wider::Stepping { partial, source } => closure.step(partial, source),
            Wider::Case { guard, stepping } => Expansion::alpha("α∧", [guard, stepping]).lazy(),
            Wider::Move(step) => closure.watch(&step, *fg_encoding),
            Wider::History { core, forest } => {
                Expansion::alpha("history", closure.marks(core, &forest)).kept()
            }
            Wider::Yesterday(_) | Wider::Kept(_) | Wider::Lives { .. } | Wider::Laps { .. } => {
                Expansion::elementary()
            }
        };
        Expansion {
            work: expansion.work + self.closure.account(),
            ..expansion
        }
    }

    /// The rule for `formula`, which is `A block`.
    fn universal(&mut self, formula: Id, block: Id) -> Expansion {
        let Self {
            closure,
            fg_encoding,
            ..
        } = self;
        // It holds along each single path, where the builder can guess how.
        let mut parts = Vec::from_iter(
            (*fg_encoding == FgEncoding::OverApprox).then(|| closure.along(Path::Followed, block)),
        );
        match &self.blocks {
            Blocks::Step => {
                let source = closure.trace(block, *fg_encoding);
                parts.push(closure.begin_step(block, source));
            }
            Blocks::HoldOnPaths { chain_starts } => {
                parts.extend(
                    chain_starts
                        .iter()
                        .map(|&start| closure.along(Path::Of(start), block)),
                );
                let at_the_bottom = closure.at_the_bottom(block);
                parts.push(closure.along(Path::Of(formula), at_the_bottom));
            }
        }
        Expansion::alpha("A", parts)
    }
}
