//! The model checkers. Every model passes one before a caller sees it, so they must be cheap, right
//! at any size, and within the limits.

#[cfg(feature = "proptest")]
mod random;

use crate::common::{assert_contains, conjoined, model_of, parse};
use temporal_tableaux::calculus::{Interrupt, Run};
use temporal_tableaux::monodic::{Individual, Moment, Quasimodel};
use temporal_tableaux::*;

/// LTL with unsound rules, which overlook all but the first conjunct.
#[derive(Clone, Default)]
struct Careless;

impl Logic for Careless {
    type Model = Lasso;
    type Rules = <Ltl as Logic>::Rules;

    const NAME: &'static str = "careless";
    const GRAMMAR: Grammar = Grammar::TEMPORAL;

    fn rules(&self, formula: &Formula<Self>, run: &mut Run) -> Result<Self::Rules, Interrupt> {
        Ltl.rules(&Formula::new(&formula.expr().operands()[0]).unwrap(), run)
    }

    fn check(&self, model: &Lasso, formula: &Formula<Self>) -> Result<bool, ModelError> {
        Ltl.check(model, &Formula::new(formula).unwrap())
    }
}

#[test]
fn a_model_that_fails_its_check_is_not_returned() {
    let contradiction = parse::<Careless>("p & !p");
    let verdict = Tableau::<Careless>::decide(&contradiction);
    let reason = verdict.reason().unwrap();
    assert!(matches!(reason, Reason::BadModel(_)));
    assert_contains(reason, "our bug");

    let core = Tableau::new(Careless).core([(0, parse("p")), (1, parse("!p"))]);
    let Core::Unknown(unknown) = core else {
        panic!("the core rests on a bad model");
    };
    assert!(matches!(unknown.reason, Reason::BadModel(_)));

    let mut unchecked = Tableau::new(Careless).without_model_check();
    assert!(unchecked.satisfiable(&contradiction).is_sat());
    assert!(Tableau::<Careless>::decide(parse::<Careless>("p & (p | q)")).is_sat());
}

#[derive(Debug)]
struct Cost {
    checker_steps: u64,
    search_memory: usize,
}

/// The cost of finding a model of `text`, and of checking that model.
fn cost<L: Logic>(logic: &L, text: &str) -> Cost {
    let formula = parse::<L>(text);
    let mut tableau = Tableau::new(logic.clone());
    let verdict = tableau.satisfiable(&formula);
    let search_memory = tableau.statistics().peak_memory;
    assert_eq!(tableau.check(verdict.model().unwrap(), &formula), Ok(true));
    Cost {
        checker_steps: tableau.statistics().steps,
        search_memory,
    }
}

/// Asserts that eight times the size takes under ten times the checker's steps, and under twelve
/// times the search's memory.
#[track_caller]
fn assert_linear<L: Logic>(logic: L, text: impl Fn(usize) -> String) {
    let small = cost(&logic, &text(1500));
    let large = cost(&logic, &text(12_000));
    let report = format!("{small:?} and {large:?} for {}", text(2));
    assert!(large.checker_steps < 10 * small.checker_steps, "{report}");
    assert!(large.search_memory < 12 * small.search_memory, "{report}");
}

#[test]
fn checking_is_linear_in_time() {
    assert_linear(Ltl, |size| format!("G !q & {}p", "X ".repeat(size)));
    assert_linear(Ectl, |size| {
        format!("E X q & E X !q & {}p", "A X ".repeat(size))
    });
    assert_linear(Fotl::default(), |size| {
        format!("forall x. {}P(x)", "X ".repeat(size))
    });
}

#[test]
fn checking_is_linear_in_individuals() {
    assert_linear(Alc::default(), |size| {
        conjoined(size, |n| format!("r(a{n}, a{})", n + 1))
    });
    assert_linear(Alc::default(), |size| {
        conjoined(size, |n| format!("a{n} : C{n} & exists r. D{n}"))
    });
    assert_linear(Alc::default(), |size| {
        conjoined(size, |n| format!("a{n} : !C{n} & F C{n}"))
    });
    assert_linear(Alc::default(), |size| {
        format!("a : {}C", "exists r. ".repeat(size))
    });
}

