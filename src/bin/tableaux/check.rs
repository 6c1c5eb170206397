//! `tableaux check`: evaluates a specification on a stored model.

use crate::arguments::{CheckOptions, SyntaxName};
use crate::budget::Budget;
use crate::exit::{Exit, Failure};
use crate::input;
use crate::logics::CommandLogic;
use crate::output::{note, print_truth};
use crate::source::Source;
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;
use std::collections::HashSet;
use std::mem;
use temporal_tableaux::{CheckError, CtlStar, Expr, Logic, Op, Report, Specification};

pub(crate) fn run<L: CommandLogic>(logic: &L, options: &CheckOptions) -> Result<Exit, Failure> {
    let budget = Budget::new(&options.limits);
    let problem = &options.problem;
    problem
        .inputs
        .refuse_shared_standard_input(&options.model, "model")?;
    let specification: Specification<L> = input::read_one(problem, problem.reader())?;
    let mut source = Source::read(&options.model)?;
    let has_variables = matches!(problem.syntax, SyntaxName::Smv | SyntaxName::Spin);
    if has_variables
        && let Some(text) = with_values_as_atoms(&source.text, specification.formula().expr())
    {
        source.text = text;
    }
    let no_model = |cause: String| {
        Failure::bad_input(format!(
            "{} holds no model of {}: {cause}",
            source.name,
            L::NAME
        ))
    };
    let model = parse_model::<L>(&source.text).map_err(no_model)?;

    if L::NAME == CtlStar::NAME && is_path_formula(specification.formula().expr()) {
        note(
            "warning: a temporal operator outside A and E is checked on some path; \
             for all paths, put A before the formula",
        );
    }

    budget.catch_interrupts();
    let outcome = specification.check(&model, &mut budget.tableau(logic));
    budget.clear_status();
    match outcome {
        Ok(truth) => print_truth(Some(truth)),
        Err(CheckError::Stopped(reason)) => {
            note(&reason.to_string());
            print_truth(None)
        }
        Err(error) => Err(no_model(error.to_string())),
    }
}

/// Whether some temporal operator of a CTL\* formula stands under no path quantifier.
fn is_path_formula(formula: &Expr) -> bool {
    formula.fold(|expr, operands| match expr.op() {
        Op::AllPaths | Op::SomePath => false,
        Op::Next | Op::Eventually | Op::Always | Op::Until | Op::WeakUntil | Op::Release => true,
        _ => operands.contains(&true),
    })
}

/// Just enough to tell a report from a bare model.
#[derive(Deserialize)]
struct Probe {
    verdict: Option<IgnoredAny>,
}

/// Reads a bare model, or the model of a report. The error is the cause, in words.
fn parse_model<L: CommandLogic>(json: &str) -> Result<L::Model, String> {
    let is_report = matches!(serde_json::from_str(json), Ok(Probe { verdict: Some(_) }));
    if !is_report {
        return serde_json::from_str(json).map_err(|error| error.to_string());
    }
    let report: Report<L> = serde_json::from_str(json).map_err(|error| error.to_string())?;
    report
        .model
        .ok_or_else(|| format!("its verdict is {}", report.verdict))
}

/// Turns each `"speed": 41` in a state of a bare model into `"speed = 41": true`. `None` if there
/// is no such value.
///
/// A proposition of `formula` is left as it is, so that a proposition which is not `true` or
/// `false` is refused.
fn with_values_as_atoms(json: &str, formula: &Expr) -> Option<String> {
    let mut propositions = HashSet::new();
    formula.fold(|expr, _| {
        if let Op::Atom(name) = expr.op() {
            propositions.insert(name.clone());
        }
    });
    let mut model: Value = serde_json::from_str(json).ok()?;
    let mut has_values = false;
    for state in model.get_mut("states")?.as_array_mut()? {
        let state = state.as_object_mut()?;
        has_values |= state.values().any(|value| !value.is_boolean());
        for (name, value) in mem::take(state) {
            let (atom, truth) = match value {
                _ if propositions.contains(name.as_str()) => (name, value),
                Value::Number(number) => (format!("{name} = {number}"), Value::Bool(true)),
                Value::String(text) => (format!("{name} = {text}"), Value::Bool(true)),
                other => (name, other),
            };
            state.insert(atom, truth);
        }
    }
    has_values.then(|| model.to_string())
}
