//! Which α or β rule applies to a formula, in each of the three games.
//!
//! | game | traces of blocks | finds |
//! |---|---|---|
//! | exact | have a history | models and refutations |
//! | bounded | get promises | models |
//! | relaxed | are mostly ignored, but each block holds along the paths that the builder makes | refutations |
//!
//! A formula of ECTL# gets that logic's rule, for the same [`Stability`].

use super::closure::{Closure, Wider};
use crate::dag::Id;
use crate::logics::ectl::{Path, Stability, Survey};
use crate::saturation::Expansion;

/// The α and β rules of one game.
pub(super) struct Expander {
    pub(super) closure: Closure,
    pub(super) survey: Survey,
    pub(super) stability: Stability,
    /// Whether blocks step. The relaxed game first tries without.
    pub(super) steps_blocks: bool,
}

impl Expander {
    pub(super) fn expand(&mut self, formula: Id) -> Expansion {
        let Self { closure, stability, .. } = self;
        let Some(operator) = closure.operator(formula).cloned() else {
            return closure.dag.expand_branching(formula, *stability, &self.survey.conjunctive);
        };
        let expansion = match operator {
            Wider::All(block) if formula.is_positive() => self.universal(block),
            Wider::All(path) => Expansion::alpha("E", [closure.along(Path::Of(formula), !path)]),
            Wider::Along(path, nested) => closure.follow(path, nested.signed(formula.is_positive())),
            Wider::Traced(trace) => Expansion::alpha("A", [closure.begin_step(trace.block, Some(trace))]),
            Wider::Stepping { partial, source } => closure.step(partial, source),
            Wider::Case { guard, stepping } => Expansion::alpha("α∧", [guard, stepping]).lazy(),
            Wider::Move(step) => closure.watch(&step, *stability),
            Wider::History { core, forest } => Expansion::alpha("history", closure.marks(core, &forest)).kept(),
            Wider::Kept(_) | Wider::Lives { .. } | Wider::Laps { .. } => Expansion::elementary(),
        };
        Expansion { work: expansion.work + self.closure.account(), ..expansion }
    }

    /// The rule for `A block`.
    fn universal(&mut self, block: Id) -> Expansion {
        let Self { closure, stability, .. } = self;
        let mut parts = Vec::new();
        if *stability == Stability::Relaxed {
            // It holds along each single path, where the builder can guess how. A block that steps
            // reaches the witnesses by itself, since each is the followed path from its second state on.
            let witnessed = if self.steps_blocks { &[][..] } else { &self.survey.existential[..] };
            let single_paths = witnessed.iter().map(|&formula| Path::Of(formula)).chain([Path::Followed]);
            parts.extend(single_paths.map(|single| closure.along(single, block)));
        }
        if self.steps_blocks {
            let source = closure.trace(block, *stability);
            parts.push(closure.begin_step(block, source));
        }
        Expansion::alpha("A", parts)
    }
}
