//! `tableaux sat`, `valid`, `entails` and `equivalent`.

use crate::arguments::{Search, StrategyName, SyntaxName};
use crate::budget::Budget;
use crate::output::{Extended, Heading, on_one_line, print_json, quotation, values_as_json};
use crate::source::Source;
use crate::{Exit, Failure, Shown, harmless, input, note, print, proof};
use temporal_tableaux::explain::Refutation;
use temporal_tableaux::{
    Core, NamedRequirement, Outcome, Reason, Refusal, Report, Specification, Strategy, Tableau, ToDot, Unknown, Verdict,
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

struct Decider<'a, L> {
    logic: &'a L,
    budget: Budget<'a>,
    options: &'a Search,
    question: Question,
    /// The first of two texts.
    premise: Option<Specification<L>>,
    /// The only text, or the second.
    source: Source,
}

pub(crate) fn run<L: Shown>(logic: &L, options: &Search, question: Question) -> Result<Exit, Failure> {
    let (budget, problem) = (Budget::new(&options.limits), &options.problem);
    let reader = match question {
        Question::Core | Question::CoreOfParts => problem.reader().conjuncts(),
        _ if options.each => problem.reader().lenient(),
        _ => problem.reader(),
    };
    let (premise, specification, source) = if matches!(question, Question::Entails | Question::Equivalent) {
        let sources = problem.inputs.sources()?;
        let ([premise, conclusion], [first, second]) = (input::read_both(&sources, problem, reader)?, sources);
        if let Some(Refusal { error, .. }) = premise.refusals().first() {
            return Err(first.refusal(error));
        }
        (Some(premise), conclusion, second)
    } else {
        let [source] = problem.inputs.sources()?;
        (None, input::read(&source, problem, reader)?, source)
    };
    budget.catch_interrupts();
    let mut decider = Decider { logic, budget, options, question, premise, source };
    let exit = if options.each { decider.each(&specification) } else { decider.answer(&specification, None) };
    // The process is about to end, and freeing a large formula takes time.
    std::mem::forget((decider, specification));
    exit
}

