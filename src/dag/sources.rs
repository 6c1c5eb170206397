//! Which of the user's subformulas each formula of a DAG came from, for explanations.

use super::{Dag, Id, Junction};
use crate::run::Run;
use crate::run::proof_log::Recording;
use crate::syntax::{Expr, Text, shortened};
use crate::util::hash::Map;
use std::hash::Hash;

/// A longer text is cut short.
const LONGEST: usize = 400;

pub(super) struct Sources {
    recording: Recording,
    exprs: Map<Id, Expr>,
}

impl<K> Dag<K> {
    /// Whether to do without the simplifications that a proof has no rule for.
    pub(crate) fn skips_simplification(&self) -> bool {
        self.sources
            .as_ref()
            .is_some_and(|sources| sources.recording.skips_simplification)
    }

    /// What the user wrote for `formula`: by itself if it `is_whole`, and else fit to stand within another.
    pub(super) fn source(&self, formula: Id, is_whole: bool) -> Option<String> {
        let Sources { recording, exprs } = self.sources.as_deref()?;
        let expr = exprs
            .get(&formula)
            .filter(|_| formula.positive() != Id::TRUE)?;
        if let Some(caption) = recording.captions.get(expr).filter(|_| is_whole) {
            return Some(caption.clone());
        }
        let text = shortened(&Text::new(expr, &recording.grammar), LONGEST);
        let is_tight = expr.operands().len() < 2 && !text.contains(". ");
        Some(if is_whole || is_tight {
            text
        } else {
            format!("({text})")
        })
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
        self.sources.get_or_insert_with(|| {
            Box::new(Sources {
                recording: recording.clone(),
                exprs: Map::default(),
            })
        });
        for (operand, junction) in expr.operands().iter().zip(operands) {
            // A link of a chain is no formula of the DAG.
            if operand.op() != expr.op() || junction.is_finished() {
                let formula = self.finish(junction, run);
                let Some(Sources { recording, exprs }) = self.sources.as_deref_mut() else {
                    return;
                };
                let known = exprs.entry(formula).or_insert_with(|| operand.clone());
                if recording.captions.contains_key(operand) {
                    *known = operand.clone();
                }
            }
        }
    }
}
