//! The analysis of random specifications, against one fresh decision for each claim.

use crate::common::random::formulas_of_size;
use crate::common::{for_all, is_sat};
use proptest::collection::vec;
use temporal_tableaux::*;

/// Whether the requirement at index `conclusion` follows from those at the indices `premises`.
fn follows(
    requirements: &[Formula<Pltl>],
    conclusion: usize,
    premises: impl Iterator<Item = usize>,
) -> bool {
    let premise = Formula::conjunction(premises.map(|index| requirements[index].clone()));
    !is_sat(&Pltl, &(premise & !&requirements[conclusion]))
}

#[test]
fn redundancy_and_parts_agree_with_fresh_decisions() {
    let mut redundant = 0;
    for_all(
        150,
        vec(formulas_of_size::<Pltl>(6), 2..5),
        |requirements| {
            let named = (0_u32..).zip(requirements.iter().cloned());
            let specification = Specification::new(named).unwrap();
            let parts = specification.parts();
            assert!(
                specification
                    .equivalent(&parts, &mut Tableau::default())
                    .is_valid()
            );

            let analysis = specification.analyse(&mut Tableau::default());
            if analysis.is_satisfiable != Some(true) {
                return;
            }
            for index in 0..requirements.len() {
                let finding = analysis
                    .findings
                    .iter()
                    .find(|finding| match &finding.flaw {
                        Flaw::Redundant(cited) => cited.place == index,
                        _ => false,
                    });
                let others = (0..requirements.len()).filter(|&other| other != index);
                assert_eq!(finding.is_some(), follows(&requirements, index, others));
                if let Some(finding) = finding {
                    let cited = finding.because.iter().map(|cited| cited.place);
                    assert!(follows(&requirements, index, cited));
                    redundant += 1;
                }
            }
        },
    );
    assert!(redundant > 10, "{redundant}");
}
