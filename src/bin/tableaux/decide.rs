//! `tableaux sat` and `tableaux valid`.

use crate::arguments::{Search, StrategyName};
use crate::budget::Budget;
use crate::input::Source;
use crate::{Exit, Failure, Shown, note, print};
use std::io::{self, Write};
use temporal_tableaux::{Core, Expr, Formula, Outcome, Reason, Report, Strategy, Tableau, ToDot, Unknown, Verdict};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Question {
    Sat,
    Core,
    Valid,
}

pub(crate) fn run<L: Shown>(
    logic: &L,
    budget: &Budget<'_>,
    options: &Search,
    question: Question,
) -> Result<Exit, Failure> {
    let source = Source::of(&options.problem)?;
    let formula: Formula<L> = source.text.parse().map_err(|error| source.refusal(&error))?;
    budget.catch_interrupts();
    let tableau = || configured(budget.tableau(logic), options);

    // What the model satisfies, or the tableau refutes.
    let mut subject = if question == Question::Valid { !formula } else { formula };
    let mut decider = tableau();
    let verdict = decider.satisfiable(&subject);
    budget.pause();
    if let Verdict::Unknown(Unknown { reason: reason @ Reason::BadModel(_), .. }) = &verdict
        && options.check
    {
        return Err(Failure(Exit::CheckFailed, reason.to_string()));
    }
    let mut report = Report::from(verdict);
    report.verdict = match (question, report.verdict) {
        (Question::Valid, Outcome::Sat) => Outcome::Invalid,
        (Question::Valid, Outcome::Unsat) => Outcome::Valid,
        (_, verdict) => verdict,
    };
    let statistics = report.statistics.insert(decider.statistics().clone()).to_string();
    let comment = if options.dot { "// " } else { "" };
    if !options.json {
        print(|out| writeln!(out, "{comment}{}", report.verdict))?;
    }

    let mut is_whole = report.verdict != Outcome::Unknown;
    if question == Question::Core && report.verdict == Outcome::Unsat {
        subject = add_core(&mut report, tableau(), &source)?;
        budget.pause();
        is_whole = report.core_not_minimal.is_none();
        if !options.json {
            print(|out| write_core(&report, comment, out))?;
        }
    }
    if report.verdict != Outcome::Unknown && (options.explain || (options.dot && report.model.is_none())) {
        let explanation = tableau().explain(&subject);
        budget.pause();
        report.explanation = explanation.inspect_err(|unknown| note(&format!("no tableau: {unknown}"))).ok();
        is_whole &= report.explanation.is_some();
    }
    print(|out| write_rest(&report, options, out))?;
    if let Some(reason) = &report.reason {
        let points = report.points_ruled_out.map(|points| format!("; no model has {points} points or fewer"));
        note(&format!("{reason}{}", points.unwrap_or_default()));
    }
    if options.statistics || report.reason.is_some() {
        note(&statistics);
    }
    // The process is about to end, and freeing a large formula or model takes time.
    std::mem::forget((report, subject));
    Ok(if is_whole { Exit::Done } else { Exit::Unknown })
}

fn configured<L: Shown>(tableau: Tableau<L>, options: &Search) -> Tableau<L> {
    let tableau = tableau.strategy(match options.strategy {
        StrategyName::OnTheFly => Strategy::OnTheFly,
        StrategyName::Exhaustive => Strategy::Exhaustive,
        StrategyName::OnePass => Strategy::OnePass,
    });
    if options.no_check { tableau.without_model_check() } else { tableau }
}

/// Finds a core of the top-level conjuncts, which are known to conflict. Returns its conjunction.
fn add_core<L: Shown>(report: &mut Report<L>, mut tableau: Tableau<L>, source: &Source) -> Result<Formula<L>, Failure> {
    let conjuncts = Formula::<L>::parse_conjuncts(&source.text).map_err(|error| source.refusal(&error))?;
    let all = || (0..conjuncts.len()).collect();
    let chosen: Vec<usize> = match tableau.core(conjuncts.iter().map(|(_, conjunct)| conjunct).enumerate()) {
        Core::Conflict(chosen) => chosen,
        Core::Unknown(Unknown { reason, conflict, .. }) => {
            report.core_not_minimal = Some(reason.to_string());
            conflict.unwrap_or_else(all)
        }
        Core::Consistent(_) => return Err(Failure(Exit::CheckFailed, "the conjuncts have a model after all".into())),
    };
    report.core = Report::from(Core::<L, _>::Conflict(chosen.iter().map(|&index| &conjuncts[index].1).collect())).core;
    for (requirement, &index) in report.core.iter_mut().flatten().zip(&chosen) {
        requirement.line = Some(conjuncts[index].0.line);
    }
    Formula::new(Expr::conjunction(chosen.iter().map(|&index| &conjuncts[index].1)))
        .map_err(|error| source.refusal(&error))
}

fn write_core<L: Shown>(report: &Report<L>, comment: &str, out: &mut dyn Write) -> io::Result<()> {
    for requirement in report.core.iter().flatten() {
        let text = requirement.name.replace('\n', " ");
        writeln!(out, "{comment}line {}: {text}", requirement.line.unwrap_or_default())?;
    }
    report.core_not_minimal.iter().try_for_each(|reason| writeln!(out, "{comment}not minimal: {reason}"))
}

/// All that follows the verdict and the core; as JSON, those too.
fn write_rest<L: Shown>(report: &Report<L>, options: &Search, out: &mut dyn Write) -> io::Result<()> {
    if options.json {
        serde_json::to_writer(&mut *out, report)?;
        return writeln!(out);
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
