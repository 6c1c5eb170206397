//! What must hold in every logic.

use crate::common::{checked, for_all};
use proptest::collection::vec;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::cell::Cell;
use temporal_tableaux::testing::{RandomModels, Signature, formulas, models};
use temporal_tableaux::*;

/// Enough for nearly every case; the properties count those that it is not enough for.
const STEPS: u64 = 1_500_000;

fn tableau<L: Logic>(logic: &L) -> Tableau<L> {
    Tableau::new(logic.clone()).step_limit(STEPS)
}

/// Counts cases, so that a property cannot pass by being unknown or one-sided.
#[derive(Default)]
struct Tally([Cell<u32>; 3]);

impl Tally {
    fn add(&self, verdict: Option<bool>) {
        let count = &self.0[verdict.map_or(2, usize::from)];
        count.set(count.get() + 1);
    }

    fn assert_balanced(&self) {
        let [unsat, sat, unknown] = [0, 1, 2].map(|index| self.0[index].get());
        let all = unsat + sat + unknown;
        println!("{unsat} unsat, {sat} sat, {unknown} unknown");
        assert!(unsat * 10 > all && sat * 10 > all && unknown * 10 < all);
    }
}

fn strategies_and_techniques_agree<L: Logic>(logic: L) {
    let tally = Tally::default();
    for_all(200, formulas::<L>(&Signature::default().size(28)), |phi| {
        let exhaustive = checked(&mut tableau(&logic).strategy(Strategy::Exhaustive), &phi);
        let variants = Technique::ALL
            .iter()
            .map(|&technique| tableau(&logic).without(technique))
            .chain([tableau(&logic)]);
        let verdicts: Vec<bool> = variants
            .filter_map(|mut tableau| checked(&mut tableau, &phi))
            .chain(exhaustive)
            .collect();
        assert!(
            verdicts.iter().all(|&verdict| verdict == verdicts[0]),
            "{verdicts:?}"
        );
        tally.add(exhaustive.filter(|_| verdicts.len() == Technique::ALL.len() + 2));
    });
    tally.assert_balanced();
}

/// Each formula, or else its negation, is true in the model; so their conjunction is satisfiable.
fn what_a_model_satisfies_is_never_unsat<L: RandomModels>(logic: L) {
    let signature = Signature::default().size(14);
    let settled = Cell::new(0);
    for_all(
        200,
        (
            models(logic.clone(), &signature),
            vec(formulas::<L>(&signature), 1..5),
        ),
        |(model, parts)| {
            let true_one = |phi: Formula<L>| {
                if logic.check(&model, &phi).unwrap() {
                    phi
                } else {
                    !phi
                }
            };
            let Ok(all) = Formula::new(Expr::conjunction(parts.into_iter().map(true_one))) else {
                return;
            };
            // Free variables make a conjunction stronger than its parts.
            if logic.check(&model, &all).unwrap() {
                for mut tableau in [
                    tableau(&logic),
                    tableau(&logic).without(Technique::Shortcuts),
                ] {
                    let verdict = checked(&mut tableau, &all);
                    assert_ne!(verdict, Some(false), "{all}");
                    settled.set(settled.get() + u32::from(verdict.is_some()));
                }
            }
        },
    );
    assert!(settled.get() > 250);
}

/// Random formulas are mostly easy. Adding invariants until they conflict finds those that are not.
fn the_complete_procedure_agrees_at_the_threshold<L: Logic>(logic: L) {
    let tally = Tally::default();
    for_all(
        25,
        vec(
            formulas::<L>(&Signature::default().size(24).atoms(["p", "q", "s"])),
            10,
        ),
        |parts| {
            let mut satisfiable = Expr::constant(true);
            for (index, part) in parts.iter().enumerate() {
                let part = part.expr().operands().last().unwrap_or(part.expr());
                let always = || part.clone().always();
                let mut forms = vec![
                    always().all_paths(),
                    always(),
                    part & part.clone().on_every(Relation::During)
                        & part.clone().on_every(Relation::RightNeighbour),
                    part.clone(),
                ];
                forms.rotate_right(usize::from(index % 3 == 0));
                let Some(phi) = forms
                    .into_iter()
                    .find_map(|form| Formula::new(&satisfiable & form).ok())
                else {
                    continue;
                };
                let verdicts = [
                    tableau(&logic),
                    tableau(&logic).without(Technique::Shortcuts),
                ]
                .map(|mut tableau| checked(&mut tableau, &phi));
                assert!(
                    verdicts[0] == verdicts[1] || verdicts.contains(&None),
                    "{phi}"
                );
                tally.add(verdicts[1]);
                if verdicts[0] == Some(true) {
                    satisfiable = phi.into();
                }
            }
        },
    );
    tally.assert_balanced();
}

