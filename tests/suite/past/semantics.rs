//! The checker and the bounded operators, against definitions by quantifiers.

use crate::common::{checked, for_all, parse};
use proptest::prelude::{Strategy, any, prop_oneof};
use std::cell::Cell;
use temporal_tableaux::testing::{Signature, formulas, models};
use temporal_tableaux::*;

/// The value of `expr` at each of `states`. If there is a `period`, so many of the last values repeat.
fn values(expr: &Expr, states: &[&Valuation], period: Option<usize>) -> Vec<bool> {
    let (len, horizon) = (states.len(), states.len() + period.unwrap_or(0));
    expr.fold(|expr, operands: &[Vec<bool>]| {
        let wrapped = |time: usize| {
            if time < len {
                time
            } else {
                time - period.unwrap()
            }
        };
        let a = |time| operands[0][wrapped(time)];
        let b = |time| operands[1][wrapped(time)];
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
            Op::Until => (now..horizon)
                .find(|&time| b(time) || !a(time))
                .is_some_and(b),
            Op::WeakUntil => (now..horizon)
                .find(|&time| b(time) || !a(time))
                .is_none_or(b),
            Op::Release => (now..horizon)
                .find(|&time| a(time) || !b(time))
                .is_none_or(b),
            Op::Since => (0..=now).rfind(|&time| b(time) || !a(time)).is_some_and(b),
            Op::Triggered => (0..=now).rfind(|&time| a(time) || !b(time)).is_none_or(b),
            op => panic!("{op:?}"),
        };
        (0..len).map(value).collect()
    })
}

/// Runs of equal states, which are long enough to cross the words of the checker's rows.
fn stuttering() -> impl Strategy<Value = Vec<Valuation>> {
    let run = (
        any::<[bool; 2]>(),
        prop_oneof![3 => 1..3_usize, 1 => 20..70_usize],
    );
    let repeated = |([p, q], length): ([bool; 2], usize)| {
        vec![Valuation::from_iter([("p", p), ("q", q)]); length]
    };
    proptest::collection::vec(run, 1..7)
        .prop_map(move |runs| runs.into_iter().flat_map(repeated).collect())
}

/// Each operand of `formula` has the `expected` value at `time`, alone and where it is needed throughout.
fn agrees_at<L: Past>(
    model: &L::Model,
    formula: &Formula<L>,
    time: usize,
    expected: impl Fn(&Expr) -> bool,
) {
    let ahead = time as u32..=time as u32;
    for part in formula.expr().operands() {
        let whole = Formula::<L>::new(part).unwrap();
        for variant in [whole.clone(), Formula::constant(false).since(whole)] {
            let verdict = L::default().check(model, &variant.eventually_within(ahead.clone()));
            assert_eq!(verdict, Ok(expected(part)), "{part} at {time} on\n{model}");
        }
    }
}

#[test]
fn the_checker_follows_the_semantics_on_traces() {
    for_all(
        400,
        (
            formulas::<Ltlf>(&Signature::default().size(30)),
            stuttering(),
            0..1000_usize,
        ),
        |(phi, states, time)| {
            let time = time % states.len();
            let trace = Trace::new(states).unwrap();
            let states: Vec<&Valuation> = trace.states().iter().collect();
            agrees_at(&trace, &phi, time, |part| values(part, &states, None)[time]);
        },
    );
}

#[test]
fn the_checker_follows_the_semantics_in_every_lap() {
    let draws = (
        formulas::<Pltl>(&Signature::default().size(30)),
        stuttering(),
        0..1000_usize,
        0..1000_usize,
    );
    for_all(400, draws, |(phi, states, loop_start, time)| {
        let (len, loop_start) = (states.len(), loop_start % states.len());
        let period = len - loop_start;
        let lasso = Lasso::new(states, loop_start).unwrap();
        // Each level of nesting delays the repetition by at most a lap.
        let depth = phi
            .expr()
            .fold(|_, below: &[usize]| 1 + below.iter().max().unwrap_or(&0));
        let unrolled: Vec<&Valuation> = (0..len + (depth + 2) * period)
            .map(|time| lasso.at(time))
            .collect();
        let time = time % (len + 3 * period);
        agrees_at(&lasso, &phi, time, |part| {
            values(part, &unrolled, Some(period))[time]
        });
    });
}

