//! The labels met so far, each with what is known of it.

use crate::calculus::{AnyRules, AnyState, Successor};
use crate::dag::FormulaSet;
use crate::run::Run;
use crate::run::proof_log::EntryId;
use crate::sat::Clash;
use crate::util::hash::{Interner, Map, Set};
use crate::util::heap_size::HeapSize;
use crate::util::heap_size::{array, block};
use smallvec::SmallVec;
use std::cell::Cell;

/// From so many successors on, looking a state up costs far less than making them again.
const WIDE: usize = 8;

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
    pub(super) walked: bool,
    /// All that it reaches is settled, for good.
    pub(super) won: bool,
    /// Its place in the latest witness that it was in.
    pub(super) place: Cell<u32>,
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
    /// Where the journal has it, if there is one.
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
        self.state.heap_bytes()
            + if self.edges.spilled() {
                block::<Edge>(self.edges.capacity())
            } else {
                0
            }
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
    wide: Map<FormulaSet, Edges>,
    /// Set whenever a settled node opens again.
    pub(super) reopened: bool,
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
        self.keys.heap_bytes() + array(&self.nodes) + self.wide.heap_bytes() + self.spilled
    }

    pub(super) fn key(&self, node: NodeId) -> &Key {
        &self.keys[node.0 as usize]
    }

    pub(super) fn node(&mut self, label: FormulaSet, owed: FormulaSet, run: &mut Run) -> NodeId {
        let bytes = label.heap_bytes() + owed.heap_bytes();
        let (number, is_new) = self.keys.insert(Key { label, owed });
        if is_new {
            let (parents, place) = Default::default();
            self.nodes.push(Node {
                status: Status::Open,
                parents,
                walked: false,
                won: false,
                place,
            });
            self.spilled += bytes;
            run.statistics.labels += 1;
        }
        NodeId(number as u32)
    }

    /// The edges of `state` as the choice at `from`, and the work that they took.
    pub(super) fn edges(
        &mut self,
        from: NodeId,
        state: &AnyState,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) -> (Edges, usize) {
        let shareable = match state {
            AnyState::Formulas(formulas) if self.key(from).owed.is_empty() => Some(formulas),
            _ => None,
        };
        if let Some(edges) = shareable
            .filter(|_| !self.wide.is_empty())
            .and_then(|state| self.wide.get(state))
        {
            return (edges.clone(), edges.len());
        }
        let successors = rules.successors(state);
        let work = successors
            .iter()
            .map(|successor| 16 + successor.demands.len() / 2)
            .sum();
        let edges: Edges = successors
            .into_iter()
            .map(|successor| self.edge(from, successor, run))
            .collect();
        if let Some(state) = shareable.filter(|_| edges.len() >= WIDE) {
            self.spilled += state.heap_bytes() + block::<Edge>(edges.len());
            self.wide.insert(state.clone(), edges.clone());
        }
        (edges, work)
    }

    fn edge(&mut self, from: NodeId, successor: Successor, run: &mut Run) -> Edge {
        let owed = self.key(from).owed.intersection(&successor.postponed);
        let ends_round = owed.is_empty();
        Edge {
            target: self.node(
                successor.demands,
                if ends_round {
                    successor.postponed
                } else {
                    owed
                },
                run,
            ),
            ends_round,
        }
    }

    pub(super) fn settle(&mut self, node: NodeId, choice: Choice) {
        for edge in &choice.edges {
            if !self[edge.target].won && self[edge.target].parents.last() != Some(&node) {
                self[edge.target].parents.push(node);
                self.spilled += if self[edge.target].parents.spilled() {
                    2 * size_of::<NodeId>()
                } else {
                    0
                };
            }
        }
        self.spilled += choice.heap_bytes();
        self[node].status = Status::Settled(choice);
    }

    /// Records that `node` is dead, learns from it, and reopens what relied on it.
    pub(super) fn kill(
        &mut self,
        node: NodeId,
        core: Core,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) {
        self.spilled += core.demands.heap_bytes();
        self[node].status = Status::Dead(core.clone());
        run.statistics.dead_labels += 1;
        let mut taught = Set::default();
        let mut unsettled = vec![node];
        while let Some(child) = unsettled.pop() {
            let relies = |edge: &Edge| edge.target == child && (child == node || !edge.ends_round);
            for parent in std::mem::take(&mut self[child].parents) {
                let Status::Settled(choice) = &self[parent].status else {
                    continue;
                };
                if let Some(index) = choice.edges.iter().position(relies) {
                    let lesson =
                        (child == node).then(|| rules.blame(&choice.state, index, &core.demands));
                    if let Some(lesson) = lesson.filter(|lesson| taught.insert(lesson.clone())) {
                        rules.block(&lesson, core.entry, run);
                    }
                    self.spilled -= choice.heap_bytes();
                    self[parent].status = Status::Open;
                    self.reopened = true;
                    unsettled.push(parent);
                } else if choice.edges.iter().any(|edge| edge.target == child) {
                    self[child].parents.push(parent);
                }
            }
        }
    }
}
