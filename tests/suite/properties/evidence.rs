//! Cores, explanations, refutations and proofs agree with the verdicts that they justify.

use super::tableau;
use crate::common::Answer::{self, Sat, Unsat};
use crate::common::random::{Tally, formulas_of_size};
use crate::common::{decide, for_all};
use proptest::collection::vec;
use temporal_tableaux::explain::{Cause, Explanation};
use temporal_tableaux::*;

/// The logics that have a proof for every refutation. The others may lack a proof, but must never
/// give a wrong one.
const FULLY_PROVED: [&str; 6] = ["ltl", "pltl", "ltlf", "kl", "bl", "cdt"];

pub(super) fn cores_are_unsatisfiable_and_minimal<L: Logic>(logic: L) {
    let mut conflicts = 0;
    for_all(100, vec(formulas_of_size::<L>(6), 2..8), |requirements| {
        let decide_subset = |indices: &[usize]| {
            let members = indices.iter().map(|&index| &requirements[index]);
            let conjunction = Formula::new(Expr::conjunction(members)).unwrap();
            decide(&mut tableau(&logic), &conjunction)
        };
        match tableau(&logic).core(requirements.iter().enumerate()) {
            Core::Conflict(core) => {
                conflicts += 1;
                assert_eq!(decide_subset(&core), Unsat);
                for position in 0..core.len() {
                    let mut smaller = core.clone();
                    smaller.remove(position);
                    assert_eq!(decide_subset(&smaller), Sat);
                }
            }
            Core::Consistent(model) => {
                for requirement in &requirements {
                    assert_eq!(logic.check(&model, requirement), Ok(true));
                }
            }
            Core::Unknown(unknown) => assert!(!matches!(unknown.reason, Reason::BadModel(_))),
        }
    });
    assert!(conflicts > 20, "{conflicts}");
}

/// Asserts that the labels and states of `explanation` are alive and dead by the rules of the game.
fn assert_consistent(explanation: &Explanation) {
    let is_alive = |label: usize| explanation.labels[label].dead.is_none();
    for label in &explanation.labels {
        let has_live_state = label.states.iter().any(|state| state.dead.is_none());
        assert_eq!(label.dead.is_none(), has_live_state);
        assert_eq!(
            label.states.is_empty(),
            !label.refutation.is_empty(),
            "{explanation}"
        );
        for state in &label.states {
            match state.dead {
                None => {
                    for transition in &state.successors {
                        assert!(is_alive(transition.label));
                    }
                }
                Some(Cause::NoSuccessor(successor)) => assert!(!is_alive(successor)),
                Some(_) => {}
            }
        }
    }
}

pub(super) fn explanations_match_verdicts<L: Logic>(logic: L) {
    let mut tally = Tally::default();
    for_all(150, formulas_of_size::<L>(14), |phi| {
        let Ok(explanation) = tableau(&logic).explain(&phi) else {
            tally.add(Answer::Unknown);
            return;
        };
        let answer = Answer::known(explanation.labels[0].dead.is_none());
        assert_eq!(answer, decide(&mut tableau(&logic), &phi));
        assert_consistent(&explanation);
        tally.add(answer);
    });
    tally.assert_balanced();
}

pub(super) fn refutations_have_lemmas_and_proofs<L: Logic>(logic: L) {
    let mut tally = Tally::default();
    for_all(150, formulas_of_size::<L>(24), |phi| {
        let answer = decide(&mut tableau(&logic), &phi);
        tally.add(answer);
        if !answer.is_known() {
            return;
        }
        match tableau(&logic).refute(&phi) {
            Ok(Some(refutation)) => {
                assert_eq!(answer, Unsat);
                assert!(refutation.to_string().starts_with("(1) cannot hold"));
            }
            Ok(None) => assert_eq!(answer, Sat),
            // A refutation takes more steps than a verdict, and may reach the limit.
            Err(_) => {}
        }
        match tableau(&logic).prove(&phi) {
            Ok(proof) => {
                assert_eq!(answer, Unsat, "{phi}");
                assert_eq!(proof.to_string().parse().as_ref(), Ok(&proof));
                let of_negation = tableau(&logic).verify(!&phi, &proof);
                assert!(matches!(of_negation, Err(ProofError::Rejected(_))));
            }
            Err(ProofError::Satisfiable) => assert_eq!(answer, Sat),
            Err(ProofError::Unsupported(_)) if !FULLY_PROVED.contains(&L::NAME) => {}
            Err(ProofError::Unknown(unknown)) => assert_eq!(unknown.reason, Reason::StepLimit),
            Err(error) => panic!("{phi}: {error}"),
        }
    });
    tally.assert_balanced();
}
