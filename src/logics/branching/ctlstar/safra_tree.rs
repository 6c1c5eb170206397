//! Safra trees, which tell whether a play has a bad trace within one core.
//!
//! This is Safra's determinisation, with nodes named by age as Piterman does. Trees are made only
//! for the plays that the search meets.
//!
//! A node holds blocks, and *awaits* one release of the core. Its blocks follow their moves. The
//! blocks reached by a move that does not keep that release also go into a new child, and a block
//! that two siblings reach stays with the older. Once all of a node's blocks are in children, each
//! has been reached by a trace that dropped the release. The node has then reached a *breakpoint*:
//! it loses its children, and awaits the next release. A play has a bad trace exactly if some node
//! lives for ever and reaches infinitely many breakpoints.
//!
//! The core `F G p` has one block, and one move in each state. The move keeps `G p` if the state
//! has `p`. So there is one node, which reaches a breakpoint in each state without `p`.

use crate::dag::{FormulaSet, Id};

/// A move from one block to another.
pub(super) struct Edge<'a> {
    pub(super) from: Id,
    pub(super) to: Id,
    /// The releases that the move keeps.
    pub(super) kept: &'a FormulaSet,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    /// The age of the parent. Invariant: a parent is older than its children, and holds all their
    /// blocks and at least one more.
    parent: Option<usize>,
    blocks: FormulaSet,
    /// The index of the awaited release among those of the core.
    awaits: usize,
}

impl Node {
    /// A node that awaits the first release.
    fn new(parent: Option<usize>, blocks: FormulaSet) -> Self {
        Self {
            parent,
            blocks,
            awaits: 0,
        }
    }
}

/// What the last step did to the oldest node that it affected, which has the given age. As in a
/// parity condition, what happened to younger nodes cannot matter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Event {
    #[default]
    Nothing,
    Breakpoint(usize),
    Died(usize),
}

/// A Safra tree. Its root is implicit, so several nodes may have no parent.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct SafraTree {
    /// From the oldest to the youngest. The *age* of a node is its index here, so 0 is the oldest.
    nodes: Vec<Node>,
    event: Event,
}

impl SafraTree {
    /// How many of the oldest nodes count as having lived through the last step.
    pub(super) fn survivors(&self) -> usize {
        match self.event {
            Event::Died(age) => age,
            Event::Nothing | Event::Breakpoint(_) => self.nodes.len(),
        }
    }

    /// The age of the node that has just reached a breakpoint.
    pub(super) fn breakpoint(&self) -> Option<usize> {
        match self.event {
            Event::Breakpoint(age) => Some(age),
            Event::Nothing | Event::Died(_) => None,
        }
    }

