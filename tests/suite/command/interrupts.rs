//! What SIGINT does to the command.

use super::hard_to_minimise;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

fn shell(script: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", script]);
    shell
}

/// Whether the test runner ignores SIGINT, as a background job does. Its children then do too.
fn runner_ignores_interrupts() -> bool {
    shell("kill -INT $$").status().unwrap().success()
}

/// The command prints the verdict while it is still minimising the core. A signal then ends that
/// search, unless the command was started with the signal ignored.
#[test]
fn the_verdict_comes_first_and_an_ignored_interrupt_stays_ignored() {
    for (prelude, limit, ending) in [
        ("", "2000000000", "cancelled"),
        ("trap '' INT;", "20000000", "step limit was reached"),
    ] {
        let script =
            format!("{prelude} exec \"$0\" sat --logic ltl --core --steps {limit} -e \"$1\"");
        let mut child = shell(&script)
            .args([env!("CARGO_BIN_EXE_tableaux"), &hard_to_minimise()])
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let stdout = BufReader::new(child.stdout.take().unwrap());
        let mut lines = stdout.lines().map(Result::unwrap);
        assert_eq!(lines.next().unwrap(), "unsat");

        if prelude.is_empty() && runner_ignores_interrupts() {
            child.kill().unwrap();
        } else {
            shell(&format!("kill -INT {}", child.id()))
                .status()
                .unwrap();
            assert!(lines.last().unwrap().ends_with(ending));
        }
        child.wait().unwrap();
    }
}
