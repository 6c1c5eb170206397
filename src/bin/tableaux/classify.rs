//! `tableaux classify`: prints the hierarchy of an ontology's concept names.

use crate::arguments::ClassifyOptions;
use crate::budget::Budget;
use crate::exit::{Exit, Failure};
use crate::input;
use crate::json::{FORMAT, print_json};
use crate::output::{note, print};
use serde_json::{Value, json};
use std::io::Write;
use temporal_tableaux::{Alc, Hierarchy, Name, Specification, ToDot};

pub(crate) fn run(logic: &Alc, options: &ClassifyOptions) -> Result<Exit, Failure> {
    let budget = Budget::new(&options.limits);
    let problem = &options.problem;
    let base: Specification<Alc> = input::read_one(problem, problem.reader())?;
    budget.catch_interrupts();
    let outcome = budget.tableau(logic).classify(base.formula());
    budget.clear_status();

    let (verdict, exit) = match &outcome {
        Ok(hierarchy) if hierarchy.classes.is_empty() => ("unsat", Exit::Done),
        Ok(_) => ("sat", Exit::Done),
        Err(unknown) => {
            note(&unknown.to_string());
            ("unknown", Exit::Unknown)
        }
    };
    let hierarchy = outcome.as_ref().ok();
    if options.dot {
        let graph = hierarchy.map(Hierarchy::to_dot).unwrap_or_default();
        print(|out| write!(out, "// {verdict}\n{graph}"))?;
    } else if options.json {
        print_json(&as_json(verdict, hierarchy))?;
    } else {
        let axioms = hierarchy.map(Hierarchy::to_string).unwrap_or_default();
        print(|out| write!(out, "{verdict}\n{axioms}"))?;
    }
    Ok(exit)
}

fn as_json(verdict: &str, hierarchy: Option<&Hierarchy>) -> Value {
    let mut json = json!({ "format": FORMAT, "logic": "alc", "verdict": verdict });
    if let Some(hierarchy) = hierarchy {
        json["classes"] = hierarchy
            .classes
            .iter()
            .map(|class| json!({ "names": names_as_json(&class.names), "parents": class.parents }))
            .collect();
        json["unsatisfiable"] = names_as_json(&hierarchy.unsatisfiable);
    }
    json
}

fn names_as_json(names: &[Name]) -> Value {
    names.iter().map(|name| json!(name.as_str())).collect()
}
