//! The model checker for intervals, against the definitions in the manual.

use super::allen::{ALLEN_RELATIONS, Interval, NEIGHBOURS, related};
use super::networks::network;
use crate::common::{assert_error, parse};
use temporal_tableaux::Order::{Branching, Linear};
use temporal_tableaux::*;

#[test]
fn the_checker_verifies_the_order() {
    let check = |logic: Cdt, order: &[(usize, usize)], start| {
        let model = Intervals::new(4, order.iter().copied(), start).unwrap();
        logic.check(&model, &parse("true"))
    };
    let fork = [(0, 1), (0, 2), (1, 3)];
    let diamond = [(0, 1), (0, 2), (1, 3), (2, 3)];
    assert_eq!(check(Cdt::new(Branching), &fork, (0, 0)), Ok(true));
    assert_error(check(Cdt::new(Linear), &fork, (0, 1)), "not linear");
    assert_error(
        check(Cdt::new(Branching), &diamond, (0, 1)),
        "[0, 3] is not linear",
    );
    assert_error(check(Cdt::new(Branching).strict(), &fork, (0, 0)), "strict");
    assert_error(Intervals::new(2, [(0, 1), (1, 0)], (0, 0)), "cycle");
}

/// `model` with another starting interval.
fn started_on(model: &Intervals, start: Interval) -> Intervals {
    let mut moved = Intervals::new(model.points(), model.steps(), start).unwrap();
    for (interval, valuation) in model.valuations() {
        moved.set(interval, valuation.clone()).unwrap();
    }
    moved
}

fn has_point_intervals(logic: Cdt) -> bool {
    logic != logic.strict()
}

/// The intervals of `logic` on which `atom` holds.
fn true_on(logic: Cdt, model: &Intervals, atom: &str) -> Vec<Interval> {
    let mut intervals = Vec::new();
    for ((a, b), valuation) in model.valuations() {
        if valuation.holds(atom) && (a != b || has_point_intervals(logic)) {
            intervals.push((a, b));
        }
    }
    intervals
}

/// Compares the checker with the definition of each operator, on the starting interval of `model`.
fn assert_operators_at_start(logic: Cdt, model: &Intervals) {
    let (a, b) = model.start();
    let p = true_on(logic, model, "p");
    let q = true_on(logic, model, "q");
    let less = |x, y| model.is_before(x, y);
    let is_unit = |x, y| less(x, y) && !(0..model.points()).any(|m| less(x, m) && less(m, y));
    let assert_value = |text: &str, expected| {
        assert_eq!(
            logic.check(model, &parse(text)),
            Ok(expected),
            "{text} on {model}"
        );
    };

    for relation in ALLEN_RELATIONS.into_iter().chain(NEIGHBOURS) {
        let holds = p
            .iter()
            .any(|&other| related(relation, (a, b), other, less));
        assert_value(&format!("<{relation}> p"), holds);
        assert_value(&format!("[{relation}] !p"), !holds);
    }
    let chop = p.iter().any(|&(c, m)| c == a && q.contains(&(m, b)));
    assert_value("p C q", chop);
    let extend_left = p.iter().any(|&(m, d)| d == a && q.contains(&(m, b)));
    assert_value("p D q", extend_left);
    let extend_right = p.iter().any(|&(c, m)| c == b && q.contains(&(a, m)));
    assert_value("p T q", extend_right);
    assert_value("next p", p.iter().any(|&(m, d)| d == b && is_unit(a, m)));
    assert_value("unit", is_unit(a, b));
    assert_value("pi <-> p", (a == b) == p.contains(&(a, b)));
}

/// Compares the checker with the definitions on up to `samples` evenly spread intervals of `model`.
pub(super) fn assert_operators_keep_to_the_manual(logic: Cdt, model: &Intervals, samples: usize) {
    let mut intervals = Vec::new();
    for a in 0..model.points() {
        for b in 0..model.points() {
            if model.is_before(a, b) || (a == b && has_point_intervals(logic)) {
                intervals.push((a, b));
            }
        }
    }
    for &start in intervals.iter().step_by(intervals.len().div_ceil(samples)) {
        assert_operators_at_start(logic, &started_on(model, start));
    }
}

/// The longest line that a model can be, with `p` and `q` on a few long intervals.
fn longest_line() -> Intervals {
    const POINTS: usize = Intervals::MOST_POINTS;
    // The stride is coprime to the number of points, so this numbers all points, out of order.
    let at = |position: usize| position * 37 % POINTS;
    let order = (1..POINTS).map(|position| (at(position - 1), at(position)));
    let mut model = Intervals::new(POINTS, order, (at(0), at(255))).unwrap();
    for (from, to, atom) in [
        (0, 130, "p"),
        (130, 255, "q"),
        (70, 70, "p"),
        (63, 192, "p"),
        (200, 254, "p"),
    ] {
        let valuation = Valuation::from_iter([(atom, true)]);
        model.set((at(from), at(to)), valuation).unwrap();
    }
    model
}

#[test]
fn the_checker_keeps_to_the_manual_on_the_longest_line() {
    assert_operators_keep_to_the_manual(Cdt::new(Linear), &longest_line(), 12);
}

#[test]
fn the_checker_is_cheap_and_keeps_to_the_limits() {
    let model = longest_line();
    let formula = network(30, &[]);
    let tableau = || Tableau::new(Cdt::new(Linear));
    assert_eq!(
        tableau().step_limit(1_000_000).check(&model, &formula),
        Ok(false)
    );
    assert_eq!(
        tableau().step_limit(50_000).check(&model, &formula),
        Err(CheckError::Stopped(Reason::StepLimit))
    );
    assert_eq!(
        tableau()
            .memory_limit(8000)
            .check(&model, parse::<Cdt>("p C q")),
        Err(CheckError::Stopped(Reason::MemoryLimit))
    );
}
