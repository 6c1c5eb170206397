//! Rollouts: running ahead of the frames.
//!
//! Frames cost at least the square of the distance to an eventuality. In `F p & G[0:1000] !p` there
//! is nothing to choose on the way, and one state after another gets there in linear time. So a
//! rollout starts from the first label of a segment, and takes any state without asking the frames.
//! It may meet what is owed, or find a dead label, and either is progress. It pauses whenever it
//! has used up its share of the steps, and gives up if it comes to a label twice.

use super::graph::NodeId;
use super::round::ProofObligation;
use super::tuning::{FIRST_ROLLOUT_CREDIT, ROLLOUT_CREDIT_PER_LABEL, ROLLOUT_STEP_COST};
use crate::util::hash::Set;
use crate::util::heap_size::{HeapSize, vec_bytes};

pub(super) struct RolloutBudget {
    /// Each step with frames earns one credit.
    credit: u64,
    /// The credit at which a rollout starts. It doubles whenever a rollout gives up.
    threshold: u64,
    /// The path of a rollout that waits for credit.
    paused: Vec<ProofObligation>,
    /// The labels that the latest rollout has been to.
    visited: Set<NodeId>,
}

impl Default for RolloutBudget {
    fn default() -> Self {
        Self {
            credit: 0,
            threshold: FIRST_ROLLOUT_CREDIT,
            paused: Vec::new(),
            visited: Set::default(),
        }
    }
}

impl RolloutBudget {
    pub(super) fn earn(&mut self, steps: u64) {
        self.credit = self.credit.saturating_add(steps);
    }

    pub(super) fn spend(&mut self, steps: u64) {
        self.credit = self.credit.saturating_sub(ROLLOUT_STEP_COST * steps);
    }

    pub(super) fn is_due(&self) -> bool {
        let cost_of_resuming = ROLLOUT_CREDIT_PER_LABEL * self.paused.len() as u64;
        self.credit >= self.threshold.max(cost_of_resuming)
    }

    /// Puts a rollout from `node` on top of `obligations`. It resumes the paused one, if that
    /// started there.
    pub(super) fn start(&mut self, node: NodeId, obligations: &mut Vec<ProofObligation>) {
        if self.paused.first().is_none_or(|start| start.node != node) {
            self.paused = vec![ProofObligation::rollout(node)];
            self.visited = Set::from_iter([node]);
        }
        obligations.extend(std::mem::take(&mut self.paused));
    }

    /// Takes the rollout on top of `obligations` on to `node`, or else off the stack.
    pub(super) fn advance(&mut self, node: NodeId, obligations: &mut Vec<ProofObligation>) {
        if self.credit > 0 && self.visited.insert(node) {
            obligations.push(ProofObligation::rollout(node));
            return;
        }
        let length = obligations
            .iter()
            .rev()
            .take_while(|obligation| obligation.is_rollout())
            .count();
        let path = obligations.split_off(obligations.len() - length);
        if self.credit == 0 {
            self.paused = path;
        } else {
            *self = Self {
                threshold: self.threshold.saturating_mul(2),
                ..Self::default()
            };
        }
    }

    /// `trial_bytes` is the memory of a state on trial.
    pub(super) fn heap_bytes(&self, trial_bytes: usize) -> usize {
        vec_bytes(&self.paused) + self.paused.len() * trial_bytes + self.visited.heap_bytes()
    }
}
