//! A lost game, written into the journal as lemmas.

use super::{Elimination, EliminationCause, Graph};
use crate::calculus::AnyRules;
use crate::run::proof_log::{Derivation, Entry, EntryId};
use crate::run::{Interrupt, Run};
use crate::sat::{Request, Saturation};

impl Graph {
    /// Teaches the rules each lost label in turn, and returns the entry of the root. `None` without a journal.
    pub(crate) fn record(
        &self,
        elimination: &Elimination,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) -> Result<Option<EntryId>, Interrupt> {
        let Some(proof_log) = run.proof_log.clone() else {
            return Ok(None);
        };
        let mut parents = vec![Vec::new(); self.labels.len()];
        for state in &self.states {
            run.step(state.edges.len())?;
            for (index, edge) in state.edges.iter().enumerate() {
                parents[edge.target].push((&state.state, index));
            }
        }
        let mut lost: Vec<usize> = (0..self.labels.len())
            .filter(|&label| elimination.label_cause(label).is_some())
            .collect();
        lost.sort_by_key(|&label| elimination.label_rank(label));
        for label in lost {
            let demands = &self.labels[label];
            let (core, entry) = match (
                rules.saturate(&Request::new(demands), run)?,
                elimination.label_cause(label),
            ) {
                (Saturation::Closed(clash), _) => (clash.demands, clash.entry),
                (_, cause) => {
                    let derivation = if let Some(EliminationCause::Unfulfilled(mark)) = cause {
                        Derivation::Lost(mark.number())
                    } else {
                        Derivation::Axiom
                    };
                    let clause = demands.iter().map(|demand| (!demand).number()).collect();
                    (
                        demands.clone(),
                        Some(proof_log.entries().add(Entry {
                            clause,
                            scope: None,
                            derivation,
                        })),
                    )
                }
            };
            if label == 0 {
                return Ok(entry);
            }
            for &(state, index) in &parents[label] {
                run.step(8 + core.len())?;
                let lesson = rules.blame(state, index, &core);
                rules.block(&lesson, entry, run);
            }
        }
        Ok(None)
    }
}
