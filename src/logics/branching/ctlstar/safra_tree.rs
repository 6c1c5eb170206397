//! The history of the traces within one core, which tells whether a play has a bad one.
//!
//! This is Safra's construction, with nodes named by age as Piterman does, and made only for the
//! plays that the search meets.
//!
//! A node holds blocks, and *awaits* one release of the core. Its blocks follow their moves. Those
//! reached by a move that does not keep the release also go into a new child, and a block that two
//! siblings reach stays with the older. Once all of a node's blocks are in children, each has been
//! reached by a trace that dropped the release. The node has then completed a *lap*: it loses its
//! children, and awaits the next release. A play has a bad trace if and only if some node lives for
//! ever and completes lap after lap.
//!
//! The core `F G p` has one block, and one move in each state. It keeps `G p` if the state has `p`.
//! So there is one node, which completes a lap in each state without `p`.

use crate::dag::{FormulaSet, Id};

/// A step from one block to another.
pub(super) struct Arrow<'a> {
    pub(super) from: Id,
    pub(super) to: Id,
    pub(super) kept: &'a FormulaSet,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    /// Invariant: a parent is older than its children, and holds all their blocks and one more.
    parent: Option<usize>,
    blocks: FormulaSet,
    /// The place of a release among those of the core.
    awaits: usize,
}

/// What became of the oldest node that the last step did anything to. Younger ones cannot matter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Event {
    #[default]
    Nothing,
    Lapped(usize),
    Died(usize),
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct SafraTree {
    /// From the oldest to the youngest.
    nodes: Vec<Node>,
    event: Event,
}

impl SafraTree {
    /// How many of the oldest nodes count as having lived through the last step.
    pub(super) fn survivors(&self) -> usize {
        match self.event {
            Event::Died(age) => age,
            Event::Nothing | Event::Lapped(_) => self.nodes.len(),
        }
    }

    /// The node that has just completed a lap.
    pub(super) fn lapped(&self) -> Option<usize> {
        if let Event::Lapped(age) = self.event {
            Some(age)
        } else {
            None
        }
    }

