//! What a `Theory` keeps between questions, and the subsumption hierarchy of an ontology.

use crate::common::{bit, conjoined, counter, filled_shapes, for_all, parse};
use proptest::collection::vec;
use proptest::sample::select;
use proptest::strategy::Strategy;
use std::thread;
use temporal_tableaux::{Alc, Cdt, Formula, Fotl, Kl, Logic, Ltl, Ltlf, Pltl, Tableau, ToDot};

#[test]
fn later_questions_cost_less_than_fresh_ones() {
    let tree = conjoined(2000, |n| format!("C{n} <= C{} & exists r{n}. D{n}", n / 2));
    let base = parse::<Alc>(&tree);
    let question = |n: usize| parse::<Alc>(&format!("C{n} <= C{}", n / 8));

    let mut fresh = Tableau::<Alc>::default();
    assert!(fresh.entails(&base, question(1500)).is_valid());
    let mut theory = Tableau::<Alc>::default().theory(&base);
    assert!(theory.entails(question(1000)).is_valid());
    assert!(theory.entails(question(1500)).is_valid());
    assert!(theory.statistics().steps * 20 < fresh.statistics().steps);
}

#[test]
fn a_theory_keeps_within_its_memory_and_can_move_between_threads() {
    let background = parse::<Ltl>(&format!("G ({})", counter(6, "X", bit)));
    let mut theory = Tableau::new(Ltl).memory_limit(200_000).theory(background);
    let ask = move || {
        for number in 0..300 {
            let question = parse::<Ltl>(&format!("G F (q{number} & b5) & F !q{number}"));
            assert!(theory.satisfiable(question).is_sat());
            assert!(theory.statistics().peak_memory < 300_000);
        }
    };
    thread::spawn(ask).join().unwrap();
}

#[test]
fn a_question_may_bring_what_the_background_lacks() {
    let mut without_past = Tableau::new(Pltl).theory(parse::<Pltl>("G (p -> X q)"));
    assert!(
        without_past
            .entails(parse::<Pltl>("G (Y p -> q)"))
            .is_valid()
    );

    let mut without_objects = Tableau::<Alc>::default().theory(parse("A <= forall r. B"));
    let about_objects = without_objects.entails(parse("a : A & r(a, b) -> b : B"));
    assert!(about_objects.is_valid());
    let about_the_future = without_objects.entails(parse("G (A <= forall r. B)"));
    assert!(about_the_future.countermodel().is_some());

    let mut without_y = Tableau::<Fotl>::default().theory(parse::<Fotl>("P(x)"));
    assert!(without_y.satisfiable(parse::<Fotl>("!P(x)")).is_unsat());
    assert!(without_y.satisfiable(parse::<Fotl>("!P(y)")).is_sat());
}

/// The concept names of the random ontologies.
const NAMES: [&str; 4] = ["A", "B", "C", "D"];

/// Random axioms over [`NAMES`].
fn axioms() -> impl Strategy<Value = String> {
    let leaves = select(&["A", "B", "C", "D", "!A", "top"][..]).prop_map(String::from);
    let concepts = leaves.prop_recursive(2, 4, 2, |inner| {
        let shapes = &[
            "(# & @)",
            "(# | @)",
            "(exists r. #)",
            "(forall r. #)",
            "(X #)",
        ];
        filled_shapes(shapes, inner)
    });
    let shapes = &[
        "((#) <= @)",
        "G ((#) <= @)",
        "((#) = @)",
        "(a : #)",
        "((a : #) | ((@) <= bot))",
    ];
    filled_shapes(shapes, concepts)
}

fn is_subsumed(ontology: &Formula<Alc>, narrower: &str, wider: &str) -> bool {
    let inclusion = parse::<Alc>(&format!("{narrower} <= {wider}"));
    Tableau::<Alc>::default()
        .entails(ontology, inclusion)
        .is_valid()
}

/// The printed hierarchy is itself an ontology. It must entail the same subsumptions between names.
#[test]
fn a_hierarchy_has_just_the_subsumptions() {
    let mut subsumptions = 0;
    for_all(300, vec(axioms(), 1..5), |axioms| {
        let base = parse::<Alc>(&format!("(A & B & C & D <= top) & {}", axioms.join(" & ")));
        let hierarchy = Tableau::<Alc>::default()
            .classify(&base)
            .unwrap()
            .to_string();
        let lines: Vec<String> = hierarchy.lines().map(|line| format!("({line})")).collect();
        let printed = parse::<Alc>(&lines.join(" & "));
        for narrower in NAMES.into_iter().chain(["top"]) {
            for wider in NAMES.into_iter().chain(["bot"]) {
                let expected = is_subsumed(&base, narrower, wider);
                let found = is_subsumed(&printed, narrower, wider);
                assert_eq!(found, expected, "{narrower} <= {wider} in {base}");
                if expected && narrower != wider {
                    subsumptions += 1;
                }
            }
        }
    });
    assert!(subsumptions > 200, "{subsumptions}");
}

