//! Limits, cancellation and progress.

use crate::common::parse;
use std::sync::mpsc;
use std::time::Duration;
use temporal_tableaux::*;

/// A counter with 2^40 states, which no test could finish.
fn endless() -> Formula<Ltl> {
    let bit = |index: usize| Formula::<Ltl>::atom(format!("b{index}"));
    Formula::conjunction((0..40).map(|index| {
        bit(index)
            .next()
            .iff(!bit(index).iff(Formula::conjunction((0..index).map(bit))))
            .always()
    }))
}

#[test]
fn each_limit_ends_in_unknown_with_its_reason() {
    for strategy in [Strategy::OnTheFly, Strategy::Exhaustive] {
        let tableau = || Tableau::new(Ltl).strategy(strategy);
        for (mut tableau, reason) in [
            (
                tableau().timeout(Duration::from_millis(20)),
                Reason::TimeLimit,
            ),
            (tableau().memory_limit(1 << 20), Reason::MemoryLimit),
            (tableau().step_limit(100_000), Reason::StepLimit),
        ] {
            assert_eq!(tableau.satisfiable(endless()).reason(), Some(&reason));
            assert_eq!(tableau.valid(!endless()).reason(), Some(&reason));
            assert_eq!(tableau.explain(endless()).unwrap_err().reason, reason);
            assert!(
                matches!(tableau.core([("all", endless())]), Core::Unknown(unknown) if unknown.reason == reason)
            );
            assert!(tableau.statistics().steps > 0);
        }
    }
}

#[test]
fn limits_apply_to_each_call_afresh() {
    let mut tableau = Tableau::new(Ltl).step_limit(100_000).memory_limit(1 << 20);
    assert!(tableau.satisfiable(endless()).reason().is_some());
    assert!((0..1000).all(|_| tableau.satisfiable(parse::<Ltl>("G F p & G F !p")).is_sat()));
}

#[test]
fn another_thread_can_watch_and_cancel() {
    let handle = CancelHandle::new();
    let (sender, reports) = mpsc::channel();
    let mut tableau = Tableau::new(Ltl)
        .cancel_with(&handle)
        .on_progress(move |statistics| drop(sender.send(statistics.clone())));
    let worker = std::thread::spawn(move || tableau.satisfiable(endless()));
    assert!(reports.recv().unwrap().steps > 0);
    handle.cancel();
    assert_eq!(worker.join().unwrap().reason(), Some(&Reason::Cancelled));
}

#[test]
fn a_step_limit_anywhere_gives_unknown_or_the_right_answer() {
    fn sweep<L: Logic>(text: &str, is_sat: bool) {
        let verdict = |steps| {
            crate::common::checked(&mut Tableau::<L>::default().step_limit(steps), &parse(text))
        };
        assert_eq!(
            (0..).map(|step| step * step).find_map(verdict),
            Some(is_sat)
        );
        assert_eq!(verdict(1), None);
    }
    sweep::<Ectl>("A F G p & !A F A G p", true);
    sweep::<Bl>("G <1> F p & F [1] G !p", false);
    sweep::<Fotl>(
        "G ((exists y. C(y) & !X C(y)) & forall y. !C(y) -> X !C(y))",
        true,
    );
    sweep::<Cdt>("!(!(p T q) C p -> !q)", false);
}

#[test]
fn a_core_that_is_cut_short_keeps_its_conflict() {
    let requirements = || {
        [
            ("hard", endless()),
            ("spare", parse("q")),
            ("never", parse("p & G !p")),
            ("also", parse("F q")),
        ]
    };
    assert_eq!(
        Tableau::new(Ltl).core(requirements()).conflict(),
        Some(&["never"][..])
    );

    // Dropping the last one leaves what no search can finish.
    let guarded = [
        ("hard", endless() | parse::<Ltl>("p & q")),
        ("spare", parse("s")),
        ("not", parse("G !q")),
        ("idle", parse("G !b0")),
    ];
    let Core::Unknown(unknown) = Tableau::new(Ltl).step_limit(5_000_000).core(guarded) else {
        panic!("it was finished")
    };
    assert_eq!(
        (&unknown.reason, unknown.conflict.as_deref()),
        (&Reason::StepLimit, Some(&[0, 2, 3][..]))
    );
    let report = Report::<Ltl>::from(unknown);
    assert!(report.verdict == Outcome::Unsat && report.core_not_minimal.is_some());
}

#[test]
fn values_are_made_and_checked_within_the_limits() {
    let text = "VAR n : 0..99; LTLSPEC n = 0 & G (n = 0 -> X n > 5) & G F n < 3";
    let specification = Reader::new(Syntax::Smv).read::<Ltl>(text).unwrap();
    let mut tableau = Tableau::new(Ltl);
    assert!(tableau.satisfiable(specification.formula()).is_sat());
    let without_values = tableau.statistics().steps;
    let model = specification
        .satisfiable(&mut tableau)
        .model()
        .cloned()
        .unwrap();
    assert_eq!(specification.check(&model, &mut tableau), Ok(true));

    let verdict = specification.satisfiable(&mut Tableau::new(Ltl).step_limit(without_values + 1));
    assert_eq!(verdict.reason(), Some(&Reason::StepLimit));
    let outcome = specification.check(&model, &mut Tableau::new(Ltl).step_limit(2));
    assert_eq!(outcome, Err(CheckError::Stopped(Reason::StepLimit)));
}
