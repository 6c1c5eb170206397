//! The `tableaux` command: a thin shell over the library.

mod arguments;
mod budget;
mod check;
mod decide;
mod input;
mod logics;
mod progress;

use arguments::{Arguments, Command};
use budget::Budget;
use clap::Parser;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::io::{self, Write};
use std::process::ExitCode;
use temporal_tableaux::{Logic, ToDot};

/// How the command ends.
#[derive(Clone, Copy)]
enum Exit {
    Done = 0,
    BadInput = 2,
    Unknown = 3,
    CheckFailed = 4,
}

/// An ending, with its message for standard error.
struct Failure(Exit, String);

/// A logic whose models the command can draw, write and read.
trait Shown: Logic<Model: ToDot + Serialize + DeserializeOwned> {}

impl<L: Logic<Model: ToDot + Serialize + DeserializeOwned>> Shown for L {}

fn main() -> ExitCode {
    let exit = dispatch(&Arguments::parse().command).unwrap_or_else(|Failure(exit, message)| {
        note(&format!("error: {message}"));
        exit
    });
    ExitCode::from(exit as u8)
}

fn dispatch(command: &Command) -> Result<Exit, Failure> {
    command.refuse_misplaced_options().map_err(|message| Failure(Exit::BadInput, message))?;
    logics::dispatch(command)
}

fn run<L: Shown>(command: &Command, logic: L) -> Result<Exit, Failure> {
    let budget = Budget::new(command.limits());
    match command {
        Command::Sat { search, core } => {
            decide::run(&logic, &budget, search, if *core { decide::Question::Core } else { decide::Question::Sat })
        }
        Command::Valid(search) => decide::run(&logic, &budget, search, decide::Question::Valid),
        Command::Check { problem, model, .. } => check::run(&logic, &budget, problem, model),
    }
}

/// Writes to standard output. A reader that has left is no error.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure(Exit::BadInput, format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error, if that is open. A message may quote any file, so control characters are escaped.
fn note(message: &str) {
    let shown = |c: char| if c.is_control() && c != '\n' { c.escape_default().collect() } else { c.to_string() };
    let _ = writeln!(io::stderr(), "{}", message.chars().map(shown).collect::<String>());
}
