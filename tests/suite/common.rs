//! Helpers for all tests: deciding with the model checked, running a property from a fixed seed,
//! and writing large formulas as text.

#[cfg(feature = "proptest")]
pub(crate) mod random;

use proptest::sample::select;
use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use std::cell::RefCell;
use std::fmt::{Debug, Display};
use std::{env, thread};
use temporal_tableaux::Strategy::Exhaustive;
use temporal_tableaux::{Formula, Logic, Reason, Tableau, Technique, Verdict};

/// The step limit of a decision that must finish. It only turns a hang into a failure.
const AMPLE_STEPS: u64 = 2_000_000_000;

/// A stack that any recursion on the depth of a large input would overflow.
const SMALL_STACK_BYTES: usize = 256 << 10;

/// A verdict without its model or its reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    Sat,
    Unsat,
    Unknown,
}

impl Answer {
    pub(crate) fn known(is_sat: bool) -> Self {
        if is_sat { Self::Sat } else { Self::Unsat }
    }

    pub(crate) fn is_known(self) -> bool {
        self != Self::Unknown
    }
}

#[track_caller]
pub(crate) fn parse<L: Logic>(text: &str) -> Formula<L> {
    text.parse()
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// Decides `formula`. Panics if the search finds a model that the model checker rejects.
#[track_caller]
pub(crate) fn decide<L: Logic>(tableau: &mut Tableau<L>, formula: &Formula<L>) -> Answer {
    match tableau.satisfiable(formula) {
        Verdict::Satisfiable(model) => {
            let outcome = tableau.logic().check(&model, formula);
            assert_eq!(outcome, Ok(true), "{formula} on\n{model}");
            Answer::Sat
        }
        Verdict::Unsatisfiable => Answer::Unsat,
        Verdict::Unknown(unknown) => match unknown.reason {
            Reason::BadModel(cause) => panic!("{formula}: {cause}"),
            _ => Answer::Unknown,
        },
    }
}

/// Like [`decide`], with the default strategy and a step limit.
#[track_caller]
pub(crate) fn decide_within<L: Logic>(steps: u64, logic: L, formula: &Formula<L>) -> Answer {
    decide(&mut Tableau::new(logic).step_limit(steps), formula)
}

/// Like [`decide`], with the default strategy. Panics if the verdict is unknown.
#[track_caller]
pub(crate) fn is_sat<L: Logic>(logic: &L, formula: &Formula<L>) -> bool {
    let answer = decide_within(AMPLE_STEPS, logic.clone(), formula);
    assert!(answer.is_known(), "unknown: {formula}");
    answer == Answer::Sat
}

/// The model that the default tableau finds for `text`, which must be satisfiable.
#[track_caller]
pub(crate) fn model_of<L: Logic>(text: &str) -> L::Model {
    match Tableau::<L>::decide(parse::<L>(text)) {
        Verdict::Satisfiable(model) => model,
        verdict => panic!("{text} is {verdict}"),
    }
}

/// The rows of a table whose lines have the form `sat formula` or `unsat formula`.
pub(crate) fn rows(table: &str) -> impl Iterator<Item = (Answer, &str)> {
    let lines = table.lines().map(str::trim).filter(|line| !line.is_empty());
    lines.map(|line| match line.split_once(' ') {
        Some(("sat", text)) => (Answer::Sat, text),
        Some(("unsat", text)) => (Answer::Unsat, text),
        _ => panic!("this row has no verdict: {line}"),
    })
}

/// Asserts that every strategy gives each of the [`rows`] of `table` its verdict.
#[track_caller]
pub(crate) fn assert_verdicts<L: Logic>(logic: L, table: &str) {
    let tableau = || Tableau::new(logic.clone());
    for (expected, text) in rows(table) {
        for mut tableau in [
            tableau(),
            tableau().without(Technique::Shortcuts),
            tableau().strategy(Exhaustive),
        ] {
            let answer = decide(&mut tableau, &parse(text));
            assert_eq!(answer, expected, "{text} with {tableau:?}");
        }
    }
}

/// Asserts that `part` occurs in what `text` displays.
#[track_caller]
pub(crate) fn assert_contains(text: impl Display, part: &str) {
    let text = text.to_string();
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}

/// Asserts that `result` is an error whose message contains `cause`.
#[track_caller]
pub(crate) fn assert_error<T: Debug, E: Display>(result: Result<T, E>, cause: &str) {
    match result {
        Ok(value) => panic!("expected an error with {cause:?}, found {value:?}"),
        Err(error) => assert_contains(error, cause),
    }
}

/// Runs `property` on `cases` values of `strategy`, drawn from a fixed seed.
///
/// `TABLEAUX_EFFORT=n` runs n times as many cases, from another seed.
pub(crate) fn for_all<S: Strategy>(cases: u32, strategy: S, property: impl FnMut(S::Value)) {
    let effort: u32 = match env::var("TABLEAUX_EFFORT") {
        Ok(text) => text.parse().expect("TABLEAUX_EFFORT is a number"),
        Err(_) => 1,
    };
    let config = Config {
        cases: cases * effort,
        failure_persistence: None,
        ..Config::default()
    };
    // ChaCha takes a seed of 32 bytes.
    let seed = effort.to_le_bytes().repeat(32 / size_of::<u32>());
    let rng = TestRng::from_seed(RngAlgorithm::ChaCha, &seed);

    // The runner takes an `Fn`, but most properties count their cases.
    let property = RefCell::new(property);
    let outcome = TestRunner::new_with_rng(config, rng).run(&strategy, |value| {
        property.borrow_mut()(value);
        Ok(())
    });
    if let Err(failure) = outcome {
        panic!("{failure}");
    }
}

/// Random texts: one of `shapes`, with one value of `operands` for `#` and another for `@`.
pub(crate) fn filled_shapes(
    shapes: &'static [&'static str],
    operands: impl Strategy<Value = String> + Clone,
) -> impl Strategy<Value = String> {
    (select(shapes), operands.clone(), operands)
        .prop_map(|(shape, a, b)| shape.replace('#', &a).replace('@', &b))
}