    /// The tree after a state with these `edges`. `releases` are those of the core, at least one.
    pub(super) fn after(&self, edges: &[Edge<'_>], releases: &[Id]) -> Self {
        debug_assert!(!releases.is_empty());
        let mut nodes = self.moved(edges, releases);
        let unshared_blocks = merge_horizontally(&mut nodes);
        let mut next = Self::default();
        // For each node so far, its age in `next`, unless its children are to be removed.
        let mut age_as_parent: Vec<Option<usize>> = Vec::new();
        for (age, (mut node, unshared)) in nodes.into_iter().zip(unshared_blocks).enumerate() {
            let parent = node.parent.and_then(|parent| age_as_parent[parent]);
            let is_orphan = node.parent.is_some() && parent.is_none();
            let event = if node.blocks.is_empty() || is_orphan {
                Event::Died(age)
            } else if unshared.is_empty() {
                Event::Breakpoint(age)
            } else {
                Event::Nothing
            };
            let is_newborn = age >= self.nodes.len();
            if next.event == Event::Nothing && !is_newborn {
                next.event = event;
            }
            node.parent = parent;
            match event {
                Event::Died(_) => age_as_parent.push(None),
                // This is the vertical merge.
                Event::Breakpoint(_) => {
                    age_as_parent.push(None);
                    node.awaits = next_awaited(node.awaits, edges, releases);
                    next.nodes.push(node);
                }
                Event::Nothing => {
                    age_as_parent.push(Some(next.nodes.len()));
                    next.nodes.push(node);
                }
            }
        }
        debug_assert!(next.is_well_formed());
        next
    }

    /// The nodes with their blocks moved along `edges`, then a new child for each node, and then a
    /// new node without a parent for all traces.
    fn moved(&self, edges: &[Edge<'_>], releases: &[Id]) -> Vec<Node> {
        let mut nodes = Vec::new();
        let mut children = Vec::new();
        for (age, node) in self.nodes.iter().enumerate() {
            let leaving = edges.iter().filter(|edge| node.blocks.contains(edge.from));
            let dropping = leaving
                .clone()
                .filter(|edge| !edge.kept.contains(releases[node.awaits]));
            nodes.push(Node {
                blocks: leaving.map(|edge| edge.to).collect(),
                ..*node
            });
            children.push(Node::new(Some(age), dropping.map(|edge| edge.to).collect()));
        }
        nodes.append(&mut children);
        nodes.push(Node::new(None, edges.iter().map(|edge| edge.to).collect()));
        nodes
    }

    /// Whether each parent is older than its child, and has strictly more blocks.
    fn is_well_formed(&self) -> bool {
        self.nodes.iter().enumerate().all(|(age, node)| {
            node.parent.is_none_or(|parent| {
                let inherited = &self.nodes[parent].blocks;
                parent < age && node.blocks.is_subset(inherited) && node.blocks != *inherited
            })
        })
    }

    pub(super) fn heap_bytes(&self) -> usize {
        let blocks: usize = self.nodes.iter().map(|node| node.blocks.heap_bytes()).sum();
        self.nodes.capacity() * size_of::<Node>() + blocks
    }

    /// The text of the tree, and the blocks that replace its `{}`s.
    pub(super) fn pattern(&self) -> (String, Vec<Id>) {
        let mut texts = Vec::new();
        let mut blocks = Vec::new();
        for (age, node) in self.nodes.iter().enumerate() {
            let parent = match node.parent {
                Some(parent) => format!(" in {parent}"),
                None => String::new(),
            };
            let placeholders = vec!["A {}"; node.blocks.len()].join(", ");
            texts.push(format!("node {age}{parent}: {placeholders}"));
            blocks.extend(node.blocks.iter());
        }
        (format!("history[{}]", texts.join("; ")), blocks)
    }
}

/// Leaves each block to the oldest sibling that has it. Returns for each node the blocks that are
/// in none of its children.
fn merge_horizontally(nodes: &mut [Node]) -> Vec<FormulaSet> {
    // The blocks that no node without a parent has taken yet.
    let mut unclaimed: FormulaSet = nodes.iter().flat_map(|node| node.blocks.iter()).collect();
    let mut unshared: Vec<FormulaSet> = Vec::new();
    for node in nodes {
        let available = match node.parent {
            Some(parent) => &mut unshared[parent],
            None => &mut unclaimed,
        };
        node.blocks = node.blocks.intersection(available);
        *available = available
            .iter()
            .filter(|&block| !node.blocks.contains(block))
            .collect();
        unshared.push(node.blocks.clone());
    }
    unshared
}

/// The index of the release to await after the release at `current`. A release that no edge keeps
/// has just been dropped by every trace, so it is passed over.
fn next_awaited(current: usize, edges: &[Edge<'_>], releases: &[Id]) -> usize {
    let is_kept = |&index: &usize| edges.iter().any(|edge| edge.kept.contains(releases[index]));
    let mut round_robin = (current + 1..releases.len()).chain(0..=current);
    round_robin.find(is_kept).unwrap_or(0)
}

#[cfg(all(test, feature = "proptest"))]
mod tests {
    use super::*;
    use crate::dag::Dag;
    use crate::util::hash::Interner;
    use proptest::collection::vec;
    use proptest::strategy::{Strategy, ValueTree};
    use proptest::test_runner::TestRunner;

    const BLOCKS: usize = 4;
    const RELEASES: usize = 2;
    const ALL_RELEASES: usize = (1 << RELEASES) - 1;

    /// A move between blocks that are given by their indices.
    #[derive(Clone, Copy, Debug)]
    struct Move {
        from: usize,
        to: usize,
        /// A bit for each release that is kept.
        kept: usize,
    }

    /// Whether the moves of `cycle`, repeated for ever, have a trace that drops each release again
    /// and again. `cycle` has the moves of each state.
    fn has_bad_trace(cycle: &[Vec<Move>]) -> bool {
        let returns_having_dropped_all = |start: usize| {
            // A time, a block, and the releases that have been kept all the way there.
            let mut reached = Interner::default();
            let mut next = 0;
            reached.intern((0, start, ALL_RELEASES));
            while let Some(&(time, block, kept)) = reached.get(next) {
                for step in cycle[time].iter().filter(|step| step.from == block) {
                    reached.intern(((time + 1) % cycle.len(), step.to, kept & step.kept));
                }
                next += 1;
            }
            reached.find(&(0, start, 0)).is_some()
        };
        (0..BLOCKS).any(returns_having_dropped_all)
    }

    /// Whether some node lives for ever on `cycle`, and reaches breakpoints again and again.
    fn has_accepting_node(cycle: &[Vec<Move>]) -> bool {
        let mut dag = Dag::<usize>::new();
        let ids: Vec<Id> = (0..BLOCKS + RELEASES)
            .map(|number| dag.own(number))
            .collect();
        let (blocks, releases) = ids.split_at(BLOCKS);
        let kept_set = |bits: usize| {
            (0..RELEASES)
                .filter(|bit| bits >> bit & 1 == 1)
                .map(|bit| releases[bit])
                .collect()
        };
        let kept_sets: Vec<FormulaSet> = (0..=ALL_RELEASES).map(kept_set).collect();
        let edge = |step: &Move| Edge {
            from: blocks[step.from],
            to: blocks[step.to],
            kept: &kept_sets[step.kept],
        };
        let mut play = Interner::default();
        let mut time = 0;
        let mut tree = SafraTree::default();
        let loop_start = loop {
            let (index, is_new) = play.insert((time, tree.clone()));
            if !is_new {
                break index;
            }
            let edges: Vec<_> = cycle[time].iter().map(edge).collect();
            tree = tree.after(&edges, releases);
            time = (time + 1) % cycle.len();
        };
        let trees = || play[loop_start..].iter().map(|(_, tree)| tree);
        let permanent_nodes = trees().map(SafraTree::survivors).min().unwrap();
        trees()
            .filter_map(SafraTree::breakpoint)
            .any(|age| age < permanent_nodes)
    }

    #[test]
    fn a_node_has_endless_breakpoints_just_when_there_is_a_bad_trace() {
        let moves = (0..BLOCKS, 0..BLOCKS, 0..ALL_RELEASES + 1).prop_map(|(from, to, kept)| Move {
            from,
            to,
            kept,
        });
        let cycles = vec(vec(moves, 3..9), 1..5);
        let runner = &mut TestRunner::deterministic();
        let mut bad = 0;
        for _ in 0..3000 {
            let cycle = cycles.new_tree(runner).unwrap().current();
            let is_bad = has_bad_trace(&cycle);
            assert_eq!(has_accepting_node(&cycle), is_bad, "{cycle:?}");
            if is_bad {
                bad += 1;
            }
        }
        assert!((600..2400).contains(&bad), "{bad}");
    }
}
