//! Printing an answer as text, as DOT or as JSON.

use super::Query;
use super::heading::Heading;
use crate::exit::Failure;
use crate::json::{StateValues, print_json};
use crate::logics::CommandLogic;
use crate::output::{escape_controls, note, on_one_line, print, print_line};
use serde::Serialize;
use std::io::Write;
use temporal_tableaux::explain::Refutation;
use temporal_tableaux::{Outcome, Refusal, Report, Requirement, Specification, ToDot};

/// A report, with what only the command adds to it.
#[derive(Serialize)]
struct ReportJson<'a, R> {
    #[serde(flatten)]
    heading: Option<&'a Heading>,
    #[serde(flatten)]
    report: &'a R,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    values: Vec<StateValues>,
}

/// A requirement that cannot be read.
#[derive(Serialize)]
struct RefusalJson {
    #[serde(flatten)]
    heading: Heading,
    error: String,
}

impl<L: CommandLogic> Query<'_, L> {
    /// Reports a requirement that cannot be read: the message on standard error, and a line in
    /// place of its verdict.
    pub(super) fn print_refusal(&self, refusal: &Refusal) -> Result<(), Failure> {
        let message = self.source.failure(&refusal.error).message;
        note(&format!("error: {message}"));
        let heading = Heading::new(refusal.name.as_ref(), Some(&refusal.location));
        if self.options.json {
            let error = refusal.error.to_string();
            print_json(&RefusalJson { heading, error })
        } else {
            print_line(&format!("error {heading}"))
        }
    }

    pub(super) fn print_verdict(
        &self,
        verdict: Outcome,
        heading: Option<&Heading>,
    ) -> Result<(), Failure> {
        match heading {
            Some(heading) => self.print_summary_line(&format!("{verdict} {heading}")),
            None => self.print_summary_line(&verdict.to_string()),
        }
    }

    pub(super) fn print_core(
        &self,
        core: &[Requirement],
        why_not_minimal: Option<&str>,
    ) -> Result<(), Failure> {
        for requirement in core {
            let line = requirement.line.unwrap_or_default();
            let name = on_one_line(&requirement.name);
            self.print_summary_line(&format!("line {line}: {name}"))?;
        }
        if let Some(reason) = why_not_minimal {
            self.print_summary_line(&format!("not minimal: {reason}"))?;
        }
        Ok(())
    }

    /// Prints a line of the verdict or the core. In DOT it is a comment, and JSON has it in the
    /// report instead.
    fn print_summary_line(&self, line: &str) -> Result<(), Failure> {
        if self.options.json {
            Ok(())
        } else if self.options.dot {
            print_line(&format!("// {line}"))
        } else {
            print_line(line)
        }
    }

    /// Prints all that follows the verdict and the core. As JSON, it prints those too.
    pub(super) fn print_details(
        &self,
        report: &Report<L>,
        refutation: Option<&Refutation>,
        goal: &Specification<L>,
        heading: Option<&Heading>,
    ) -> Result<(), Failure> {
        if self.options.json {
            let values = match &report.model {
                Some(model) => goal.values(model).into_iter().map(StateValues).collect(),
                None => Vec::new(),
            };
            return print_json(&ReportJson {
                heading,
                report,
                values,
            });
        }
        if self.options.dot {
            let dot = match (&report.explanation, &report.model) {
                (Some(explanation), _) => explanation.to_dot(),
                (None, Some(model)) => model.to_dot(),
                (None, None) => String::new(),
            };
            return print(|out| write!(out, "{dot}"));
        }
        print(|out| {
            if self.options.model
                && let Some(model) = &report.model
            {
                writeln!(out, "{}", goal.show(model))?;
            }
            if let Some(refutation) = refutation {
                write!(out, "\n{}", escape_controls(&refutation.to_string()))?;
            } else if let Some(explanation) = &report.explanation {
                write!(out, "\n{explanation}")?;
            }
            Ok(())
        })
    }

    /// Writes to standard error why the verdict is unknown, and the statistics.
    ///
    /// `rests_on_term` says that the cause is an uninterpreted term. Then no limit was reached, and
    /// the statistics would not help.
    pub(super) fn note_remarks(
        &self,
        report: &Report<L>,
        rests_on_term: bool,
        heading: Option<&Heading>,
    ) {
        let prefix = match heading {
            Some(heading) => format!("{heading}: "),
            None => String::new(),
        };
        if let Some(reason) = &report.reason {
            let mut message = format!("{prefix}{reason}");
            if let Some(points) = report.points_ruled_out {
                message += &format!("; no model has {points} points or fewer");
            }
            note(&message);
        }
        if rests_on_term {
            note("hint: --abstract accepts a model in which such terms take any values");
        }
        let has_given_up = report.reason.is_some() && !rests_on_term;
        if (self.options.statistics || has_given_up)
            && let Some(statistics) = &report.statistics
        {
            note(&format!("{prefix}{statistics}"));
        }
    }
}
