//! Knowledge and belief.

use crate::common::{for_all, is_sat, parse, verdicts};
use temporal_tableaux::testing::{Signature, formulas};
use temporal_tableaux::*;

#[test]
fn tables() {
    verdicts(Kl, include_str!("../tables/kl.txt"));
    verdicts(Bl, include_str!("../tables/bl.txt"));
}

#[test]
fn the_worked_examples() {
    verdicts(Kl, "unsat [1] G p & G !p");
    verdicts(
        Bl,
        "sat [1] G p & G !p
         sat !([1] G p -> G [1] p)
         sat [1] G p -> G [1] p
         sat !(G [1] p -> [1] G p)
         sat G [1] p -> [1] G p",
    );
}

#[test]
fn k_d_4_and_5_hold_in_both_and_t_in_knowledge() {
    let common = "unsat !([1] (p -> F q) -> [1] p -> [1] F q)
                  unsat !([1] G p -> <1> G p)
                  unsat !([alice] p -> [alice] [alice] p)
                  unsat !(![1] X p -> [1] ![1] X p)";
    verdicts(Kl, common);
    verdicts(Bl, common);
    verdicts(Kl, "unsat !([1] p -> p)");
    verdicts(Bl, "sat !([1] p -> p)");
}

/// Without a cut under a negated modality, the witness would know what its cluster does not.
#[test]
fn the_cut_covers_negated_modalities() {
    verdicts(
        Kl,
        "unsat <1> [1] p & !p\n unsat <1> [2] [1] p & !p\n unsat <1> G [1] p & !p\n sat <1> X [1] p & !p",
    );
    verdicts(Bl, "unsat <1> [1] p & <1> !p\n sat <1> [2] [1] p & <1> !p");
}

#[test]
fn what_knowledge_allows_belief_allows() {
    for_all(400, formulas::<Kl>(&Signature::default().size(24)), |phi| {
        if let Verdict::Satisfiable(model) = Tableau::decide(&phi) {
            let phi = Formula::<Bl>::new(phi).unwrap();
            assert!(is_sat(&Bl, &phi) && Bl.check(&model, &phi) == Ok(true));
        }
    });
}

#[test]
fn the_checker_verifies_the_frame() {
    let complaints = |pairs: &[(usize, usize)]| {
        let mut model =
            Timelines::new(vec![Lasso::new(vec![Valuation::default(); 3], 0).unwrap()]).unwrap();
        let point = |time| [Point { timeline: 0, time }];
        for &(from, to) in pairs.iter() {
            model.relate(1, point(from), point(to)).unwrap();
        }
        [
            Kl.check(&model, &parse("[1] true")),
            Bl.check(&model, &parse("[1] true")),
        ]
        .map(|outcome| format!("{outcome:?}"))
    };
    assert_eq!(complaints(&[(0, 0), (1, 1), (2, 2)]), ["Ok(true)"; 2]);
    let [knowledge, belief] = complaints(&[(0, 1), (1, 1), (2, 2)]);
    assert!(knowledge.contains("not reflexive") && belief == "Ok(true)");
    assert!(complaints(&[(0, 0), (1, 1)])[1].contains("not serial"));
    assert!(complaints(&[(0, 1), (1, 2), (2, 2)])[1].contains("not transitive"));
    assert!(complaints(&[(0, 1), (0, 2), (1, 1), (2, 2)])[1].contains("not Euclidean"));
    assert!(complaints(&[])[0].contains("no relation"));
}
