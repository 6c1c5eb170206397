//! Which α or β rule applies to a formula, under each [`FgEncoding`].
//!
//! | encoding | traces of blocks | finds |
//! |---|---|---|
//! | exact | are followed by a Safra tree | models and refutations |
//! | under-approximation | get promises | models |
//! | over-approximation | are mostly ignored; blocks hold along single paths | refutations |
//!
//! A formula of ECTL# gets that logic's rule, for the same encoding.

use super::closure::{Closure, StarOperator};
use crate::dag::Id;
use crate::logics::branching::ectl::{Features, FgEncoding, Path};
use crate::sat::Expansion;

/// The α and β rules of one game.
pub(super) struct Expander {
    pub(super) closure: Closure,
    pub(super) features: Features,
    pub(super) fg_encoding: FgEncoding,
    pub(super) block_rule: BlockRule,
}

/// The rule for `A block`.
pub(super) enum BlockRule {
    /// The block steps to the blocks of the next state.
    Step,
    /// The block holds along [a few paths](super::over_approx), and no more. The over-approximation
    /// tries this first.
    HoldOnPaths { chain_starts: Vec<Id> },
}

impl Expander {
    pub(super) fn expand(&mut self, formula: Id) -> Expansion {
        let closure = &mut self.closure;
        let Some(operator) = closure.operator(formula).cloned() else {
            let witnessed = &self.features.witnessed;
            return closure
                .dag
                .expand_branching(formula, self.fg_encoding, witnessed);
        };
        let sign = formula.is_positive();
        let mut expansion = match operator {
            StarOperator::All(block) if sign => self.expand_universal(formula, block),
            StarOperator::All(path) => {
                Expansion::alpha("E", [closure.along(Path::Of(formula), !path)])
            }
            StarOperator::Along(path, nested) => closure.expand_along(path, nested.signed(sign)),
            StarOperator::Chain(path, state) => closure.expand_chain(path, state),
            StarOperator::Traced(trace) => {
                Expansion::alpha("A", [closure.begin_step(trace.block, Some(trace))])
            }
            StarOperator::Stepping { partial, source } => closure.step(partial, source),
            StarOperator::Case { guard, stepping } => {
                Expansion::alpha("α∧", [guard, stepping]).lazy()
            }
            StarOperator::Move(step) => closure.expand_move(&step, self.fg_encoding),
            StarOperator::History { core, tree } => {
                Expansion::alpha("history", closure.marks(core, &tree)).kept()
            }
            StarOperator::Yesterday(_)
            | StarOperator::Kept(_)
            | StarOperator::Lives { .. }
            | StarOperator::Breakpoint { .. } => Expansion::elementary(),
        };
        expansion.work += self.closure.take_work();
        expansion
    }

    /// The rule for `formula`, which is `A block`.
    fn expand_universal(&mut self, formula: Id, block: Id) -> Expansion {
        let closure = &mut self.closure;
        let mut parts = Vec::new();
        if self.fg_encoding == FgEncoding::OverApprox {
            // The block holds along each single path, where the builder can guess how it does.
            parts.push(closure.along(Path::Followed, block));
        }
        match &self.block_rule {
            BlockRule::Step => {
                let source = closure.new_trace(block, self.fg_encoding);
                parts.push(closure.begin_step(block, source));
            }
            BlockRule::HoldOnPaths { chain_starts } => {
                debug_assert!(self.fg_encoding == FgEncoding::OverApprox);
                for &start in chain_starts {
                    parts.push(closure.along(Path::Of(start), block));
                }
                let stronger = closure.on_path_to_bottom(block);
                parts.push(closure.along(Path::Of(formula), stronger));
            }
        }
        Expansion::alpha("A", parts)
    }
}
