//! Running ahead of the frames.
//!
//! Frames cost at least the square of the distance to an eventuality. In `F p & G[0:1000] !p` there is
//! nothing to choose on the way, and one state after another gets there in linear time. So a *scout* sets
//! out from the first label of a stretch, and takes any state without asking the frames. It may meet what
//! is owed, or find a dead label, and either is progress. It waits whenever it has used up its share of the
//! steps, and gives up if it goes round in a circle.

use super::graph::NodeId;
use super::round::ProofObligation;
use crate::util::hash::Set;
use crate::util::heap_size::HeapSize;
use crate::util::heap_size::array;

/// Steps with frames that pay for one step of a scout.
const PRICE: u64 = 2;
/// The credit at which the first scout sets out. Most searches are over by then.
const FIRST_THRESHOLD: u64 = 1 << 14;

pub(super) struct RolloutBudget {
    /// In steps with frames.
    credit: u64,
    /// It doubles with each circle.
    threshold: u64,
    /// The path of a scout that waits for credit.
    waiting: Vec<ProofObligation>,
    /// The labels that the latest scout has been to.
    visited: Set<NodeId>,
}

impl Default for RolloutBudget {
    fn default() -> Self {
        Self {
            credit: 0,
            threshold: FIRST_THRESHOLD,
            waiting: Vec::new(),
            visited: Set::default(),
        }
    }
}

impl RolloutBudget {
    pub(super) fn earn(&mut self, steps: u64) {
        self.credit = self.credit.saturating_add(steps);
    }

    pub(super) fn spend(&mut self, steps: u64) {
        self.credit = self.credit.saturating_sub(PRICE * steps);
    }

    /// Putting a long path aside and back takes time too, so it waits for more.
    pub(super) fn is_paid_for(&self) -> bool {
        self.credit >= self.threshold.max(16 * self.waiting.len() as u64)
    }

    /// Puts a scout from `leader` on top of `obligations`: the one that waits, or else a new one.
    pub(super) fn set_out(&mut self, leader: NodeId, obligations: &mut Vec<ProofObligation>) {
        if self
            .waiting
            .first()
            .is_none_or(|start| start.node != leader)
        {
            self.waiting = vec![ProofObligation::rollout(leader)];
            self.visited = Set::from_iter([leader]);
        }
        obligations.extend(std::mem::take(&mut self.waiting));
    }

    /// Takes the scout on top of `obligations` on to `node`, or else off the stack.
    pub(super) fn advance(&mut self, node: NodeId, obligations: &mut Vec<ProofObligation>) {
        if self.credit > 0 && self.visited.insert(node) {
            return obligations.push(ProofObligation::rollout(node));
        }
        let length = obligations
            .iter()
            .rev()
            .take_while(|obligation| obligation.is_rollout())
            .count();
        let path = obligations.split_off(obligations.len() - length);
        if self.credit == 0 {
            self.waiting = path;
        } else {
            *self = Self {
                threshold: self.threshold.saturating_mul(2),
                ..Self::default()
            };
        }
    }

    /// `trial_bytes` is the memory of a state on trial.
    pub(super) fn heap_bytes(&self, trial_bytes: usize) -> usize {
        array(&self.waiting) + self.waiting.len() * trial_bytes + self.visited.heap_bytes()
    }
}
