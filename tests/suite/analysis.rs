//! The flaws of a specification.

use crate::common::{conjoined, for_all, is_sat};
use proptest::collection::vec;
use std::cell::Cell;
use temporal_tableaux::testing::{Signature, formulas};
use temporal_tableaux::*;

fn analysed<L: Logic>(syntax: Syntax, text: &str) -> String {
    Reader::new(syntax)
        .lines()
        .read::<L>(text)
        .unwrap()
        .analyse(&mut Tableau::default())
        .to_string()
}

#[track_caller]
fn assert_found<L: Logic>(text: &str, finding: &str) {
    let analysis = analysed::<L>(Syntax::Native, text);
    assert!(analysis.lines().any(|line| line == finding), "{analysis}");
}

#[test]
fn each_kind_of_flaw_is_reported() {
    assert_eq!(
        analysed::<Ltl>(Syntax::Native, "G (a -> F b)\nG F a"),
        "sat\n"
    );
    assert_eq!(
        analysed::<Ltl>(Syntax::Native, "p\nq\n!p\nr\nG !q"),
        "unsat\nconflict line 1, line 3\nconflict line 2, line 5\n"
    );
    assert_found::<Ltl>(
        "G F a\nG (a -> F b)\nc\nF b",
        "redundant line 4: it follows from line 1, line 2",
    );
    assert_found::<Ltl>("p | !p", "redundant line 1: it holds in every model");
    assert_found::<Ltl>(
        "G (a -> b)\nG (c & (a -> G (a & !b -> d)))",
        "vacuous line 2: `a & !b` never occurs, because of line 1",
    );
    assert_found::<Ltl>(
        "G F q\nG (p <-> X p)",
        "constant line 2: `p` never changes, because of line 2",
    );
    assert_found::<Ltl>(
        "p\nG (p -> X p)",
        "constant line 1: `p` is never false, because of line 1, line 2",
    );
    assert_found::<Ltlf>(
        "G (a -> X a)",
        "constant line 1: `a` is never true, because of line 1",
    );
    assert_found::<Ectl>(
        "A G (a -> E X b)\nA G !b",
        "vacuous line 1: `a` never occurs, because of line 1, line 2",
    );
    assert_found::<Alc>(
        "G (A <= B)\nG (A <= !B)",
        "constant line 1: `A` is never true, because of line 1, line 2",
    );
    assert_found::<Qtl>(
        "G forall x. A(x) -> B(x)\nG forall x. !B(x)",
        "vacuous line 1: `A(x)` never occurs, because of line 1, line 2",
    );
}

#[test]
fn a_comparison_is_one_atom() {
    let text = "VAR speed : 0..99;\nLTLSPEC NAME cap := G speed < 50\nLTLSPEC NAME warn := G (speed > 80 -> alarm)";
    let analysis = Reader::new(Syntax::Smv)
        .read::<Ltl>(text)
        .unwrap()
        .analyse(&mut Tableau::default())
        .to_string();
    assert!(
        analysis.contains(
            "vacuous line 3 (warn): `speed > 80` never occurs, because of line 2 (cap)\n"
        ),
        "{analysis}"
    );
}

#[test]
fn a_limit_keeps_what_was_found() {
    let text = conjoined(40, |own| format!("G (p{} -> X p{})", own / 2, own / 2 + 1));
    let specification = Reader::new(Syntax::Native)
        .conjuncts()
        .read::<Ltl>(&text)
        .unwrap();
    let mut tableau = Tableau::new(Ltl);
    let whole = specification.analyse(&mut tableau);
    let cut =
        specification.analyse(&mut Tableau::new(Ltl).step_limit(tableau.statistics().steps / 4));
    assert_eq!(
        (whole.findings.len(), whole.settled, whole.unknown),
        (40, whole.checks, None)
    );
    assert_eq!(
        (
            cut.is_satisfiable,
            cut.unknown.map(|unknown| unknown.reason)
        ),
        (Some(true), Some(Reason::StepLimit))
    );
    assert!(!cut.findings.is_empty() && cut.settled < cut.checks);
}

#[test]
fn an_analysis_needs_little_more_memory_than_one_decision() {
    let text = conjoined(60, |own| {
        format!("G (p{own} -> F (q{own} & X !q{}))", own + 1)
    });
    let specification = Reader::new(Syntax::Native)
        .conjuncts()
        .read::<Ltl>(&text)
        .unwrap();
    assert_eq!(
        specification
            .analyse(&mut Tableau::new(Ltl).memory_limit(400_000))
            .unknown,
        None
    );
}

#[test]
fn redundancy_and_parts_agree_with_fresh_decisions() {
    let redundant = Cell::new(0);
    for_all(
        150,
        vec(formulas::<Pltl>(&Signature::default().size(6)), 2..5),
        |requirements| {
            let specification =
                Specification::new((0_u32..).zip(requirements.iter().cloned())).unwrap();
            assert!(
                specification
                    .equivalent(&specification.parts(), &mut Tableau::default())
                    .is_valid()
            );
            let analysis = specification.analyse(&mut Tableau::default());
            for own in (0..requirements.len()).filter(|_| analysis.is_satisfiable == Some(true)) {
                let follows = |places: &mut dyn Iterator<Item = usize>| {
                    !is_sat(
                        &Pltl,
                        &(Formula::conjunction(places.map(|place| requirements[place].clone()))
                            & !&requirements[own]),
                    )
                };
                let finding = analysis.findings.iter().find(
                    |finding| matches!(&finding.flaw, Flaw::Redundant(cited) if cited.place == own),
                );
                assert_eq!(
                    finding.is_some(),
                    follows(&mut (0..requirements.len()).filter(|&other| other != own))
                );
                assert!(finding.is_none_or(|finding| follows(
                    &mut finding.because.iter().map(|cited| cited.place)
                )));
                redundant.set(redundant.get() + u32::from(finding.is_some()));
            }
        },
    );
    assert!(redundant.get() > 10);
}
