//! The questions that the command answers, and their exit codes.

use super::{BAD_INPUT, DECIDED, UNKNOWN, run};
use crate::common::assert_contains;
use serde_json::Value;

#[test]
fn verdicts_and_exit_codes() {
    for (arguments, input, expected) in [
        (
            "sat --logic ltl --model --check -",
            "G p",
            "sat\n0: {p}\nback to 0\n",
        ),
        ("sat --logic ltl -e false", "", "unsat\n"),
        ("valid --logic ltl -", "G p -> p", "valid\n"),
        ("valid --logic ltl --check -", "F p", "invalid\n"),
        (
            "sat --logic s4u --domain expanding -",
            "all X p & X some !p",
            "sat\n",
        ),
        ("sat --logic cdt --strict -", "pi", "unsat\n"),
        (
            "sat --logic ectl --strategy one-pass -",
            "A F p & E G !p",
            "unsat\n",
        ),
    ] {
        run(arguments, input).assert_is(DECIDED, expected);
    }
    let endless = "[r] <A> true & <A> true & [A] [r] <A> true";
    let stopped = run("sat --logic cdt --order linear --timeout 0.2 -", endless);
    stopped.assert_is(UNKNOWN, "unknown\n");
    assert_contains(&stopped.stderr, "time limit");
}

#[test]
fn each_requirement_gets_a_line() {
    let text = "LTLSPEC NAME a := n > 3\nSPEC AG p\nLTLSPEC p & !p\nLTLSPEC f(p)";
    let expected = "sat line 1: a\nerror line 2\nunsat line 3\nunknown line 4\n";
    run("sat --logic ltl --syntax smv --each -", text).assert_is(BAD_INPUT, expected);

    let stdout = run(
        "sat --logic ltl --syntax smv --each --json --abstract -",
        text,
    )
    .stdout;
    let reports: Vec<Value> = stdout
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(reports[0]["name"], "a");
    assert_eq!(reports[0]["values"][0]["n"], 4);
    assert!(reports[1]["error"].is_string(), "{stdout}");
    assert_eq!(reports[2]["line"], 3);
    assert_eq!(reports[3]["verdict"], "sat");

    let validities = run("valid --logic ltl --lines --each -", "p\np | !p");
    validities.assert_is(DECIDED, "invalid line 1\nvalid line 2\n");
}

#[test]
fn two_texts_are_taken_in_order() {
    for (arguments, input, expected) in [
        ("entails --logic ltl - -e p", "G p", "valid\n"),
        ("entails --logic ltl -e p -", "G p", "invalid\n"),
        (
            "entails --logic ltl --each -e p -",
            "F p; G p",
            "valid line 1\ninvalid line 1\n",
        ),
        (
            "equivalent --logic ltl --syntax spot -e !Fp -e G!p",
            "",
            "valid\n",
        ),
    ] {
        run(arguments, input).assert_is(DECIDED, expected);
    }
    let arguments = "equivalent --logic ltl --syntax smv --model - -e n>=2";
    let stdout = run(arguments, "VAR n : 0..3; n > 2").stdout;
    assert!(stdout.starts_with("invalid\n0: {n = 2}"), "{stdout}");
}

#[test]
fn an_ontology_is_classified() {
    run("classify -", "(A <= B) & (C <= !C)")
        .assert_is(DECIDED, "sat\nB <= top\nA <= B\nC = bot\n");
    assert_eq!(run("classify --logic ltl -", "p").code, BAD_INPUT);
}
