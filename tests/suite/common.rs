//! Helpers for all tests.

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use temporal_tableaux::{Formula, Logic, Reason, Tableau, Unknown, Verdict};

/// Runs a property from a fixed seed. `TABLEAUX_EFFORT=n` runs n times the cases from another.
pub(crate) fn for_all<S: Strategy>(cases: u32, strategy: S, property: impl Fn(S::Value)) {
    let effort: u32 = std::env::var("TABLEAUX_EFFORT")
        .map_or(1, |text| text.parse().expect("TABLEAUX_EFFORT is a number"));
    let config = Config {
        cases: cases * effort,
        failure_persistence: None,
        ..Config::default()
    };
    let seed = effort.to_le_bytes().repeat(8);
    let outcome = TestRunner::new_with_rng(config, TestRng::from_seed(RngAlgorithm::ChaCha, &seed))
        .run(&strategy, |value| {
            property(value);
            Ok(())
        });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

#[track_caller]
pub(crate) fn parse<L: Logic>(text: &str) -> Formula<L> {
    text.parse()
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// Whether `formula` is satisfiable, or `None` if that is unknown. Any model must pass the checker.
#[track_caller]
pub(crate) fn checked<L: Logic>(tableau: &mut Tableau<L>, formula: &Formula<L>) -> Option<bool> {
    match tableau.satisfiable(formula) {
        Verdict::Satisfiable(model) => {
            assert_eq!(
                tableau.logic().check(&model, formula),
                Ok(true),
                "{formula} on\n{model}"
            );
            Some(true)
        }
        Verdict::Unsatisfiable => Some(false),
        Verdict::Unknown(Unknown {
            reason: Reason::BadModel(cause),
            ..
        }) => panic!("{formula}: {cause}"),
        Verdict::Unknown(_) => None,
    }
}

/// Like [`checked`], with the default strategy, which must have an answer.
#[track_caller]
pub(crate) fn is_sat<L: Logic>(logic: &L, formula: &Formula<L>) -> bool {
    checked(
        &mut Tableau::new(logic.clone()).step_limit(2_000_000_000),
        formula,
    )
    .unwrap_or_else(|| panic!("unknown: {formula}"))
}

/// Runs lines of the form `sat formula` or `unsat formula` through every strategy.
#[track_caller]
pub(crate) fn verdicts<L: Logic>(logic: L, table: &str) {
    use temporal_tableaux::{Strategy, Technique};
    for (verdict, text) in table.lines().filter_map(|line| line.trim().split_once(' ')) {
        assert!(matches!(verdict, "sat" | "unsat"));
        let tableau = || Tableau::new(logic.clone());
        for mut tableau in [
            tableau(),
            tableau().without(Technique::Shortcuts),
            tableau().strategy(Strategy::Exhaustive),
        ] {
            assert_eq!(
                checked(&mut tableau, &parse(text)),
                Some(verdict == "sat"),
                "{text} with {tableau:?}"
            );
        }
    }
}

/// `part(0) & part(1) & …`
pub(crate) fn conjoined(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count)
        .map(|index| format!("({})", part(index)))
        .collect::<Vec<_>>()
        .join(" & ")
}

/// The rules of a binary counter, whose bit number `n` is `bit(n)`: each flips when all below it are set.
pub(crate) fn counter(bits: usize, next: &str, bit: impl Fn(usize) -> String) -> String {
    conjoined(bits, |own| {
        let carry = if own == 0 {
            format!("{0} | !{0}", bit(0))
        } else {
            conjoined(own, &bit)
        };
        let own = bit(own);
        format!(
            "(({own} <-> ({carry})) -> {next} !{own}) & (!({own} <-> ({carry})) -> {next} {own})"
        )
    })
}
