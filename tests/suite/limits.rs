//! Limits, cancellation and progress.

use crate::common::Answer::{self, Sat, Unsat};
use crate::common::{bit, decide_within, parse};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;
use temporal_tableaux::*;

/// A counter with 2^40 states, which no test could finish.
fn endless() -> Formula<Ltl> {
    let atom = |index| Formula::<Ltl>::atom(bit(index));
    Formula::conjunction((0..40).map(|index| {
        let carry = Formula::conjunction((0..index).map(atom));
        let sum = !atom(index).iff(carry);
        atom(index).next().iff(sum).always()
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
            let core = tableau.core([("all", endless())]);
            assert!(matches!(core, Core::Unknown(unknown) if unknown.reason == reason));
            assert!(tableau.statistics().steps > 0);
        }
    }
}

#[test]
fn limits_apply_to_each_call_afresh() {
    let mut tableau = Tableau::new(Ltl).step_limit(100_000).memory_limit(1 << 20);
    assert!(tableau.satisfiable(endless()).reason().is_some());
    for _ in 0..1000 {
        assert!(tableau.satisfiable(parse::<Ltl>("G F p & G F !p")).is_sat());
    }
}

#[test]
fn another_thread_can_watch_and_cancel() {
    let handle = CancelHandle::new();
    let (sender, reports) = mpsc::channel();
    let mut tableau = Tableau::new(Ltl)
        .cancel_with(&handle)
        .on_progress(move |statistics| sender.send(statistics.clone()).unwrap());
    let worker = thread::spawn(move || tableau.satisfiable(endless()));
    assert!(reports.recv().unwrap().steps > 0);
    handle.cancel();
    assert_eq!(worker.join().unwrap().reason(), Some(&Reason::Cancelled));
}

/// Tries the step limits `limit(0)`, `limit(1)`, … on `text`, and asserts that the first known
/// verdict is `expected`.
#[track_caller]
fn assert_first_verdict<L: Logic>(limit: fn(u64) -> u64, expected: Answer, text: &str) {
    let answer_within = |steps| decide_within(steps, L::default(), &parse(text));
    let mut answers = (0..).map(limit).map(answer_within);
    assert_eq!(answers.find(|answer| answer.is_known()), Some(expected));
    assert_eq!(answer_within(1), Answer::Unknown);
}

#[test]
fn a_step_limit_anywhere_gives_unknown_or_the_right_answer() {
    let squares = |n| n * n;
    assert_first_verdict::<Ectl>(squares, Sat, "A F G p & !A F A G p");
    assert_first_verdict::<Bl>(squares, Unsat, "G <1> F p & F [1] G !p");
    assert_first_verdict::<Fotl>(
        squares,
        Sat,
        "G ((exists y. C(y) & !X C(y)) & forall y. !C(y) -> X !C(y))",
    );
    assert_first_verdict::<Cdt>(squares, Unsat, "!(!(p T q) C p -> !q)");

    let sevens = |n| 7 * n;
    assert_first_verdict::<Pltl>(sevens, Unsat, "G F (p & Y !p) & X G (p -> H q) & F !q");
    assert_first_verdict::<Ltlf>(
        sevens,
        Sat,
        "X X X X p | G (r -> Y (q S s)) & F (r & X X Y r)",
    );
}

#[test]
fn a_core_need_not_decide_what_is_outside_it() {
    let requirements = [
        ("hard", endless()),
        ("spare", parse("q")),
        ("never", parse("p & G !p")),
        ("also", parse("F q")),
    ];
    let core = Tableau::new(Ltl).core(requirements);
    assert_eq!(core.conflict().unwrap(), ["never"]);
}

/// The outcome of a search for a core that finds a conflict, but cannot show that it is minimal.
pub(crate) fn unfinished_core() -> Unknown {
    // Without the last requirement, the rest is a counter that no search can finish.
    let requirements = [
        ("hard", endless() | parse::<Ltl>("p & q")),
        ("spare", parse("s")),
        ("not", parse("G !q")),
        ("idle", parse("G !b0")),
    ];
    match Tableau::new(Ltl).step_limit(5_000_000).core(requirements) {
        Core::Unknown(unknown) => unknown,
        core => panic!("the search finished: {core:?}"),
    }
}

#[test]
fn a_core_that_is_cut_short_keeps_its_conflict() {
    let unknown = unfinished_core();
    assert_eq!(unknown.reason, Reason::StepLimit);
    assert_eq!(unknown.conflict.as_deref(), Some(&[0, 2, 3][..]));
}

#[test]
fn values_are_made_and_checked_within_the_limits() {
    let text = "VAR n : 0..99; LTLSPEC n = 0 & G (n = 0 -> X n > 5) & G F n < 3";
    let specification = Reader::new(Syntax::Smv).read::<Ltl>(text).unwrap();
    let mut tableau = Tableau::new(Ltl);
    assert!(tableau.satisfiable(specification.formula()).is_sat());
    let steps_without_values = tableau.statistics().steps;
    let verdict = specification.satisfiable(&mut tableau);
    let model = verdict.model().unwrap();
    assert_eq!(specification.check(model, &mut tableau), Ok(true));

    let mut tight = Tableau::new(Ltl).step_limit(steps_without_values + 1);
    let stopped = specification.satisfiable(&mut tight);
    assert_eq!(stopped.reason(), Some(&Reason::StepLimit));
    let outcome = specification.check(model, &mut Tableau::new(Ltl).step_limit(2));
    assert_eq!(outcome, Err(CheckError::Stopped(Reason::StepLimit)));
}

#[test]
fn nested_bounds_have_a_bounded_number_of_parts() {
    let nested = "LTLSPEC G (a -> G[0,30] G[0,30] G[0,30] G[0,30] b)\n".repeat(20);
    let specification = Reader::new(Syntax::Smv).read::<Ltl>(&nested).unwrap();
    let parts = specification.parts().requirements().len();
    assert!((21..20_000).contains(&parts), "{parts}");
}

#[test]
fn captions_do_not_read_a_shared_definition_for_each_requirement() {
    let definitions: String = (0..500)
        .map(|n| format!("$d{} := $d{n} & p{n};", n + 1))
        .collect();
    let uses: String = (0..500).map(|n| format!("G (a{n} -> $d500);")).collect();
    let text = format!("$d0 := q; {definitions} {uses} F (a5 & !q)");
    let specification = Reader::new(Syntax::Native).read::<Ltl>(&text).unwrap();
    let mut tableau = Tableau::new(Ltl).step_limit(400_000);
    assert!(specification.refute(&mut tableau).unwrap().is_some());
}