#[test]
fn independent_agents_cost_little() {
    assert_linear(Kl, |size| conjoined(size, |n| format!("[a{n}] p{n}")));
    assert_linear(Bl, |size| conjoined(size, |n| format!("[a{n}] p{n}")));
    assert_linear(Kl, |size| {
        conjoined(size, |n| format!("!p{n} & <a{n}> F p{n}"))
    });
}

#[test]
fn a_model_of_many_agents_still_shows_whole_relations() {
    let text = conjoined(300, |n| format!("!p{n} & [a{n}] p{n}"));
    let model = model_of::<Bl>(&text);
    let mut rebuilt = Timelines::new(model.timelines().to_vec()).unwrap();
    for (agent, from, to) in model.relations() {
        rebuilt.relate(agent, from.to_vec(), to.to_vec()).unwrap();
    }
    assert_eq!(Bl.check(&rebuilt, &parse(&text)), Ok(true));
}

#[test]
fn quantifiers_follow_their_guards_and_their_disjuncts() {
    // A ring in which `P` alternates, and `J` relates every three consecutive individuals.
    let size = 20_000;
    let individual = |index| Individual::new(Valuation::from_iter([("P", index % 2 == 0)]), index);
    let mut moment = Moment::new(Valuation::default(), (0..size).map(individual));
    for index in 0..size {
        moment.relate("J", [0, 1, 2].map(|offset| (index + offset) % size));
    }
    let ring = Quasimodel::new(vec![moment], 0).unwrap();

    let mut tableau = Tableau::<Fotl>::default().step_limit(200 * size as u64);
    for (text, holds) in [
        (
            "forall x, y, z. J(x, y, z) -> exists w. J(y, z, w) & (P(w) <-> P(y))",
            true,
        ),
        ("exists x, y, z. J(x, y, z) & P(x) & P(y)", false),
        (
            "forall u, v, w, x, y. P(u) | !P(v) | P(w) | (P(x) & P(y)) | !P(u)",
            true,
        ),
    ] {
        let formula = parse::<Fotl>(text);
        assert_eq!(tableau.check(&ring, formula), Ok(holds), "{text}");
    }
}

#[test]
fn fairness_is_checked_without_trying_each_choice() {
    // A clique in which state `n` has the atom `a{n}`, except that the last state has no atom.
    let pairs = 24;
    let mut states: Vec<Valuation> = (0..pairs)
        .map(|n| Valuation::from_iter([(format!("a{n}"), true)]))
        .collect();
    states.push(Valuation::default());
    let successors = vec![(0..states.len()).collect(); states.len()];
    let clique = Kripke::new(states, successors).unwrap();

    let streett = conjoined(pairs, |n| format!("G F a{n} -> G F a{}", n + 1));
    let mut tableau = Tableau::new(Ectl).step_limit(2_000_000);
    let mut check = |text: String| tableau.check(&clique, parse::<Ectl>(&text));
    assert_eq!(check(format!("E ({streett})")), Ok(true));
    assert_eq!(check(format!("E (G F a0 & {streett})")), Ok(false));
}

/// Asserts that a step limit and a cancellation each stop the check of a model of `text`.
#[track_caller]
fn assert_check_stops<L: Logic>(text: &str) {
    let formula = parse::<L>(text);
    let model = model_of::<L>(text);
    let check = |mut tableau: Tableau<L>| tableau.check(&model, &formula);
    assert_eq!(
        check(Tableau::default().step_limit(5)),
        Err(CheckError::Stopped(Reason::StepLimit)),
        "{text}"
    );
    let handle = CancelHandle::new();
    handle.cancel();
    assert_eq!(
        check(Tableau::default().cancel_with(&handle)),
        Err(CheckError::Stopped(Reason::Cancelled))
    );
    assert_eq!(check(Tableau::default()), Ok(true));
}

#[test]
fn a_check_keeps_to_the_limits() {
    assert_check_stops::<Ltl>("G F p & G F !p");
    assert_check_stops::<Ectl>("A F G p & !A F A G p");
    assert_check_stops::<Bl>("[1] G p & G !p");
    assert_check_stops::<Fotl>("forall x. exists y. D(x, y) & !D(y, x)");
    assert_check_stops::<S4u>("dia p & dia !p");
    assert_check_stops::<Alc>("a : exists r. X C");
}
