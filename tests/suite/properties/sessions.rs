//! Long sessions. Some techniques start only after many refutations, so a short one never meets them.

use super::tableau;
use crate::common::Answer::Sat;
use crate::common::random::formulas_of_size;
use crate::common::{decide, for_all};
use proptest::collection::vec;
use temporal_tableaux::{Assumed, Expr, Formula, Logic, Reason};

const QUESTIONS: usize = 250;

/// Every question assumes a few of the same formulas, so that many are refuted.
pub(super) fn each_core_of_a_long_session_is_unsatisfiable<L: Logic>(logic: L) {
    let mut cores = 0;
    let formulas = vec(formulas_of_size::<L>(6), 24);
    let questions = vec(vec(0..24_usize, 2..6), QUESTIONS);
    for_all(6, (formulas, questions), |(formulas, questions)| {
        let mut theory = tableau(&logic).theory(Formula::constant(true));
        for question in questions {
            match theory.assuming(question.iter().map(|&index| (index, &formulas[index]))) {
                Assumed::Refuted(used) => {
                    cores += 1;
                    let core = Expr::conjunction(used.iter().map(|&index| &formulas[index]));
                    let core = Formula::<L>::new(core).unwrap();
                    assert_ne!(decide(&mut tableau(&logic), &core), Sat, "{core}");
                }
                Assumed::Consistent(_) => {}
                Assumed::Unknown(unknown) => {
                    assert!(!matches!(unknown.reason, Reason::BadModel(_)))
                }
            }
        }
    });
    assert!(cores > 100, "only {cores} questions were refuted");
}
