//! `tableaux analyse`.

use crate::arguments::{Limits, Problem};
use crate::budget::Budget;
use crate::output::{on_one_line, print_json};
use crate::{Exit, Failure, input, note, print};
use serde_json::{Value, json};
use temporal_tableaux::{Analysis, Citation, Finding, Flaw, Logic, Specification};

pub(crate) fn run<L: Logic>(
    logic: &L,
    problem: &Problem,
    limits: &Limits,
    is_json: bool,
) -> Result<Exit, Failure> {
    let budget = Budget::new(limits);
    let specification: Specification<L> = input::read_one(problem, problem.reader().conjuncts())?;
    budget.catch_interrupts();
    let mut watcher = Watcher {
        budget: &budget,
        is_json,
        lines: 0,
        outcome: Ok(()),
    };
    let analysis = specification.analyse_watched(&mut budget.tableau(logic), &mut |analysis| {
        watcher.show(analysis)
    });
    watcher.finish(&analysis, L::NAME)
}

/// Prints each line as soon as it is known.
struct Watcher<'a> {
    budget: &'a Budget<'a>,
    is_json: bool,
    /// How many have been printed.
    lines: usize,
    outcome: Result<(), Failure>,
}

impl Watcher<'_> {
    fn show(&mut self, analysis: &Analysis) {
        self.budget.set_stage(format!(
            "{} of {} checks, ",
            analysis.settled, analysis.checks
        ));
        while !self.is_json && self.outcome.is_ok() && self.lines <= analysis.findings.len() {
            let finding = self
                .lines
                .checked_sub(1)
                .map(|place| analysis.findings[place].to_string());
            self.budget.pause();
            self.outcome = print(&|out| {
                writeln!(
                    out,
                    "{}",
                    on_one_line(finding.as_deref().unwrap_or(analysis.verdict()))
                )
            });
            self.lines += 1;
        }
    }

    fn finish(mut self, analysis: &Analysis, logic: &str) -> Result<Exit, Failure> {
        self.show(analysis);
        self.budget.pause();
        self.outcome?;
        let Analysis {
            findings,
            checks,
            settled,
            unknown,
            ..
        } = analysis;
        if self.is_json {
            let findings: Value = findings.iter().map(finding_as_json).collect();
            let mut json = json!({ "format": 1, "logic": logic, "verdict": analysis.verdict(), "findings": findings });
            (json["checks"], json["settled"]) = (json!(checks), json!(settled));
            for unknown in unknown.iter() {
                json["reason"] = json!(unknown.to_string());
            }
            print_json(&json)?;
        }
        match unknown {
            None => return Ok(Exit::Done),
            Some(unknown) if settled < checks => note(&format!(
                "{unknown}; {settled} of {checks} checks are settled"
            )),
            Some(unknown) => note(&unknown.to_string()),
        }
        Ok(Exit::Unknown)
    }
}

fn finding_as_json(
    Finding {
        flaw,
        because,
        is_minimal,
        ..
    }: &Finding,
) -> Value {
    let cited = |Citation { name, line, .. }: &Citation| json!({ "line": line, "name": name.as_ref().map(|name| name.as_str()) });
    let mut json = json!({ "kind": flaw.kind(), "because": because.iter().map(cited).collect::<Value>(), "minimal": is_minimal });
    if let Some(requirement) = flaw.requirement() {
        json["requirement"] = cited(requirement);
    }
    match flaw {
        Flaw::Vacuous { trigger, .. } => json["trigger"] = json!(trigger),
        Flaw::Constant { atom, value, .. } => {
            (json["atom"], json["value"]) = (json!(atom), json!(value))
        }
        _ => {}
    }
    json
}
