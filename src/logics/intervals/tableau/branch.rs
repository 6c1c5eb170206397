//! An open branch, laid out as the order of a candidate model.
//!
//! Each point gets a *place*. In a linear order that is the lowest one that its comparisons allow,
//! so points fall together wherever they may, and candidates stay small. In a branching order
//! points are equal or comparable only where the branch says so.

use super::heights::{Edge, Heights};
use super::labelled::Labelled;
use super::poset::Poset;
use super::table::Cell;
use crate::dag::{FormulaSet, Id, View};
use crate::logics::intervals::Order;
use crate::logics::intervals::operator::{Interval, Operator, Point};
use crate::run::{Interrupt, Reservation, Run};
use crate::util::heap_size::{array, block};

/// A formula that the branch asserts.
#[derive(Clone, Copy)]
pub(super) struct Assertion {
    pub(super) cell: Cell,
    pub(super) formula: Id,
    pub(super) interval: Interval,
    /// The formula with its interval.
    pub(super) labelled: Id,
}

pub(super) struct Branch {
    pub(super) poset: Poset,
    /// For each point that the branch mentions, its place.
    places: Vec<usize>,
    /// For each place, the oldest point there.
    pub(super) names: Vec<Point>,
    /// Sorted by cell, then by formula, then with older points first.
    pub(super) assertions: Vec<Assertion>,
    /// The negated comparisons that are no edges.
    pub(super) denials: Vec<Id>,
    _reservation: Reservation,
}

impl Branch {
    pub(super) fn read(
        state: &FormulaSet,
        labelled: &Labelled,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let mut edges = Vec::new();
        let mut denials = Vec::new();
        let mut assertions = Vec::new();
        let mut points = vec![0, 1];
        for formula in state.iter() {
            match labelled.dag.view(formula) {
                View::Own(&Operator::Asserted(inner, interval), true) => {
                    points.extend([interval.0, interval.1]);
                    assertions.push(Assertion {
                        cell: (0, 0),
                        formula: inner,
                        interval,
                        labelled: formula,
                    });
                }
                View::Own(&(Operator::Before(a, b) | Operator::Same(a, b)), _) => {
                    points.extend([a, b]);
                    match labelled.edges(formula) {
                        none if none.is_empty() => denials.push(formula),
                        some => edges.extend(some),
                    }
                }
                _ => {}
            }
        }
        run.step(16 + 2 * points.len())?;
        points.sort_unstable();
        points.dedup();
        // The solver's heights respect these edges, so in their order few points are lifted twice.
        edges.sort_by_key(|edge| labelled.heights.of(edge.from));

        let places = match labelled.logic.order {
            Order::Linear => lowest_places(&edges, labelled.points(), run)?,
            Order::Branching => distinct_places(&edges, &points, labelled),
        };
        let count = points
            .iter()
            .map(|&point| places[point as usize] + 1)
            .max()
            .unwrap_or(1);
        let mut names = vec![0; count];
        for &point in points.iter().rev() {
            names[places[point as usize]] = point;
        }
        let cell = |(a, b): Interval| (places[a as usize], places[b as usize]);
        let pairs = match labelled.logic.order {
            Order::Linear => (1..count).map(|place| (place - 1, place)).collect(),
            Order::Branching => edges
                .iter()
                .filter(|edge| edge.is_strict)
                .map(|edge| cell((edge.from, edge.to)))
                .collect(),
        };
        for assertion in assertions.iter_mut() {
            assertion.cell = cell(assertion.interval);
        }
        assertions.sort_by_key(|own| {
            (
                own.cell,
                own.formula,
                own.interval.0.max(own.interval.1),
                own.labelled,
            )
        });
        let tables = 3 * block::<u64>(count * count.div_ceil(64));
        let reservation =
            run.reserve(tables + array(&assertions) + array(&denials) + array(&edges))?;
        let poset = Poset::new(count, pairs, labelled.logic.is_strict);
        Ok(Self {
            poset,
            places,
            names,
            assertions,
            denials,
            _reservation: reservation,
        })
    }

    pub(super) fn place(&self, point: Point) -> usize {
        self.places[point as usize]
    }

    /// For each cell, each formula on it, with all the names under which it is asserted there.
    pub(super) fn groups(&self) -> impl Iterator<Item = &[Assertion]> {
        self.assertions
            .chunk_by(|a, b| (a.cell, a.formula) == (b.cell, b.formula))
    }

    /// The oldest assertion of `formula` on `cell`.
    pub(super) fn find(&self, formula: Id, cell: Cell) -> Option<&Assertion> {
        let first = self
            .assertions
            .partition_point(|own| (own.cell, own.formula) < (cell, formula));
        self.assertions
            .get(first)
            .filter(|own| (own.cell, own.formula) == (cell, formula))
    }
}

fn lowest_places(edges: &[Edge], points: usize, run: &mut Run) -> Result<Vec<usize>, Interrupt> {
    let mut heights = Heights::default();
    heights.reach(points);
    for &edge in edges {
        heights.add(edge).expect("an open branch has no cycle");
        run.step(1 + std::mem::take(&mut heights.work) / 4)?;
    }
    Ok((0..points as Point)
        .map(|point| heights.of(point) as usize)
        .collect())
}

/// A place for each class of equal points. The edges that are not strict are the equalities.
fn distinct_places(edges: &[Edge], points: &[Point], labelled: &Labelled) -> Vec<usize> {
    let mut equals = vec![Vec::new(); labelled.points()];
    for edge in edges.iter().filter(|edge| !edge.is_strict) {
        equals[edge.from as usize].push(edge.to);
    }
    let mut by_height = points.to_vec();
    by_height.sort_by_key(|&point| labelled.heights.of(point));
    let mut places = vec![None; labelled.points()];
    let mut count = 0;
    for first in by_height {
        if places[first as usize].is_none() {
            let mut class = vec![first];
            while let Some(point) = class.pop() {
                places[point as usize] = Some(count);
                class.append(&mut equals[point as usize]);
            }
            count += 1;
        }
    }
    places.into_iter().map(Option::unwrap_or_default).collect()
}