    /// The forest after a state with these `arrows`. `releases` are those of the core, at least one.
    pub(super) fn after(&self, arrows: &[Arrow<'_>], releases: &[Id]) -> Self {
        let mut nodes = self.moved(arrows, releases);
        let own_blocks = give_to_oldest(&mut nodes);
        let mut next = Self::default();
        // For each node so far, its new age, if its children may stay.
        let mut parents: Vec<Option<usize>> = Vec::new();
        for (age, (node, own)) in nodes.into_iter().zip(own_blocks).enumerate() {
            let parent = node.parent.map(|parent| parents[parent]);
            let dies = node.blocks.is_empty() || parent == Some(None);
            let laps = own.is_empty();
            if next.event == Event::Nothing && age < self.nodes.len() && (dies || laps) {
                next.event = if dies {
                    Event::Died(age)
                } else {
                    Event::Lapped(age)
                };
            }
            parents.push((!dies && !laps).then_some(next.nodes.len()));
            if !dies {
                let awaits = if laps {
                    next_awaited(node.awaits, arrows, releases)
                } else {
                    node.awaits
                };
                next.nodes.push(Node {
                    parent: parent.flatten(),
                    blocks: node.blocks,
                    awaits,
                });
            }
        }
        next
    }

    /// Its nodes with their blocks moved, then a new child for each, then a new root for all traces.
    fn moved(&self, arrows: &[Arrow<'_>], releases: &[Id]) -> Vec<Node> {
        let mut nodes = Vec::new();
        let mut children = Vec::new();
        for (age, node) in self.nodes.iter().enumerate() {
            let leaving = arrows
                .iter()
                .filter(|arrow| node.blocks.contains(arrow.from));
            let dropping = leaving
                .clone()
                .filter(|arrow| !arrow.kept.contains(releases[node.awaits]));
            nodes.push(Node {
                blocks: leaving.map(|arrow| arrow.to).collect(),
                ..*node
            });
            children.push(Node {
                parent: Some(age),
                blocks: dropping.map(|arrow| arrow.to).collect(),
                awaits: 0,
            });
        }
        nodes.append(&mut children);
        nodes.push(Node {
            parent: None,
            blocks: arrows.iter().map(|arrow| arrow.to).collect(),
            awaits: 0,
        });
        nodes
    }

    pub(super) fn heap_bytes(&self) -> usize {
        self.nodes.capacity() * size_of::<Node>()
            + self
                .nodes
                .iter()
                .map(|node| node.blocks.heap_bytes())
                .sum::<usize>()
    }

    /// Its text, with a `{}` for each of the blocks that come with it.
    pub(super) fn pattern(&self) -> (String, Vec<Id>) {
        let node = |(age, node): (usize, &Node)| {
            let parent = node
                .parent
                .map(|parent| format!(" in {parent}"))
                .unwrap_or_default();
            format!(
                "node {age}{parent}: {}",
                vec!["A {}"; node.blocks.len()].join(", ")
            )
        };
        let nodes: Vec<String> = self.nodes.iter().enumerate().map(node).collect();
        (
            format!("history[{}]", nodes.join("; ")),
            self.nodes
                .iter()
                .flat_map(|node| node.blocks.iter())
                .collect(),
        )
    }
}

/// Leaves each block to the oldest sibling that has it. Returns for each node the blocks that are
/// in none of its children.
fn give_to_oldest(nodes: &mut [Node]) -> Vec<FormulaSet> {
    let mut unclaimed: FormulaSet = nodes.iter().flat_map(|node| node.blocks.iter()).collect();
    let mut own_blocks: Vec<FormulaSet> = Vec::new();
    for node in nodes {
        let available = node
            .parent
            .map_or(&mut unclaimed, |parent| &mut own_blocks[parent]);
        node.blocks = node.blocks.intersection(available);
        *available = available
            .iter()
            .filter(|&block| !node.blocks.contains(block))
            .collect();
        own_blocks.push(node.blocks.clone());
    }
    own_blocks
}

/// The release to await after that at `place`. One that no arrow keeps has just been dropped by
/// every trace, so it is passed over.
fn next_awaited(place: usize, arrows: &[Arrow<'_>], releases: &[Id]) -> usize {
    let mut in_turn = (place + 1..releases.len()).chain(0..=place);
    in_turn
        .find(|&next| {
            arrows
                .iter()
                .any(|arrow| arrow.kept.contains(releases[next]))
        })
        .unwrap_or(0)
}

#[cfg(all(test, feature = "proptest"))]
mod tests {
    use super::*;
    use crate::dag::Dag;
    use crate::util::hash::Interner;
    use proptest::collection::vec;
    use proptest::test_runner::TestRunner;

    const BLOCKS: usize = 4;
    const RELEASES: usize = 2;

    /// The moves of one state: from, to, and a bit for each release that is kept.
    type Moves = Vec<(usize, usize, usize)>;

    /// Whether the moves of `cycle`, repeated for ever, have a trace that drops each release again and again.
    fn has_bad_trace(cycle: &[Moves]) -> bool {
        let returns_having_dropped_all = |start: usize| {
            let mut reached = Interner::default();
            let mut next = 0;
            reached.intern((0, start, (1 << RELEASES) - 1));
            while let Some(&(time, block, kept_so_far)) = reached.get(next) {
                let moves = cycle[time].iter().filter(|&&(from, ..)| from == block);
                reached.extend(
                    moves.map(|&(_, to, kept)| ((time + 1) % cycle.len(), to, kept_so_far & kept)),
                );
                next += 1;
            }
            reached.find(&(0, start, 0)).is_some()
        };
        (0..BLOCKS).any(returns_having_dropped_all)
    }

    /// Whether some node lives for ever on `cycle`, and laps again and again.
    fn some_node_laps_for_ever(cycle: &[Moves]) -> bool {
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
        let kept_sets: Vec<FormulaSet> = (0..1 << RELEASES).map(kept_set).collect();
        let arrow = |&(from, to, kept): &(usize, usize, usize)| Arrow {
            from: blocks[from],
            to: blocks[to],
            kept: &kept_sets[kept],
        };
        let mut play = Interner::default();
        let mut time = 0;
        let mut forest = SafraTree::default();
        let loop_start = loop {
            if let (place, false) = play.insert((time, forest.clone())) {
                break place;
            }
            forest = forest.after(&cycle[time].iter().map(arrow).collect::<Vec<_>>(), releases);
            time = (time + 1) % cycle.len();
        };
        let forests = || play[loop_start..].iter().map(|(_, forest)| forest);
        let immortals = forests().map(SafraTree::survivors).min().unwrap();
        forests()
            .filter_map(SafraTree::lapped)
            .any(|age| age < immortals)
    }

    #[test]
    fn a_node_laps_for_ever_just_when_there_is_a_bad_trace() {
        let cycles = vec(
            vec((0..BLOCKS, 0..BLOCKS, 0..1_usize << RELEASES), 3..9),
            1..5,
        );
        let runner = &mut TestRunner::deterministic();
        let mut bad = 0;
        for _ in 0..3000 {
            use proptest::strategy::{Strategy, ValueTree};
            let cycle = cycles.new_tree(runner).unwrap().current();
            assert_eq!(
                some_node_laps_for_ever(&cycle),
                has_bad_trace(&cycle),
                "{cycle:?}"
            );
            bad += usize::from(has_bad_trace(&cycle));
        }
        assert!((600..2400).contains(&bad), "{bad}");
    }
}
