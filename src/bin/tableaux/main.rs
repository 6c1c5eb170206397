//! The `tableaux` command: a thin shell over the library.
//!
//! [`logics::dispatch`] matches once on the logic. Everything below that is a plain function that
//! is generic over the logic.

mod analyse;
mod arguments;
mod budget;
mod check;
mod classify;
mod decide;
mod exit;
mod input;
mod json;
mod logics;
mod output;
mod progress;
mod proof;
mod source;
mod translate;

use arguments::{Action, Arguments, Command};
use clap::{CommandFactory, Parser};
use decide::Question;
use exit::{Exit, Failure};
use logics::CommandLogic;
use output::{note, print};
use std::io::Write;
use std::process::ExitCode;

fn main() -> ExitCode {
    let exit = match perform(&Arguments::parse().action) {
        Ok(exit) => exit,
        Err(failure) => {
            note(&format!("error: {}", failure.message));
            failure.exit
        }
    };
    ExitCode::from(exit as u8)
}

fn perform(action: &Action) -> Result<Exit, Failure> {
    match action {
        Action::InLogic(command) => {
            command.refuse_misplaced_options()?;
            logics::dispatch(command)
        }
        Action::Completions { shell } => {
            // The generator panics on an error in writing, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "tableaux", &mut script);
            print(|out| out.write_all(&script))?;
            Ok(Exit::Done)
        }
    }
}

fn run<L: CommandLogic>(command: &Command, logic: L) -> Result<Exit, Failure> {
    match command {
        Command::Sat {
            options,
            core,
            parts,
        } => {
            let question = if !core {
                Question::Sat
            } else if *parts {
                Question::CoreOfParts
            } else {
                Question::Core
            };
            decide::run(&logic, options, question)
        }
        Command::Valid(options) => decide::run(&logic, options, Question::Valid),
        Command::Entails(options) => decide::run(&logic, options, Question::Entails),
        Command::Equivalent(options) => decide::run(&logic, options, Question::Equivalent),
        Command::Check(options) => check::run(&logic, options),
        Command::Verify(options) => proof::verify(&logic, options),
        Command::Analyse(options) => analyse::run(&logic, options),
        Command::Classify(_) => Err(Failure::bad_input("classify applies only to alc")),
        Command::Print(options) => translate::run::<L>(options),
    }
}