#[test]
fn a_hierarchy_has_only_direct_parents() {
    let base = parse("(A <= B) & (B <= C) & (A <= C) & (D = B) & (E <= A & !C) & (top <= T)");
    let hierarchy = Tableau::<Alc>::default().classify(base).unwrap();
    assert_eq!(
        hierarchy.to_string(),
        "T = top\nC <= top\nB <= C\nD = B\nA <= B\nE = bot\n"
    );
    assert_eq!(hierarchy.to_dot().matches("->").count(), 3);
}

/// The refutation uses that the first moment has no yesterday. At any later moment `Y true` would
/// hold, so a smaller core would do there.
fn assert_cores_are_about_the_first_moment<L: Logic>() {
    let mut theory = Tableau::<L>::default().theory(parse::<L>("G (s -> O t)"));
    for n in 0..100 {
        let assumptions = [
            ("start", parse::<L>(&format!("Z false -> p{n}"))),
            ("later", parse::<L>(&format!("Y true -> q{n} & p{n}"))),
            ("never", parse::<L>(&format!("!p{n}"))),
        ];
        let answer = theory.assuming(assumptions);
        assert!(answer.used().unwrap().contains(&"start"), "question {n}");
        let unfair = [
            ("holds", parse::<L>(&format!("r{n}"))),
            (
                "only first",
                parse::<L>(&format!("G (r{n} -> Z false & u{n})")),
            ),
            ("not first", parse::<L>(&format!("G (u{n} -> Y v{n})"))),
        ];
        assert_eq!(
            theory.assuming(unfair).used().unwrap().len(),
            3,
            "question {n}"
        );
    }
}

#[test]
fn shrinking_keeps_a_core_about_the_first_moment() {
    assert_cores_are_about_the_first_moment::<Pltl>();
    assert_cores_are_about_the_first_moment::<Ltlf>();
}

#[test]
fn a_background_with_only_infinite_models_still_answers_what_a_fresh_decision_does() {
    let endless = parse::<Cdt>("<A> true & [A] <A> true & [L] <A> true");
    let mut theory = Tableau::<Cdt>::default()
        .step_limit(1_000_000)
        .theory(endless);
    assert!(theory.satisfiable(Formula::constant(false)).is_unsat());
    assert!(theory.entails(parse::<Cdt>("<A> true")).is_valid());
}

/// Asserts that many questions, each with names of its own, take at most three times the steps of
/// fresh decisions.
fn assert_no_slowdown<L: Logic>(background: &str, question: impl Fn(usize) -> String) {
    let background = parse::<L>(background);
    let mut theory = Tableau::<L>::default().theory(&background);
    let mut tableau = Tableau::<L>::default();
    let mut session_steps = 0;
    let mut fresh_steps = 0;
    for n in 0..400 {
        let question = parse::<L>(&question(n));
        let both = Formula::new(background.expr() & question.expr()).unwrap();
        let expected = tableau.satisfiable(both).is_sat();
        assert_eq!(theory.satisfiable(question).is_sat(), expected);
        session_steps += theory.statistics().steps;
        fresh_steps += tableau.statistics().steps;
    }
    assert!(
        session_steps <= 3 * fresh_steps,
        "{}: {session_steps} against {fresh_steps}",
        L::NAME
    );
}

#[test]
fn a_long_session_is_not_much_slower_than_fresh_decisions() {
    assert_no_slowdown::<Kl>("G (p -> [1] q)", |n| format!("p & <a{n}> !p & <1> x{n}"));
    assert_no_slowdown::<Ltl>("G (p -> F q)", |n| format!("p & G F x{n} & (y{n} U !p)"));
    assert_no_slowdown::<Pltl>("G (p -> O q)", |n| {
        format!("F (p & Y x{n} & (y{n} S z{n}))")
    });
    assert_no_slowdown::<Alc>("G (A <= exists r. B)", |n| {
        format!("!(A <= forall r{n}. F C{n})")
    });
    assert_no_slowdown::<Fotl>("G (forall x. P(x) -> F Q(x))", |n| {
        format!("exists x. P(x) & X R{n}(x)")
    });
}

#[test]
fn a_chain_of_concepts_takes_steps_in_proportion_to_its_subsumptions() {
    let steps = |length: usize| {
        let chain = conjoined(length, |n| format!("C{} <= C{n}", n + 1));
        let mut tableau = Tableau::<Alc>::default();
        let hierarchy = tableau.classify(parse::<Alc>(&chain)).unwrap().to_string();
        let expected: String = (0..length)
            .map(|n| format!("C{} <= C{n}\n", n + 1))
            .collect();
        assert_eq!(hierarchy, format!("C0 <= top\n{expected}"));
        tableau.statistics().steps
    };
    assert!(steps(200) < 16 * steps(50));
}
