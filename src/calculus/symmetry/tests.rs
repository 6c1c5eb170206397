//! A decision looks for symmetries only once it has proved hard, so they are broken directly here.

use super::*;
use crate::calculus::random::Signature;
use crate::calculus::{Formula, Logic};
use crate::run::{Limits, Technique};
use crate::tableau::Tableau;
use crate::testing::formulas;
use crate::{Ectl, Ltl};
use proptest::strategy::{Strategy, ValueTree};

fn exchanges(text: &str) -> Vec<String> {
    let run = &mut Run::new(Limits::default(), None);
    let mut graph = Graph::new(text.parse::<Formula<Ltl>>().unwrap().expr(), run).unwrap();
    let mut found = Vec::new();
    search::sort_atoms_naturally(&mut graph);
    search::find(&graph, &mut found, run).unwrap();
    let names = |pair: &[usize; 2]| pair.map(|atom| graph.atoms[atom].0.as_str()).join("/");
    found
        .iter()
        .map(|pairs| pairs.iter().map(names).collect::<Vec<_>>().join(" "))
        .collect()
}

#[test]
fn just_the_exchanges_that_keep_a_formula_are_found() {
    assert_eq!(
        exchanges("G (p10 -> !p9) & G !(p2 & p9) & G (!p2 | !p10)"),
        ["p2/p9", "p9/p10"]
    );
    assert_eq!(
        exchanges("G (a -> F x) & G (b -> F z) & G (c -> F y)"),
        ["a/b x/z", "b/c y/z"]
    );
    let square = "(a1 | a2) & (b1 | b2) & X (a1 & b1) U X (a2 & b2) & X (a2 & b2) U X (a1 & b1)";
    assert_eq!(exchanges(square), ["a1/a2 b1/b2", "a1/b1 a2/b2"]);
    // Names that do not line up, and that colours cannot tell apart at first.
    let crossed = "F (a & G (c U x) & G (d U w)) & F (b & G (e U y) & G (f U z))";
    assert!(
        exchanges(crossed)
            .iter()
            .any(|pairs| pairs.starts_with("a/b"))
    );
    // In a ring all atoms look alike, but no exchange keeps its direction.
    for text in [
        "p U q",
        "p & !q",
        "X p & X X q",
        "G (p -> X q) & G (q -> X r) & G (r -> X p)",
    ] {
        assert_eq!(exchanges(text), [""; 0], "{text}");
    }
}

/// Each random formula about two of four clients is said of all pairs of them, or of some pair.
fn breaking_keeps_the_verdict<L: Logic>(reach: Reach) {
    let runner = &mut proptest::test_runner::TestRunner::deterministic();
    let parts = formulas::<L>(&Signature::default().size(6).atoms(["p", "q", "r"]));
    let mut counts = [0; 2];
    for _ in 0..150 {
        let mut instances = || {
            let part = Expr::from(parts.new_tree(runner).unwrap().current());
            let pairs = (0..16)
                .map(|pair| (pair / 4, pair % 4))
                .filter(|(one, other)| one != other);
            let instance = |(one, other)| {
                part.substitute(|name| match name.as_str() {
                    "r" => Some(Expr::atom(format!("p{other}"))),
                    name => Some(Expr::atom(format!("{name}{one}"))),
                })
            };
            pairs.map(instance).collect::<Vec<_>>()
        };
        let expr = Expr::conjunction(instances())
            & Expr::disjunction(instances())
            & !Expr::conjunction(instances());
        let Some(stronger) = broken(&expr, reach, &mut Run::new(Limits::default(), None)).unwrap()
        else {
            continue;
        };
        let mut tableau = Tableau::<L>::default().without(Technique::Symmetry);
        let [plain, strong] =
            [&expr, &stronger].map(|expr| tableau.satisfiable(Formula::new(expr).unwrap()));
        assert_eq!(plain.to_string(), strong.to_string(), "{expr:?}");
        counts[usize::from(plain.is_sat())] += 1;
    }
    assert!(counts.iter().all(|&count| count > 10), "{counts:?}");
}

#[test]
fn some_model_is_the_greatest() {
    breaking_keeps_the_verdict::<Ltl>(Reach::Path);
    breaking_keeps_the_verdict::<Ectl>(Reach::Start);
}