#[test]
fn the_past_differs_between_laps() {
    let lap = [false, true, false].map(|p| Valuation::from_iter([("p", p)]));
    let lasso = Lasso::new(lap.into(), 0).unwrap();
    let fourth = "p & Y O (p & Y O (p & Y O p))";
    for (text, expected) in [
        (format!("F ({fourth})"), true),
        (format!("G (p -> {fourth})"), false),
        (format!("F G (p -> {fourth})"), true),
        (format!("{}({fourth})", "X ".repeat(7)), false),
        (format!("{}({fourth})", "X ".repeat(10)), true),
        ("G F H !p".into(), false),
    ] {
        assert_eq!(Pltl.check(&lasso, &parse(&text)), Ok(expected), "{text}");
    }
}

#[test]
fn a_trace_is_as_short_as_enumeration_finds() {
    const LONGEST: usize = 4;
    let state = |bits: usize| Valuation::from_iter([("p", bits & 1 != 0), ("q", bits & 2 != 0)]);
    let trace = |len, code: usize| {
        Trace::new((0..len).map(|time| state(code >> (2 * time))).collect()).unwrap()
    };
    let traces: Vec<Trace> = (1..=LONGEST)
        .flat_map(|len| (0..1 << (2 * len)).map(move |code| trace(len, code)))
        .collect();
    let small = Signature::default().size(12);
    let long = Cell::new(0);
    for_all(
        300,
        [formulas::<Ltlf>(&small), formulas(&small)],
        |[now, later]| {
            let phi = now & later.next().eventually();
            let shortest = traces
                .iter()
                .find(|trace| Ltlf.check(trace, &phi).unwrap())
                .map(|trace| trace.states().len());
            let verdict = Tableau::<Ltlf>::decide(&phi);
            assert!(verdict.reason().is_none());
            assert_eq!(
                verdict
                    .model()
                    .map(|trace| trace.states().len())
                    .filter(|&len| len <= LONGEST),
                shortest,
                "{phi}"
            );
            long.set(long.get() + u32::from(shortest > Some(2)));
        },
    );
    assert!(long.get() > 10);
}

#[test]
fn bounded_operators_count_steps() {
    let [p, q] = ["p", "q"].map(Formula::<Ltlf>::atom);
    for_all(
        300,
        (
            models(Ltlf, &Signature::default().states(9)),
            0..9_u32,
            0..4_u32,
            0..6_u32,
        ),
        |(trace, now, low, high)| {
            let len = trace.states().len() as u32;
            let steps = || low..=high;
            let now = now % len;
            let [is_p, is_q] = ["p", "q"].map(|atom| {
                let states = trace.states();
                move |time: u32| states[time as usize].holds(atom)
            });
            let ahead = || steps().map(|step| now + step).filter(|&time| time < len);
            let back = || steps().filter_map(|step| now.checked_sub(step));
            for (formula, expected) in [
                (p.clone().eventually_within(steps()), ahead().any(is_p)),
                (p.clone().always_within(steps()), ahead().all(is_p)),
                (
                    p.clone().until_within(steps(), &q),
                    ahead().any(|time| is_q(time) && (now..time).all(is_p)),
                ),
                (p.clone().once_within(steps()), back().any(is_p)),
                (p.clone().historically_within(steps()), back().all(is_p)),
                (
                    p.clone().since_within(steps(), &q),
                    back().any(|time| is_q(time) && (time + 1..=now).all(is_p)),
                ),
            ] {
                let there = (0..now).fold(formula, |formula, _| formula.next());
                assert_eq!(
                    Ltlf.check(&trace, &there),
                    Ok(expected),
                    "{there} on\n{trace}"
                );
                assert!(!expected || checked(&mut Tableau::new(Ltlf), &there) == Some(true));
            }
        },
    );
}
