//! The model checker and the bounded operators, against their definitions by quantifiers.

use crate::common::Answer::Sat;
use crate::common::random::formulas_of_size;
use crate::common::{decide, for_all};
use proptest::collection::vec;
use proptest::prelude::{Strategy, any, prop_oneof};
use temporal_tableaux::testing::{Signature, models};
use temporal_tableaux::*;

/// The value of `expr` at each of `states`. After the last state, the last `period` values repeat
/// for ever. A period of 0 makes a finite trace.
fn values(expr: &Expr, states: &[Valuation], period: usize) -> Vec<bool> {
    let len = states.len();
    // The future brings nothing new after one more period.
    let horizon = len + period;
    let wrapped = |time: usize| if time < len { time } else { time - period };
    expr.fold(|expr, operands: &[Vec<bool>]| {
        let a = |time| operands[0][wrapped(time)];
        let b = |time| operands[1][wrapped(time)];
        // A binary temporal operator has the value of `b` at the nearest time that decides it.
        let decides_until = |&time: &usize| b(time) || !a(time);
        let decides_release = |&time: &usize| a(time) || !b(time);
        let value = |now: usize| match expr.op() {
            Op::True => true,
            Op::False => false,
            Op::Atom(name) => states[now].holds(name.as_str()),
            Op::Not => !a(now),
            Op::And => a(now) && b(now),
            Op::Or => a(now) || b(now),
            Op::Implies => !a(now) || b(now),
            Op::Iff => a(now) == b(now),
            Op::Next => now + 1 < horizon && a(now + 1),
            Op::WeakNext => now + 1 == horizon || a(now + 1),
            Op::Yesterday => now > 0 && a(now - 1),
            Op::WeakYesterday => now == 0 || a(now - 1),
            Op::Eventually => (now..horizon).any(a),
            Op::Always => (now..horizon).all(a),
            Op::Once => (0..=now).any(a),
            Op::Historically => (0..=now).all(a),
            Op::Until => (now..horizon).find(decides_until).is_some_and(b),
            Op::WeakUntil => (now..horizon).find(decides_until).is_none_or(b),
            Op::Release => (now..horizon).find(decides_release).is_none_or(b),
            Op::Since => (0..=now).rfind(decides_until).is_some_and(b),
            Op::Triggered => (0..=now).rfind(decides_release).is_none_or(b),
            op => panic!("{op:?} is not an operator of these logics"),
        };
        (0..len).map(value).collect()
    })
}

/// Sequences with runs of equal states, some long enough to cross a word of the checker's bit sets.
fn stuttering_states() -> impl Strategy<Value = Vec<Valuation>> {
    let length = prop_oneof![3 => 1..3_usize, 1 => 20..70_usize];
    let run = (any::<[bool; 2]>(), length)
        .prop_map(|([p, q], length)| vec![Valuation::from_iter([("p", p), ("q", q)]); length]);
    vec(run, 1..7).prop_map(|runs| runs.concat())
}

/// Asserts that the checker gives each operand of `formula` its `expected` value at `time`.
fn assert_values_at<L: Past>(
    model: &L::Model,
    formula: &Formula<L>,
    time: usize,
    expected: impl Fn(&Expr) -> bool,
) {
    let ahead = time as u32..=time as u32;
    for operand in formula.expr().operands() {
        let alone = Formula::<L>::new(operand).unwrap();
        // `false S a` means `a`, but makes the checker evaluate `a` at all earlier times too.
        let throughout = Formula::constant(false).since(alone.clone());
        for variant in [alone, throughout] {
            let value = L::default().check(model, &variant.eventually_within(ahead.clone()));
            assert_eq!(
                value,
                Ok(expected(operand)),
                "{operand} at {time} on\n{model}"
            );
        }
    }
}

#[test]
fn the_checker_follows_the_semantics_on_traces() {
    let inputs = (
        formulas_of_size::<Ltlf>(30),
        stuttering_states(),
        0..1000_usize,
    );
    for_all(400, inputs, |(phi, states, time)| {
        let time = time % states.len();
        let trace = Trace::new(states).unwrap();
        assert_values_at(&trace, &phi, time, |operand| {
            values(operand, trace.states(), 0)[time]
        });
    });
}

