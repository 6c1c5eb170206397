//! `--proof` and `tableaux verify`.

use crate::arguments::{Limits, Problem};
use crate::budget::Budget;
use crate::{Exit, Failure, input, note, print};
use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;
use temporal_tableaux::{Logic, Proof, ProofError, Specification, decode};

/// The longest file that is read, unless `--memory` says otherwise.
const MAX_MEBIBYTES: usize = 4096;

/// Whether there was a proof to write.
pub(crate) fn write(outcome: Result<Proof, ProofError>, path: &Path) -> Result<bool, Failure> {
    let proof = match outcome {
        Ok(proof) => proof,
        Err(error @ (ProofError::Rejected(_) | ProofError::Satisfiable)) => {
            return Err(Failure(
                Exit::CheckFailed,
                format!("{error}; this is our bug, not yours: please report it"),
            ));
        }
        Err(error) => {
            note(&format!("{} is not written: {error}", path.display()));
            return Ok(false);
        }
    };
    let written = File::create(path)
        .map(BufWriter::new)
        .and_then(|mut file| write!(file, "{proof}").and_then(|()| file.flush()));
    written.map(|()| true).map_err(|error| {
        Failure(
            Exit::BadInput,
            format!("cannot write {}: {error}", path.display()),
        )
    })
}

fn read(path: &Path, limits: &Limits) -> io::Result<Vec<u8>> {
    let reader: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path)?)
    };
    let mut bytes = Vec::new();
    let mebibytes = limits.memory.unwrap_or(MAX_MEBIBYTES);
    let most = (mebibytes as u64).saturating_mul(1 << 20);
    match reader
        .take(most.saturating_add(1))
        .read_to_end(&mut bytes)? as u64
    {
        length if length > most => Err(io::Error::other(format!(
            "it is longer than the limit of {mebibytes} MiB"
        ))),
        _ => Ok(bytes),
    }
}

fn parse(path: &Path, limits: &Limits) -> Result<Result<Proof, ProofError>, Failure> {
    let bytes = read(path, limits).map_err(|error| {
        Failure(
            Exit::BadInput,
            format!("cannot read {}: {error}", path.display()),
        )
    })?;
    Ok(decode(&bytes)
        .map_err(|error| ProofError::Rejected(error.to_string()))
        .and_then(|text| text.parse()))
}

pub(crate) fn verify<L: Logic>(
    logic: &L,
    problem: &Problem,
    path: &Path,
    is_of_validity: bool,
    limits: &Limits,
) -> Result<Exit, Failure> {
    let budget = Budget::new(limits);
    problem.inputs.beside(path, "proof")?;
    let specification: Specification<L> = input::read_one(problem, problem.reader())?;
    let refuted = if is_of_validity {
        specification.negated()
    } else {
        specification
    };
    let proof = parse(path, limits)?;
    budget.catch_interrupts();
    let outcome = proof.and_then(|proof| budget.tableau(logic).verify(refuted.formula(), &proof));
    budget.pause();
    conclude(outcome)
}

fn conclude(outcome: Result<(), ProofError>) -> Result<Exit, Failure> {
    let (word, exit) = match outcome.inspect_err(|error| note(&error.to_string())) {
        Ok(()) => ("true", Exit::Done),
        Err(ProofError::Unknown(_)) => ("unknown", Exit::Unknown),
        Err(_) => ("false", Exit::CheckFailed),
    };
    print(&|out| writeln!(out, "{word}")).map(|()| exit)
}
