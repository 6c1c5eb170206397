//! `tableaux analyse`: prints the flaws of a specification as they are found, or as JSON at the
//! end.

use crate::arguments::AnalyseOptions;
use crate::budget::Budget;
use crate::exit::{Exit, Failure};
use crate::input;
use crate::json::{FORMAT, print_json};
use crate::output::{note, on_one_line, print_line};
use serde_json::{Value, json};
use temporal_tableaux::{Analysis, Citation, Finding, Flaw, Logic, Specification};

pub(crate) fn run<L: Logic>(logic: &L, options: &AnalyseOptions) -> Result<Exit, Failure> {
    let budget = Budget::new(&options.limits);
    let problem = &options.problem;
    let specification: Specification<L> = input::read_one(problem, problem.reader().conjuncts())?;
    budget.catch_interrupts();
    let mut watcher = Watcher {
        budget: &budget,
        prints_lines: !options.json,
        lines_printed: 0,
        outcome: Ok(()),
    };
    let mut tableau = budget.tableau(logic);
    let analysis =
        specification.analyse_watched(&mut tableau, &mut |analysis| watcher.show(analysis));
    watcher.show(&analysis);
    budget.clear_status();
    watcher.outcome?;
    if options.json {
        print_json(&analysis_as_json(&analysis, L::NAME))?;
    }

    let Some(unknown) = &analysis.unknown else {
        return Ok(Exit::Done);
    };
    let mut message = unknown.to_string();
    if analysis.settled < analysis.checks {
        message += &format!(
            "; {} of {} checks are settled",
            analysis.settled, analysis.checks
        );
    }
    note(&message);
    Ok(Exit::Unknown)
}

/// Keeps the status line up to date, and prints the verdict and each finding as soon as it is
/// known.
struct Watcher<'a> {
    budget: &'a Budget<'a>,
    prints_lines: bool,
    /// The verdict is the first line, and each finding has one more.
    lines_printed: usize,
    /// The first failure to print. It waits here, because the analysis cannot be handed an error.
    outcome: Result<(), Failure>,
}

impl Watcher<'_> {
    fn show(&mut self, analysis: &Analysis) {
        let progress = format!("{} of {} checks, ", analysis.settled, analysis.checks);
        self.budget.set_status_prefix(progress);
        if self.prints_lines && self.outcome.is_ok() {
            self.outcome = self.print_new_lines(analysis);
        }
    }

    fn print_new_lines(&mut self, analysis: &Analysis) -> Result<(), Failure> {
        while self.lines_printed <= analysis.findings.len() {
            let line = match self.lines_printed.checked_sub(1) {
                Some(index) => analysis.findings[index].to_string(),
                None => analysis.verdict().to_owned(),
            };
            self.budget.clear_status();
            print_line(&on_one_line(&line))?;
            self.lines_printed += 1;
        }
        Ok(())
    }
}

fn analysis_as_json(analysis: &Analysis, logic: &str) -> Value {
    let findings: Value = analysis.findings.iter().map(finding_as_json).collect();
    let mut json = json!({
        "format": FORMAT,
        "logic": logic,
        "verdict": analysis.verdict(),
        "findings": findings,
        "checks": analysis.checks,
        "settled": analysis.settled,
    });
    if let Some(unknown) = &analysis.unknown {
        json["reason"] = json!(unknown.to_string());
    }
    json
}

fn finding_as_json(finding: &Finding) -> Value {
    let because: Value = finding.because.iter().map(citation_as_json).collect();
    let mut json = json!({
        "kind": finding.flaw.kind(),
        "because": because,
        "minimal": finding.is_minimal,
    });
    if let Some(requirement) = finding.flaw.requirement() {
        json["requirement"] = citation_as_json(requirement);
    }
    match &finding.flaw {
        Flaw::Vacuous { trigger, .. } => json["trigger"] = json!(trigger),
        Flaw::Constant { atom, value, .. } => {
            json["atom"] = json!(atom);
            json["value"] = json!(value);
        }
        _ => {}
    }
    json
}

fn citation_as_json(citation: &Citation) -> Value {
    let name = citation.name.as_ref().map(|name| name.as_str());
    json!({ "line": citation.line, "name": name })
}
