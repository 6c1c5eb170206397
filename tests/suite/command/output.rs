//! The forms of output: text, DOT, JSON, other syntaxes and shell completions.

use super::{BAD_INPUT, CHECK_FAILED, DECIDED, command, run, run_command};
use crate::common::assert_contains;
use std::io::Write;

/// For each logic: its name, a satisfiable formula, and a formula that contradicts the first.
const LOGICS: [(&str, &str, &str); 8] = [
    ("ltl", "G F p", "F G !p"),
    ("ectl", "A F G p", "A G E F !p"),
    ("kl", "[1] G p", "F !p"),
    ("bl", "[1] G p", "<1> F !p"),
    ("fotl", "(forall x. X !C(x))", "X (exists x. C(x))"),
    ("s4u", "all box p", "dia !p"),
    ("alc", "(a : forall r. C)", "(a : exists r. !C)"),
    ("cdt", "[B] p", "!p C !pi"),
];

#[test]
fn every_logic_has_cores_explanations_pictures_and_json() {
    for (logic, satisfiable, contradiction) in LOGICS {
        let irrelevant = if logic == "alc" { "(b : D)" } else { "q" };
        let conflict = format!("{satisfiable}\n& {irrelevant}\n& {contradiction}");
        let conflict = conflict.as_str();
        let sat = |options, input| run(&format!("sat --logic {logic} {options} -"), input);

        let core = sat("--core", conflict).stdout;
        let headings: Vec<&str> = core
            .lines()
            .map(|line| line.split(':').next().unwrap())
            .collect();
        assert_eq!(headings, ["unsat", "line 1", "line 3"], "{logic}");

        for (options, input, start) in [
            ("--explain", conflict, "unsat\n\n(1) cannot hold"),
            ("--explain --strategy exhaustive", conflict, "unsat\n\nL0 {"),
            ("--dot", conflict, "// unsat\ndigraph tableau"),
            ("--dot", satisfiable, "// sat\ndigraph"),
        ] {
            let stdout = sat(options, input).stdout;
            assert!(stdout.starts_with(start), "{logic}: {stdout}");
        }

        let report = sat("--json --core --explain", conflict).json();
        assert_eq!(report["format"], 1);
        assert_eq!(report["core"][1]["line"], 3);
        assert!(report["statistics"]["steps"].is_u64());
        assert!(report["explanation"]["labels"].is_array());

        let stored = sat("--json", satisfiable).stdout;
        let check = |formula| {
            let mut check = command(&format!("check --logic {logic} --model - -e"));
            run_command(check.arg(formula), &stored)
        };
        check(satisfiable).assert_is(DECIDED, "true\n");
        check(contradiction).assert_is(CHECK_FAILED, "false\n");
    }
}

#[test]
fn names_are_escaped_in_every_form() {
    let quoted = r#""a\"b\\c{d}\n&lt;""#;
    let sat = |option| {
        run(
            &format!("sat --logic ltl {option} -"),
            format!("G {quoted}"),
        )
    };
    assert_contains(sat("--model").stdout, quoted);
    assert_contains(sat("--dot").stdout, r#"{\"a\\\"b\\\\c{d}\\n&amp;lt;\"}"#);
    let report = sat("--json").json();
    assert_eq!(report["model"]["states"][0]["a\"b\\c{d}\n&lt;"], true);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut child = command("sat --logic ltl --model -").spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let stdout = child.stdout.take().unwrap();
    drop(stdout);
    // The model of this formula is too long to fit in a buffer.
    write!(stdin, "{}p", "X ".repeat(20_000)).unwrap();
    drop(stdin);

    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{output:?}");
    assert!(output.stderr.is_empty(), "{output:?}");
}

#[test]
fn printing_and_completions() {
    let arguments = "print --logic ltl --syntax spot --to native --negated -";
    run(arguments, "GFa\nb").assert_is(DECIDED, "!(G F a & b)\n");
    assert_eq!(run("print --logic pltl --to spin -", "O p").code, BAD_INPUT);
    assert_contains(run("completions bash", "").stdout, "--syntax");
}
