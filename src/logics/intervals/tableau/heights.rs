//! The order of the points as a graph, with a height for each point that respects it.
//!
//! An edge says `a < b` or `a ≤ b`. Adding one lifts `b` as far as it must go, and so on along the
//! edges. With `a ≤ b` and `b < c` the heights are 0, 0, 1. Adding `c ≤ a` lifts `a` to 1, `b` to 1,
//! and then `c` itself: so the three edges are a cycle with a `<` in it. Removing an edge moves nothing.

use crate::dag::Id;
use crate::logics::intervals::operator::Point;
use crate::util::hash::Map;
use crate::util::heap_size::array;
use std::collections::VecDeque;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) from: Point,
    pub(super) to: Point,
    pub(super) is_strict: bool,
    /// The formula that says so.
    pub(super) reason: Id,
}

/// Invariant: no edge goes down, and each strict one goes up.
#[derive(Default)]
pub(super) struct Heights {
    heights: Vec<u64>,
    edges: Vec<Vec<Edge>>,
    /// The edge that has lifted each point last.
    lifted_by: Vec<Option<Edge>>,
    /// Scratch: the points whose edges are still to look at, and the heights to restore after a cycle.
    queue: VecDeque<Point>,
    former: Vec<(Point, u64)>,
    /// Edges looked at since the caller last reset it.
    pub(super) work: usize,
}

impl Heights {
    /// Makes sure that there are at least so many points.
    pub(super) fn reach(&mut self, points: usize) {
        let points = points.max(self.heights.len());
        self.heights.resize(points, 0);
        self.edges.resize_with(points, Vec::new);
        self.lifted_by.resize(points, None);
    }

    pub(super) fn heap_bytes(&self) -> usize {
        array(&self.heights)
            + array(&self.lifted_by)
            + array(&self.edges)
            + self.edges.iter().map(array).sum::<usize>()
    }

    pub(super) fn of(&self, point: Point) -> u64 {
        self.heights[point as usize]
    }

    /// Adds `edge`, or else gives the reasons of the cycle that it would close.
    pub(super) fn add(&mut self, edge: Edge) -> Result<(), Vec<Id>> {
        self.former.clear();
        self.lift(edge);
        while let Some(point) = self.queue.pop_front() {
            self.work += self.edges[point as usize].len();
            for index in 0..self.edges[point as usize].len() {
                let onward = self.edges[point as usize][index];
                if self.lift(onward) && onward.to == edge.from {
                    return Err(self.undo(edge));
                }
            }
        }
        self.edges[edge.from as usize].push(edge);
        Ok(())
    }

    /// The reasons along a shortest path from `start` to another point, if there is one.
    pub(super) fn path(&mut self, start: Point, goal: Point) -> Option<Vec<Id>> {
        let mut reached_by = Map::<Point, Edge>::default();
        let mut queue = VecDeque::from([start]);
        while !reached_by.contains_key(&goal) {
            let edges = &self.edges[queue.pop_front()? as usize];
            self.work += 4 + 2 * edges.len();
            for &edge in edges
                .iter()
                .filter(|edge| edge.to != start && self.of(edge.to) <= self.of(goal))
            {
                if !reached_by.contains_key(&edge.to) {
                    reached_by.insert(edge.to, edge);
                    queue.push_back(edge.to);
                }
            }
        }
        let backwards =
            std::iter::successors(reached_by.get(&goal), |edge| reached_by.get(&edge.from));
        Some(backwards.map(|edge| edge.reason).collect())
    }

    /// Removes the latest edge that starts at `point`.
    pub(super) fn remove(&mut self, point: Point) {
        self.edges[point as usize].pop();
    }

    /// Lifts the target of `edge` if it is too low, and says whether it was.
    fn lift(&mut self, edge: Edge) -> bool {
        let needed = self.of(edge.from) + u64::from(edge.is_strict);
        let height = self.of(edge.to);
        if height < needed {
            self.former.push((edge.to, height));
            self.heights[edge.to as usize] = needed;
            self.lifted_by[edge.to as usize] = Some(edge);
            self.queue.push_back(edge.to);
        }
        height < needed
    }

    /// Takes back the lifts that `edge` began, which have reached its own start. Returns the reasons for that.
    fn undo(&mut self, edge: Edge) -> Vec<Id> {
        self.queue.clear();
        for (point, height) in self.former.drain(..).rev() {
            self.heights[point as usize] = height;
        }
        let mut reasons = vec![edge.reason];
        let mut point = edge.from;
        while point != edge.to
            && let Some(step) = self.lifted_by[point as usize]
        {
            reasons.push(step.reason);
            point = step.from;
        }
        reasons
    }
}
