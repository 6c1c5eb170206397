//! The temporal logics of knowledge (S5) and belief (KD45).

#[cfg(feature = "proptest")]
mod random;

use crate::common::{assert_error, assert_verdicts, parse};
use temporal_tableaux::*;

#[test]
fn tables() {
    assert_verdicts(Kl, include_str!("../tables/kl.txt"));
    assert_verdicts(Bl, include_str!("../tables/bl.txt"));
}

#[test]
fn the_worked_examples() {
    assert_verdicts(Kl, "unsat [1] G p & G !p");
    assert_verdicts(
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
    assert_verdicts(Kl, common);
    assert_verdicts(Bl, common);
    assert_verdicts(Kl, "unsat !([1] p -> p)");
    assert_verdicts(Bl, "sat !([1] p -> p)");
}

/// The analytic cut must reach under a negated modality. Otherwise the witness of a diamond could
/// know something that the other states of its cluster do not.
#[test]
fn the_cut_covers_negated_modalities() {
    assert_verdicts(
        Kl,
        "unsat <1> [1] p & !p
         unsat <1> [2] [1] p & !p
         unsat <1> G [1] p & !p
         sat <1> X [1] p & !p",
    );
    assert_verdicts(
        Bl,
        "unsat <1> [1] p & <1> !p
         sat <1> [2] [1] p & <1> !p",
    );
}

/// Checks `[1] true` on a timeline of three points, where agent 1 relates each of `pairs` of times.
fn check_frame<L>(logic: L, pairs: &[(usize, usize)]) -> Result<bool, ModelError>
where
    L: Logic<Model = Timelines>,
{
    let timeline = Lasso::new(vec![Valuation::default(); 3], 0).unwrap();
    let mut model = Timelines::new(vec![timeline]).unwrap();
    let point = |time| Point { timeline: 0, time };
    for &(from, to) in pairs {
        model.relate(1, [point(from)], [point(to)]).unwrap();
    }
    logic.check(&model, &parse("[1] true"))
}

#[test]
fn the_checker_verifies_the_frame() {
    let identity = [(0, 0), (1, 1), (2, 2)];
    assert_eq!(check_frame(Kl, &identity), Ok(true));
    assert_eq!(check_frame(Bl, &identity), Ok(true));

    let mistaken = [(0, 1), (1, 1), (2, 2)];
    assert_error(check_frame(Kl, &mistaken), "not reflexive");
    assert_eq!(check_frame(Bl, &mistaken), Ok(true));

    assert_error(check_frame(Bl, &[(0, 0), (1, 1)]), "not serial");
    assert_error(check_frame(Bl, &[(0, 1), (1, 2), (2, 2)]), "not transitive");
    assert_error(
        check_frame(Bl, &[(0, 1), (0, 2), (1, 1), (2, 2)]),
        "not Euclidean",
    );
    assert_error(check_frame(Kl, &[]), "no relation");
}