impl<L: Shown> Decider<'_, L> {
    fn tableau(&self) -> Tableau<L> {
        let tableau = self.budget.tableau(self.logic).strategy(match self.options.strategy {
            StrategyName::OnTheFly => Strategy::OnTheFly,
            StrategyName::Exhaustive => Strategy::Exhaustive,
            StrategyName::OnePass => Strategy::OnePass,
        });
        if self.options.no_check { tableau.without_model_check() } else { tableau }
    }

    /// Writes a line for each requirement, in the order of the text.
    fn each(&mut self, specification: &Specification<L>) -> Result<Exit, Failure> {
        let (mut exit, mut refusals) = (Exit::Done, specification.refusals().iter().peekable());
        for (requirement, alone) in specification.requirements().iter().zip(specification.each()) {
            let start = requirement.location().map_or(0, |location| location.bytes.start);
            while let Some(refusal) = refusals.next_if(|refusal| refusal.location.bytes.start <= start) {
                self.refuse(refusal)?;
            }
            self.budget.restart();
            if self.answer(&alone, Some(&Heading::new(requirement.name(), requirement.location())))? != Exit::Done {
                exit = Exit::Unknown;
            }
            if self.budget.is_cancelled() {
                return Ok(Exit::Unknown);
            }
        }
        refusals.try_for_each(|refusal| self.refuse(refusal))?;
        Ok(if specification.refusals().is_empty() { exit } else { Exit::BadInput })
    }

    fn refuse(&self, Refusal { name, location, error, .. }: &Refusal) -> Result<(), Failure> {
        note(&format!("error: {}", self.source.refusal(error).1));
        Heading::new(name.as_ref(), Some(location)).print_refusal(error, self.options.json)
    }

    /// What a model is to satisfy, or the tableau to refute, if that is not the specification itself.
    fn counterexample(&self, specification: &Specification<L>) -> Result<Option<Specification<L>>, Failure> {
        let claim = match (self.question, &self.premise) {
            (Question::Sat | Question::Core | Question::CoreOfParts, _) => return Ok(None),
            (_, None) => return Ok(Some(specification.negated())),
            (Question::Entails, Some(premise)) => premise.implies(specification),
            (_, Some(other)) => other.iff(specification),
        };
        let claim = claim.map_err(|error| Failure(Exit::BadInput, Reason::OutsideLogic(error).to_string()))?;
        Ok(Some(claim.negated()))
    }

    fn answer(&self, specification: &Specification<L>, heading: Option<&Heading>) -> Result<Exit, Failure> {
        let (options, counterexample) = (self.options, self.counterexample(specification)?);
        let subject = counterexample.as_ref().unwrap_or(specification);
        let mut tableau = self.tableau();
        let verdict = subject.satisfiable(&mut tableau);
        self.budget.pause();
        if let Verdict::Unknown(Unknown { reason: reason @ Reason::BadModel(_), .. }) = &verdict
            && options.check
        {
            return Err(Failure(Exit::CheckFailed, reason.to_string()));
        }
        let rests_on_term =
            matches!(verdict.reason(), Some(Reason::OutsideLogic(_))) && !subject.uninterpreted().is_empty();
        let mut report = Report::from(verdict);
        report.verdict = match (report.verdict, &counterexample) {
            (Outcome::Sat, Some(_)) => Outcome::Invalid,
            (Outcome::Unsat, Some(_)) => Outcome::Valid,
            (verdict, _) => verdict,
        };
        let statistics = report.statistics.insert(tableau.statistics().clone()).to_string();
        let about = heading.map(|heading| format!(" {heading}")).unwrap_or_default();
        self.print_line(&format!("{}{about}", report.verdict))?;

        let (mut is_whole, mut core) = (report.verdict != Outcome::Unknown, None);
        let is_refuted = is_whole && report.model.is_none();
        if let Some(path) = options.proof.as_ref().filter(|_| is_refuted) {
            let proof = self.tableau().prove(subject.formula());
            self.budget.pause();
            is_whole &= proof::write(proof, path)?;
        }
        if is_refuted && matches!(self.question, Question::Core | Question::CoreOfParts) {
            core = Some(self.add_core(&mut report, specification)?);
            is_whole &= report.core_not_minimal.is_none();
        }
        let mut refutation = None;
        if report.verdict != Outcome::Unknown && (options.explain || (options.dot && is_refuted)) {
            refutation = self.add_explanation(&mut report, core.as_ref().unwrap_or(subject));
            is_whole &= report.explanation.is_some();
        }
        self.print_rest(&report, refutation.as_ref(), subject, heading)?;

        let about = heading.map(|heading| format!("{heading}: ")).unwrap_or_default();
        if let Some(reason) = &report.reason {
            let points = report.points_ruled_out.map(|points| format!("; no model has {points} points or fewer"));
            note(&format!("{about}{reason}{}", points.unwrap_or_default()));
        }
        if rests_on_term {
            note("hint: --abstract accepts a model in which such terms take any values");
        }
        if options.statistics || (report.reason.is_some() && !rests_on_term) {
            note(&format!("{about}{statistics}"));
        }
        if heading.is_none() {
            // The process is about to end, and freeing a large model takes time.
            std::mem::forget(report);
        }
        Ok(if is_whole { Exit::Done } else { Exit::Unknown })
    }

    /// A line that is a comment in DOT, and no part of JSON.
    fn print_line(&self, line: &str) -> Result<(), Failure> {
        let comment = if self.options.dot { "// " } else { "" };
        if self.options.json { Ok(()) } else { print(|out| writeln!(out, "{comment}{line}")) }
    }

    /// Adds the whole tableau; or, for a refutation by the default strategy, its lemmas, which it returns too.
    fn add_explanation(&self, report: &mut Report<L>, subject: &Specification<L>) -> Option<Refutation> {
        let outcome = if report.model.is_none() && self.options.strategy == StrategyName::OnTheFly {
            subject.refute(&mut self.tableau()).map(|lemmas| (lemmas.as_ref().map(Into::into), lemmas))
        } else {
            self.tableau().explain(subject.formula()).map(|whole| (Some(whole), None))
        };
        self.budget.pause();
        let (explanation, refutation) = outcome.inspect_err(|unknown| note(&format!("no tableau: {unknown}"))).ok()?;
        report.explanation = explanation;
        refutation
    }

    /// Finds, prints and returns a core of the requirements, which are known to conflict.
    fn add_core(&self, report: &mut Report<L>, specification: &Specification<L>) -> Result<Specification<L>, Failure> {
        let parts = (self.question == Question::CoreOfParts).then(|| specification.parts());
        let specification = parts.as_ref().unwrap_or(specification);
        let all = specification.requirements();
        let chosen: Vec<&NamedRequirement<L>> = match specification.core(&mut self.tableau()) {
            Core::Conflict(chosen) => chosen,
            Core::Unknown(Unknown { reason, conflict, .. }) => {
                report.core_not_minimal = Some(reason.to_string());
                conflict
                    .map_or_else(|| all.iter().collect(), |places| places.iter().map(|&place| &all[place]).collect())
            }
            Core::Consistent(_) => {
                return Err(Failure(Exit::CheckFailed, "the requirements have a model after all".into()));
            }
        };
        self.budget.pause();
        report.core = Report::from(Core::<L, _>::Conflict(
            chosen.iter().map(|member| self.title(member, specification)).collect(),
        ))
        .core;
        for (stored, member) in report.core.iter_mut().flatten().zip(&chosen) {
            stored.line = member.location().map(|location| location.line);
            self.print_line(&format!("line {}: {}", stored.line.unwrap_or_default(), on_one_line(&stored.name)))?;
        }
        report.core_not_minimal.iter().try_for_each(|reason| self.print_line(&format!("not minimal: {reason}")))?;
        Ok(specification.only(chosen))
    }

    /// A requirement's name, or else what it says.
    fn title(&self, requirement: &NamedRequirement<L>, specification: &Specification<L>) -> String {
        match (requirement.name(), requirement.location()) {
            (name, _) if self.question == Question::CoreOfParts => {
                name.map(|name| format!("{}: ", name.as_str())).unwrap_or_default()
                    + &specification.wording(requirement)
            }
            (Some(name), _) => name.as_str().into(),
            (None, Some(location)) if self.options.problem.syntax != SyntaxName::Native => {
                quotation(&self.source, location)
            }
            (None, _) => requirement.formula().to_string(),
        }
    }

    /// All that follows the verdict and the core; as JSON, those too.
    fn print_rest(
        &self,
        report: &Report<L>,
        refutation: Option<&Refutation>,
        subject: &Specification<L>,
        heading: Option<&Heading>,
    ) -> Result<(), Failure> {
        if self.options.json {
            let values = values_as_json(report.model.as_ref().map(|model| subject.values(model)).unwrap_or_default());
            return print_json(&Extended { heading, report, values });
        }
        print(|out| {
            if self.options.dot {
                let picture =
                    report.explanation.as_ref().map(ToDot::to_dot).or_else(|| report.model.as_ref().map(ToDot::to_dot));
                return write!(out, "{}", picture.unwrap_or_default());
            }
            if let Some(model) = report.model.as_ref().filter(|_| self.options.model) {
                writeln!(out, "{}", subject.show(model))?;
            }
            match (refutation, &report.explanation) {
                (Some(refutation), _) => write!(out, "\n{}", harmless(&refutation.to_string())),
                (None, Some(explanation)) => write!(out, "\n{explanation}"),
                (None, None) => Ok(()),
            }
        })
    }
}
