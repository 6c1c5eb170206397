//! A branch of the labelled tableau: points, their order, and a bit array for each interval.

use super::super::Intervals;
use super::super::operator::{Formulas, Interval, Modality, Operator, Point};
use crate::dag::{FormulaSet, Id, View};
use std::collections::{BTreeMap, BTreeSet};

/// The branch that the solver has proposed, without the points that are other names of older ones.
#[derive(Default)]
pub(super) struct Branch {
    pub(super) labels: BTreeMap<Interval, FormulaSet>,
    /// Each point, with those after it and those before it.
    pub(super) points: BTreeMap<Point, [BTreeSet<Point>; 2]>,
}

impl Branch {
    pub(super) fn is_before(&self, a: Point, b: Point) -> bool {
        self.points.get(&a).is_some_and(|[after, _]| after.contains(&b))
    }

    pub(super) fn has(&self, dag: &Formulas, formula: Id, interval: Interval) -> bool {
        dag.fixed_value(formula, interval)
            .unwrap_or_else(|| self.labels.get(&interval).is_some_and(|label| label.contains(formula)))
    }

    /// The points that could witness `modality` on an interval.
    pub(super) fn candidates(&self, modality: Modality, (a, b): Interval, is_strict: bool) -> Vec<Point> {
        let mut points = if is_strict { Vec::new() } else { endpoints(modality, (a, b)) };
        let (from, side) = match modality {
            Modality::C => (a, 0),
            Modality::D => (a, 1),
            Modality::T => (b, 0),
        };
        let beyond = self.points.get(&from).into_iter().flat_map(|sides| &sides[side]);
        points.extend(beyond.filter(|&&point| modality != Modality::C || self.is_before(point, b)));
        points
    }

    /// The asserted formulas with `C`, `D` or `T`, or the negated ones.
    pub(super) fn binaries(&self, dag: &Formulas, asserted: bool) -> Vec<Binary> {
        let binary = |formula, interval| match dag.view(formula) {
            View::Own(&Operator::Binary(modality, a, b), sign) if sign == asserted => {
                Some(Binary { formula, interval, modality, operands: [a, b].map(|operand| operand.signed(sign)) })
            }
            _ => None,
        };
        self.labels
            .iter()
            .flat_map(|(&interval, label)| label.iter().filter_map(move |formula| binary(formula, interval)))
            .collect()
    }
}

/// A labelled formula. If it is negated, so are its operands.
#[derive(Clone, Copy)]
pub(super) struct Binary {
    pub(super) formula: Id,
    pub(super) interval: Interval,
    pub(super) modality: Modality,
    operands: [Id; 2],
}

impl Binary {
    pub(super) fn parts(self, witness: Point) -> [(Id, Interval); 2] {
        let intervals = self.modality.intervals(self.interval, witness);
        [(self.operands[0], intervals[0]), (self.operands[1], intervals[1])]
    }

    /// The order that makes `witness` a candidate.
    pub(super) fn placement(self, dag: &mut Formulas, witness: Point) -> Vec<Id> {
        let intervals = self.modality.intervals(self.interval, witness);
        let needed = &intervals[..if self.modality == Modality::C { 2 } else { 1 }];
        // A branch may still have a cycle, in which the wrong endpoint is a candidate like any other.
        let is_end = endpoints(self.modality, self.interval).contains(&witness);
        needed.iter().filter(|_| !is_end).map(|&(a, b)| before(dag, a, b)).collect()
    }
}

pub(super) fn endpoints(modality: Modality, (a, b): Interval) -> Vec<Point> {
    match modality {
        Modality::C if a != b => vec![a, b],
        Modality::C | Modality::D => vec![a],
        Modality::T => vec![b],
    }
}

pub(super) fn before(dag: &mut Formulas, a: Point, b: Point) -> Id {
    if a == b { Id::FALSE } else { dag.own(Operator::Before(a, b)) }
}

/// The model that a saturated branch is.
pub(super) fn model(dag: &Formulas, branch: &Branch, state: &FormulaSet) -> Option<Intervals> {
    // With the order closed, a point has more points before it than any earlier one has.
    let mut points: Vec<Point> = branch.points.keys().copied().collect();
    points.sort_by_key(|point| branch.points[point][1].len());
    let number = |point| points.iter().position(|&other| other == point).map(|place| place as Point);
    let numbered = |(a, b): Interval| number(a).zip(number(b));
    if points.len() > Intervals::MOST_POINTS {
        return None;
    }
    let order: Vec<Interval> =
        branch.points.iter().flat_map(|(&a, [after, _])| after.iter().filter_map(move |&b| numbered((a, b)))).collect();
    let labels = branch.labels.iter().filter_map(|(&interval, label)| Some((numbered(interval)?, label)));
    let literals = labels.flat_map(|(interval, label)| label.iter().map(move |formula| (interval, formula))).collect();
    let is_proper = dag.find_own(Operator::Present(1)).is_some_and(|second| state.contains(second));
    Some(Intervals::read(dag, points.len(), &order, numbered((0, Point::from(is_proper)))?, literals))
}
