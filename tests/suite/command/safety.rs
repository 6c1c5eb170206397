//! The command destroys no input, sends a terminal no control character, and warns where a result
//! is easily misread.

use super::{BAD_INPUT, CHECK_FAILED, DECIDED, command};
use crate::common::assert_contains;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Output;

fn file_with(name: &str, content: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, content).unwrap();
    path
}

fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into()
}

#[test]
fn a_proof_does_not_overwrite_its_input() {
    let path = file_with("own-proof.ltl", "p & !p");
    let other_name = path.parent().unwrap().join(".").join("own-proof.ltl");
    let mut command = command("sat --logic ltl --proof");
    let output = command.arg(other_name).arg(&path).output().unwrap();
    assert_eq!(output.status.code(), Some(BAD_INPUT));
    assert_contains(stderr(&output), "would be overwritten");
    assert_eq!(fs::read_to_string(&path).unwrap(), "p & !p");
}

#[test]
fn no_output_has_a_raw_control_character() {
    let atom = r#""a\u{1b}[2J\u{9b}\u{7f}""#;
    let texts = [
        format!("G {atom}"),
        format!("@{atom}: G {atom}; F !{atom};"),
    ];
    let commands = [
        "sat --model",
        "sat --json",
        "sat --dot",
        "sat --explain",
        "sat --core",
        "sat --core --json",
        "sat --each",
        "analyse",
        "analyse --json",
        "print --to native",
        "print --to spot",
        "print --to spin",
        "print --to smv",
    ];
    for text in &texts {
        for arguments in commands {
            let mut command = command(&format!("{arguments} --logic ltl -e"));
            let output = command.arg(text).output().unwrap();
            let all = stderr(&output) + &String::from_utf8_lossy(&output.stdout);
            assert!(
                !all.contains(|c: char| c.is_control() && c != '\n'),
                "{arguments}: {all:?}"
            );
            let is_refused = output.status.code() == Some(BAD_INPUT);
            assert!(
                !is_refused || all.contains("cannot") || all.contains("control"),
                "{arguments}: {all:?}"
            );
        }
    }
}

#[test]
fn checking_a_path_formula_on_a_kripke_structure_gets_a_warning() {
    let forks = r#"{"format":1,"states":[{},{"bad":true},{}],"successors":[[1,2],[1],[2]]}"#;
    let model = file_with("forks.json", forks);
    let check = |text| {
        let mut command = command("check --logic ctlstar --model");
        command.arg(&model).args(["-e", text]).output().unwrap()
    };
    let on_some_path = check("G !bad");
    assert_eq!(on_some_path.status.code(), Some(DECIDED));
    assert_contains(stderr(&on_some_path), "some path");
    let on_all_paths = check("A G !bad");
    assert_eq!(on_all_paths.status.code(), Some(CHECK_FAILED));
    assert_eq!(stderr(&on_all_paths), "");
}
