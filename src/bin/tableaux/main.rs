//! The `tableaux` command: a thin shell over the library.

mod analyse;
mod arguments;
mod budget;
mod check;
mod classify;
mod decide;
mod input;
mod inquiry;
mod logics;
mod output;
mod progress;
mod proof;
mod source;

use arguments::{Action, Arguments, Command};
use clap::{CommandFactory, Parser};
use inquiry::Question;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::io::{self, Write};
use std::process::ExitCode;
use temporal_tableaux::{Logic, Specification, ToDot};

/// How the command ends.
#[derive(Clone, Copy, PartialEq, Eq)]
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
    let exit = dispatch(&Arguments::parse().action).unwrap_or_else(|Failure(exit, message)| {
        note(&format!("error: {message}"));
        exit
    });
    ExitCode::from(exit as u8)
}

fn dispatch(action: &Action) -> Result<Exit, Failure> {
    match action {
        Action::InLogic(command) => {
            command
                .refuse_misplaced_options()
                .map_err(|message| Failure(Exit::BadInput, message))?;
            logics::dispatch(command)
        }
        Action::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "tableaux", &mut script);
            print(&|out| out.write_all(&script)).map(|()| Exit::Done)
        }
    }
}

fn run<L: Shown>(command: &Command, logic: L) -> Result<Exit, Failure> {
    match command {
        Command::Sat {
            search,
            core: false,
            ..
        } => decide::run(&logic, search, Question::Sat),
        Command::Sat {
            search,
            parts: false,
            ..
        } => decide::run(&logic, search, Question::Core),
        Command::Sat { search, .. } => decide::run(&logic, search, Question::CoreOfParts),
        Command::Valid(search) => decide::run(&logic, search, Question::Valid),
        Command::Entails(search) => decide::run(&logic, search, Question::Entails),
        Command::Equivalent(search) => decide::run(&logic, search, Question::Equivalent),
        Command::Check {
            problem,
            model,
            limits,
        } => check::run(&logic, problem, model, limits),
        Command::Verify {
            problem,
            proof,
            valid,
            limits,
        } => proof::verify(&logic, problem, proof, *valid, limits),
        Command::Analyse {
            problem,
            limits,
            json,
        } => analyse::run(&logic, problem, limits, *json),
        Command::Classify { .. } => Err(Failure(
            Exit::BadInput,
            "classify applies only to alc".into(),
        )),
        Command::Print {
            problem,
            to,
            negated,
        } => {
            let [source] = problem.inputs.sources()?;
            let specification: Specification<L> = input::read(&source, problem, problem.reader())?;
            let specification = if *negated {
                specification.negated()
            } else {
                specification
            };
            let text = specification
                .to_text((*to).into())
                .map_err(|error| source.refusal(&error))?;
            print(&|out| out.write_all(text.as_bytes())).map(|()| Exit::Done)
        }
    }
}

/// Writes to standard output. A reader that has left is no error.
fn print(write: &dyn Fn(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure(
            Exit::BadInput,
            format!("cannot write the output: {error}"),
        )),
        _ => Ok(()),
    }
}

/// Writes to standard error, if that is open. A message may quote any file, so control characters are escaped.
fn note(message: &str) {
    let _ = writeln!(io::stderr(), "{}", harmless(message));
}

/// The text with nothing in it that a terminal would obey.
fn harmless(text: &str) -> String {
    let shown = |c: char| {
        if c.is_control() && c != '\n' {
            c.escape_default().collect()
        } else {
            c.to_string()
        }
    };
    text.chars().map(shown).collect()
}
