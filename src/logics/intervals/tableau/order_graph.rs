//! The order of the points as a graph, with incremental detection of cycles as in a solver for
//! difference logic.
//!
//! An edge says `a < b` or `a ≤ b`. Each point has a *height*, and the heights satisfy all edges.
//! Adding an edge lifts `b` as far as it must go, and so on along the edges. With `a ≤ b` and
//! `b < c` the heights are 0, 0, 1. Adding `c ≤ a` lifts `a` to 1, `b` to 1, and then `c` itself:
//! so the three edges are a cycle with a `<` in it. Removing an edge changes no height.

use crate::dag::Id;
use crate::logics::intervals::operator::Point;
use crate::util::hash::Map;
use crate::util::heap_size::vec_bytes;
use std::collections::VecDeque;
use std::mem;

/// This much work counts as one step. Following an edge while lifting is one unit of work.
const WORK_PER_STEP: usize = 4;
/// The work of the search for a path, which uses a hash table, for each point and for each edge.
const PATH_WORK_PER_POINT: usize = 4;
const PATH_WORK_PER_EDGE: usize = 2;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) from: Point,
    pub(super) to: Point,
    pub(super) is_strict: bool,
    /// The comparison that put the edge into the graph.
    pub(super) reason: Id,
}

impl Edge {
    /// `from < to`
    pub(super) fn less(from: Point, to: Point, reason: Id) -> Self {
        Self {
            from,
            to,
            is_strict: true,
            reason,
        }
    }

    /// `from ≤ to`
    pub(super) fn at_most(from: Point, to: Point, reason: Id) -> Self {
        Self {
            is_strict: false,
            ..Self::less(from, to, reason)
        }
    }
}

/// Invariant: no edge goes down, and each strict edge goes up.
#[derive(Default)]
pub(super) struct OrderGraph {
    heights: Vec<u64>,
    /// For each point, the edges that start at it, the latest last.
    edges: Vec<Vec<Edge>>,
    /// For each point, the edge that has lifted it last.
    lifted_by: Vec<Option<Edge>>,
    /// While an edge is added: the lifted points whose edges are still to be followed.
    queue: VecDeque<Point>,
    /// While an edge is added: the heights to restore if the edge closes a cycle.
    undo_log: Vec<(Point, u64)>,
    /// The work that has not been counted as steps yet.
    work: usize,
}

impl OrderGraph {
    /// Makes sure that there are at least so many points.
    pub(super) fn grow_to(&mut self, points: usize) {
        let points = points.max(self.heights.len());
        self.heights.resize(points, 0);
        self.edges.resize_with(points, Vec::new);
        self.lifted_by.resize(points, None);
    }

    pub(super) fn heap_bytes(&self) -> usize {
        let edge_lists: usize = self.edges.iter().map(vec_bytes).sum();
        vec_bytes(&self.heights) + vec_bytes(&self.lifted_by) + vec_bytes(&self.edges) + edge_lists
    }

    /// The steps that the graph has taken since the last call.
    pub(super) fn take_steps(&mut self) -> usize {
        mem::take(&mut self.work) / WORK_PER_STEP
    }

    pub(super) fn height(&self, point: Point) -> u64 {
        self.heights[point as usize]
    }

    /// The least height that `edge` allows its target.
    fn min_height(&self, edge: Edge) -> u64 {
        self.height(edge.from) + u64::from(edge.is_strict)
    }

    /// Whether the heights satisfy `edge`.
    pub(super) fn satisfies(&self, edge: Edge) -> bool {
        self.height(edge.to) >= self.min_height(edge)
    }

    /// Adds `edge`, or else gives the reasons for the cycle with a `<` that it would close.
    pub(super) fn add(&mut self, edge: Edge) -> Result<(), Vec<Id>> {
        self.undo_log.clear();
        if !self.satisfies(edge) {
            self.lift(edge);
        }
        while let Some(point) = self.queue.pop_front() {
            let degree = self.edges[point as usize].len();
            self.work += degree;
            for index in 0..degree {
                let onward = self.edges[point as usize][index];
                if self.satisfies(onward) {
                    continue;
                }
                self.lift(onward);
                if onward.to == edge.from {
                    self.undo_lifts();
                    return Err(self.cycle_through(edge));
                }
            }
        }
        debug_assert!(self.satisfies(edge));
        self.edges[edge.from as usize].push(edge);
        Ok(())
    }

    /// Removes the latest edge that starts at `point`.
    pub(super) fn remove_latest_from(&mut self, point: Point) {
        let removed = self.edges[point as usize].pop();
        debug_assert!(removed.is_some_and(|edge| self.satisfies(edge)));
    }

    /// Lifts the target of `edge` to the least height that satisfies the edge.
    fn lift(&mut self, edge: Edge) {
        self.undo_log.push((edge.to, self.height(edge.to)));
        self.heights[edge.to as usize] = self.min_height(edge);
        self.lifted_by[edge.to as usize] = Some(edge);
        self.queue.push_back(edge.to);
    }

    /// Restores the heights from before the edge that is being added.
    fn undo_lifts(&mut self) {
        self.queue.clear();
        while let Some((point, height)) = self.undo_log.pop() {
            self.heights[point as usize] = height;
        }
    }

    /// The reasons for `edge` and for the chain of lifts that has led from it to its own start.
    fn cycle_through(&self, edge: Edge) -> Vec<Id> {
        let mut reasons = vec![edge.reason];
        let mut point = edge.from;
        while point != edge.to
            && let Some(lifting) = self.lifted_by[point as usize]
        {
            reasons.push(lifting.reason);
            point = lifting.from;
        }
        debug_assert_eq!(point, edge.to);
        reasons
    }

    /// The reasons along a shortest path from `start` to a different point `goal`, last edge first.
    /// `None` if there is no path.
    pub(super) fn path(&mut self, start: Point, goal: Point) -> Option<Vec<Id>> {
        debug_assert_ne!(start, goal);
        let mut reached_by: Map<Point, Edge> = Map::default();
        let mut queue = VecDeque::from([start]);
        while !reached_by.contains_key(&goal) {
            let point = queue.pop_front()?;
            let edges = &self.edges[point as usize];
            self.work += PATH_WORK_PER_POINT + PATH_WORK_PER_EDGE * edges.len();
            for &edge in edges {
                // No edge goes down, so no path leads back from above the goal.
                let may_lead_to_goal = self.height(edge.to) <= self.height(goal);
                if may_lead_to_goal && edge.to != start && !reached_by.contains_key(&edge.to) {
                    reached_by.insert(edge.to, edge);
                    queue.push_back(edge.to);
                }
            }
        }
        let mut reasons = Vec::new();
        let mut point = goal;
        while let Some(edge) = reached_by.get(&point) {
            reasons.push(edge.reason);
            point = edge.from;
        }
        Some(reasons)
    }
}
