//! How the command reads its arguments and its input, and how it reports their faults.

use super::{DECIDED, run};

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
        run(arguments, "").assert_refused(cause);
    }
}

#[test]
fn an_error_is_shown_under_its_line() {
    let expected = concat!(
        "error: expected a formula, found `)`\n",
        " --> standard input:2:8\n",
        "2 |  & (q U)\n",
        "  |        ^\n",
    );
    assert_eq!(
        run("sat --logic ltl -", "G p\r\n\t& (q U)\r\n").stderr,
        expected
    );
}

#[test]
fn a_warning_changes_neither_the_verdict_nor_the_exit_code() {
    let expected = concat!(
        "warning: `GFp` is read as one name\n",
        " --> standard input:1:1\n",
        "1 | GFp & G !p\n",
        "  | ^^^\n",
        "hint: write `G F p`, or `\"GFp\"` if the name is meant\n",
    );
    let outcome = run("sat --logic ltl -", "GFp & G !p");
    outcome.assert_is(DECIDED, "sat\n");
    assert_eq!(outcome.stderr, expected);
}

#[test]
fn a_file_in_utf16_is_read() {
    let text = "\u{feff}# début\r\nG été &\u{a0}F !été";
    let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    run("sat --logic ltl -", bytes).assert_is(DECIDED, "unsat\n");
}

#[test]
fn messages_show_no_control_character() {
    for json in [
        r#"{"\u001b[31m":1}"#,
        r#"{"format":1,"logic":"\u001b[31m","verdict":"sat"}"#,
    ] {
        let outcome = run("check --logic ltl -e p --model -", json);
        outcome.assert_refused("[31m");
        assert!(!outcome.stderr.contains('\x1b'), "{outcome:?}");
    }
}
