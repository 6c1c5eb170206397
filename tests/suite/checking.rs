//! Every model is checked: cheaply, rightly at any size, and within the limits.

use crate::common::{conjoined, for_all, parse};
use temporal_tableaux::calculus::{Interrupt, Run};
use temporal_tableaux::monodic::{Individual, Moment, Quasimodel};
use temporal_tableaux::testing::{RandomModels, Signature, formulas, models};
use temporal_tableaux::*;

/// LTL, with rules that overlook all but the first conjunct.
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
fn a_model_that_fails_its_check_does_not_leave() {
    let contradiction = parse::<Careless>("p & !p");
    let verdict = Tableau::<Careless>::decide(&contradiction);
    assert!(
        matches!(verdict.reason(), Some(reason @ Reason::BadModel(_)) if reason.to_string().contains("our bug"))
    );
    let core = Tableau::new(Careless).core([(0, parse("p")), (1, parse("!p"))]);
    assert!(matches!(
        core,
        Core::Unknown(Unknown {
            reason: Reason::BadModel(_),
            ..
        })
    ));
    assert!(
        Tableau::new(Careless)
            .without_model_check()
            .satisfiable(&contradiction)
            .is_sat()
    );
    assert!(Tableau::<Careless>::decide(parse::<Careless>("p & (p | q)")).is_sat());
}

#[test]
fn only_ectl_has_a_one_pass_tableau() {
    let verdict = Tableau::new(Ltl)
        .strategy(Strategy::OnePass)
        .satisfiable(parse::<Ltl>("p"));
    assert_eq!(verdict.reason(), Some(&Reason::Incomplete));
}

/// Eight times the size takes at most ten times the steps, and the search's memory.
#[track_caller]
fn is_linear<L: Logic>(logic: L, text: impl Fn(usize) -> String) {
    let costs = |size| {
        let formula = parse::<L>(&text(size));
        let mut tableau = Tableau::new(logic.clone());
        let verdict = tableau.satisfiable(&formula);
        let memory = tableau.statistics().peak_memory as u64;
        assert_eq!(tableau.check(verdict.model().unwrap(), &formula), Ok(true));
        [tableau.statistics().steps, memory]
    };
    let small = costs(1500);
    let large = costs(12_000);
    assert!(
        large[0] < 10 * small[0] && large[1] < 12 * small[1],
        "{small:?} and {large:?} for {}",
        text(2)
    );
}

#[test]
fn checking_is_linear_in_time() {
    is_linear(Ltl, |size| format!("G !q & {}p", "X ".repeat(size)));
    is_linear(Ectl, |size| {
        format!("E X q & E X !q & {}p", "A X ".repeat(size))
    });
    is_linear(Fotl::default(), |size| {
        format!("forall x. {}P(x)", "X ".repeat(size))
    });
}

#[test]
fn checking_is_linear_in_individuals() {
    is_linear(Alc::default(), |size| {
        conjoined(size, |n| format!("r(a{n}, a{})", n + 1))
    });
    is_linear(Alc::default(), |size| {
        conjoined(size, |n| format!("a{n} : C{n} & exists r. D{n}"))
    });
    is_linear(Alc::default(), |size| {
        conjoined(size, |n| format!("a{n} : !C{n} & F C{n}"))
    });
    is_linear(Alc::default(), |size| {
        format!("a : {}C", "exists r. ".repeat(size))
    });
}

#[test]
fn independent_agents_cost_little() {
    is_linear(Kl, |size| conjoined(size, |n| format!("[a{n}] p{n}")));
    is_linear(Bl, |size| conjoined(size, |n| format!("[a{n}] p{n}")));
    is_linear(Kl, |size| {
        conjoined(size, |n| format!("!p{n} & <a{n}> F p{n}"))
    });
}

#[test]
fn a_model_of_many_agents_still_shows_whole_relations() {
    let formula = parse::<Bl>(&conjoined(300, |n| format!("!p{n} & [a{n}] p{n}")));
    let model = Tableau::<Bl>::decide(&formula).model().unwrap().clone();
    let json = serde_json::to_string(&model).unwrap();
    assert!(json.len() < 100_000 && serde_json::from_str::<Timelines>(&json).unwrap() == model);
    let mut rebuilt = Timelines::new(model.timelines().to_vec()).unwrap();
    for (agent, from, to) in model.relations() {
        rebuilt.relate(agent, from.to_vec(), to.to_vec()).unwrap();
    }
    assert_eq!(Bl.check(&rebuilt, &formula), Ok(true));
}

#[test]
fn quantifiers_follow_their_guards_and_their_disjuncts() {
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
        assert_eq!(
            tableau.check(&ring, parse::<Fotl>(text)),
            Ok(holds),
            "{text}"
        );
    }
}

#[test]
fn fairness_is_checked_without_trying_each_choice() {
    let pairs = 24;
    let state = |own: usize| {
        (0..=own.min(pairs - 1))
            .skip(own)
            .map(|n| (format!("a{n}"), true))
            .collect()
    };
    let clique = Kripke::new(
        (0..=pairs).map(state).collect(),
        vec![(0..=pairs).collect(); pairs + 1],
    )
    .unwrap();
    let streett = conjoined(pairs, |n| format!("G F a{n} -> G F a{}", n + 1));
    let mut tableau = Tableau::new(Ectl).step_limit(2_000_000);
    assert_eq!(
        tableau.check(&clique, parse::<Ectl>(&format!("E ({streett})"))),
        Ok(true)
    );
    assert_eq!(
        tableau.check(&clique, parse::<Ectl>(&format!("E (G F a0 & {streett})"))),
        Ok(false)
    );
}

