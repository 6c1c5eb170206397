//! A lost game, written into the proof log as lemmas.

use super::{Elimination, EliminationCause, Graph};
use crate::calculus::AnyRules;
use crate::engine::on_the_fly::Core;
use crate::run::proof_log::{Derivation, EntryId, LogEntry};
use crate::run::{Interrupt, Run};
use crate::sat::{Request, Saturation};

impl Graph {
    /// Blocks the dead labels in the order of their elimination, and returns the entry of the root.
    /// `None` if no proof log is kept.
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
            .filter(|&label| elimination.is_dead(label))
            .collect();
        lost.sort_by_key(|&label| elimination.label_rank(label));
        for label in lost {
            let demands = &self.labels[label];
            let Core {
                demands: core,
                entry,
            } = match rules.saturate(&Request::new(demands), run)? {
                Saturation::Closed(clash) => clash.into(),
                // The label has states, so only the game shows that it is dead.
                Saturation::Open(_) => {
                    let derivation = match elimination.label_cause(label) {
                        Some(EliminationCause::Unfulfilled(mark)) => {
                            Derivation::Lost(mark.number())
                        }
                        _ => Derivation::Axiom,
                    };
                    let clause = demands.iter().map(|demand| (!demand).number()).collect();
                    let entry = proof_log.entries().add(LogEntry {
                        clause,
                        scope: None,
                        derivation,
                    });
                    Core {
                        demands: demands.clone(),
                        entry: Some(entry),
                    }
                }
            };
            if label == Self::ROOT {
                return Ok(entry);
            }
            for &(state, index) in &parents[label] {
                run.step(8 + core.len())?;
                let blame = rules.blame(state, index, &core);
                rules.block(&blame, entry, run);
            }
        }
        Ok(None)
    }
}
