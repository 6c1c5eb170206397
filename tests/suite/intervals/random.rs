//! The interval logics on random formulas and models, against brute force and against each other.

use super::checker::assert_operators_keep_to_the_manual;
use super::{model_points, variants};
use crate::common::Answer::Sat;
use crate::common::random::formulas_of_size;
use crate::common::{decide, decide_within, for_all};
use temporal_tableaux::Order::{Branching, Linear};
use temporal_tableaux::testing::{Signature, formulas, models};
use temporal_tableaux::*;

/// The size up to which all models are enumerated.
const MAX_POINTS: usize = 3;

fn subsets<T: Copy>(items: &[T]) -> Vec<Vec<T>> {
    let mut subsets = vec![Vec::new()];
    for &item in items {
        for mut subset in subsets.clone() {
            subset.push(item);
            subsets.push(subset);
        }
    }
    subsets
}

/// Every structure over the atom `p` that has `points` points, numbered so as to extend its order.
fn all_structures(points: usize) -> Vec<Intervals> {
    let pairs: Vec<(usize, usize)> = (0..points)
        .flat_map(|b| (0..=b).map(move |a| (a, b)))
        .collect();
    let proper_pairs: Vec<(usize, usize)> = pairs.iter().copied().filter(|(a, b)| a < b).collect();

    // The constructor and `set` refuse a pair that is not an interval of the order.
    let mut frames = Vec::new();
    for order in subsets(&proper_pairs) {
        for &start in &pairs {
            if let Ok(frame) = Intervals::new(points, order.clone(), start) {
                frames.push(frame);
            }
        }
    }
    let mut structures = Vec::new();
    for frame in &frames {
        for true_on in subsets(&pairs) {
            if let Ok(structure) = with_p_on(frame, &true_on) {
                structures.push(structure);
            }
        }
    }
    structures
}

fn with_p_on(frame: &Intervals, intervals: &[(usize, usize)]) -> Result<Intervals, ModelError> {
    let mut structure = frame.clone();
    for &interval in intervals {
        structure.set(interval, Valuation::from_iter([("p", true)]))?;
    }
    Ok(structure)
}

#[test]
fn it_agrees_with_enumerating_small_orders() {
    let smallest_first: Vec<Intervals> = (1..=MAX_POINTS).flat_map(all_structures).collect();
    let signature = Signature::default().size(16).atoms(["p"]);
    for_all(120, formulas::<Cdt>(&signature), |phi| {
        for logic in variants() {
            let is_model = |structure: &&Intervals| logic.check(structure, &phi) == Ok(true);
            let fewest_points = smallest_first.iter().find(is_model).map(Intervals::points);
            let found = model_points(2_000_000, logic, &phi).filter(|&points| points <= MAX_POINTS);
            assert_eq!(found, fewest_points, "{logic:?}");
        }
    });
}

#[test]
fn what_linear_orders_allow_branching_ones_allow() {
    for_all(300, formulas_of_size::<Cdt>(24), |phi| {
        if decide_within(1_000_000, Cdt::new(Linear), &phi) == Sat {
            assert_eq!(decide(&mut Tableau::new(Cdt::new(Branching)), &phi), Sat);
        }
    });
}

#[test]
fn the_checker_keeps_to_the_manual() {
    let signature = Signature::default().atoms(["p", "q"]).states(6);
    for logic in variants() {
        for_all(25, models(logic, &signature), |model| {
            assert_operators_keep_to_the_manual(logic, &model, 8);
        });
    }
}