fn printing_and_parsing_round_trip<L: Logic>(_: L) {
    let awkward = [
        "p", "X", "U", "A", "AG", "C", "pi", "top", "box", "forall", "true", "7", "", "é",
        "e\u{301}", "a b", "\"{\\}\n",
    ];
    let signature = Signature::default()
        .size(30)
        .atoms(awkward)
        .agents(["1", "G", "a b"])
        .roles(["r", "F", "?"])
        .objects(["a", "X", "0"]);
    for_all(400, formulas::<L>(&signature), |phi| {
        assert_eq!(phi.to_string().parse(), Ok(phi))
    });
}

fn cores_are_unsatisfiable_and_minimal<L: Logic>(logic: L) {
    let conflicts = Cell::new(0);
    for_all(
        100,
        vec(formulas::<L>(&Signature::default().size(6)), 2..8),
        |requirements| {
            let subset = |chosen: &[usize]| {
                let conjunction = Formula::new(Expr::conjunction(
                    chosen.iter().map(|&index| &requirements[index]),
                ))
                .unwrap();
                checked(&mut tableau(&logic), &conjunction)
            };
            match tableau(&logic).core(requirements.iter().enumerate()) {
                Core::Conflict(core) => {
                    conflicts.set(conflicts.get() + 1);
                    assert_eq!(subset(&core), Some(false));
                    for place in 0..core.len() {
                        assert_eq!(
                            subset(&[&core[..place], &core[place + 1..]].concat()),
                            Some(true)
                        );
                    }
                }
                Core::Consistent(model) => requirements
                    .iter()
                    .for_each(|phi| assert_eq!(logic.check(&model, phi), Ok(true))),
                Core::Unknown(unknown) => assert!(!matches!(unknown.reason, Reason::BadModel(_))),
            }
        },
    );
    assert!(conflicts.get() > 20);
}

fn explanations_match_verdicts<L: Logic>(logic: L) {
    let tally = Tally::default();
    for_all(150, formulas::<L>(&Signature::default().size(14)), |phi| {
        let Ok(explanation) = tableau(&logic).explain(&phi) else {
            return tally.add(None);
        };
        let labels = &explanation.labels;
        assert_eq!(
            Some(labels[0].dead.is_none()),
            checked(&mut tableau(&logic), &phi)
        );
        for label in labels {
            assert_eq!(
                label.dead.is_none(),
                label.states.iter().any(|state| state.dead.is_none())
            );
            assert_eq!(
                label.states.is_empty(),
                !label.refutation.is_empty(),
                "{explanation}"
            );
            for state in &label.states {
                match state.dead {
                    None => assert!(
                        state
                            .successors
                            .iter()
                            .all(|transition| labels[transition.label].dead.is_none())
                    ),
                    Some(explain::Cause::NoSuccessor(label)) => {
                        assert!(labels[label].dead.is_some())
                    }
                    Some(_) => {}
                }
            }
        }
        tally.add(Some(labels[0].dead.is_none()));
    });
    tally.assert_balanced();
}

/// These logics have a proof for each refutation. The others may have, and never a wrong one.
const FULLY_PROVED: [&str; 6] = ["ltl", "pltl", "ltlf", "kl", "bl", "cdt"];

fn refutations_have_lemmas_and_proofs<L: Logic>(logic: L) {
    let tally = Tally::default();
    for_all(150, formulas::<L>(&Signature::default().size(24)), |phi| {
        let verdict = checked(&mut tableau(&logic), &phi);
        tally.add(verdict);
        let Some(is_sat) = verdict else { return };
        if let Ok(refutation) = tableau(&logic).refute(&phi) {
            assert_eq!(refutation.is_none(), is_sat);
            assert!(refutation.is_none_or(|own| own.to_string().starts_with("(1) cannot hold")));
        }
        match tableau(&logic).prove(&phi) {
            Ok(proof) => {
                assert!(!is_sat, "{phi}");
                assert_eq!(proof.to_string().parse().as_ref(), Ok(&proof));
                assert!(matches!(
                    tableau(&logic).verify(!&phi, &proof),
                    Err(ProofError::Rejected(_))
                ));
            }
            Err(ProofError::Satisfiable) => assert!(is_sat),
            Err(ProofError::Unsupported(_)) if !FULLY_PROVED.contains(&L::NAME) => {}
            Err(ProofError::Unknown(unknown)) => assert_eq!(unknown.reason, Reason::StepLimit),
            Err(error) => panic!("{phi}: {error}"),
        }
    });
    tally.assert_balanced();
}

