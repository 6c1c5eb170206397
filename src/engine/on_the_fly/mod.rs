//! The default strategy: one state for each label, and a lesson from every failure.
//!
//! The search goes in *rounds*. A round starts owing the eventualities that were postponed on the
//! way into it, and ends, on each path, where all of them have been met. The builder wins once
//! every reachable round is settled: each cycle then passes the end of a round.
//!
//! - A label without a state is dead. Its core is blamed on the states that need it, and every
//!   state like them is excluded for good.
//! - An eventuality that does not yield is attacked with frames, as in IC3: see [`frames`].
//! - One that is merely far away is reached by running ahead: see [`rollout`].
//!
//! Take `p & G (p -> X p) & F !p`, and call `G (p -> X p)` g.
//!
//! 1. The root's state postpones `F !p`. So a round starts at the label `{p, g, F !p}`, and owes it.
//! 2. Level 0 forbids postponing, and the label has no state. Its level rises to 1.
//! 3. Now it has one, which leads to the same label, at level 0. That fails again, so the cube `{p, F !p}` is a
//!    lemma at level 1: no state may postpone `F !p` into it.
//! 4. Under that lemma the label fails at level 1. The lemma is strengthened with g, and then rises by itself to
//!    level 2, which leaves level 1 empty.
//! 5. So the cube is dead by induction. The root's state is blamed, and the root has no other.

mod frames;
mod graph;
mod rollout;
mod round;
mod shrink;

use crate::calculus::{AnyRules, AnyState, Witness};
use crate::dag::FormulaSet;
use crate::run::{Interrupt, Reservation, Run};
use crate::util::hash::Set;
use crate::util::heap_size::array;
use frames::Frames;
use graph::{Choice, Graph, Status};
pub(crate) use graph::{Core, NodeId};
use rollout::RolloutBudget;
use round::ProofObligation;
use shrink::Shrinker;

/// A search that can be interrupted, resumed, and asked about further labels.
#[derive(Default)]
pub(crate) struct Search {
    graph: Graph,
    frames: Frames,
    shrinker: Shrinker,
    rollouts: RolloutBudget,
    /// The nodes on which an induction of their own has been tried.
    tried_alone: Set<NodeId>,
    /// The walk over settled nodes: each with the next of its edges to look at.
    path: Vec<(NodeId, usize)>,
    /// The nodes that the current walk has entered.
    walked: Vec<NodeId>,
    /// The round that is being settled, from its start.
    obligations: Vec<ProofObligation>,
    /// The memory of the latest state on trial, which stands for that of each other one.
    trial_bytes: usize,
    reservation: Reservation,
}

impl Search {
    /// The node at which the builder wins `label`, or the core that makes it lost.
    pub(crate) fn solve(
        &mut self,
        rules: &mut dyn AnyRules,
        label: FormulaSet,
        run: &mut Run,
    ) -> Result<Result<NodeId, Core>, Interrupt> {
        let root = self.graph.node(label, FormulaSet::new(), run);
        if self.path.first().is_none_or(|&(start, _)| start != root) {
            self.obligations.clear();
            self.start_walk(root);
        }
        loop {
            self.settle(rules, run)?;
            run.step_or_yield(2)?;
            let Some(&(node, next)) = self.path.last() else {
                if let Status::Dead(core) = &self.graph[root].status {
                    return Ok(Err(core.clone()));
                }
                // A walk proves nothing if a node was reopened behind it.
                if self.graph.reopened {
                    self.start_walk(root);
                    continue;
                }
                for node in self.walked.drain(..) {
                    self.graph[node].won = true;
                }
                return Ok(Ok(root));
            };
            match &self.graph[node].status {
                Status::Open => {
                    self.path.pop();
                    self.path.push((node, 0));
                    self.begin_stretch(node);
                }
                // First settle every successor, so that a dead one shows before the walk goes deep.
                Status::Settled(choice) if next < 2 * choice.edges.len() => {
                    let target = choice.edges[next % choice.edges.len()].target;
                    let descending = next >= choice.edges.len();
                    let is_open = matches!(self.graph[target].status, Status::Open);
                    self.path.pop();
                    self.path.push((node, next + 1));
                    if descending
                        && (is_open || !(self.graph[target].walked || self.graph[target].won))
                    {
                        self.enter(target);
                    } else if is_open {
                        self.begin_stretch(target);
                    }
                }
                _ => drop(self.path.pop()),
            }
        }
    }

    fn start_walk(&mut self, root: NodeId) {
        for node in self.walked.drain(..) {
            self.graph[node].walked = false;
        }
        self.path.clear();
        self.graph.reopened = false;
        if !self.graph[root].won {
            self.enter(root);
        }
    }

    fn enter(&mut self, node: NodeId) {
        self.graph[node].walked = true;
        self.walked.push(node);
        self.path.push((node, 0));
    }

    /// The state of a node that is won.
    pub(crate) fn state(&self, node: NodeId) -> &AnyState {
        &self.choice(node).state
    }

    fn choice(&self, node: NodeId) -> &Choice {
        let Status::Settled(choice) = &self.graph[node].status else {
            unreachable!("a won node reaches only settled ones")
        };
        choice
    }

    /// The states reachable from nodes that are won, and the place of each of those among them.
    pub(crate) fn witness(
        &self,
        roots: &[NodeId],
        run: &mut Run,
    ) -> Result<(Witness<'_, AnyState>, Vec<usize>), Interrupt> {
        let place_of = |node: NodeId, order: &mut Vec<NodeId>| {
            let place = &self.graph[node].place;
            if order.get(place.get() as usize) != Some(&node) {
                place.set(order.len() as u32);
                order.push(node);
            }
            place.get() as usize
        };
        let mut order = Vec::new();
        let places = roots
            .iter()
            .map(|&root| place_of(root, &mut order))
            .collect();
        let mut witness = Witness::new(run);
        let mut reservation = run.reservation();
        while let Some(&node) = order.get(witness.states().len()) {
            let choice = self.choice(node);
            reservation.set(array(&order));
            run.step(2 + choice.edges.len())?;
            witness.push(
                &choice.state,
                choice
                    .edges
                    .iter()
                    .map(|edge| place_of(edge.target, &mut order)),
            );
        }
        Ok((witness, places))
    }

    fn report_memory(&mut self, run: &Run) {
        let obligations = array(&self.obligations) + self.obligations.len() * self.trial_bytes;
        let obligations = obligations + self.rollouts.heap_bytes(self.trial_bytes);
        run.attach(&mut self.reservation);
        self.reservation
            .set(self.graph.heap_bytes() + array(&self.path) + array(&self.walked) + obligations);
    }
}
