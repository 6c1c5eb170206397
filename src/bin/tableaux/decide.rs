//! `tableaux sat` and `tableaux valid`.

use crate::arguments::{Search, StrategyName};
use crate::input::Source;
use crate::{Exit, Failure, Shown, note, print, progress};
use std::io::{self, Write};
use std::time::Instant;
use temporal_tableaux::{CancelHandle, Expr, Formula, Outcome, Report, Strategy, Tableau, ToDot};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Question {
    Sat,
    Core,
    Valid,
}

pub(crate) fn run<L: Shown>(tableau: Tableau<L>, options: &Search, question: Question) -> Result<Exit, Failure> {
    let started = Instant::now();
    let source = Source::of(&options.problem)?;
    let formula: Formula<L> = source.text.parse().map_err(|error| source.refusal(&error))?;
    // The timeout covers the whole command, so each call gets what is left of it.
    let in_time = |tableau: Tableau<L>| match options.timeout {
        Some(timeout) => tableau.timeout(timeout.saturating_sub(started.elapsed())),
        None => tableau,
    };
    let mut tableau = in_time(configured(tableau, options, started));

    // `subject` is what the model satisfies, or the tableau refutes.
    let (mut report, subject): (Report<L>, _) = match question {
        Question::Sat => (tableau.satisfiable(&formula).into(), formula),
        Question::Valid => (tableau.valid(&formula).into(), !formula),
        Question::Core => core(&mut tableau, &source, formula)?,
    };
    let statistics = report.statistics.insert(tableau.statistics().clone()).to_string();
    progress::erase(started);

    if options.check
        && let Some(model) = &report.model
    {
        match tableau.logic().check(model, &subject) {
            Ok(true) => {}
            Ok(false) => return Err(Failure(Exit::CheckFailed, format!("the model fails the check:\n{model}"))),
            Err(error) => return Err(Failure(Exit::CheckFailed, format!("the model fails the check: {error}"))),
        }
    }
    let mut exit = if report.verdict == Outcome::Unknown { Exit::Unknown } else { Exit::Done };
    if report.verdict != Outcome::Unknown && (options.explain || (options.dot && report.model.is_none())) {
        let explanation = in_time(tableau).explain(&subject);
        progress::erase(started);
        report.explanation = explanation.inspect_err(|unknown| note(&format!("no tableau: {unknown}"))).ok();
        exit = if report.explanation.is_some() { exit } else { Exit::Unknown };
    }
    print(|out| write_report(&report, options, out))?;
    if let Some(reason) = &report.reason {
        let points = report.points_ruled_out.map(|points| format!("; no model has {points} points or fewer"));
        note(&format!("{reason}{}", points.unwrap_or_default()));
    }
    if options.statistics || report.reason.is_some() {
        note(&statistics);
    }
    // The process is about to end, and freeing a large formula or model takes time.
    std::mem::forget((report, subject));
    Ok(exit)
}

fn configured<L: Shown>(mut tableau: Tableau<L>, options: &Search, started: Instant) -> Tableau<L> {
    tableau = tableau.strategy(match options.strategy {
        StrategyName::OnTheFly => Strategy::OnTheFly,
        StrategyName::Exhaustive => Strategy::Exhaustive,
        StrategyName::OnePass => Strategy::OnePass,
    });
    if let Some(mebibytes) = options.memory {
        tableau = tableau.memory_limit(mebibytes.saturating_mul(1 << 20));
    }
    if let Some(steps) = options.steps {
        tableau = tableau.step_limit(steps);
    }
    let handle = CancelHandle::new();
    let tableau = progress::show(tableau.cancel_with(&handle), started);
    // A second Ctrl-C ends what the first cannot, such as printing. Without a handler, the first does.
    let _ = ctrlc::set_handler(move || if handle.is_cancelled() { std::process::exit(130) } else { handle.cancel() });
    tableau
}

/// The report on the top-level conjuncts, with the conjunction of those that conflict.
fn core<L: Shown>(
    tableau: &mut Tableau<L>,
    source: &Source,
    whole: Formula<L>,
) -> Result<(Report<L>, Formula<L>), Failure> {
    let conjuncts = Formula::<L>::parse_conjuncts(&source.text).map_err(|error| source.refusal(&error))?;
    let core = tableau.core(conjuncts.iter().map(|(_, conjunct)| conjunct).enumerate());
    let Some(chosen) = core.conflict().map(<[usize]>::to_vec) else { return Ok((core.into(), whole)) };
    let mut report = Report::from(core);
    for (requirement, &index) in report.core.iter_mut().flatten().zip(&chosen) {
        let (location, conjunct) = &conjuncts[index];
        (requirement.name, requirement.line) = (conjunct.to_string(), Some(location.line));
    }
    let conflict = Formula::new(Expr::conjunction(chosen.iter().map(|&index| &conjuncts[index].1)));
    Ok((report, conflict.map_err(|error| source.refusal(&error))?))
}

fn write_report<L: Shown>(report: &Report<L>, options: &Search, out: &mut dyn Write) -> io::Result<()> {
    if options.json {
        serde_json::to_writer(&mut *out, report)?;
        return writeln!(out);
    }
    let comment = if options.dot { "// " } else { "" };
    writeln!(out, "{comment}{}", report.verdict)?;
    for requirement in report.core.iter().flatten() {
        let text = requirement.name.replace('\n', " ");
        writeln!(out, "{comment}line {}: {text}", requirement.line.unwrap_or_default())?;
    }
    if options.dot {
        let picture =
            report.explanation.as_ref().map(ToDot::to_dot).or_else(|| report.model.as_ref().map(ToDot::to_dot));
        return write!(out, "{}", picture.unwrap_or_default());
    }
    if let Some(model) = report.model.as_ref().filter(|_| options.model) {
        writeln!(out, "{model}")?;
    }
    report.explanation.as_ref().map_or(Ok(()), |explanation| write!(out, "\n{explanation}"))
}
