//! Cores, analyses and proofs from the command. Some tests hold the manual to the real output.

use super::{CHECK_FAILED, DECIDED, UNKNOWN, command, hard_to_minimise, run, run_command};
use crate::common::assert_contains;

const README: &str = include_str!("../../../README.md");
const WALKTHROUGH: &str = include_str!("../../../docs/debugging.md");

/// The second requirement is redundant and vacuous, because of one part of the first.
const FLAWED: &str = "@cap: G (!fast & (hot -> fan));\n@warn: G (fast -> alarm);";

#[test]
fn the_readme_finds_its_core() {
    let outcome = run("sat --logic ltl --syntax smv --core examples/pump.smv", "");
    assert!(outcome.stdout.starts_with("unsat\nline"), "{outcome:?}");
    assert_contains(README, &outcome.stdout);
    assert_eq!(outcome.stderr, "");
}

#[test]
fn the_walkthrough_finds_its_core() {
    let core = run("sat --logic ltl --core examples/elevator.ltl", "").stdout;
    assert!(core.starts_with("unsat\nline"), "{core}");
    assert_contains(WALKTHROUGH, &core);
}

#[test]
fn the_walkthrough_finds_its_flaws() {
    let analysis = run("analyse --logic ltl examples/door.ltl", "").stdout;
    assert!(analysis.lines().count() > 3, "{analysis}");
    assert_contains(WALKTHROUGH, &analysis);
}

#[test]
fn a_core_that_is_cut_short_is_marked() {
    let outcome = run(
        "sat --logic ltl --core --steps 1000000 -",
        hard_to_minimise(),
    );
    assert_eq!(outcome.code, UNKNOWN);
    let core = outcome.stdout;
    assert!(core.starts_with("unsat\nline 1: "), "{core}");
    let end = "line 2: G !b0\nnot minimal: the step limit was reached\n";
    assert!(core.ends_with(end), "{core}");
}

#[test]
fn a_core_can_name_parts_of_requirements() {
    let outcome = run(
        "sat --logic ltl --core --parts -",
        format!("{FLAWED}\nF fast"),
    );
    outcome.assert_is(DECIDED, "unsat\nline 1: cap: G !fast\nline 3: F fast\n");
}

#[test]
fn an_analysis_comes_as_text_or_as_json() {
    let text = run("analyse --logic ltl -", FLAWED).stdout;
    let start = "sat\nredundant line 2 (warn): it follows from line 1 (cap)\n";
    assert!(text.starts_with(start), "{text}");

    let json = run("analyse --logic ltl --json -", FLAWED).json();
    assert_eq!(json["findings"][1]["trigger"], "fast");
    assert_eq!(json["findings"][1]["because"][0]["line"], 1);
}

#[test]
fn verify_says_when_it_trusts_the_encoding_of_comparisons() {
    let path = format!("{}/encoded.proof", env!("CARGO_TARGET_TMPDIR"));
    for (text, is_encoded) in [("n > 2 & n < 1", true), ("p & !p", false)] {
        let with_proof = |arguments| run_command(command(arguments).args(["--proof", &path]), text);
        with_proof("sat --logic ltl --syntax smv -").assert_is(DECIDED, "unsat\n");
        let verified = with_proof("verify --logic ltl --syntax smv -");
        verified.assert_is(DECIDED, "true\n");
        assert_eq!(verified.stderr.contains("on trust"), is_encoded, "{text}");
    }
}

#[test]
fn a_proof_is_written_and_verified() {
    let path = format!("{}/law.proof", env!("CARGO_TARGET_TMPDIR"));
    let with_proof =
        |arguments, input| run_command(command(arguments).args(["--proof", &path]), input);
    let law = "F G p -> G F p";
    with_proof("valid --logic ltl -", law).assert_is(DECIDED, "valid\n");
    with_proof("verify --logic ltl --valid -", law).assert_is(DECIDED, "true\n");
    with_proof("verify --logic ltl -", "!(F G p -> G F p)").assert_is(DECIDED, "true\n");
    with_proof("verify --logic ltl -", law).assert_is(CHECK_FAILED, "false\n");
    with_proof("verify --logic ltl --steps 5 --valid -", law).assert_is(UNKNOWN, "unknown\n");
    // This logic has no proofs, so the verdict comes without what was asked for.
    with_proof("sat --logic fotl -", "P(x) & !P(x)").assert_is(UNKNOWN, "unsat\n");

    let junk = run("verify --logic ltl -e false --proof -", "junk");
    assert_eq!(junk.code, CHECK_FAILED);
}
