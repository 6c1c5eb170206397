//! Differential tests of verdicts: the searches against each other, and against the model checker.

use super::tableau;
use crate::common::Answer::{self, Sat, Unsat};
use crate::common::random::{Tally, formulas_of_size, last_operand, made_true};
use crate::common::{decide, for_all, parse};
use proptest::collection::vec;
use temporal_tableaux::testing::{RandomModels, Signature, formulas, models};
use temporal_tableaux::*;

pub(super) fn strategies_and_techniques_agree<L: Logic>(logic: L) {
    let mut tally = Tally::default();
    for_all(200, formulas_of_size::<L>(28), |phi| {
        let mut variants = vec![
            tableau(&logic),
            tableau(&logic).strategy(Strategy::Exhaustive),
        ];
        for &technique in Technique::ALL.iter() {
            variants.push(tableau(&logic).without(technique));
        }
        let answers: Vec<Answer> = variants
            .iter_mut()
            .map(|variant| decide(variant, &phi))
            .collect();
        assert!(
            !(answers.contains(&Sat) && answers.contains(&Unsat)),
            "{answers:?}"
        );
        if answers.contains(&Answer::Unknown) {
            tally.add(Answer::Unknown);
        } else {
            tally.add(answers[0]);
        }
    });
    tally.assert_balanced();
}

/// Each formula or its negation is true in the model, so the conjunction of those is satisfiable.
pub(super) fn what_a_model_satisfies_is_never_unsat<L: RandomModels>(logic: L) {
    let signature = Signature::default().size(14);
    let inputs = (
        models(logic.clone(), &signature),
        vec(formulas::<L>(&signature), 1..5),
    );
    let mut tally = Tally::default();
    for_all(200, inputs, |(model, parts)| {
        let facts = parts.into_iter().map(|phi| made_true(&logic, &model, phi));
        let Ok(conjunction) = Formula::new(Expr::conjunction(facts)) else {
            return;
        };
        // Free variables make a conjunction stronger than its parts.
        if !logic.check(&model, &conjunction).unwrap() {
            return;
        }
        for mut tableau in [
            tableau(&logic),
            tableau(&logic).without(Technique::Shortcuts),
        ] {
            let answer = decide(&mut tableau, &conjunction);
            assert_ne!(answer, Unsat, "{conjunction}");
            tally.add(answer);
        }
    });
    assert!(tally.known() > 250, "{tally:?}");
}

/// Ways to demand `part` throughout a model: in branching time, in linear time and on intervals.
/// The last form is `part` itself, for a logic that admits none of the others.
fn invariant_forms(part: &Expr) -> [Expr; 4] {
    let within = part.clone().on_every(Relation::During);
    let adjacent = part.clone().on_every(Relation::RightNeighbour);
    [
        part.clone().always().all_paths(),
        part.clone().always(),
        part & within & adjacent,
        part.clone(),
    ]
}

/// Most random formulas are easy. The hard ones lie at the threshold of satisfiability, which this
/// property reaches by adding invariants until they conflict.
pub(super) fn the_complete_procedure_agrees_at_the_threshold<L: Logic>(logic: L) {
    let signature = Signature::default().size(24).atoms(["p", "q", "s"]);
    let mut tally = Tally::default();
    for_all(25, vec(formulas::<L>(&signature), 10), |parts| {
        let mut satisfiable = Expr::constant(true);
        for (index, part) in parts.iter().enumerate() {
            let mut forms = invariant_forms(last_operand(part));
            // Every third part is demanded only at the start.
            if index % 3 == 0 {
                forms.rotate_right(1);
            }
            let admit = |form: Expr| Formula::<L>::new(&satisfiable & form).ok();
            let Some(phi) = forms.into_iter().find_map(admit) else {
                continue;
            };
            let default = decide(&mut tableau(&logic), &phi);
            let complete = decide(&mut tableau(&logic).without(Technique::Shortcuts), &phi);
            if default.is_known() && complete.is_known() {
                assert_eq!(default, complete, "{phi}");
            }
            tally.add(complete);
            if default == Sat {
                satisfiable = phi.into();
            }
        }
    });
    tally.assert_balanced();
}

pub(super) fn the_same_input_gives_the_same_model<L: Logic<Model: PartialEq>>(logic: L) {
    for_all(50, formulas_of_size::<L>(28), |phi| {
        let reparsed = parse::<L>(&phi.to_string());
        let first = tableau(&logic).satisfiable(phi);
        let second = tableau(&logic).satisfiable(reparsed);
        assert_eq!(first.model(), second.model());
    });
}
