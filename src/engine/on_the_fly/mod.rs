//! The default strategy: a depth-first search that takes one state for each label, and learns a
//! clause from every failure.
//!
//! Eventualities are tracked by the breakpoint construction, in *rounds*. A round starts owing the
//! eventualities that were postponed on the way into it. It ends, on each path, where all of them
//! have been met. The builder wins once every reachable round is settled, because each cycle then
//! passes the end of a round.
//!
//! - A label without a state is dead. Its core is lifted to the states that need it, and a blocking
//!   clause excludes every state like them for good.
//! - An eventuality that is not met is shown unreachable by IC3: see [`frames`].
//! - An eventuality that is merely far away is reached by a rollout: see [`rollout`].
//!
//! Take `p & G (p -> X p) & F !p`, and call `G (p -> X p)` g.
//!
//! 1. The root's state postpones `F !p`. So a round starts at the label `{p, g, F !p}`, and owes
//!    it.
//! 2. Frame 0 forbids postponing, and the label has no state there. Its level rises to 1.
//! 3. Now it has a state, which leads to the same label at level 0. That fails again, so the cube
//!    `{p, F !p}` is a lemma of frame 1: no state may postpone `F !p` into that cube.
//! 4. Under that lemma the label fails at level 1. The lemma is strengthened with g, and then
//!    propagates to frame 2, which leaves frame 1 empty.
//! 5. So the cube is dead by induction. The root's state is blocked, and the root has no other.

mod frames;
mod graph;
mod rollout;
mod round;
mod shrink;
mod tuning;

use crate::calculus::{AnyRules, AnyState, Witness};
use crate::dag::FormulaSet;
use crate::run::{Interrupt, Reservation, Run};
use crate::util::hash::Set;
use crate::util::heap_size::vec_bytes;
use frames::Frames;
use graph::{Choice, Graph, Status};
pub(crate) use graph::{Core, NodeId};
use rollout::RolloutBudget;
use round::ProofObligation;
use shrink::Shrinker;

/// Who wins a label.
pub(crate) enum Solution {
    /// The builder wins, by the moves from this node on.
    Won(NodeId),
    /// The refuter wins, because of this part of the label.
    Dead(Core),
}

/// A node on the path of the walk.
#[derive(Clone, Copy)]
struct Visit {
    node: NodeId,
    /// The walk goes over the node's edges twice. This counts the edges of both passes.
    edges_done: usize,
}

/// A search that can be interrupted, resumed, and asked about further labels.
#[derive(Default)]
pub(crate) struct Search {
    graph: Graph,
    frames: Frames,
    shrinker: Shrinker,
    rollouts: RolloutBudget,
    /// The nodes that have been tested for being inductive alone.
    tried_alone: Set<NodeId>,
    /// The path of the depth-first walk, which checks that all reachable nodes are settled.
    path: Vec<Visit>,
    /// The nodes that the current walk has entered.
    walked: Vec<NodeId>,
    /// The path of the round that is being settled, from its start.
    obligations: Vec<ProofObligation>,
    /// The memory of the latest state on trial. It serves as an estimate for each of the others.
    trial_bytes: usize,
    reservation: Reservation,
}

impl Search {
    /// Finds out who wins `label`.
    pub(crate) fn solve(
        &mut self,
        rules: &mut dyn AnyRules,
        label: FormulaSet,
        run: &mut Run,
    ) -> Result<Solution, Interrupt> {
        let root = self.graph.node(label, FormulaSet::new(), run);
        let is_resumed = self.path.first().is_some_and(|start| start.node == root);
        if !is_resumed {
            self.obligations.clear();
            self.start_walk(root);
        }
        loop {
            self.settle(rules, run)?;
            run.step_or_yield(2)?;
            if !self.path.is_empty() {
                self.continue_walk();
            } else if let Status::Dead(core) = &self.graph[root].status {
                return Ok(Solution::Dead(core.clone()));
            } else if self.graph.has_reopened {
                // A walk proves nothing if a node was reopened behind it.
                self.start_walk(root);
            } else {
                for node in self.walked.drain(..) {
                    self.graph[node].is_won = true;
                }
                return Ok(Solution::Won(root));
            }
        }
    }

