//! A question as the command was asked it, and all that is said about it in any logic.

use crate::arguments::{Search, SyntaxName};
use crate::budget::Budget;
use crate::output::{Heading, on_one_line, quotation};
use crate::source::Source;
use crate::{Failure, harmless, note, print};
use temporal_tableaux::explain::{Explanation, Refutation};
use temporal_tableaux::{
    Core, Location, Ltl, Name, Outcome, Reader, Refusal, Report, Requirement, Statistics, ToDot,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Question {
    Sat,
    Core,
    CoreOfParts,
    Valid,
    Entails,
    Equivalent,
}

impl Question {
    pub(crate) fn asks_for_core(self) -> bool {
        matches!(self, Self::Core | Self::CoreOfParts)
    }

    pub(crate) fn reader(self, options: &Search) -> Reader {
        match options.problem.reader() {
            reader if self.asks_for_core() => reader.conjuncts(),
            reader if options.each => reader.lenient(),
            reader => reader,
        }
    }
}

pub(crate) struct Inquiry<'a> {
    pub(crate) budget: Budget<'a>,
    pub(crate) options: &'a Search,
    pub(crate) question: Question,
    /// The only text, or the second.
    pub(crate) source: Source,
}

/// What a report has to say on standard error.
pub(crate) struct Remarks<'a> {
    pub(crate) reason: Option<&'a str>,
    pub(crate) points_ruled_out: Option<usize>,
    pub(crate) rests_on_term: bool,
    pub(crate) statistics: Option<&'a Statistics>,
}

impl Inquiry<'_> {
    pub(crate) fn refuse(
        &self,
        Refusal {
            name,
            location,
            error,
            ..
        }: &Refusal,
    ) -> Result<(), Failure> {
        note(&format!("error: {}", self.source.refusal(error).1));
        Heading::new(name.as_ref(), Some(location)).print_refusal(error, self.options.json)
    }

    /// A line that is a comment in DOT, and no part of JSON.
    fn print_line(&self, line: &str) -> Result<(), Failure> {
        let comment = if self.options.dot { "// " } else { "" };
        if self.options.json {
            Ok(())
        } else {
            print(&|out| writeln!(out, "{comment}{line}"))
        }
    }

    pub(crate) fn print_verdict(
        &self,
        verdict: Outcome,
        heading: Option<&Heading>,
    ) -> Result<(), Failure> {
        self.print_line(&heading.map_or_else(
            || verdict.to_string(),
            |heading| format!("{verdict} {heading}"),
        ))
    }

    /// A member of a core. `wording` gives what it says in our own syntax.
    pub(crate) fn cited(
        &self,
        name: Option<&Name>,
        location: Option<&Location>,
        wording: &dyn Fn() -> String,
    ) -> Requirement {
        // Only a report can make one, and that of any logic will do.
        let report = Report::from(Core::<Ltl, _>::Conflict(vec![
            self.title(name, location, wording),
        ]));
        let mut member = report.core.unwrap_or_default().swap_remove(0);
        member.line = location.map(|location| location.line);
        member
    }

    /// A requirement's name, or else what it says.
    fn title(
        &self,
        name: Option<&Name>,
        location: Option<&Location>,
        wording: &dyn Fn() -> String,
    ) -> String {
        match (name, location) {
            (Some(name), _) if self.question == Question::CoreOfParts => {
                format!("{}: {}", name.as_str(), wording())
            }
            (Some(name), _) => name.as_str().into(),
            (None, Some(location))
                if self.question != Question::CoreOfParts
                    && self.options.problem.syntax != SyntaxName::Native =>
            {
                quotation(&self.source, location)
            }
            (None, _) => wording(),
        }
    }

    pub(crate) fn print_core(
        &self,
        core: &[Requirement],
        not_minimal: Option<&str>,
    ) -> Result<(), Failure> {
        for Requirement { name, line, .. } in core {
            self.print_line(&format!(
                "line {}: {}",
                line.unwrap_or_default(),
                on_one_line(name)
            ))?;
        }
        not_minimal.map_or(Ok(()), |reason| {
            self.print_line(&format!("not minimal: {reason}"))
        })
    }

    /// All that follows the verdict and the core, as text or as DOT. `model` has the same form.
    pub(crate) fn print_evidence(
        &self,
        model: Option<&str>,
        explanation: Option<&Explanation>,
        refutation: Option<&Refutation>,
    ) -> Result<(), Failure> {
        print(&|out| {
            if self.options.dot {
                return write!(
                    out,
                    "{}",
                    explanation
                        .map(ToDot::to_dot)
                        .as_deref()
                        .or(model)
                        .unwrap_or_default()
                );
            }
            model.map_or(Ok(()), |model| writeln!(out, "{model}"))?;
            match (refutation, explanation) {
                (Some(refutation), _) => write!(out, "\n{}", harmless(&refutation.to_string())),
                (None, Some(explanation)) => write!(out, "\n{explanation}"),
                (None, None) => Ok(()),
            }
        })
    }

    pub(crate) fn remark(&self, remarks: &Remarks<'_>, heading: Option<&Heading>) {
        let Remarks {
            reason,
            points_ruled_out,
            rests_on_term,
            statistics,
        } = *remarks;
        let about = heading
            .map(|heading| format!("{heading}: "))
            .unwrap_or_default();
        if let Some(reason) = reason {
            let points =
                points_ruled_out.map(|points| format!("; no model has {points} points or fewer"));
            note(&format!("{about}{reason}{}", points.unwrap_or_default()));
        }
        if rests_on_term {
            note("hint: --abstract accepts a model in which such terms take any values");
        }
        if let Some(statistics) =
            statistics.filter(|_| self.options.statistics || (reason.is_some() && !rests_on_term))
        {
            note(&format!("{about}{statistics}"));
        }
    }
}
