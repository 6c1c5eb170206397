//! Comparisons of variables: which are decided exactly, which are unknown, and what a model shows.

use super::{assert_verdicts, read};
use crate::common::{assert_contains, assert_error};
use temporal_tableaux::Syntax::Smv;
use temporal_tableaux::*;

#[test]
fn one_variable_is_exact_for_integers_and_reals() {
    assert_verdicts::<Ltl>(
        Smv,
        "VAR n : integer; x : real; k : 1..3;",
        "
        unsat n > 1 & n < 2
        sat x > 1 & x < 2
        unsat 2 * n = 3
        sat 2 * x = 3
        unsat x > 0.1 + 0.2 & x <= 0.3
        sat x > 0.333 & 3 * x < 1
        unsat x >= 1e3 & -x / 2 > -500
        unsat k != 1 & k != 2 & k != 3
        sat n != 0 & n != 1 & n != -1
        unsat n in 1..2 union {5} & n > 2 & n != 5
        unsat abs(x) <= 20 & x < -20
        unsat n = 7 / 2 & n != 3",
    );
}

#[test]
fn enumerations_and_the_next_state() {
    assert_verdicts::<Ltl>(
        Smv,
        "VAR m : {idle, run, 3}; o : {run, halt}; n : 0..40; \
         r : array 0..1 of array 1..2 of boolean;",
        "
        unsat m != idle & m != run & m != 3
        unsat m = o & o = halt
        sat m = n
        unsat m = n & n > 3
        unsat G (next(m) = m) & m = idle & F m = run
        unsat G (next(n) = n + 1)
        sat n = 0 & G (next(n) = (n + 1) mod 5)
        unsat case m = idle : halt; TRUE : run; esac = o & o = run & m = idle
        unsat count(r[0][1], r[1][2]) = 2 & !r[1][2]
        unsat r[1][n] & n in {1, 2} & !r[1][1] & !r[1][2]",
    );
    assert_verdicts::<Ectl>(
        Smv,
        "VAR n : 0..2;",
        "
        unsat SPEC EX n != 0 & AX (n != 1 & n != 2)
        sat SPEC AG (EX n = 0 & EX n = 2)",
    );
    assert_verdicts::<Ltlf>(Smv, "VAR n : 0..2;", "sat n = 0 & G (n < 2 -> X n > 0)");
}

#[test]
fn a_model_that_rests_on_an_uninterpreted_term_is_unknown() {
    assert_verdicts::<Ltl>(
        Smv,
        "",
        "
        unknown F (x * x < 0)
        unknown x < y & y < z & z < x
        unknown f(x)
        unsat G (f(x) > 1) & F (f(x) < 0)
        unsat x < y & 2 * y <= 2 * x
        sat x < y & y < z & z < 0
        sat G (speed <= limit) & G (limit <= 120) & F (speed > 100)
        sat p & (p | f(x))",
    );
    let mut tableau = Tableau::new(Ltl);
    let specification = read::<Ltl>(Smv, "y > 0 & F (x * x < 0)");
    let verdict = specification.satisfiable(&mut tableau);
    assert_contains(verdict.reason().unwrap(), "`x * x`");
    assert_eq!(specification.uninterpreted(), [&Name::from("x * x")]);

    let abstracted = specification.clone().abstracted();
    let verdict = abstracted.satisfiable(&mut tableau);
    let model = verdict.model().unwrap();
    assert_contains(abstracted.show(model), "x * x = -1");
    assert_eq!(abstracted.check(model, &mut tableau), Ok(true));
    assert_eq!(specification.check(model, &mut tableau), Ok(false));
}

/// The warnings about `text`, as one string.
fn warnings(text: &str) -> String {
    let specification = read::<Ltl>(Smv, text);
    specification
        .warnings()
        .iter()
        .map(ToString::to_string)
        .collect()
}

#[test]
fn undeclared_names_are_typed_by_their_use() {
    assert_verdicts::<Ltl>(
        Smv,
        "",
        "
        unsat G (mode = idle) & F (mode = run)
        sat mode != idle & mode != run
        unsat a = b & b = c & a != c
        sat a != b & b != c & c != a
        unsat p = q & p & !q
        unsat p = 1 & !p",
    );
    for (text, expected) in [
        (
            "m = idle | m = run",
            "constants of an enumeration: idle, run",
        ),
        ("n > 1 & n < 2", "read as a real"),
        ("abs(x-y) > 3", "x - y"),
        ("GFp", "G F p"),
        (
            "MODULE main VAR grant : boolean; LTLSPEC F grnat",
            "`grnat` is not declared",
        ),
    ] {
        assert_contains(warnings(text), expected);
    }
    let unambiguous = "G (m = idle -> speed > 40.5 & n = 1 & door-open) & F (speed <= 20 | n = 2)";
    assert_eq!(warnings(unambiguous), "");
}

#[test]
fn the_checker_evaluates_comparisons_on_values() {
    let text = "VAR m : {idle, run}; n : 0..99; LTLSPEC G (m = run -> n * n > 1600)";
    let specification = read::<Ltl>(Smv, text);
    let check = |atoms: &[&str]| {
        let state = atoms.iter().map(|&atom| (atom, true)).collect();
        let lasso = Lasso::new(vec![state], 0).unwrap();
        specification.check(&lasso, &mut Tableau::new(Ltl))
    };
    assert_eq!(check(&["m = run", "n = 41"]), Ok(true));
    assert_eq!(check(&["m = run", "n = 40"]), Ok(false));
    assert_eq!(check(&["m = idle"]), Ok(true));
    assert_error(check(&["m = run"]), "no value for `n`");
    assert_error(check(&["m = run", "n = 100"]), "100 is no value of `n`");
    assert_error(check(&["m = run", "m = idle"]), "two values");
}

#[test]
fn a_domain_holds_under_negation_too() {
    let specification = read::<Ltl>(Smv, "VAR m : {a, b}; LTLSPEC G (m = a | m = b)");
    assert!(specification.valid(&mut Tableau::new(Ltl)).is_valid());
}

#[test]
fn texts_that_are_read_together_share_their_variables() {
    let reader = Reader::new(Smv);
    let texts = [
        "VAR n : 0..9; DEFINE high := n > 5; LTLSPEC G high",
        "G n in 4..9",
    ];
    let [narrow, wide] = reader.read_together::<Ltl, 2>(texts).unwrap();
    assert!(narrow.entails(&wide, &mut Tableau::new(Ltl)).is_valid());
    let validity = narrow.equivalent(&wide, &mut Tableau::new(Ltl));
    let shown = narrow.show(validity.countermodel().unwrap());
    assert!(
        shown.contains("n = 4") || shown.contains("n = 5"),
        "{shown}"
    );

    let read_apart = read(Smv, "n > 3");
    assert_error(narrow.implies(&read_apart), "read_together");

    let texts = ["VAR n : 0..9; n > 1", "VAR n : real;\nn > 1"];
    let (text_index, error) = reader.read_together::<Ltl, 2>(texts).unwrap_err();
    assert_contains(&error, "two different types");
    assert_eq!(text_index, 1);
    assert_eq!(error.location().unwrap().line, 2);
}
