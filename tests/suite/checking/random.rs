//! A checker evaluates a small model at every position, and a large model only where a value is
//! needed. These metamorphic tests pad a model in ways that keep its meaning, so that both methods
//! must agree.

use crate::common::for_all;
use proptest::collection::vec;
use temporal_tableaux::monodic::{Individual, Moment, Quasimodel};
use temporal_tableaux::testing::{RandomModels, Signature, formulas, models};
use temporal_tableaux::*;

fn assert_padding_changes_nothing<L: RandomModels>(logic: L, pad: impl Fn(&L::Model) -> L::Model) {
    let signature = Signature::default().size(30);
    let inputs = (
        models(logic.clone(), &signature),
        vec(formulas::<L>(&signature), 6),
    );
    for_all(60, inputs, |(model, formulas)| {
        let padded = pad(&model);
        for operand in formulas.iter().flat_map(|phi| phi.expr().operands()) {
            let Ok(part) = Formula::new(operand) else {
                continue;
            };
            let expected = logic.check(&model, &part);
            assert_eq!(logic.check(&padded, &part), expected, "{part} on\n{model}");
        }
    });
}

/// The same sequence of states, with a longer stem.
fn unrolled_lasso(lasso: &Lasso) -> Lasso {
    let extra = 300;
    let states = (0..lasso.states().len() + extra).map(|time| lasso.at(time).clone());
    Lasso::new(states.collect(), lasso.loop_start() + extra).unwrap()
}

fn with_unreachable_states(model: &Kripke) -> Kripke {
    let extra = 200;
    let size = model.states().len();
    let mut states = model.states().to_vec();
    states.resize(size + extra, Valuation::default());
    let mut successors = model.successors().to_vec();
    successors.resize(size + extra, vec![0, size]);
    Kripke::new(states, successors).unwrap()
}

/// `model` with one more timeline, which is long and which no other timeline can see.
fn with_an_unreachable_timeline(model: &Timelines) -> Timelines {
    let length = 600;
    let mut timelines = model.timelines().to_vec();
    let timeline = timelines.len();
    timelines.push(Lasso::new(vec![Valuation::default(); length], 0).unwrap());

    let mut padded = Timelines::new(timelines).unwrap();
    for (agent, from, to) in model.relations() {
        padded.relate(agent, from.to_vec(), to.to_vec()).unwrap();
    }
    let points: Vec<Point> = (0..length).map(|time| Point { timeline, time }).collect();
    for agent in 1..=2 {
        padded
            .relate(agent, points.clone(), points.clone())
            .unwrap();
    }
    padded
}

/// The same sequence of moments, with a longer stem.
fn unrolled_quasimodel(model: &Quasimodel) -> Quasimodel {
    let extra = 100;
    let mut moments: Vec<Moment> = model.moments().cloned().collect();
    for time in model.loop_start()..model.loop_start() + extra {
        moments.push(moments[time].clone());
    }
    Quasimodel::new(moments, model.loop_start() + extra).unwrap()
}

/// The disjoint union of many copies of `model`. Only the first copy has named individuals.
fn with_copied_individuals(model: &Quasimodel) -> Quasimodel {
    let copies = 200;
    let size = model.moments().next().unwrap().individuals.len();
    let copy_moment = |original: &Moment| {
        let mut moment = original.clone();
        for offset in (1..copies).map(|copy| copy * size) {
            for individual in &original.individuals {
                let mut copy = Individual::new(individual.labels.clone(), individual.next + offset);
                for detour in &individual.detours {
                    copy.detours.push(detour + offset);
                }
                moment.individuals.push(copy);
            }
            for (name, tuples) in &original.relations {
                for tuple in tuples {
                    moment.relate(name, tuple.iter().map(|member| member + offset));
                }
            }
        }
        moment
    };
    let moments = model.moments().map(copy_moment).collect();
    Quasimodel::new(moments, model.loop_start()).unwrap()
}

#[test]
fn large_models_are_checked_as_small_ones_are() {
    assert_padding_changes_nothing(Ltl, unrolled_lasso);
    assert_padding_changes_nothing(Ectl, with_unreachable_states);
    assert_padding_changes_nothing(Bl, with_an_unreachable_timeline);
    assert_padding_changes_nothing(Alc::default(), with_copied_individuals);
    assert_padding_changes_nothing(Alc::default(), unrolled_quasimodel);
    assert_padding_changes_nothing(S4u::default(), unrolled_quasimodel);
    assert_padding_changes_nothing(Fotl::default(), unrolled_quasimodel);
}
