//! `tableaux check`.

use crate::arguments::{Limits, Problem, SyntaxName};
use crate::budget::Budget;
use crate::source::Source;
use crate::{Exit, Failure, Shown, input, note, print};
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use std::collections::HashSet;
use std::path::Path;
use temporal_tableaux::{CheckError, Expr, Op, Report, Specification};

/// Just enough to tell a report from a bare model.
#[derive(Deserialize)]
struct Probe {
    verdict: Option<IgnoredAny>,
}

pub(crate) fn run<L: Shown>(
    logic: &L,
    problem: &Problem,
    model: &Path,
    limits: &Limits,
) -> Result<Exit, Failure> {
    let budget = Budget::new(limits);
    problem.inputs.beside(model, "model")?;
    let specification: Specification<L> = input::read_one(problem, problem.reader())?;
    let stored = Stored::read(model, L::NAME, problem, specification.formula().expr())?;
    let model: L::Model = if stored.is_report() {
        let report: Report<L> = stored.parse()?;
        report
            .model
            .ok_or_else(|| stored.refusal(&format_args!("its verdict is {}", report.verdict)))?
    } else {
        stored.parse()?
    };
    budget.catch_interrupts();
    let outcome = specification.check(&model, &mut budget.tableau(logic));
    budget.pause();
    stored.conclude(outcome)
}

/// The JSON of a model or a report.
struct Stored {
    source: Source,
    logic: &'static str,
}

impl Stored {
    fn read(
        path: &Path,
        logic: &'static str,
        problem: &Problem,
        formula: &Expr,
    ) -> Result<Self, Failure> {
        let mut source = Source::read(path)?;
        if matches!(problem.syntax, SyntaxName::Smv | SyntaxName::Spin) {
            source.text = with_values_as_atoms(&source.text, formula).unwrap_or(source.text);
        }
        Ok(Self { source, logic })
    }

    fn is_report(&self) -> bool {
        matches!(
            serde_json::from_str(&self.source.text),
            Ok(Probe { verdict: Some(_) })
        )
    }

    fn parse<T: DeserializeOwned>(&self) -> Result<T, Failure> {
        serde_json::from_str(&self.source.text).map_err(|error| self.refusal(&error))
    }

    fn refusal(&self, cause: &dyn std::fmt::Display) -> Failure {
        Failure(
            Exit::BadInput,
            format!(
                "{} holds no model of {}: {cause}",
                self.source.name, self.logic
            ),
        )
    }

    fn conclude(&self, outcome: Result<bool, CheckError>) -> Result<Exit, Failure> {
        let (word, exit) = match outcome {
            Ok(true) => ("true", Exit::Done),
            Ok(false) => ("false", Exit::CheckFailed),
            Err(CheckError::Stopped(reason)) => {
                note(&reason.to_string());
                ("unknown", Exit::Unknown)
            }
            Err(error) => return Err(self.refusal(&error)),
        };
        print(&|out| writeln!(out, "{word}")).map(|()| exit)
    }
}

/// Turns each `"speed": 41` in a state of a bare model into `"speed = 41": true`, if there is any.
///
/// A proposition of `formula` is left as it is, so that one which is not `true` or `false` is refused.
fn with_values_as_atoms(json: &str, formula: &Expr) -> Option<String> {
    use serde_json::Value;
    let mut propositions = HashSet::new();
    formula.fold(|expr, _| {
        if let Op::Atom(name) = expr.op() {
            propositions.insert(name.clone());
        }
    });
    let mut model: Value = serde_json::from_str(json).ok()?;
    let mut has_values: bool = false;
    for state in model.get_mut("states")?.as_array_mut()? {
        let state = state.as_object_mut()?;
        has_values |= state.values().any(|value| !value.is_boolean());
        let atom = |(name, value): (String, Value)| match value {
            _ if propositions.contains(name.as_str()) => (name, value),
            Value::Number(number) => (format!("{name} = {number}"), Value::Bool(true)),
            Value::String(text) => (format!("{name} = {text}"), Value::Bool(true)),
            other => (name, other),
        };
        for (name, value) in std::mem::take(state).into_iter().map(atom) {
            state.insert(name, value);
        }
    }
    has_values.then(|| model.to_string())
}