/// Each call is a push, a pop, a question, one under assumptions, or one that is cut short.
fn a_theory_answers_as_fresh_decisions_do<L: Logic>(logic: L) {
    let tally = Tally::default();
    let small = || formulas::<L>(&Signature::default().size(7));
    for_all(
        40,
        (small(), vec((0..8_u8, small(), small()), 10)),
        |(background, calls)| {
            let is_consistent = checked(&mut tableau(&logic), &background) == Some(true);
            let background = if is_consistent {
                background
            } else {
                Formula::constant(true)
            };
            let mut theory = tableau(&logic).theory(&background);
            let mut stack = vec![background];
            for (kind, phi, psi) in calls {
                let fresh = |more: &[&Formula<L>]| {
                    let all =
                        Formula::new(Expr::conjunction(stack.iter().chain(more.iter().copied())))
                            .ok()?;
                    checked(&mut tableau(&logic), &all).map(|is_sat| (all, is_sat))
                };
                match kind {
                    0 => {
                        theory.push(&phi);
                        stack.push(phi);
                    }
                    1 => assert_eq!(
                        theory.pop(),
                        if stack.len() > 1 { stack.pop() } else { None }
                    ),
                    2 => {
                        theory.configure(|tableau| tableau.step_limit(300));
                        assert!(!matches!(
                            theory.satisfiable(&phi).reason(),
                            Some(Reason::BadModel(_))
                        ));
                        theory.configure(|tableau| tableau.step_limit(STEPS));
                    }
                    3 | 4 => match (
                        theory.assuming([(&phi, &phi), (&psi, &psi)]),
                        fresh(&[&phi, &psi]),
                    ) {
                        (Assumed::Refuted(used), _) => {
                            assert!(fresh(&used).is_none_or(|(_, is_sat)| !is_sat))
                        }
                        (Assumed::Consistent(model), Some((all, _))) => {
                            assert_eq!(logic.check(&model, &all), Ok(true))
                        }
                        (Assumed::Unknown(unknown), _) => {
                            assert!(!matches!(unknown.reason, Reason::BadModel(_)))
                        }
                        _ => {}
                    },
                    _ => match (theory.satisfiable(&phi), fresh(&[&phi])) {
                        (
                            Verdict::Unknown(Unknown {
                                reason: Reason::BadModel(cause),
                                ..
                            }),
                            _,
                        ) => panic!("{cause}"),
                        (_, None) => {}
                        (Verdict::Unknown(_), _) => tally.add(None),
                        (verdict, Some((all, is_sat))) => {
                            assert_eq!(verdict.is_sat(), is_sat, "{all}");
                            assert!(
                                verdict
                                    .model()
                                    .is_none_or(|model| logic.check(model, &all) == Ok(true))
                            );
                            tally.add(Some(is_sat));
                        }
                    },
                }
            }
        },
    );
    tally.assert_balanced();
}

fn models_survive_storage<L: RandomModels<Model: Serialize + DeserializeOwned + PartialEq>>(
    logic: L,
) {
    for_all(
        50,
        models(logic, &Signature::default().atoms(["p", "\"{\\}\n"])),
        |model| {
            assert_eq!(
                serde_json::from_str::<L::Model>(&serde_json::to_string(&model).unwrap()).unwrap(),
                model
            );
            assert_eq!(
                postcard::from_bytes::<L::Model>(&postcard::to_allocvec(&model).unwrap()).unwrap(),
                model
            );
        },
    );
}

fn the_same_input_gives_the_same_model<L: Logic<Model: PartialEq>>(logic: L) {
    for_all(50, formulas::<L>(&Signature::default().size(28)), |phi| {
        let again: Formula<L> = phi.to_string().parse().unwrap();
        assert_eq!(
            tableau(&logic).satisfiable(phi).model(),
            tableau(&logic).satisfiable(again).model()
        );
    });
}

macro_rules! in_each {
    ($($module:ident: $logic:expr),+) => {$(
        mod $module {
            use temporal_tableaux::*;

            in_each!($logic => strategies_and_techniques_agree what_a_model_satisfies_is_never_unsat printing_and_parsing_round_trip
                the_complete_procedure_agrees_at_the_threshold cores_are_unsatisfiable_and_minimal explanations_match_verdicts
                refutations_have_lemmas_and_proofs a_theory_answers_as_fresh_decisions_do models_survive_storage the_same_input_gives_the_same_model);
        }
    )+};
    ($logic:expr => $($property:ident)+) => {$(
        #[test]
        fn $property() {
            super::$property($logic);
        }
    )+};
}

in_each! {
    ltl: Ltl,
    pltl: Pltl,
    ltlf: Ltlf,
    ectl: Ectl,
    ctlstar: CtlStar,
    kl: Kl,
    bl: Bl,
    fotl_constant: Fotl::new(Domain::Constant),
    fotl_expanding: Fotl::new(Domain::Expanding),
    qtl_constant: Qtl::new(Domain::Constant),
    qtl_expanding: Qtl::new(Domain::Expanding),
    s4u_constant: S4u::new(Domain::Constant),
    s4u_expanding: S4u::new(Domain::Expanding),
    alc_constant: Alc::new(Domain::Constant),
    alc_expanding: Alc::new(Domain::Expanding),
    cdt_branching: Cdt::new(Order::Branching),
    cdt_linear: Cdt::new(Order::Linear),
    cdt_branching_strict: Cdt::new(Order::Branching).strict(),
    cdt_linear_strict: Cdt::new(Order::Linear).strict()
}
