//! Proof files: `--proof` writes one, and `tableaux verify` checks one.

use crate::arguments::VerifyOptions;
use crate::budget::Budget;
use crate::exit::{Exit, Failure};
use crate::input;
use crate::output::{note, print_truth};
use crate::source::read_bytes;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use temporal_tableaux::{Logic, Proof, ProofError, Specification, decode};

/// The longest proof that is read, unless `--memory` says otherwise.
const MAX_PROOF_MEBIBYTES: usize = 4096;

/// Writes the proof to `path`, or says why there is none. Returns whether there was a proof to
/// write.
pub(crate) fn write(outcome: Result<Proof, ProofError>, path: &Path) -> Result<bool, Failure> {
    let name = path.display();
    match outcome {
        Ok(proof) => match write_file(&proof, path) {
            Ok(()) => Ok(true),
            Err(error) => Err(Failure::bad_input(format!("cannot write {name}: {error}"))),
        },
        // The formula has been refuted, so either the search or the proof is wrong.
        Err(error @ (ProofError::Rejected(_) | ProofError::Satisfiable)) => {
            let message = format!("{error}; this is our bug, not yours: please report it");
            Err(Failure::check_failed(message))
        }
        Err(error) => {
            note(&format!("{name} is not written: {error}"));
            Ok(false)
        }
    }
}

fn write_file(proof: &Proof, path: &Path) -> io::Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    write!(file, "{proof}")?;
    file.flush()
}

pub(crate) fn verify<L: Logic>(logic: &L, options: &VerifyOptions) -> Result<Exit, Failure> {
    let budget = Budget::new(&options.limits);
    let problem = &options.problem;
    problem
        .inputs
        .refuse_shared_standard_input(&options.proof, "proof")?;
    let mut refuted: Specification<L> = input::read_one(problem, problem.reader())?;
    if options.valid {
        refuted = refuted.negated();
    }
    // A file that cannot be read is bad input, but a file that is no proof is rejected.
    let proof = parse(&read_file(options)?);
    budget.catch_interrupts();
    let outcome = proof.and_then(|proof| budget.tableau(logic).verify(refuted.formula(), &proof));
    budget.clear_status();
    match &outcome {
        Ok(()) if refuted.has_comparisons() => note(
            "note: the proof is about the atoms that encode the comparisons, and takes that \
             encoding on trust",
        ),
        Ok(()) => {}
        Err(error) => note(&error.to_string()),
    }
    print_truth(match outcome {
        Ok(()) => Some(true),
        Err(ProofError::Unknown(_)) => None,
        Err(_) => Some(false),
    })
}

fn read_file(options: &VerifyOptions) -> Result<Vec<u8>, Failure> {
    let path = &options.proof;
    let max_mebibytes = options.limits.memory.unwrap_or(MAX_PROOF_MEBIBYTES);
    read_bytes(path, max_mebibytes)
        .map_err(|error| Failure::bad_input(format!("cannot read {}: {error}", path.display())))
}

fn parse(bytes: &[u8]) -> Result<Proof, ProofError> {
    let text = decode(bytes).map_err(|error| ProofError::Rejected(error.to_string()))?;
    text.parse()
}
