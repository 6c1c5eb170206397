//! An open branch, laid out as the order of a candidate model.
//!
//! Each point gets a *position*, which is a point of the candidate. In a linear order that is the
//! lowest position that the comparisons allow, so points coincide wherever they may, and candidates
//! stay small. In a branching order, points are equal or comparable only where the branch says so.

use super::bit_matrix::{BitMatrix, Cell};
use super::labelled::LabelledFormulas;
use super::order_graph::{Edge, OrderGraph};
use super::poset::Poset;
use crate::dag::{FormulaSet, Id, View};
use crate::logics::intervals::Order;
use crate::logics::intervals::operator::{Interval, Operator, Point};
use crate::run::{Interrupt, Reservation, Run};
use crate::util::heap_size::vec_bytes;

/// The ends of the first interval, which every branch has.
const INITIAL_POINTS: [Point; 2] = [0, 1];

/// A formula that the branch asserts on an interval.
#[derive(Clone, Copy)]
pub(super) struct Assertion {
    /// The positions of the ends of `interval`.
    pub(super) cell: Cell,
    pub(super) formula: Id,
    pub(super) interval: Interval,
    /// The labelled formula, which has both `formula` and `interval`.
    pub(super) labelled: Id,
}

impl Assertion {
    /// The assertions with the same key differ only in their names for the same points.
    fn key(&self) -> (Cell, Id) {
        (self.cell, self.formula)
    }

    fn youngest_point(&self) -> Point {
        self.interval.0.max(self.interval.1)
    }
}

pub(super) struct Branch {
    pub(super) poset: Poset,
    /// For each point that the branch mentions, its position.
    positions: Vec<usize>,
    /// For each position, the oldest point there.
    pub(super) oldest_points: Vec<Point>,
    /// Sorted by cell, then by formula, then with older points first.
    pub(super) assertions: Vec<Assertion>,
    /// The negated comparisons that put no edge into the graph of the order.
    pub(super) negated_comparisons: Vec<Id>,
    _reservation: Reservation,
}

impl Branch {
    /// The branch of `state`, which the solver must have found last.
    pub(super) fn read(
        state: &FormulaSet,
        formulas: &LabelledFormulas,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let Contents {
            mut points,
            mut edges,
            negated_comparisons,
            mut assertions,
        } = Contents::of(state, formulas);
        run.step(16 + 2 * points.len())?;
        points.sort_unstable();
        points.dedup();
        // The solver's heights satisfy these edges, so in this order few points are lifted twice.
        debug_assert!(edges.iter().all(|&edge| formulas.graph.satisfies(edge)));
        edges.sort_by_key(|edge| formulas.graph.height(edge.from));

        let positions = match formulas.logic.order {
            Order::Linear => lowest_positions(&edges, formulas.points(), run)?,
            Order::Branching => distinct_positions(&edges, &points, formulas),
        };
        let oldest_points = oldest_points(&points, &positions);
        let size = oldest_points.len();
        let cell = |(a, b): Interval| (positions[a as usize], positions[b as usize]);
        let ordered_pairs = match formulas.logic.order {
            Order::Linear => (1..size).map(|next| (next - 1, next)).collect(),
            Order::Branching => edges
                .iter()
                .filter(|edge| edge.is_strict)
                .map(|edge| cell((edge.from, edge.to)))
                .collect(),
        };
        for assertion in &mut assertions {
            assertion.cell = cell(assertion.interval);
        }
        assertions.sort_by_key(|assertion| {
            (
                assertion.key(),
                assertion.youngest_point(),
                assertion.labelled,
            )
        });

        let lists = vec_bytes(&assertions) + vec_bytes(&negated_comparisons) + vec_bytes(&edges);
        let reservation = run.reserve(Poset::MATRICES * BitMatrix::heap_bytes_for(size) + lists)?;
        Ok(Self {
            poset: Poset::new(size, ordered_pairs, formulas.logic.is_strict),
            positions,
            oldest_points,
            assertions,
            negated_comparisons,
            _reservation: reservation,
        })
    }

    /// The position of `point`, which the branch must mention.
    pub(super) fn position(&self, point: Point) -> usize {
        self.positions[point as usize]
    }

    pub(super) fn cell(&self, (a, b): Interval) -> Cell {
        (self.position(a), self.position(b))
    }

    /// The oldest names for the positions of `cell`.
    pub(super) fn oldest_interval(&self, (a, b): Cell) -> Interval {
        (self.oldest_points[a], self.oldest_points[b])
    }

