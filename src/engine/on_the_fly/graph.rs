//! The labels met so far, each with the state that was chosen for it or the core that makes it
//! dead.

use super::tuning::MIN_CACHED_EDGES;
use crate::calculus::{AnyRules, AnyState, Successor};
use crate::dag::FormulaSet;
use crate::run::Run;
use crate::run::proof_log::EntryId;
use crate::sat::Clash;
use crate::util::hash::{Interner, Map, Set};
use crate::util::heap_size::{HeapSize, block_bytes, vec_bytes};
use smallvec::SmallVec;
use std::cell::Cell;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NodeId(u32);

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub(super) label: FormulaSet,
    /// The eventualities that the round has yet to meet.
    pub(super) owed: FormulaSet,
}

pub(super) struct Node {
    pub(super) status: Status,
    /// Nodes whose choice has, or once had, an edge to this one.
    parents: SmallVec<[NodeId; 4]>,
    /// Whether the current walk has entered this node.
    pub(super) is_walked: bool,
    /// Whether all that this node reaches is settled, for good.
    pub(super) is_won: bool,
    /// The index of this node in the latest witness that held it.
    pub(super) witness_index: Cell<u32>,
}

pub(super) enum Status {
    Open,
    /// Invariant: no edge leads to a dead node, and those within the round lead to nodes that were
    /// settled earlier.
    Settled(Choice),
    Dead(Core),
}

/// The part of a label that is dead by itself.
#[derive(Clone)]
pub(crate) struct Core {
    pub(crate) demands: FormulaSet,
    /// The entry that shows this in the proof log, if a log is kept.
    pub(crate) entry: Option<EntryId>,
}

impl From<Clash> for Core {
    fn from(Clash { demands, entry, .. }: Clash) -> Self {
        Self { demands, entry }
    }
}

pub(super) struct Choice {
    pub(super) state: AnyState,
    /// One for each successor, in their order.
    pub(super) edges: Edges,
}

type Edges = SmallVec<[Edge; 2]>;

impl Choice {
    pub(super) fn heap_bytes(&self) -> usize {
        let mut bytes = self.state.heap_bytes();
        if self.edges.spilled() {
            bytes += block_bytes::<Edge>(self.edges.capacity());
        }
        bytes
    }
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) target: NodeId,
    pub(super) ends_round: bool,
}

#[derive(Default)]
pub(super) struct Graph {
    keys: Interner<Key>,
    nodes: Vec<Node>,
    /// The edges of states that have many. Several labels may come to the same state.
    cached_edges: Map<FormulaSet, Edges>,
    /// Set whenever a settled node opens again.
    pub(super) has_reopened: bool,
    /// The memory that keys and nodes point to.
    spilled: usize,
}

impl std::ops::Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.0 as usize]
    }
}

impl std::ops::IndexMut<NodeId> for Graph {
    fn index_mut(&mut self, node: NodeId) -> &mut Node {
        &mut self.nodes[node.0 as usize]
    }
}

impl Graph {
    pub(super) fn heap_bytes(&self) -> usize {
        self.keys.heap_bytes()
            + vec_bytes(&self.nodes)
            + self.cached_edges.heap_bytes()
            + self.spilled
    }

    pub(super) fn key(&self, node: NodeId) -> &Key {
        &self.keys[node.0 as usize]
    }

    pub(super) fn node(&mut self, label: FormulaSet, owed: FormulaSet, run: &mut Run) -> NodeId {
        let bytes = label.heap_bytes() + owed.heap_bytes();
        let (index, is_new) = self.keys.insert(Key { label, owed });
        if is_new {
            self.nodes.push(Node {
                status: Status::Open,
                parents: SmallVec::new(),
                is_walked: false,
                is_won: false,
                witness_index: Cell::new(0),
            });
            self.spilled += bytes;
            run.statistics.labels += 1;
        }
        NodeId(index as u32)
    }

    /// The edges of `state` as the choice at `from`, and the steps that they took.
    pub(super) fn edges(
        &mut self,
        from: NodeId,
        state: &AnyState,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) -> (Edges, usize) {
        // The edges depend on what is owed, so only those from nodes that owe nothing are cached.
        let cache_key = match state {
            AnyState::Formulas(formulas) if self.key(from).owed.is_empty() => Some(formulas),
            _ => None,
        };
        if let Some(edges) = cache_key.and_then(|state| self.cached_edges.get(state)) {
            return (edges.clone(), edges.len());
        }
        let successors = rules.successors(state);
        let steps = successors
            .iter()
            .map(|successor| 16 + successor.demands.len() / 2)
            .sum();
        let edges: Edges = successors
            .into_iter()
            .map(|successor| self.edge(from, successor, run))
            .collect();
        if edges.len() >= MIN_CACHED_EDGES
            && let Some(state) = cache_key
        {
            self.spilled += state.heap_bytes() + block_bytes::<Edge>(edges.len());
            self.cached_edges.insert(state.clone(), edges.clone());
        }
        (edges, steps)
    }

    fn edge(&mut self, from: NodeId, successor: Successor, run: &mut Run) -> Edge {
        let still_owed = self.key(from).owed.intersection(&successor.postponed);
        let ends_round = still_owed.is_empty();
        let owed = if ends_round {
            successor.postponed
        } else {
            still_owed
        };
        Edge {
            target: self.node(successor.demands, owed, run),
            ends_round,
        }
    }

    pub(super) fn settle(&mut self, node: NodeId, choice: Choice) {
        debug_assert!(matches!(self[node].status, Status::Open));
        debug_assert!(!choice.edges.iter().any(|edge| self.needs_work(edge)));
        for edge in &choice.edges {
            let target = &mut self[edge.target];
            if !target.is_won && target.parents.last() != Some(&node) {
                target.parents.push(node);
                if target.parents.spilled() {
                    self.spilled += 2 * size_of::<NodeId>();
                }
            }
        }
        self.spilled += choice.heap_bytes();
        self[node].status = Status::Settled(choice);
    }

    /// Whether `edge` keeps its source from being settled.
    pub(super) fn needs_work(&self, edge: &Edge) -> bool {
        match self[edge.target].status {
            Status::Open => !edge.ends_round,
            Status::Settled(_) => false,
            Status::Dead(_) => true,
        }
    }

    /// Records that `node` is dead, blocks the states that need it, and reopens what relied on
    /// them.
    pub(super) fn kill(
        &mut self,
        node: NodeId,
        core: Core,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) {
        debug_assert!(!self[node].is_won, "a label that was won has no state");
        self.spilled += core.demands.heap_bytes();
        self[node].status = Status::Dead(core.clone());
        run.statistics.dead_labels += 1;
        let mut blocked = Set::default();
        let mut unsettled = vec![node];
        while let Some(child) = unsettled.pop() {
            let is_dead = child == node;
            let relies = |edge: &Edge| edge.target == child && (is_dead || !edge.ends_round);
            for parent in std::mem::take(&mut self[child].parents) {
                let Status::Settled(choice) = &self[parent].status else {
                    continue;
                };
                let Some(index) = choice.edges.iter().position(relies) else {
                    if choice.edges.iter().any(|edge| edge.target == child) {
                        self[child].parents.push(parent);
                    }
                    continue;
                };
                if is_dead {
                    let blame = rules.blame(&choice.state, index, &core.demands);
                    if blocked.insert(blame.clone()) {
                        rules.block(&blame, core.entry, run);
                    }
                }
                self.spilled -= choice.heap_bytes();
                self[parent].status = Status::Open;
                self.has_reopened = true;
                unsettled.push(parent);
            }
        }
    }
}
