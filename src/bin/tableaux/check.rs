//! `tableaux check`.

use crate::arguments::{Limits, Problem, SyntaxName};
use crate::budget::Budget;
use crate::source::Source;
use crate::{Exit, Failure, Shown, input, note, print};
use serde::de::IgnoredAny;
use std::collections::HashSet;
use std::path::Path;
use temporal_tableaux::{CheckError, Expr, Op, Report, Specification};

/// Just enough to tell a report from a bare model.
#[derive(serde::Deserialize)]
struct Probe {
    verdict: Option<IgnoredAny>,
}

pub(crate) fn run<L: Shown>(logic: &L, problem: &Problem, model: &Path, limits: &Limits) -> Result<Exit, Failure> {
    let budget = Budget::new(limits);
    if model == Path::new("-") && problem.inputs.standard_inputs() > 0 {
        return Err(Failure(Exit::BadInput, "the formula and the model cannot both come from standard input".into()));
    }
    let [source] = problem.inputs.sources()?;
    let specification: Specification<L> = input::read(&source, problem, problem.reader())?;
    let mut stored = Source::read(model)?;
    if matches!(problem.syntax, SyntaxName::Smv | SyntaxName::Spin) {
        stored.text = with_values_as_atoms(&stored.text, specification.formula().expr()).unwrap_or(stored.text);
    }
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
    let outcome = specification.check(&model, &mut budget.tableau(logic));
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
    let (mut model, mut has_values): (Value, bool) = (serde_json::from_str(json).ok()?, false);
    for state in model.get_mut("states")?.as_array_mut()? {
        let state = state.as_object_mut()?;
        has_values |= state.values().any(|value| !value.is_boolean());
        let atom = |(name, value): (String, Value)| match value {
            _ if propositions.contains(name.as_str()) => (name, value),
            Value::Number(number) => (format!("{name} = {number}"), Value::Bool(true)),
            Value::String(text) => (format!("{name} = {text}"), Value::Bool(true)),
            other => (name, other),
        };
        *state = std::mem::take(state).into_iter().map(atom).collect();
    }
    has_values.then(|| model.to_string())
}
