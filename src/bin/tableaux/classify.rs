//! `tableaux classify`.

use crate::arguments::{Limits, Problem};
use crate::budget::Budget;
use crate::output::print_json;
use crate::{Exit, Failure, input, note, print};
use serde_json::{Value, json};
use temporal_tableaux::{Alc, Hierarchy, Name, Specification, ToDot};

#[derive(Clone, Copy)]
pub(crate) enum Form {
    Text,
    Dot,
    Json,
}

impl Form {
    pub(crate) fn new(is_dot: bool, is_json: bool) -> Self {
        match (is_dot, is_json) {
            (true, _) => Self::Dot,
            (_, true) => Self::Json,
            _ => Self::Text,
        }
    }
}

pub(crate) fn run(
    logic: Alc,
    problem: &Problem,
    limits: &Limits,
    form: Form,
) -> Result<Exit, Failure> {
    let budget = Budget::new(limits);
    let base: Specification<Alc> = input::read_one(problem, problem.reader())?;
    budget.catch_interrupts();
    let outcome = budget.tableau(&logic).classify(base.formula());
    budget.pause();
    let hierarchy = outcome
        .inspect_err(|unknown| note(&unknown.to_string()))
        .ok();
    let verdict = hierarchy.as_ref().map_or("unknown", |own| {
        if own.classes.is_empty() {
            "unsat"
        } else {
            "sat"
        }
    });
    let shown = |show: fn(&Hierarchy) -> String| hierarchy.as_ref().map(show).unwrap_or_default();
    match form {
        Form::Text => print(&|out| write!(out, "{verdict}\n{}", shown(ToString::to_string)))?,
        Form::Dot => print(&|out| write!(out, "// {verdict}\n{}", shown(ToDot::to_dot)))?,
        Form::Json => print_json(&as_json(verdict, hierarchy.as_ref()))?,
    }
    Ok(if hierarchy.is_some() {
        Exit::Done
    } else {
        Exit::Unknown
    })
}

fn as_json(verdict: &str, hierarchy: Option<&Hierarchy>) -> Value {
    let names = |names: &[Name]| {
        names
            .iter()
            .map(|name| json!(name.as_str()))
            .collect::<Value>()
    };
    let mut json = json!({ "format": 1, "logic": "alc", "verdict": verdict });
    if let Some(Hierarchy {
        classes,
        unsatisfiable,
        ..
    }) = hierarchy
    {
        json["classes"] = classes
            .iter()
            .map(|class| json!({ "names": names(&class.names), "parents": class.parents }))
            .collect();
        json["unsatisfiable"] = names(unsatisfiable);
    }
    json
}