    fn start_walk(&mut self, root: NodeId) {
        for node in self.walked.drain(..) {
            self.graph[node].is_walked = false;
        }
        self.path.clear();
        self.graph.has_reopened = false;
        if !self.graph[root].is_won {
            self.enter(root);
        }
    }

    /// Takes one step from the last node of the path.
    ///
    /// The first pass over a node's edges settles every successor, so that a dead one shows before
    /// the walk goes deep. The second pass descends.
    fn continue_walk(&mut self) {
        let Some(visit) = self.path.last_mut() else {
            return;
        };
        let node = visit.node;
        match &self.graph[node].status {
            Status::Open => {
                visit.edges_done = 0;
                self.begin_segment(node);
            }
            Status::Settled(choice) if visit.edges_done < 2 * choice.edges.len() => {
                let target = choice.edges[visit.edges_done % choice.edges.len()].target;
                let is_second_pass = visit.edges_done >= choice.edges.len();
                visit.edges_done += 1;
                let successor = &self.graph[target];
                let is_open = matches!(successor.status, Status::Open);
                let is_new = !successor.is_walked && !successor.is_won;
                if is_second_pass && (is_open || is_new) {
                    self.enter(target);
                } else if is_open {
                    self.begin_segment(target);
                }
            }
            Status::Settled(_) | Status::Dead(_) => {
                self.path.pop();
            }
        }
    }

    fn enter(&mut self, node: NodeId) {
        self.graph[node].is_walked = true;
        self.walked.push(node);
        self.path.push(Visit {
            node,
            edges_done: 0,
        });
    }

    /// The state of a node that is won.
    pub(crate) fn state(&self, node: NodeId) -> &AnyState {
        &self.choice(node).state
    }

    fn choice(&self, node: NodeId) -> &Choice {
        debug_assert!(self.graph[node].is_won);
        let Status::Settled(choice) = &self.graph[node].status else {
            unreachable!("a won node reaches only settled ones")
        };
        choice
    }

    /// The states that are reachable from `roots`, and the index of each root among those states.
    /// The roots must be won.
    pub(crate) fn witness(
        &self,
        roots: &[NodeId],
        run: &mut Run,
    ) -> Result<(Witness<'_, AnyState>, Vec<usize>), Interrupt> {
        // `order` and the nodes' indices form a sparse set, so stale indices need no clearing.
        let index_of = |node: NodeId, order: &mut Vec<NodeId>| {
            let index = &self.graph[node].witness_index;
            if order.get(index.get() as usize) != Some(&node) {
                index.set(order.len() as u32);
                order.push(node);
            }
            index.get() as usize
        };
        let mut order = Vec::new();
        let root_indices = roots
            .iter()
            .map(|&root| index_of(root, &mut order))
            .collect();
        let mut witness = Witness::new(run);
        let mut reservation = run.reservation();
        while let Some(&node) = order.get(witness.states().len()) {
            let choice = self.choice(node);
            reservation.set(vec_bytes(&order));
            run.step(2 + choice.edges.len())?;
            let targets = choice
                .edges
                .iter()
                .map(|edge| index_of(edge.target, &mut order));
            witness.push(&choice.state, targets);
        }
        Ok((witness, root_indices))
    }

    fn report_memory(&mut self, run: &Run) {
        let walk = vec_bytes(&self.path) + vec_bytes(&self.walked);
        let round = vec_bytes(&self.obligations) + self.obligations.len() * self.trial_bytes;
        let rollout = self.rollouts.heap_bytes(self.trial_bytes);
        run.attach(&mut self.reservation);
        self.reservation
            .set(self.graph.heap_bytes() + walk + round + rollout);
    }
}
