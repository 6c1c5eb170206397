//! The `tableaux` command, run as a child process. This file has the means to run it, and the
//! submodules have the tests.

mod check;
mod evidence;
mod input;
#[cfg(unix)]
mod interrupts;
mod output;
mod safety;
mod verdicts;

use crate::common::{assert_contains, bit, counter};
use serde_json::Value;
use std::io::Write;
use std::process::{Command, Stdio};

// The exit codes.
const DECIDED: i32 = 0;
const BAD_INPUT: i32 = 2;
const UNKNOWN: i32 = 3;
const CHECK_FAILED: i32 = 4;

/// What one run of the command gave.
#[derive(Debug)]
struct Outcome {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Outcome {
    /// Asserts the exit code and the whole of standard output.
    #[track_caller]
    fn assert_is(&self, code: i32, stdout: &str) {
        assert_eq!(self.code, code, "{self:?}");
        assert_eq!(self.stdout, stdout, "{self:?}");
    }

    /// Asserts that the command refused its input, with `cause` in the message.
    #[track_caller]
    fn assert_refused(&self, cause: &str) {
        self.assert_is(BAD_INPUT, "");
        assert_contains(&self.stderr, cause);
    }

    /// Standard output as one JSON value.
    #[track_caller]
    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

/// The command with `arguments`, which are split at spaces. It starts in the root of the package.
fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tableaux"));
    command
        .args(arguments.split(' '))
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

/// Runs `command` to its end, with `input` on standard input.
fn run_command(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
    let mut child = command.spawn().unwrap();
    // The write may fail, since a command that refuses its arguments does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    Outcome {
        code: output.status.code().unwrap(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

fn run(arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
    run_command(&mut command(arguments), input)
}

/// Two lines that are refuted at once. Minimising their core means deciding the first line alone,
/// which is a counter that no search can finish.
fn hard_to_minimise() -> String {
    format!("G ({})\n& G !b0", counter(40, "X", bit))
}
