//! What large problems cost, in steps and in stack.

use crate::common::Answer::{self, Sat, Unsat};
use crate::common::{conjoined, decide, decide_within, nested, on_a_small_stack, parse};
use temporal_tableaux::*;

/// The steps that it takes to reach the verdict `expected`.
#[track_caller]
fn steps<L: Logic>(expected: Answer, formula: &Formula<L>) -> u64 {
    let mut tableau = Tableau::<L>::default().step_limit(50_000_000);
    assert_eq!(decide(&mut tableau, formula), expected);
    tableau.statistics().steps
}

/// Asserts that eight times the size costs under twelve times as much.
#[track_caller]
fn assert_linear(size: u32, cost: impl Fn(u32) -> u64) {
    let small = cost(size);
    let large = cost(8 * size);
    assert!(large < 12 * small, "{small} and {large}");
}

#[test]
fn bounds_cost_linearly() {
    let [p, q] = ["p", "q"].map(Formula::<Pltl>::atom);
    assert_linear(1000, |bound| {
        let nested = p.clone().once_within(0..=bound).until_within(1..=bound, &q);
        let mut nodes = 0;
        nested.expr().fold(|_, _: &[()]| nodes += 1);
        nodes
    });
    assert_linear(1000, |bound| {
        let delayed = (!&p).always_within(0..=bound) & p.clone().eventually();
        steps(Sat, &delayed)
    });
    assert_linear(500, |bound| {
        let answered = q.clone().eventually_within(0..=bound);
        let response = p.clone().implies(answered).always();
        let overdue = p.clone().once_within(bound..=bound) & (!&q).historically_within(0..=bound);
        steps(Unsat, &response.iff(overdue.eventually()))
    });
}

#[test]
fn a_past_that_nothing_needs_costs_nothing_to_search() {
    let [p, q] = ["p", "q"].map(Formula::<Pltl>::atom);
    let formula = p.implies(q.once_within(5000..=5000)).always();
    let mut tableau = Tableau::new(Pltl);
    assert!(tableau.satisfiable(formula).is_sat());
    assert!(tableau.statistics().states < 5);
}

#[test]
fn checking_a_trace_is_linear() {
    let steps_to_check = |rounds: u32, formula: Formula<Ltlf>| {
        let events =
            ["request", "work", "grant"].map(|event| Valuation::from_iter([(event, true)]));
        let states = events.into_iter().cycle().take(3 * rounds as usize);
        let trace = Trace::new(states.collect()).unwrap();
        let mut tableau = Tableau::new(Ltlf);
        assert_eq!(tableau.check(&trace, formula), Ok(true));
        tableau.statistics().steps
    };
    assert_linear(5000, |rounds| {
        let served = parse("G (request -> F grant) & G (grant -> Y (!grant S request))");
        steps_to_check(rounds, served)
    });
    assert_linear(5000, |rounds| {
        let safe = (!Formula::<Ltlf>::atom("error")).always_within(0..=3 * rounds);
        steps_to_check(rounds, safe)
    });
}

/// A counter that must always go on. It is written one bit a moment: `b` is the bit, and `a` marks
/// the lowest bit of each number. A search from the start would need very many lemmas.
#[test]
fn a_trace_that_cannot_end_is_refuted_from_the_end() {
    let bits = 16;
    let later = "X ".repeat(bits);
    let unmarked = conjoined(bits - 1, |time| format!("{} !a", "X ".repeat(time + 1)));
    let zero = conjoined(bits, |time| format!("{} !b", "X ".repeat(time)));
    let copy_the_rest = format!("X ((!a & (b <-> {later} b)) U a)");
    let carry = format!("X ((b & !a & {later} !b) U (a | !a & !b & {later} b & {copy_the_rest}))");
    let text = format!(
        "a & G (a -> {unmarked} & {later} a) & {zero}
         & G (a & !b -> {later} b & {copy_the_rest})
         & G (a & b -> {later} !b & {carry})"
    );
    assert!(steps(Unsat, &parse::<Ltlf>(&text)) < 2_000_000);
}

#[test]
fn deep_formulas_need_no_stack() {
    const DEPTH: usize = 10_000;
    on_a_small_stack(|| {
        let deep = format!("X X {}p", "Z O Y H ".repeat(DEPTH));
        assert_eq!(decide_within(100_000_000, Pltl, &parse(&deep)), Sat);
        let history = format!("F {}", nested(DEPTH, "O (q & ", "p", ")"));
        assert_eq!(decide(&mut Tableau::new(Ltlf), &parse(&history)), Sat);
    });
}
