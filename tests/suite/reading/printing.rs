//! What is printed reads back as an equivalent formula.

#[cfg(feature = "proptest")]
mod random;

use super::read;
use crate::common::{assert_contains, assert_error, parse};
use temporal_tableaux::Syntax::{Native, Smv, Spin, Spot};
use temporal_tableaux::*;

const SYNTAXES: [Syntax; 4] = [Native, Spot, Spin, Smv];

#[track_caller]
fn assert_reads_back<L: Logic>(specification: &Specification<L>, syntax: Syntax) {
    let text = specification.to_text(syntax).unwrap();
    let reread = read::<L>(syntax, &text);
    let validity = Tableau::<L>::default().equivalent(specification.formula(), reread.formula());
    assert!(validity.is_valid(), "{specification:?} as {text}");
    assert_eq!(reread.warnings(), [], "{text}");
}

#[test]
fn branching_time_and_bounds_read_back() {
    for text in [
        "A (p W E X q) & E (p R !A F q) | A !p",
        "E (p W q) -> A (p R q)",
        "A G F p",
        "A (G F p -> G F q) & E F p",
    ] {
        assert_reads_back(&parse::<Ectl>(text).into(), Smv);
    }
    let finite = read::<Ltlf>(Spot, "F[1:4]a & G[0:3]b | F[0:3!]c & G[0:3!]d & !Xe");
    let infinite = read::<Ltl>(Spot, "F[1:4]a U G[0:3](b | F[0:3]c)");
    for syntax in [Spot, Spin, Smv] {
        assert_reads_back(&finite, syntax);
        assert_reads_back(&infinite, syntax);
    }
    let bounded = "G [0, 900] F [0, 900] H [0, 900] p";
    assert_contains(read::<Pltl>(Smv, bounded).to_text(Smv).unwrap(), bounded);
}

#[test]
fn any_name_reads_back() {
    let names = [
        "Gp", "U", "x > 2", "a.b", "a", "r[0]", "a-b", "a--b", "next", "true", "FALSE", "1", "é",
        "do", "x_gt_2", "a\\", "", "*/", "ltl",
    ];
    let formula = Formula::<Ltl>::conjunction(names.map(Formula::atom));
    let requirements = [("a name", formula.clone()), ("a name", formula)];
    let specification = Specification::new(requirements).unwrap();
    for syntax in SYNTAXES {
        assert_reads_back(&specification, syntax);
    }
}

#[test]
fn comparisons_stay_comparisons_where_they_can() {
    for (syntax, text, kept) in [
        (
            Smv,
            "VAR m : {a, b}; n : -1..5; x : real; \
             LTLSPEC G (m = a -> n - 1 < -x * 0.5 & f(n) | n in 1..2)",
            "(n - 1) < ((-x) * 0.5)",
        ),
        (
            Spin,
            "mtype = { a }; mtype m; short s; unsigned u : 2; bit f; \
             ltl { [] (m == a -> s + f < -1 && u) }",
            "(s + f) < (0-1)",
        ),
    ] {
        let printed = read::<Ltl>(syntax, text).to_text(syntax).unwrap();
        assert_contains(&printed, kept);
        let [before, after] = Reader::new(syntax)
            .read_together::<Ltl, 2>([text, &printed])
            .unwrap();
        let validity = before.equivalent(&after, &mut Tableau::new(Ltl));
        assert!(validity.is_valid(), "{printed}");
    }
}

#[test]
fn comparisons_keep_their_verdict_in_every_syntax() {
    for (text, is_sat) in [("n + m = 9", true), ("n + m = 10", false)] {
        let text = format!("VAR n : 0..5; m : 0..4; LTLSPEC F ({text})");
        let specification = read::<Ltl>(Smv, &text);
        for syntax in SYNTAXES {
            let reread = read::<Ltl>(syntax, &specification.to_text(syntax).unwrap());
            let verdict = reread.satisfiable(&mut Tableau::new(Ltl));
            assert_eq!(verdict.is_sat(), is_sat, "{syntax}");
        }
    }
}

#[test]
fn what_a_syntax_lacks_is_refused() {
    let past = read::<Pltl>(Native, "G O p");
    assert_error(past.to_text(Spot), "`O p` uses an operator that spot lacks");
    let fair = read::<Ectl>(Native, "E G F p");
    assert_error(fair.to_text(Smv), "neither CTL nor LTL");
    let known = read::<Kl>(Native, "[1] p");
    assert_error(known.to_text(Smv), "smv lacks");
    let quoted = read::<Ltl>(Native, r#""a\"b""#);
    assert_error(quoted.to_text(Smv), "cannot be written");

    // Without sharing, this formula has 2^100 atoms. Only the native syntax can express sharing.
    let double = |formula: Formula<Ltl>, _| formula.clone().until(formula);
    let huge = Specification::from((0..100).fold(Formula::atom("p"), double));
    assert_eq!(huge.to_text(Spot).unwrap_err().kind(), ErrorKind::TooLarge);
    let twice = Specification::new([("a", huge.formula()), ("b", !huge.formula())]).unwrap();
    let reread = read::<Ltl>(Native, &twice.to_text(Native).unwrap());
    assert_eq!(reread.formula(), twice.formula());
}