/// Runs `work` in a thread with a stack of [`SMALL_STACK_BYTES`].
pub(crate) fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    let builder = thread::Builder::new().stack_size(SMALL_STACK_BYTES);
    builder.spawn(work).unwrap().join().unwrap();
}

/// `part(0)` to `part(count - 1)`, with `separator` between them.
pub(crate) fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    let parts: Vec<String> = (0..count).map(part).collect();
    parts.join(separator)
}

/// `(part(0)) & (part(1)) & …`
pub(crate) fn conjoined(count: usize, part: impl Fn(usize) -> String) -> String {
    joined(count, " & ", |index| format!("({})", part(index)))
}

/// `middle`, nested `depth` times between `open` and `close`.
pub(crate) fn nested(depth: usize, open: &str, middle: &str, close: &str) -> String {
    format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
}

/// One step of a binary counter: each bit flips exactly when all lower bits are set.
///
/// `next` is the operator that takes the step, and `bit(n)` is the atom of bit number `n`.
pub(crate) fn counter(bits: usize, next: &str, bit: impl Fn(usize) -> String) -> String {
    conjoined(bits, |index| {
        let carry = if index == 0 {
            format!("{0} | !{0}", bit(0))
        } else {
            conjoined(index, &bit)
        };
        let atom = bit(index);
        let is_cleared = format!("({atom} <-> ({carry}))");
        format!("({is_cleared} -> {next} !{atom}) & (!{is_cleared} -> {next} {atom})")
    })
}

/// The usual atom for a bit of a [`counter`].
pub(crate) fn bit(index: usize) -> String {
    format!("b{index}")
}
