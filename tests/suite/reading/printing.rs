//! What is printed reads back as an equivalent formula.

use super::read;
use crate::common::{for_all, parse};
use temporal_tableaux::Syntax::{Native, Smv, Spin, Spot};
use temporal_tableaux::*;

#[track_caller]
fn reads_back<L: Logic>(specification: &Specification<L>, syntax: Syntax) {
    let text = specification.to_text(syntax).unwrap();
    let again = read::<L>(syntax, &text);
    assert!(
        Tableau::<L>::default()
            .equivalent(specification.formula(), again.formula())
            .is_valid(),
        "{specification:?} as {text}"
    );
    assert_eq!(again.warnings(), [], "{text}");
}

#[test]
fn random_formulas_read_back() {
    for_all(
        150,
        testing::formulas::<Ltl>(&Default::default()),
        |formula| {
            for syntax in [Native, Spot, Spin, Smv] {
                reads_back(&formula.clone().into(), syntax);
            }
        },
    );
    for_all(
        100,
        testing::formulas::<Ltlf>(&Default::default()),
        |formula| reads_back(&formula.into(), Smv),
    );
}

#[test]
fn branching_time_and_bounds_read_back() {
    for text in [
        "A (p W E X q) & E (p R !A F q) | A !p",
        "E (p W q) -> A (p R q)",
        "A G F p",
        "A (G F p -> G F q) & E F p",
    ] {
        reads_back(&parse::<Ectl>(text).into(), Smv);
    }
    for syntax in [Spot, Spin, Smv] {
        reads_back(
            &read::<Ltlf>(Spot, "F[1:4]a & G[0:3]b | F[0:3!]c & G[0:3!]d & !Xe"),
            syntax,
        );
        reads_back(&read::<Ltl>(Spot, "F[1:4]a U G[0:3](b | F[0:3]c)"), syntax);
    }
    let bounded = read::<Pltl>(Smv, "G [0, 900] F [0, 900] H [0, 900] p");
    assert!(
        bounded
            .to_text(Smv)
            .unwrap()
            .contains("G [0, 900] F [0, 900] H [0, 900] p")
    );
}

#[test]
fn any_name_reads_back() {
    let names = [
        "Gp", "U", "x > 2", "a.b", "a", "r[0]", "a-b", "a--b", "next", "true", "FALSE", "1", "é",
        "do", "x_gt_2", "a\\", "", "*/", "ltl",
    ];
    let formula = Formula::<Ltl>::conjunction(names.into_iter().map(Formula::atom));
    let specification =
        Specification::new([("a name", formula.clone()), ("a name", formula)]).unwrap();
    for syntax in [Native, Spot, Spin, Smv] {
        reads_back(&specification, syntax);
    }
}

#[test]
fn comparisons_stay_comparisons_where_they_can() {
    for (syntax, text, kept) in [
        (
            Smv,
            "VAR m : {a, b}; n : -1..5; x : real; LTLSPEC G (m = a -> n - 1 < -x * 0.5 & f(n) | n in 1..2)",
            "(n - 1) < ((-x) * 0.5)",
        ),
        (
            Spin,
            "mtype = { a }; mtype m; short s; unsigned u : 2; bit f; ltl { [] (m == a -> s + f < -1 && u) }",
            "(s + f) < (0-1)",
        ),
    ] {
        let printed = read::<Ltl>(syntax, text).to_text(syntax).unwrap();
        assert!(printed.contains(kept), "{printed}");
        let [before, after] = Reader::new(syntax)
            .read_together::<Ltl, 2>([text, &printed])
            .unwrap();
        assert!(
            before.equivalent(&after, &mut Tableau::new(Ltl)).is_valid(),
            "{printed}"
        );
    }
    for (text, is_sat) in [("n + m = 9", true), ("n + m = 10", false)] {
        let specification =
            read::<Ltl>(Smv, &format!("VAR n : 0..5; m : 0..4; LTLSPEC F ({text})"));
        for syntax in [Native, Spot, Spin, Smv] {
            let again = read::<Ltl>(syntax, &specification.to_text(syntax).unwrap());
            assert_eq!(
                again.satisfiable(&mut Tableau::new(Ltl)).is_sat(),
                is_sat,
                "{syntax}"
            );
        }
    }
}

#[test]
fn what_a_syntax_lacks_is_refused() {
    let refusal = |specification: Result<String, Error>| specification.unwrap_err().to_string();
    assert!(
        refusal(read::<Pltl>(Native, "G O p").to_text(Spot))
            .contains("`O p` uses an operator that spot lacks")
    );
    assert!(refusal(read::<Ectl>(Native, "E G F p").to_text(Smv)).contains("neither CTL nor LTL"));
    assert!(refusal(read::<Kl>(Native, "[1] p").to_text(Smv)).contains("smv lacks"));
    assert!(refusal(read::<Ltl>(Native, r#""a\"b""#).to_text(Smv)).contains("cannot be written"));
    let huge = Specification::from((0..100).fold(Formula::<Ltl>::atom("p"), |formula, _| {
        formula.clone().until(formula)
    }));
    assert_eq!(huge.to_text(Spot).unwrap_err().kind(), ErrorKind::TooLarge);
    let twice = Specification::new([("a", huge.formula()), ("b", !huge.formula())]).unwrap();
    assert_eq!(
        read::<Ltl>(Native, &twice.to_text(Native).unwrap()).formula(),
        twice.formula()
    );
}
