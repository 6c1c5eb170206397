//! A source map from the formulas of a DAG to the user's subformulas, for explanations.
//!
//! An explanation then quotes what the user wrote, and not its normal form.

use super::{Dag, Id, Junction};
use crate::run::Run;
use crate::run::proof_log::Recording;
use crate::syntax::{Expr, Text, shortened};
use crate::util::hash::Map;
use std::hash::Hash;

/// A longer quotation is cut short.
const MAX_QUOTED_CHARS: usize = 400;

pub(super) struct Sources {
    recording: Recording,
    exprs: Map<Id, Expr>,
}

/// Where the text of a formula is to stand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Nesting {
    /// By itself.
    Whole,
    /// Within another formula, where it may need brackets.
    Operand,
}

impl Sources {
    /// Notes that `expr` has become `formula`. The first source stays, unless a later one has a
    /// caption.
    fn insert(&mut self, formula: Id, expr: &Expr) {
        if self.recording.captions.contains_key(expr) || !self.exprs.contains_key(&formula) {
            self.exprs.insert(formula, expr.clone());
        }
    }
}

impl<K> Dag<K> {
    /// Whether to do without the simplifications that a proof has no rule for.
    pub(crate) fn skips_simplification(&self) -> bool {
        self.sources
            .as_ref()
            .is_some_and(|sources| sources.recording.skips_simplification)
    }

    /// What the user wrote for `formula`, or called it, if that is known.
    pub(super) fn source(&self, formula: Id, nesting: Nesting) -> Option<String> {
        let Sources { recording, exprs } = self.sources.as_deref()?;
        // Unrelated subformulas simplify to the same constant.
        if formula.is_constant() {
            return None;
        }
        let expr = exprs.get(&formula)?;
        if nesting == Nesting::Whole
            && let Some(caption) = recording.captions.get(expr)
        {
            return Some(caption.clone());
        }
        let text = shortened(&Text::new(expr, &recording.grammar), MAX_QUOTED_CHARS);
        // The body of a binder such as `forall x. ` reaches as far to the right as it can.
        let binds_loosely = expr.operands().len() >= 2 || text.contains(". ");
        if nesting == Nesting::Operand && binds_loosely {
            Some(format!("({text})"))
        } else {
            Some(text)
        }
    }
}

impl<K: Hash + Eq> Dag<K> {
    /// If `run` is recorded, notes the formulas that the operands of `expr` have become.
    pub(crate) fn note_sources<'a>(
        &mut self,
        expr: &Expr,
        operands: impl IntoIterator<Item = &'a Junction>,
        run: &Run,
    ) {
        let Some(recording) = &run.recording else {
            return;
        };
        if self.sources.is_none() {
            self.sources = Some(Box::new(Sources {
                recording: recording.clone(),
                exprs: Map::default(),
            }));
        }
        for (operand, junction) in expr.operands().iter().zip(operands) {
            // The `a & b` of `a & b & c` never becomes a formula of the DAG.
            if operand.op() == expr.op() && !junction.is_finished() {
                continue;
            }
            let formula = self.finish_junction(junction, run);
            if let Some(sources) = &mut self.sources {
                sources.insert(formula, operand);
            }
        }
    }
}