fn depth(expr: &Expr) -> usize {
    expr.fold(|_, operands: &[usize]| 1 + operands.iter().max().unwrap_or(&0))
}

#[test]
fn the_checker_follows_the_semantics_in_every_lap() {
    let inputs = (
        formulas_of_size::<Pltl>(30),
        stuttering_states(),
        0..1000_usize,
        0..1000_usize,
    );
    for_all(400, inputs, |(phi, states, loop_start, time)| {
        let len = states.len();
        let loop_start = loop_start % len;
        let period = len - loop_start;
        let time = time % (len + 3 * period);
        let lasso = Lasso::new(states, loop_start).unwrap();

        // Each level of nesting delays the repetition of values by at most a lap.
        let laps = depth(phi.expr()) + 2;
        let times = 0..len + laps * period;
        let unrolled: Vec<Valuation> = times.map(|time| lasso.at(time).clone()).collect();
        assert_values_at(&lasso, &phi, time, |operand| {
            values(operand, &unrolled, period)[time]
        });
    });
}

/// Every trace over `p` and `q` with at most `max_len` states, shortest first.
fn all_traces(max_len: usize) -> Vec<Trace> {
    let state = |bits: usize| Valuation::from_iter([("p", bits & 1 != 0), ("q", bits & 2 != 0)]);
    let mut traces = Vec::new();
    for len in 1..=max_len {
        // The code has two bits for each state.
        for code in 0..1 << (2 * len) {
            let states = (0..len).map(|time| state(code >> (2 * time)));
            traces.push(Trace::new(states.collect()).unwrap());
        }
    }
    traces
}

#[test]
fn a_trace_is_as_short_as_enumeration_finds() {
    const MAX_LEN: usize = 4;
    let traces = all_traces(MAX_LEN);
    let len = |trace: &Trace| trace.states().len();
    let inputs = [formulas_of_size::<Ltlf>(12), formulas_of_size(12)];
    let mut long = 0;
    for_all(300, inputs, |[now, later]| {
        let phi = now & later.next().eventually();
        let shortest = traces
            .iter()
            .find(|trace| Ltlf.check(trace, &phi).unwrap())
            .map(len);
        let verdict = Tableau::<Ltlf>::decide(&phi);
        assert_eq!(verdict.reason(), None);
        let found = verdict.model().map(len).filter(|&len| len <= MAX_LEN);
        assert_eq!(found, shortest, "{phi}");
        if shortest > Some(2) {
            long += 1;
        }
    });
    assert!(long > 10, "{long}");
}

#[test]
fn bounded_operators_count_steps() {
    let p = || Formula::<Ltlf>::atom("p");
    let q = || Formula::<Ltlf>::atom("q");
    let traces = models(Ltlf, &Signature::default().states(9));
    let inputs = (traces, 0..9_u32, 0..4_u32, 0..6_u32);
    for_all(300, inputs, |(trace, now, low, high)| {
        let len = trace.states().len() as u32;
        let now = now % len;
        let steps = || low..=high;
        let is_p = |time: u32| trace.states()[time as usize].holds("p");
        let is_q = |time: u32| trace.states()[time as usize].holds("q");
        let ahead = || steps().map(|step| now + step).filter(|&time| time < len);
        let back = || steps().filter_map(|step| now.checked_sub(step));
        let p_until_q = ahead().any(|time| is_q(time) && (now..time).all(is_p));
        let p_since_q = back().any(|time| is_q(time) && (time + 1..=now).all(is_p));
        for (formula, expected) in [
            (p().eventually_within(steps()), ahead().any(is_p)),
            (p().always_within(steps()), ahead().all(is_p)),
            (p().until_within(steps(), q()), p_until_q),
            (p().once_within(steps()), back().any(is_p)),
            (p().historically_within(steps()), back().all(is_p)),
            (p().since_within(steps(), q()), p_since_q),
        ] {
            let shifted = (0..now).fold(formula, |formula, _| formula.next());
            assert_eq!(
                Ltlf.check(&trace, &shifted),
                Ok(expected),
                "{shifted} on\n{trace}"
            );
            if expected {
                assert_eq!(decide(&mut Tableau::new(Ltlf), &shifted), Sat);
            }
        }
    });
}