    /// For each cell and each formula on it, the assertions of that formula there, oldest first.
    pub(super) fn groups(&self) -> impl Iterator<Item = &[Assertion]> {
        self.assertions.chunk_by(|a, b| a.key() == b.key())
    }

    /// Each formula and its negation that are asserted on the same cell, by their oldest
    /// assertions.
    pub(super) fn complementary_pairs(&self) -> impl Iterator<Item = [Assertion; 2]> {
        // A formula and its negation have neighbouring numbers, so their groups are neighbours too.
        let neighbours = self.groups().zip(self.groups().skip(1));
        neighbours
            .map(|(group, next_group)| [group[0], next_group[0]])
            .filter(|[a, b]| a.cell == b.cell && a.formula == !b.formula)
    }

    /// Whether the branch asserts `formula` on `cell`, under any names.
    pub(super) fn asserts(&self, formula: Id, cell: Cell) -> bool {
        self.assertions
            .binary_search_by_key(&(cell, formula), Assertion::key)
            .is_ok()
    }
}

/// The formulas of a state, by their role.
struct Contents {
    /// Each point as often as the state mentions it.
    points: Vec<Point>,
    edges: Vec<Edge>,
    negated_comparisons: Vec<Id>,
    /// Their cells are not known yet.
    assertions: Vec<Assertion>,
}

impl Contents {
    fn of(state: &FormulaSet, formulas: &LabelledFormulas) -> Self {
        let mut contents = Self {
            points: INITIAL_POINTS.to_vec(),
            edges: Vec::new(),
            negated_comparisons: Vec::new(),
            assertions: Vec::new(),
        };
        for labelled in state.iter() {
            match formulas.dag.view(labelled) {
                View::Own(&Operator::Asserted(formula, interval), true) => {
                    contents.points.extend([interval.0, interval.1]);
                    contents.assertions.push(Assertion {
                        cell: Cell::default(),
                        formula,
                        interval,
                        labelled,
                    });
                }
                View::Own(&(Operator::Before(a, b) | Operator::Same(a, b)), _) => {
                    contents.points.extend([a, b]);
                    let edges = formulas.edges(labelled);
                    if edges.is_empty() {
                        contents.negated_comparisons.push(labelled);
                    } else {
                        contents.edges.extend(edges);
                    }
                }
                _ => {}
            }
        }
        contents
    }
}

/// For each position, the oldest of the sorted `points` that lies there.
fn oldest_points(points: &[Point], positions: &[usize]) -> Vec<Point> {
    let position = |point: Point| positions[point as usize];
    let highest = points.iter().map(|&point| position(point)).max();
    let mut oldest = vec![0; highest.unwrap_or(0) + 1];
    for &point in points.iter().rev() {
        oldest[position(point)] = point;
    }
    oldest
}

/// For a linear order: the lowest position of each point that `edges` allow.
///
/// The solver's own heights will not do, since they never sink when an edge is retracted.
fn lowest_positions(edges: &[Edge], points: usize, run: &mut Run) -> Result<Vec<usize>, Interrupt> {
    let mut graph = OrderGraph::default();
    graph.grow_to(points);
    for &edge in edges {
        graph.add(edge).expect("an open branch has no cycle");
        run.step(1 + graph.take_steps())?;
    }
    let heights = (0..points as Point).map(|point| graph.height(point) as usize);
    Ok(heights.collect())
}

/// For a branching order: a position for each class of equal `points`.
///
/// The classes are numbered by height, so that a strict edge leads to a higher position.
fn distinct_positions(edges: &[Edge], points: &[Point], formulas: &LabelledFormulas) -> Vec<usize> {
    // In a branching order, the edges that are not strict are the two directions of an equality.
    let mut equal_points = vec![Vec::new(); formulas.points()];
    for edge in edges.iter().filter(|edge| !edge.is_strict) {
        equal_points[edge.from as usize].push(edge.to);
    }
    let mut by_height = points.to_vec();
    by_height.sort_by_key(|&point| formulas.graph.height(point));
    let mut positions = vec![None; formulas.points()];
    let mut next_position = 0;
    for first in by_height {
        if positions[first as usize].is_some() {
            continue;
        }
        let mut stack = vec![first];
        while let Some(point) = stack.pop() {
            positions[point as usize] = Some(next_position);
            stack.append(&mut equal_points[point as usize]);
        }
        next_position += 1;
    }
    positions
        .into_iter()
        .map(Option::unwrap_or_default)
        .collect()
}
