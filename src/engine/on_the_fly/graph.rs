//! The labels met so far, each with what is known of it.

use crate::Technique;
use crate::calculus::{FormulaSet, Run, Successor, TransitionRule};
use crate::hash::{Interner, Set};
use smallvec::SmallVec;

/// How many of the latest rounds are tried as a cover for a new one.
const COVER_WINDOW: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NodeId(u32);

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub(super) label: FormulaSet,
    /// The eventualities that the round has yet to meet.
    pub(super) owed: FormulaSet,
}

pub(super) struct Node<S> {
    pub(super) status: Status<S>,
    /// Nodes whose choice has, or once had, an edge to this one.
    parents: SmallVec<[NodeId; 4]>,
    /// How often it stands in the round that is being settled.
    pub(super) attempts: u32,
    pub(super) walked: bool,
    /// All that it reaches is settled, for good.
    pub(super) won: bool,
}

pub(super) enum Status<S> {
    Open,
    /// Invariant: no edge leads to a dead node, and those within the round lead to nodes that were
    /// settled earlier.
    Settled(Choice<S>),
    /// With a core of the label.
    Dead(FormulaSet),
}

pub(super) struct Choice<S> {
    pub(super) state: S,
    /// One for each successor, in their order.
    pub(super) edges: SmallVec<[Edge; 2]>,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) target: NodeId,
    pub(super) ends_round: bool,
    /// The target has more demands than the successor, so its death teaches nothing.
    covered: bool,
}

pub(super) struct Graph<S> {
    keys: Interner<Key>,
    nodes: Vec<Node<S>>,
    /// The starts of rounds, with the signatures of their labels.
    rounds: Vec<(u128, NodeId)>,
    /// Set whenever a settled node opens again.
    pub(super) reopened: bool,
    pub(super) bytes: usize,
}

impl<S> Default for Graph<S> {
    fn default() -> Self {
        Self { keys: Interner::default(), nodes: Vec::new(), rounds: Vec::new(), reopened: false, bytes: 0 }
    }
}

impl<S> std::ops::Index<NodeId> for Graph<S> {
    type Output = Node<S>;

    fn index(&self, node: NodeId) -> &Node<S> {
        &self.nodes[node.0 as usize]
    }
}

impl<S> std::ops::IndexMut<NodeId> for Graph<S> {
    fn index_mut(&mut self, node: NodeId) -> &mut Node<S> {
        &mut self.nodes[node.0 as usize]
    }
}

impl<S> Graph<S> {
    pub(super) fn key(&self, node: NodeId) -> &Key {
        &self.keys[node.0 as usize]
    }

    pub(super) fn node(&mut self, label: FormulaSet, owed: FormulaSet, run: &mut Run) -> NodeId {
        // A state is taken to be twice as large as its label.
        let bytes = size_of::<(Key, Node<S>)>() + 64 + 3 * label.heap_bytes() + owed.heap_bytes();
        let (number, is_new) = self.keys.insert(Key { label, owed });
        if is_new {
            self.nodes.push(Node {
                status: Status::Open,
                parents: SmallVec::new(),
                attempts: 0,
                walked: false,
                won: false,
            });
            self.bytes += bytes;
            run.allocate(bytes);
            run.statistics.labels += 1;
        }
        NodeId(number as u32)
    }

    pub(super) fn remember_round(&mut self, start: NodeId) {
        if self.rounds.last().is_none_or(|&(_, last)| last != start) {
            self.rounds.push((self.key(start).label.signature(), start));
        }
    }

    pub(super) fn edge(&mut self, from: NodeId, successor: Successor, run: &mut Run) -> Edge {
        let owed = self.key(from).owed.intersection(&successor.postponed);
        if !owed.is_empty() {
            return Edge { target: self.node(successor.demands, owed, run), ends_round: false, covered: false };
        }
        let key = Key { label: successor.demands, owed: successor.postponed };
        let may_cover = !successor.exact && run.uses(Technique::Covering);
        match may_cover.then(|| self.cover(&key)).flatten() {
            Some(target) => Edge { target, ends_round: true, covered: self.key(target).label != key.label },
            None => Edge { target: self.node(key.label, key.owed, run), ends_round: true, covered: false },
        }
    }

    /// The start of a round that is settled or under way, and demands and owes all that `key` does.
    fn cover(&self, key: &Key) -> Option<NodeId> {
        let signature = key.label.signature();
        let recent = self.rounds.iter().rev().take(COVER_WINDOW);
        recent.filter(|&&(theirs, _)| signature & !theirs == 0).map(|&(_, node)| node).find(|&node| {
            let is_promising = match self[node].status {
                Status::Open => self[node].attempts > 0,
                Status::Settled(_) => true,
                Status::Dead(_) => false,
            };
            is_promising && key.label.is_subset(&self.key(node).label) && key.owed.is_subset(&self.key(node).owed)
        })
    }

    pub(super) fn settle(&mut self, node: NodeId, choice: Choice<S>, run: &mut Run) {
        for edge in &choice.edges {
            if !self[edge.target].won && self[edge.target].parents.last() != Some(&node) {
                self[edge.target].parents.push(node);
            }
        }
        let bytes = 12 * choice.edges.len().saturating_sub(2);
        self.bytes += bytes;
        run.allocate(bytes);
        self[node].status = Status::Settled(choice);
    }

    /// What a state must not hold, given that the target of its edge number `index` is dead.
    pub(super) fn lesson<R: TransitionRule<State = S>>(
        &self,
        choice: &Choice<S>,
        index: usize,
        rules: &mut R,
    ) -> Option<FormulaSet> {
        let edge = choice.edges[index];
        match &self[edge.target].status {
            Status::Dead(core) if !edge.covered => Some(rules.blame(&choice.state, index, core)),
            _ => None,
        }
    }

    /// Records that `node` is dead, learns from it, and reopens what relied on it.
    pub(super) fn kill<R: TransitionRule<State = S>>(
        &mut self,
        node: NodeId,
        core: FormulaSet,
        rules: &mut R,
        run: &mut Run,
    ) {
        self[node].status = Status::Dead(core);
        run.statistics.dead_labels += 1;
        let mut taught = Set::default();
        let mut unsettled = vec![node];
        while let Some(child) = unsettled.pop() {
            let relies = |edge: &Edge| edge.target == child && (child == node || !edge.ends_round);
            for parent in std::mem::take(&mut self[child].parents) {
                let Status::Settled(choice) = &self[parent].status else { continue };
                if let Some(index) = choice.edges.iter().position(relies) {
                    if let Some(lesson) =
                        self.lesson(choice, index, rules).filter(|lesson| taught.insert(lesson.clone()))
                    {
                        rules.exclude(&lesson, None);
                    }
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
