//! Knowledge against belief, on random formulas. Every S5 frame is a KD45 frame.

use crate::common::random::formulas_of_size;
use crate::common::{for_all, is_sat};
use temporal_tableaux::*;

#[test]
fn what_knowledge_allows_belief_allows() {
    for_all(400, formulas_of_size::<Kl>(24), |phi| {
        if let Verdict::Satisfiable(model) = Tableau::decide(&phi) {
            let phi = Formula::<Bl>::new(phi).unwrap();
            assert!(is_sat(&Bl, &phi));
            assert_eq!(Bl.check(&model, &phi), Ok(true));
        }
    });
}