#[test]
fn a_check_keeps_to_the_limits() {
    fn stops<L: Logic>(text: &str) {
        let formula = parse::<L>(text);
        let verdict = Tableau::<L>::decide(&formula);
        let handle = CancelHandle::new();
        let check = |mut tableau: Tableau<L>| tableau.check(verdict.model().unwrap(), &formula);
        assert_eq!(
            check(Tableau::default().step_limit(5)),
            Err(CheckError::Stopped(Reason::StepLimit)),
            "{text}"
        );
        handle.cancel();
        assert_eq!(
            check(Tableau::default().cancel_with(&handle)),
            Err(CheckError::Stopped(Reason::Cancelled))
        );
        assert_eq!(check(Tableau::default()), Ok(true));
    }
    stops::<Ltl>("G F p & G F !p");
    stops::<Ectl>("A F G p & !A F A G p");
    stops::<Bl>("[1] G p & G !p");
    stops::<Fotl>("forall x. exists y. D(x, y) & !D(y, x)");
    stops::<S4u>("dia p & dia !p");
    stops::<Alc>("a : exists r. X C");
}

/// Large models are checked at a few positions, and small ones at all. The two must agree.
fn padding_changes_nothing<L: RandomModels>(logic: L, padded: impl Fn(&L::Model) -> L::Model) {
    let signature = Signature::default().size(30);
    for_all(
        60,
        (
            models(logic.clone(), &signature),
            proptest::collection::vec(formulas::<L>(&signature), 6),
        ),
        |(model, all)| {
            let large = padded(&model);
            for part in all
                .iter()
                .flat_map(|formula| formula.expr().operands())
                .filter_map(|part| Formula::new(part).ok())
            {
                assert_eq!(
                    logic.check(&large, &part),
                    logic.check(&model, &part),
                    "{part} on\n{model}"
                );
            }
        },
    );
}

/// The same sequence, with a longer stem.
fn unrolled(lasso: &Lasso) -> Lasso {
    let extra = 300;
    let states = (0..lasso.states().len() + extra).map(|time| lasso.at(time).clone());
    Lasso::new(states.collect(), lasso.loop_start() + extra).unwrap()
}

/// With more individuals that copy the unnamed ones, or with a longer stem.
fn enlarged(model: &Quasimodel, copies: usize, extra: usize) -> Quasimodel {
    let moments: Vec<&Moment> = model.moments().collect();
    let stem = model.loop_start();
    let size = moments[0].individuals.len();
    let copied = |time: usize| {
        let own = moments[time
            .checked_sub(stem)
            .map_or(time, |since| stem + since % (moments.len() - stem))];
        let mut moment = own.clone();
        for offset in (1..copies).map(|copy| copy * size) {
            for individual in &own.individuals {
                let mut copy = Individual::new(individual.labels.clone(), individual.next + offset);
                copy.detours
                    .extend(individual.detours.iter().map(|detour| detour + offset));
                moment.individuals.push(copy);
            }
            for (name, tuples) in &own.relations {
                for tuple in tuples.iter() {
                    moment.relate(name, tuple.iter().map(|member| member + offset));
                }
            }
        }
        moment
    };
    Quasimodel::new(
        (0..moments.len() + extra).map(copied).collect(),
        stem + extra,
    )
    .unwrap()
}

#[test]
fn large_models_are_checked_as_small_ones_are() {
    padding_changes_nothing(Ltl, unrolled);
    padding_changes_nothing(Ectl, |model| {
        let size = model.states().len();
        let padding = 200;
        let states = model
            .states()
            .iter()
            .cloned()
            .chain(vec![Valuation::default(); padding]);
        Kripke::new(
            states.collect(),
            [model.successors(), &vec![vec![0, size]; padding]].concat(),
        )
        .unwrap()
    });
    padding_changes_nothing(Bl, |model| {
        let idle = Lasso::new(vec![Valuation::default(); 600], 0).unwrap();
        let timeline = model.timelines().len();
        let mut large = Timelines::new([model.timelines(), &[idle]].concat()).unwrap();
        let idle_points = 0..600;
        let idle_points: Vec<Point> = idle_points.map(|time| Point { timeline, time }).collect();
        for (agent, from, to) in model.relations() {
            large.relate(agent, from.to_vec(), to.to_vec()).unwrap();
        }
        for agent in 1..=2 {
            large
                .relate(agent, idle_points.clone(), idle_points.clone())
                .unwrap();
        }
        large
    });
    padding_changes_nothing(Alc::default(), |model| enlarged(model, 200, 0));
    padding_changes_nothing(Alc::default(), |model| enlarged(model, 1, 100));
    padding_changes_nothing(S4u::default(), |model| enlarged(model, 1, 100));
    padding_changes_nothing(Fotl::default(), |model| enlarged(model, 1, 100));
}
