//! What must hold in every logic.

mod erased;

use crate::common::for_all;
use erased::{Answer, AnyLogic, STEPS, Variant};
use proptest::collection::vec;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::any::Any;
use std::cell::Cell;
use std::fmt::Debug;
use temporal_tableaux::testing::Signature;
use temporal_tableaux::*;

const WITHOUT_SHORTCUTS: Variant = Variant::Without(Technique::Shortcuts);

/// Whether `answer` says that `expr` is satisfiable, or `None` if that is unknown. Any model must pass the checker.
#[track_caller]
fn judged(logic: &dyn AnyLogic, answer: &Answer, expr: &Expr) -> Option<bool> {
    match answer {
        Answer::Model(model) => {
            assert_eq!(logic.holds(&**model, expr), Ok(true), "{expr} on\n{model}");
            Some(true)
        }
        Answer::Refuted(_) => Some(false),
        Answer::Unknown(Unknown { reason: Reason::BadModel(cause), .. }) => panic!("{expr}: {cause}"),
        Answer::Unknown(_) => None,
    }
}

#[track_caller]
fn checked(logic: &dyn AnyLogic, variant: Variant, expr: &Expr) -> Option<bool> {
    judged(logic, &logic.satisfiable(variant, expr), expr)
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

fn strategies_and_techniques_agree(logic: &dyn AnyLogic) {
    let tally = Tally::default();
    for_all(200, logic.exprs(&Signature::default().size(28)), |phi| {
        let exhaustive = checked(logic, Variant::Exhaustive, &phi);
        let variants = Technique::ALL.iter().copied().map(Variant::Without).chain([Variant::Default]);
        let verdicts: Vec<bool> =
            variants.filter_map(|variant| checked(logic, variant, &phi)).chain(exhaustive).collect();
        assert!(verdicts.iter().all(|&verdict| verdict == verdicts[0]), "{verdicts:?}");
        tally.add(exhaustive.filter(|_| verdicts.len() == Technique::ALL.len() + 2));
    });
    tally.assert_balanced();
}

/// Each formula, or else its negation, is true in the model; so their conjunction is satisfiable.
fn what_a_model_satisfies_is_never_unsat(logic: &dyn AnyLogic) {
    let (signature, settled) = (Signature::default().size(14), Cell::new(0));
    for_all(200, (logic.models(&signature), vec(logic.exprs(&signature), 1..5)), |(model, parts)| {
        let true_one = |phi: Expr| if logic.holds(&*model, &phi).unwrap() { phi } else { !phi };
        let all = Expr::conjunction(parts.into_iter().map(true_one));
        // Free variables make a conjunction stronger than its parts.
        if logic.admits(&all) && logic.holds(&*model, &all).unwrap() {
            for variant in [Variant::Default, WITHOUT_SHORTCUTS] {
                let verdict = checked(logic, variant, &all);
                assert_ne!(verdict, Some(false), "{all}");
                settled.set(settled.get() + u32::from(verdict.is_some()));
            }
        }
    });
    assert!(settled.get() > 250);
}

/// Random formulas are mostly easy. Adding invariants until they conflict finds those that are not.
fn the_complete_procedure_agrees_at_the_threshold(logic: &dyn AnyLogic) {
    let tally = Tally::default();
    for_all(25, vec(logic.exprs(&Signature::default().size(24).atoms(["p", "q", "s"])), 10), |parts| {
        let mut satisfiable = Expr::constant(true);
        for (index, part) in parts.iter().enumerate() {
            let part = part.operands().last().unwrap_or(part);
            let always = || part.clone().always();
            let mut forms = vec![
                always().all_paths(),
                always(),
                part & part.clone().on_every(Relation::During) & part.clone().on_every(Relation::RightNeighbour),
                part.clone(),
            ];
            forms.rotate_right(usize::from(index % 3 == 0));
            let Some(phi) = forms.into_iter().map(|form| &satisfiable & form).find(|phi| logic.admits(phi)) else {
                continue;
            };
            let verdicts = [Variant::Default, WITHOUT_SHORTCUTS].map(|variant| checked(logic, variant, &phi));
            assert!(verdicts[0] == verdicts[1] || verdicts.contains(&None), "{phi}");
            tally.add(verdicts[1]);
            if verdicts[0] == Some(true) {
                satisfiable = phi;
            }
        }
    });
    tally.assert_balanced();
}

fn printing_and_parsing_round_trip(logic: &dyn AnyLogic) {
    let awkward = [
        "p", "X", "U", "A", "AG", "C", "pi", "top", "box", "forall", "true", "7", "", "é", "e\u{301}", "a b",
        "\"{\\}\n",
    ];
    let signature = Signature::default()
        .size(30)
        .atoms(awkward)
        .agents(["1", "G", "a b"])
        .roles(["r", "F", "?"])
        .objects(["a", "X", "0"]);
    for_all(400, logic.exprs(&signature), |phi| assert_eq!(logic.printed_and_parsed(&phi), Ok(phi)));
}

fn cores_are_unsatisfiable_and_minimal(logic: &dyn AnyLogic) {
    let conflicts = Cell::new(0);
    for_all(100, vec(logic.exprs(&Signature::default().size(6)), 2..8), |requirements| {
        let subset = |chosen: &[usize]| {
            checked(logic, Variant::Default, &Expr::conjunction(chosen.iter().map(|&index| &requirements[index])))
        };
        match logic.core(&requirements) {
            Answer::Refuted(core) => {
                conflicts.set(conflicts.get() + 1);
                assert_eq!(subset(&core), Some(false));
                (0..core.len())
                    .for_each(|place| assert_eq!(subset(&[&core[..place], &core[place + 1..]].concat()), Some(true)));
            }
            Answer::Model(model) => requirements.iter().for_each(|phi| assert_eq!(logic.holds(&*model, phi), Ok(true))),
            Answer::Unknown(unknown) => assert!(!matches!(unknown.reason, Reason::BadModel(_))),
        }
    });
    assert!(conflicts.get() > 20);
}

fn explanations_match_verdicts(logic: &dyn AnyLogic) {
    let tally = Tally::default();
    for_all(150, logic.exprs(&Signature::default().size(14)), |phi| {
        let Ok(explanation) = logic.explain(&phi) else { return tally.add(None) };
        let labels = &explanation.labels;
        assert_eq!(Some(labels[0].dead.is_none()), checked(logic, Variant::Default, &phi));
        for label in labels {
            assert_eq!(label.dead.is_none(), label.states.iter().any(|state| state.dead.is_none()));
            assert_eq!(label.states.is_empty(), !label.refutation.is_empty(), "{explanation}");
            for state in &label.states {
                match state.dead {
                    None => assert!(state.successors.iter().all(|transition| labels[transition.label].dead.is_none())),
                    Some(explain::Cause::NoSuccessor(label)) => assert!(labels[label].dead.is_some()),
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

fn refutations_have_lemmas_and_proofs(logic: &dyn AnyLogic) {
    let tally = Tally::default();
    for_all(150, logic.exprs(&Signature::default().size(24)), |phi| {
        let verdict = checked(logic, Variant::Default, &phi);
        tally.add(verdict);
        let Some(is_sat) = verdict else { return };
        if let Ok(refutation) = logic.refute(&phi) {
            assert_eq!(refutation.is_none(), is_sat);
            assert!(refutation.is_none_or(|own| own.to_string().starts_with("(1) cannot hold")));
        }
        match logic.prove(&phi) {
            Ok(proof) => {
                assert!(!is_sat, "{phi}");
                assert_eq!(proof.to_string().parse().as_ref(), Ok(&proof));
                assert!(matches!(logic.verify(&!&phi, &proof), Err(ProofError::Rejected(_))));
            }
            Err(ProofError::Satisfiable) => assert!(is_sat),
            Err(ProofError::Unsupported(_)) if !FULLY_PROVED.contains(&logic.name()) => {}
            Err(ProofError::Unknown(unknown)) => assert_eq!(unknown.reason, Reason::StepLimit),
            Err(error) => panic!("{phi}: {error}"),
        }
    });
    tally.assert_balanced();
}

/// Each call is a push, a pop, a question, one under assumptions, or one that is cut short.
fn a_theory_answers_as_fresh_decisions_do(logic: &dyn AnyLogic) {
    let (tally, small) = (Tally::default(), || logic.exprs(&Signature::default().size(7)));
    for_all(40, (small(), vec((0..8_u8, small(), small()), 10)), |(background, calls)| {
        let is_consistent = checked(logic, Variant::Default, &background) == Some(true);
        let background = if is_consistent { background } else { Expr::constant(true) };
        let (mut theory, mut stack) = (logic.theory(&background), vec![background]);
        for (kind, phi, psi) in calls {
            let fresh = |more: &[Expr]| {
                let all = Some(Expr::conjunction(stack.iter().chain(more))).filter(|all| logic.admits(all))?;
                checked(logic, Variant::Default, &all).map(|is_sat| (all, is_sat))
            };
            match kind {
                0 => {
                    theory.push(&phi);
                    stack.push(phi);
                }
                1 => assert_eq!(theory.pop(), if stack.len() > 1 { stack.pop() } else { None }),
                2 => {
                    theory.limit_steps(300);
                    let answer = theory.satisfiable(&phi);
                    assert!(!matches!(answer, Answer::Unknown(Unknown { reason: Reason::BadModel(_), .. })));
                    theory.limit_steps(STEPS);
                }
                3 | 4 => {
                    let assumptions = [phi, psi];
                    match (theory.assuming(&assumptions), fresh(&assumptions)) {
                        (Answer::Refuted(places), _) => {
                            let used: Vec<Expr> = places.iter().map(|&place| assumptions[place].clone()).collect();
                            assert!(fresh(&used).is_none_or(|(_, is_sat)| !is_sat));
                        }
                        (Answer::Model(model), Some((all, _))) => assert_eq!(logic.holds(&*model, &all), Ok(true)),
                        (Answer::Unknown(unknown), _) => assert!(!matches!(unknown.reason, Reason::BadModel(_))),
                        _ => {}
                    }
                }
                _ => match (theory.satisfiable(&phi), fresh(&[phi])) {
                    (Answer::Unknown(Unknown { reason: Reason::BadModel(cause), .. }), _) => panic!("{cause}"),
                    (_, None) => {}
                    (answer, Some((all, is_sat))) => {
                        let verdict = judged(logic, &answer, &all);
                        assert_ne!(verdict, Some(!is_sat), "{all}");
                        tally.add(verdict);
                    }
                },
            }
        }
    });
    tally.assert_balanced();
}

fn models_survive_storage<L: AnyLogic + Logic<Model: Serialize + DeserializeOwned + PartialEq>>(logic: &L) {
    fn survives<M: Any + Debug + Serialize + DeserializeOwned + PartialEq>(model: &dyn Any) {
        let model: &M = model.downcast_ref().expect("a logic draws models of its own");
        assert_eq!(&serde_json::from_str::<M>(&serde_json::to_string(model).unwrap()).unwrap(), model);
        assert_eq!(&postcard::from_bytes::<M>(&postcard::to_allocvec(model).unwrap()).unwrap(), model);
    }
    for_all(50, logic.models(&Signature::default().atoms(["p", "\"{\\}\n"])), |model| survives::<L::Model>(&*model));
}

fn the_same_input_gives_the_same_model(logic: &dyn AnyLogic) {
    for_all(50, logic.exprs(&Signature::default().size(28)), |phi| {
        let again = logic.printed_and_parsed(&phi).unwrap();
        match [&phi, &again].map(|expr| logic.satisfiable(Variant::Default, expr)) {
            [Answer::Model(first), Answer::Model(second)] => assert!(first.equals(&*second), "{first}\n\n{second}"),
            answers => assert!(!answers.iter().any(|answer| matches!(answer, Answer::Model(_))), "{phi}"),
        }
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
            super::$property(&$logic);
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
