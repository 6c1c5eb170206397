//! The `tableaux` command.

use std::io::Write;
use std::process::{Command, Stdio};

struct Outcome {
    code: i32,
    out: String,
    err: String,
}

fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tableaux"));
    command
        .args(arguments.split(' '))
        .current_dir(env!("CARGO_MANIFEST_DIR"));
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn finish(command: &mut Command, input: &[u8]) -> Outcome {
    let mut child = command.spawn().unwrap();
    // A command that refuses its arguments does not read.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome {
        code: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

fn run(arguments: &str, input: &str) -> Outcome {
    finish(&mut command(arguments), input.as_bytes())
}

/// For each logic: a satisfiable formula, and one that contradicts it.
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
fn verdicts_and_exit_codes() {
    let brief = |arguments, input| {
        Some(run(arguments, input))
            .map(|Outcome { code, out, .. }| (code, out))
            .unwrap()
    };
    assert_eq!(
        brief("sat --logic ltl --model --check -", "G p"),
        (0, "sat\n0: {p}\nback to 0\n".into())
    );
    assert_eq!(brief("sat --logic ltl -e false", ""), (0, "unsat\n".into()));
    assert_eq!(
        brief("valid --logic ltl -", "G p -> p"),
        (0, "valid\n".into())
    );
    assert_eq!(
        brief("valid --logic ltl --check -", "F p"),
        (0, "invalid\n".into())
    );
    assert_eq!(
        brief(
            "sat --logic s4u --domain expanding -",
            "all X p & X some !p"
        ),
        (0, "sat\n".into())
    );
    assert_eq!(
        brief("sat --logic cdt --strict -", "pi"),
        (0, "unsat\n".into())
    );
    assert_eq!(
        brief("sat --logic ectl --strategy one-pass -", "A F p & E G !p"),
        (0, "unsat\n".into())
    );
    let unknown = run(
        "sat --logic cdt --order linear --timeout 0.2 -",
        "[r] <A> true & <A> true & [A] [r] <A> true",
    );
    assert_eq!((unknown.code, &*unknown.out), (3, "unknown\n"));
    assert!(unknown.err.contains("time limit"), "{}", unknown.err);
}

#[test]
fn bad_usage_and_input_exit_with_2() {
    for (arguments, cause) in [
        ("sat --logic ltl", "required"),
        ("sat --logic pdl -", "pdl"),
        ("sat --logic ltl --strict -", "--strict applies only to cdt"),
        ("sat --logic ltl --timeout=-1 -", "number of seconds"),
        ("sat --logic ltl missing.ltl", "cannot read missing.ltl"),
        ("sat --logic ltl -", "empty"),
        ("sat --logic ltl -e p -e q", "one text is required"),
        ("entails --logic ltl -e p", "two texts are required"),
        ("entails --logic ltl - -", "only one text"),
        ("entails --logic ltl -e p -e )", "second text:1:1"),
        (
            "equivalent --logic ltl --each -e p -e p",
            "--each applies only",
        ),
        ("sat --logic ltl --each --core -e p", "cannot be used with"),
        ("check --logic ltl --model - -e p", "holds no model"),
    ] {
        let Outcome { code, out, err } = run(arguments, "");
        assert!(
            code == 2 && out.is_empty() && err.contains(cause),
            "{arguments}: {err}"
        );
    }
}

#[test]
fn an_error_is_shown_under_its_line() {
    let expected = "error: expected a formula, found `)`\n --> standard input:2:8\n2 |  & (q U)\n  |        ^\n";
    assert_eq!(
        run("sat --logic ltl -", "G p\r\n\t& (q U)\r\n").err,
        expected
    );
}

#[test]
fn a_file_in_utf16_is_read() {
    let bytes: Vec<u8> = "\u{feff}# début\r\nG été &\u{a0}F !été"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    assert_eq!(
        finish(&mut command("sat --logic ltl -"), &bytes).out,
        "unsat\n"
    );
}

#[test]
fn every_logic_has_cores_explanations_pictures_and_json() {
    for (logic, satisfiable, contradiction) in LOGICS {
        let filler = if logic == "alc" { "(b : D)" } else { "q" };
        let conflict = format!("{satisfiable}\n& {filler}\n& {contradiction}");
        let sat = |option, input| run(&format!("sat --logic {logic} {option} -"), input).out;
        let lines: Vec<String> = sat("--core", &conflict)
            .lines()
            .map(|line| line.split(':').next().unwrap().into())
            .collect();
        assert_eq!(lines, ["unsat", "line 1", "line 3"], "{logic}");
        assert!(
            sat("--explain", &conflict).starts_with("unsat\n\n(1) cannot hold"),
            "{logic}"
        );
        assert!(
            sat("--explain --strategy exhaustive", &conflict).starts_with("unsat\n\nL0 {"),
            "{logic}"
        );
        assert!(
            sat("--dot", &conflict).starts_with("// unsat\ndigraph tableau"),
            "{logic}"
        );
        assert!(
            sat("--dot", satisfiable).starts_with("// sat\ndigraph"),
            "{logic}"
        );

        let report: serde_json::Value =
            serde_json::from_str(&sat("--json --core --explain", &conflict)).unwrap();
        assert_eq!(
            (&report["format"], &report["core"][1]["line"]),
            (&1.into(), &3.into())
        );
        assert!(
            report["statistics"]["steps"].is_u64() && report["explanation"]["labels"].is_array()
        );

        let stored = sat("--json", satisfiable);
        for (formula, code, answer) in [(satisfiable, 0, "true\n"), (contradiction, 4, "false\n")] {
            let outcome = finish(
                command(&format!("check --logic {logic} --model - -e")).arg(formula),
                stored.as_bytes(),
            );
            assert_eq!(
                (outcome.code, &*outcome.out),
                (code, answer),
                "{logic}: {}",
                outcome.err
            );
        }
    }
}

#[test]
fn names_stay_text() {
    let formula = r#"G "a\"b\\c{d}\n&lt;""#;
    assert!(
        run("sat --logic ltl --model -", formula)
            .out
            .contains(&formula[2..])
    );
    assert!(
        run("sat --logic ltl --dot -", formula)
            .out
            .contains(r#"{\"a\\\"b\\\\c{d}\\n&amp;lt;\"}"#)
    );
    let report: serde_json::Value =
        serde_json::from_str(&run("sat --logic ltl --json -", formula).out).unwrap();
    assert_eq!(report["model"]["states"][0]["a\"b\\c{d}\n&lt;"], true);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut child = command("sat --logic ltl --model -").spawn().unwrap();
    drop(child.stdout.take());
    child
        .stdin
        .take()
        .unwrap()
        .write_all(format!("{}p", "X ".repeat(20_000)).as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn the_walkthrough_finds_its_core() {
    let core = run("sat --logic ltl --core examples/elevator.ltl", "").out;
    assert!(
        core.starts_with("unsat\nline") && include_str!("../../docs/debugging.md").contains(&core),
        "{core}"
    );
}

#[test]
fn messages_show_no_control_character() {
    for json in [
        r#"{"\u001b[31m":1}"#,
        r#"{"format":1,"logic":"\u001b[31m","verdict":"sat"}"#,
    ] {
        let refused = run("check --logic ltl -e p --model -", json);
        assert!(
            refused.code == 2 && refused.err.contains("[31m") && !refused.err.contains('\x1b'),
            "{:?}",
            refused.err
        );
    }
}

#[test]
fn a_check_runs_under_the_limits() {
    let stopped = run(
        "check --logic ltl -e p&p&p --steps 2 --model -",
        r#"{"format":1,"states":[{}],"loop_start":0}"#,
    );
    assert_eq!((stopped.code, &*stopped.out), (3, "unknown\n"));
    assert_eq!(run("sat --logic ltl --no-check -", "G p").out, "sat\n");
}

/// Unsatisfiable at once; but without its second line, a counter that no search can finish.
fn hard_to_minimise() -> String {
    format!(
        "G ({})\n& G !b0",
        crate::common::counter(40, "X", |n| format!("b{n}"))
    )
}

#[test]
fn a_core_that_is_cut_short_is_marked() {
    let cut = run(
        "sat --logic ltl --core --steps 1000000 -",
        &hard_to_minimise(),
    );
    assert!(
        cut.code == 3 && cut.out.starts_with("unsat\nline 1: "),
        "{}",
        cut.out
    );
    assert!(
        cut.out
            .ends_with("line 2: G !b0\nnot minimal: the step limit was reached\n"),
        "{}",
        cut.out
    );
}

/// The verdict comes while the core is still being searched, and a signal then ends that search or not.
#[cfg(unix)]
#[test]
fn the_verdict_comes_first_and_an_ignored_interrupt_stays_ignored() {
    use std::io::{BufRead, BufReader};
    for (prelude, limit, ending) in [
        ("", "2000000000", "cancelled"),
        ("trap '' INT;", "20000000", "step limit was reached"),
    ] {
        let mut shell = Command::new("sh");
        shell.args([
            "-c",
            &format!("{prelude} exec \"$0\" sat --logic ltl --core --steps {limit} -e \"$1\""),
        ]);
        let mut child = shell
            .args([env!("CARGO_BIN_EXE_tableaux"), &hard_to_minimise()])
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap())
            .lines()
            .map(Result::unwrap);
        assert_eq!(lines.next().unwrap(), "unsat");
        // Where the test runner itself ignores the signal, the child does too.
        if prelude.is_empty()
            && Command::new("sh")
                .args(["-c", "kill -INT $$"])
                .status()
                .unwrap()
                .success()
        {
            child.kill().unwrap();
        } else {
            Command::new("sh")
                .args(["-c", &format!("kill -INT {}", child.id())])
                .status()
                .unwrap();
            assert!(lines.last().unwrap().ends_with(ending));
        }
        child.wait().unwrap();
    }
}

#[test]
fn the_readme_finds_its_core() {
    let Outcome { out, err, .. } = run("sat --logic ltl --syntax smv --core examples/pump.smv", "");
    assert!(
        out.starts_with("unsat\nline")
            && include_str!("../../README.md").contains(&out)
            && err.is_empty(),
        "{out}{err}"
    );
}

#[test]
fn a_warning_changes_neither_the_verdict_nor_the_exit_code() {
    let Outcome { code, out, err } = run("sat --logic ltl -", "GFp & G !p");
    let expected = "warning: `GFp` is read as one name\n --> standard input:1:1\n1 | GFp & G !p\n  | ^^^\n\
                    hint: write `G F p`, or `\"GFp\"` if the name is meant\n";
    assert_eq!((code, &*out, &*err), (0, "sat\n", expected));
}

#[test]
fn each_requirement_gets_a_line() {
    let text = "LTLSPEC NAME a := n > 3\nSPEC AG p\nLTLSPEC p & !p\nLTLSPEC f(p)";
    let Outcome { code, out, .. } = run("sat --logic ltl --syntax smv --each -", text);
    assert_eq!(
        (code, &*out),
        (
            2,
            "sat line 1: a\nerror line 2\nunsat line 3\nunknown line 4\n"
        )
    );
    let out = run(
        "sat --logic ltl --syntax smv --each --json --abstract -",
        text,
    )
    .out;
    let lines: Vec<serde_json::Value> = out
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(
        (&lines[0]["name"], &lines[0]["values"][0]["n"]),
        (&"a".into(), &4.into())
    );
    assert!(
        lines[1]["error"].is_string() && lines[2]["line"] == 3 && lines[3]["verdict"] == "sat",
        "{out}"
    );
    let Outcome { code, out, .. } = run("valid --logic ltl --lines --each -", "p\np | !p");
    assert_eq!((code, &*out), (0, "invalid line 1\nvalid line 2\n"));
}

#[test]
fn two_texts_are_taken_in_order() {
    assert_eq!(run("entails --logic ltl - -e p", "G p").out, "valid\n");
    assert_eq!(run("entails --logic ltl -e p -", "G p").out, "invalid\n");
    assert_eq!(
        run("entails --logic ltl --each -e p -", "F p; G p").out,
        "valid line 1\ninvalid line 1\n"
    );
    assert_eq!(
        run("equivalent --logic ltl --syntax spot -e !Fp -e G!p", "").out,
        "valid\n"
    );
    let out = run(
        "equivalent --logic ltl --syntax smv --model - -e n>=2",
        "VAR n : 0..3; n > 2",
    )
    .out;
    assert!(out.starts_with("invalid\n0: {n = 2}"), "{out}");
}

#[test]
fn a_model_with_values_can_be_stored_or_written_by_hand() {
    let text = "G(m=run->x>0.5)&F(m=run)&p";
    let check = |model: &str| {
        run(
            &format!("check --logic ltl --syntax smv --model - -e {text}"),
            model,
        )
    };
    assert_eq!(
        check(&run("sat --logic ltl --syntax smv --json -", text).out).out,
        "true\n"
    );
    let lasso = |state: &str| {
        format!(r#"{{"format": 1, "loop_start": 0, "states": [{{"m": "run", {state}}}]}}"#)
    };
    assert_eq!(check(&lasso(r#""x": 0.75, "p": true"#)).out, "true\n");
    assert_eq!(check(&lasso(r#""x": "1/3", "p": true"#)).out, "false\n");
    assert_eq!(check(&lasso(r#""x": 1, "p": 1"#)).code, 2);
}

#[test]
fn printing_and_completions() {
    assert_eq!(
        run(
            "print --logic ltl --syntax spot --to native --negated -",
            "GFa\nb"
        )
        .out,
        "!(G F a & b)\n"
    );
    assert_eq!(run("print --logic pltl --to spin -", "O p").code, 2);
    assert!(run("completions bash", "").out.contains("--syntax"));
}

#[test]
fn a_proof_is_written_and_verified() {
    let path = format!("{}/law.proof", env!("CARGO_TARGET_TMPDIR"));
    let with = |arguments, input: &str| {
        let Outcome { code, out, .. } = finish(
            command(arguments).args(["--proof", &path]),
            input.as_bytes(),
        );
        (code, out)
    };
    assert_eq!(
        with("valid --logic ltl -", "F G p -> G F p"),
        (0, "valid\n".into())
    );
    assert_eq!(
        with("verify --logic ltl --valid -", "F G p -> G F p"),
        (0, "true\n".into())
    );
    assert_eq!(
        with("verify --logic ltl -", "!(F G p -> G F p)"),
        (0, "true\n".into())
    );
    assert_eq!(
        with("verify --logic ltl -", "F G p -> G F p"),
        (4, "false\n".into())
    );
    assert_eq!(
        with("verify --logic ltl --steps 5 --valid -", "F G p -> G F p"),
        (3, "unknown\n".into())
    );
    assert_eq!(
        with("sat --logic fotl -", "P(x) & !P(x)"),
        (3, "unsat\n".into())
    );
    assert_eq!(run("verify --logic ltl -e false --proof -", "junk").code, 4);
}

#[test]
fn analysis_classification_and_parts() {
    let door = run("analyse --logic ltl examples/door.ltl", "").out;
    assert!(
        door.lines().count() > 3 && include_str!("../../docs/debugging.md").contains(&door),
        "{door}"
    );
    let text = "@cap: G (!fast & (hot -> fan));\n@warn: G (fast -> alarm);";
    assert!(
        run("analyse --logic ltl -", text)
            .out
            .starts_with("sat\nredundant line 2 (warn): it follows from line 1 (cap)\n")
    );
    let json: serde_json::Value =
        serde_json::from_str(&run("analyse --logic ltl --json -", text).out).unwrap();
    assert_eq!(
        (
            &json["findings"][1]["trigger"],
            &json["findings"][1]["because"][0]["line"]
        ),
        (&"fast".into(), &1.into())
    );
    let parts = run(
        "sat --logic ltl --core --parts -",
        &format!("{text}\nF fast"),
    );
    assert_eq!(parts.out, "unsat\nline 1: cap: G !fast\nline 3: F fast\n");
    assert_eq!(
        run("classify -", "(A <= B) & (C <= !C)").out,
        "sat\nB <= top\nA <= B\nC = bot\n"
    );
    assert_eq!(run("classify --logic ltl -", "p").code, 2);
}

#[test]
fn a_report_is_checked_only_if_it_has_a_model_of_the_logic() {
    let report = run("sat --logic kl --json -e p", "").out;
    assert_eq!(
        run("check --logic kl -e p --model -", &report).out,
        "true\n"
    );
    for (logic, json, cause) in [
        ("bl", report.clone(), "about the logic kl, not bl"),
        (
            "kl",
            report.replacen(r#""format":1"#, r#""format":7"#, 1),
            "not format 7",
        ),
        (
            "kl",
            report.replacen(r#""logic":"kl","#, "", 1),
            "missing field `logic`",
        ),
        (
            "kl",
            report.replacen('{', r#"{"core":7,"#, 1),
            "invalid type: integer `7`",
        ),
        (
            "kl",
            run("sat --logic kl --json -e p&!p", "").out,
            "its verdict is unsat",
        ),
    ] {
        let refused = run(&format!("check --logic {logic} -e p --model -"), &json);
        assert!(
            refused.code == 2 && refused.err.contains(cause),
            "{}",
            refused.err
        );
    }
}
