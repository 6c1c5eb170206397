//! `tableaux check`.

use crate::arguments::Problem;
use crate::budget::Budget;
use crate::input::Source;
use crate::{Exit, Failure, Shown, note, print};
use serde::de::IgnoredAny;
use std::path::Path;
use temporal_tableaux::{CheckError, Formula, Report};

/// Just enough to tell a report from a bare model.
#[derive(serde::Deserialize)]
struct Probe {
    verdict: Option<IgnoredAny>,
}

pub(crate) fn run<L: Shown>(logic: &L, budget: &Budget<'_>, problem: &Problem, model: &Path) -> Result<Exit, Failure> {
    if model == Path::new("-") && problem.file.as_deref() == Some(model) {
        return Err(Failure(Exit::BadInput, "the formula and the model cannot both come from standard input".into()));
    }
    let source = Source::of(problem)?;
    let formula: Formula<L> = source.text.parse().map_err(|error| source.refusal(&error))?;
    let stored = Source::read(model)?;
    let refusal = |cause: &dyn std::fmt::Display| {
        Failure(Exit::BadInput, format!("{} holds no model of {}: {cause}", stored.name, L::NAME))
    };
    let model: L::Model = match serde_json::from_str(&stored.text) {
        Ok(Probe { verdict: Some(_) }) => {
            let report: Report<L> = serde_json::from_str(&stored.text).map_err(|error| refusal(&error))?;
            report.model.ok_or_else(|| refusal(&format_args!("its verdict is {}", report.verdict)))?
        }
        _ => serde_json::from_str(&stored.text).map_err(|error| refusal(&error))?,
    };
    budget.catch_interrupts();
    let outcome = budget.tableau(logic).check(&model, formula);
    budget.pause();
    let (word, exit) = match outcome {
        Ok(true) => ("true", Exit::Done),
        Ok(false) => ("false", Exit::CheckFailed),
        Err(CheckError::Stopped(reason)) => {
            note(&reason.to_string());
            ("unknown", Exit::Unknown)
        }
        Err(error) => return Err(refusal(&error)),
    };
    print(|out| writeln!(out, "{word}")).map(|()| exit)
}
