//! `Specification::analyse`, which finds conflicts, redundancy, vacuity and constant atoms.

#[cfg(feature = "proptest")]
mod random;

use crate::common::{assert_contains, conjoined};
use temporal_tableaux::*;

/// The printed analysis of `text`, which has one requirement on each line.
fn analyse_lines<L: Logic>(text: &str) -> String {
    let specification = Reader::new(Syntax::Native).lines().read::<L>(text).unwrap();
    specification.analyse(&mut Tableau::default()).to_string()
}

#[track_caller]
fn assert_found<L: Logic>(text: &str, finding: &str) {
    let analysis = analyse_lines::<L>(text);
    assert!(analysis.lines().any(|line| line == finding), "{analysis}");
}

/// A specification with a requirement for each conjunct of `text`.
fn read_conjuncts(text: &str) -> Specification<Ltl> {
    Reader::new(Syntax::Native).conjuncts().read(text).unwrap()
}

#[test]
fn each_kind_of_flaw_is_reported() {
    assert_eq!(analyse_lines::<Ltl>("G (a -> F b)\nG F a"), "sat\n");
    assert_eq!(
        analyse_lines::<Ltl>("p\nq\n!p\nr\nG !q"),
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
    let text = "VAR speed : 0..99;\n\
                LTLSPEC NAME cap := G speed < 50\n\
                LTLSPEC NAME warn := G (speed > 80 -> alarm)";
    let specification = Reader::new(Syntax::Smv).read::<Ltl>(text).unwrap();
    assert_contains(
        specification.analyse(&mut Tableau::default()),
        "vacuous line 3 (warn): `speed > 80` never occurs, because of line 2 (cap)\n",
    );
}

#[test]
fn a_limit_keeps_what_was_found() {
    // Each requirement comes twice, so all are redundant.
    let text = conjoined(40, |n| format!("G (p{} -> X p{})", n / 2, n / 2 + 1));
    let specification = read_conjuncts(&text);
    let mut tableau = Tableau::new(Ltl);
    let complete = specification.analyse(&mut tableau);
    assert_eq!(complete.findings.len(), 40);
    assert_eq!(complete.settled, complete.checks);
    assert_eq!(complete.unknown, None);

    let steps = tableau.statistics().steps / 4;
    let partial = specification.analyse(&mut Tableau::new(Ltl).step_limit(steps));
    assert_eq!(partial.is_satisfiable, Some(true));
    assert_eq!(partial.unknown.unwrap().reason, Reason::StepLimit);
    assert!(!partial.findings.is_empty());
    assert!(partial.settled < partial.checks);
}

#[test]
fn an_analysis_needs_little_more_memory_than_one_decision() {
    let text = conjoined(60, |n| format!("G (p{n} -> F (q{n} & X !q{}))", n + 1));
    let mut tableau = Tableau::new(Ltl).memory_limit(400_000);
    assert_eq!(read_conjuncts(&text).analyse(&mut tableau).unknown, None);
}

#[test]
fn independent_requirements_take_steps_in_proportion_to_their_number() {
    let steps = |count: usize| {
        let text: String = (0..count).map(|n| format!("G (a{n} -> F b{n});")).collect();
        let specification: Specification<Ltl> =
            format!("{text} G !b0; G (a1 -> X F b1);").parse().unwrap();
        let mut tableau = Tableau::new(Ltl);
        let findings = specification.analyse(&mut tableau).findings;
        let mut flaws = findings.iter().map(ToString::to_string);
        let redundant = "redundant line 1: it follows from line 1";
        assert!(flaws.any(|flaw| flaw == redundant), "{findings:?}");
        assert!(
            flaws.any(|flaw| flaw.starts_with("vacuous line 1: `a0`")),
            "{findings:?}"
        );
        tableau.statistics().steps
    };
    assert!(steps(200) < 15 * steps(20));
}

#[test]
fn on_finite_traces_requirements_without_a_common_atom_still_interact() {
    let specification: Specification<Ltlf> = "X X a;\nX (b | !b);".parse().unwrap();
    let findings = specification.analyse(&mut Tableau::new(Ltlf)).findings;
    assert_eq!(
        findings[0].to_string(),
        "redundant line 2: it follows from line 1"
    );
}
