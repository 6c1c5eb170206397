//! The `tableaux` command: a thin shell over the library.

mod arguments;
mod check;
mod decide;
mod input;
mod progress;

use arguments::{Arguments, Command, DomainName, LogicName, OrderName};
use clap::Parser;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::io::{self, Write};
use std::process::ExitCode;
use temporal_tableaux::{Alc, Bl, Cdt, Domain, Ectl, Fotl, Kl, Logic, Ltl, Order, S4u, Tableau, ToDot};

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
    let problem = command.problem();
    let domain = if problem.domain == Some(DomainName::Expanding) { Domain::Expanding } else { Domain::Constant };
    match problem.logic {
        LogicName::Ltl => run(command, Tableau::new(Ltl)),
        LogicName::Ectl if command.is_one_pass() => run(command, Tableau::new(Ectl).one_pass()),
        LogicName::Ectl => run(command, Tableau::new(Ectl)),
        LogicName::Kl => run(command, Tableau::new(Kl)),
        LogicName::Bl => run(command, Tableau::new(Bl)),
        LogicName::Fotl => run(command, Tableau::new(Fotl::new(domain))),
        LogicName::S4u => run(command, Tableau::new(S4u::new(domain))),
        LogicName::Alc => run(command, Tableau::new(Alc::new(domain))),
        LogicName::Cdt => {
            let logic =
                Cdt::new(if problem.order == Some(OrderName::Linear) { Order::Linear } else { Order::Branching });
            run(command, Tableau::new(if problem.strict { logic.strict() } else { logic }))
        }
    }
}

fn run<L: Shown>(command: &Command, tableau: Tableau<L>) -> Result<Exit, Failure> {
    match command {
        Command::Sat { search, core } => {
            decide::run(tableau, search, if *core { decide::Question::Core } else { decide::Question::Sat })
        }
        Command::Valid(search) => decide::run(tableau, search, decide::Question::Valid),
        Command::Check { problem, model } => check::run(tableau.logic(), problem, model),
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

/// Writes a line to standard error, if that is open.
fn note(message: &str) {
    let _ = writeln!(io::stderr(), "{message}");
}
