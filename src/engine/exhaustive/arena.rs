//! The graph as a game board: labels, states and edges are all vertices.

use super::Graph;
use crate::calculus::AnyCalculus;
use crate::dag::Id;
use crate::run::{Interrupt, Reservation, Run};
use crate::util::adjacency::Adjacency;
use crate::util::hash::{Interner, Map};

/// The memory of a vertex, with its part of the solution that is kept beside the arena.
pub(super) const BYTES_PER_VERTEX: usize = 16;
/// A move is stored in both directions.
const BYTES_PER_MOVE: usize = 2 * size_of::<u32>();

/// Who wins at a label by choosing a state that has not been listed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unexplored {
    Won,
    Lost,
}

#[derive(Clone, Copy)]
pub(super) enum Vertex {
    Label(usize),
    State(usize),
}

/// The Streett condition of an eventuality. The refuter wins by staying on the edges that postpone
/// it, while meeting each of its excuses again and again.
pub(super) struct Condition {
    pub(super) eventuality: Id,
    /// The edges that postpone it, in ascending order.
    pub(super) postponing: Vec<usize>,
    /// For each excuse, the edges with that lapse.
    pub(super) lapsing: Vec<Vec<usize>>,
}

/// The vertices are the labels, where the builder moves; then the states; then a sink in which
/// the builder wins; then the edges.
pub(super) struct Arena {
    pub(super) labels: usize,
    sink: usize,
    pub(super) size: usize,
    pub(super) moves: Adjacency,
    pub(super) origins: Adjacency,
    pub(super) conditions: Vec<Condition>,
    _reservation: Reservation,
}

impl Arena {
    pub(super) fn new(
        graph: &Graph,
        unexplored: Unexplored,
        rules: &dyn AnyCalculus,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let labels = graph.labels.len();
        let sink = labels + graph.states.len();
        let mut pairs = Vec::new();
        let mut link = |from: usize, to: usize| pairs.push((from as u32, to as u32));
        link(sink, sink);
        for (label, listed) in graph.listed.iter().enumerate() {
            for state in &listed.states {
                link(label, labels + state);
            }
            if listed.scope.is_some() && unexplored == Unexplored::Won {
                link(label, sink);
            }
        }
        let mut size = sink + 1;
        let mut eventualities = Interner::default();
        let mut marked: Map<Id, Vec<usize>> = Map::default();
        for (state, vertex) in graph.states.iter().zip(labels..) {
            run.step(8 * state.edges.len())?;
            if state.edges.is_empty() {
                link(vertex, sink);
            }
            for edge in &state.edges {
                link(vertex, size);
                link(size, edge.target);
                eventualities.extend(edge.postponed.iter());
                for mark in edge.postponed.iter().chain(edge.lapses.iter()) {
                    marked.entry(mark).or_default().push(size);
                }
                size += 1;
            }
        }
        let edges_with = |mark: Id| marked.get(&mark).cloned().unwrap_or_default();
        let condition = |&eventuality: &Id| Condition {
            eventuality,
            postponing: edges_with(eventuality),
            lapsing: rules.excuses(eventuality).iter().map(edges_with).collect(),
        };
        let marks: usize = marked.values().map(Vec::len).sum();
        Ok(Self {
            _reservation: run
                .reserve(BYTES_PER_VERTEX * size + BYTES_PER_MOVE * (pairs.len() + marks))?,
            labels,
            sink,
            size,
            moves: Adjacency::new(size, &pairs),
            origins: Adjacency::reversed(size, &pairs),
            conditions: eventualities.iter().map(condition).collect(),
        })
    }

    pub(super) fn index(&self, vertex: Vertex) -> usize {
        match vertex {
            Vertex::Label(label) => label,
            Vertex::State(state) => self.labels + state,
        }
    }

    /// Whether the builder moves at `vertex`.
    pub(super) fn is_label(&self, vertex: usize) -> bool {
        vertex < self.labels
    }

    /// Whether a play passes from one moment to the next at `vertex`.
    pub(super) fn is_step(&self, vertex: usize) -> bool {
        vertex >= self.sink
    }
}
