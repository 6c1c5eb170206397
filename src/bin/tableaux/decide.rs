//! `tableaux sat`, `valid`, `entails` and `equivalent`.
//!
//! This is compiled for each logic. So it is kept out of line, and what needs no logic is in [`crate::inquiry`].

use crate::arguments::{Search, StrategyName};
use crate::budget::Budget;
use crate::inquiry::{Inquiry, Question, Remarks};
use crate::output::{Extended, Heading, print_json, values_as_json};
use crate::{Exit, Failure, Shown, input, note, proof};
use temporal_tableaux::explain::Refutation;
use temporal_tableaux::{
    Core, NamedRequirement, Outcome, Reason, Refusal, Report, Specification, Strategy, Tableau,
    ToDot, Unknown, Verdict,
};

struct Decider<'a, L> {
    logic: &'a L,
    inquiry: Inquiry<'a>,
    /// The first of two texts.
    premise: Option<Specification<L>>,
}

pub(crate) fn run<L: Shown>(
    logic: &L,
    options: &Search,
    question: Question,
) -> Result<Exit, Failure> {
    let budget = Budget::new(&options.limits);
    let problem = &options.problem;
    let reader = question.reader(options);
    let (premise, specification, source) =
        if matches!(question, Question::Entails | Question::Equivalent) {
            let sources = problem.inputs.sources()?;
            let [premise, conclusion] = input::read_both(&sources, problem, reader)?;
            let [first, second] = sources;
            if let Some(Refusal { error, .. }) = premise.refusals().first() {
                return Err(first.refusal(error));
            }
            (Some(premise), conclusion, second)
        } else {
            let [source] = problem.inputs.sources()?;
            (None, input::read(&source, problem, reader)?, source)
        };
    budget.catch_interrupts();
    let mut decider = Decider {
        logic,
        inquiry: Inquiry {
            budget,
            options,
            question,
            source,
        },
        premise,
    };
    let exit = if options.each {
        decider.each(&specification)
    } else {
        decider.answer(&specification, None)
    };
    // The process is about to end, and freeing a large formula takes time.
    std::mem::forget((decider, specification));
    exit
}

/// The places of the requirements that are known to conflict, of `count`, when the search for a core has given up.
fn conflicting(unknown: Unknown, count: usize) -> Vec<usize> {
    unknown.conflict.unwrap_or_else(|| (0..count).collect())
}

impl<L: Shown> Decider<'_, L> {
    fn tableau(&self) -> Tableau<L> {
        let tableau =
            self.inquiry
                .budget
                .tableau(self.logic)
                .strategy(match self.inquiry.options.strategy {
                    StrategyName::OnTheFly => Strategy::OnTheFly,
                    StrategyName::Exhaustive => Strategy::Exhaustive,
                    StrategyName::OnePass => Strategy::OnePass,
                });
        if self.inquiry.options.no_check {
            tableau.without_model_check()
        } else {
            tableau
        }
    }

    /// Writes a line for each requirement, in the order of the text.
    fn each(&mut self, specification: &Specification<L>) -> Result<Exit, Failure> {
        let mut exit = Exit::Done;
        let mut refusals = specification.refusals().iter().peekable();
        for (requirement, alone) in specification
            .requirements()
            .iter()
            .zip(specification.each())
        {
            let start = requirement
                .location()
                .map_or(0, |location| location.bytes.start);
            while let Some(refusal) =
                refusals.next_if(|refusal| refusal.location.bytes.start <= start)
            {
                self.inquiry.refuse(refusal)?;
            }
            self.inquiry.budget.restart();
            if self.answer(
                &alone,
                Some(&Heading::new(requirement.name(), requirement.location())),
            )? != Exit::Done
            {
                exit = Exit::Unknown;
            }
            if self.inquiry.budget.is_cancelled() {
                return Ok(Exit::Unknown);
            }
        }
        refusals.try_for_each(|refusal| self.inquiry.refuse(refusal))?;
        Ok(if specification.refusals().is_empty() {
            exit
        } else {
            Exit::BadInput
        })
    }

    /// What a model is to satisfy, or the tableau to refute, if that is not the specification itself.
    fn counterexample(
        &self,
        specification: &Specification<L>,
    ) -> Result<Option<Specification<L>>, Failure> {
        let claim = match (self.inquiry.question, &self.premise) {
            (Question::Sat | Question::Core | Question::CoreOfParts, _) => return Ok(None),
            (_, None) => return Ok(Some(specification.negated())),
            (Question::Entails, Some(premise)) => premise.implies(specification),
            (_, Some(other)) => other.iff(specification),
        };
        let claim = claim
            .map_err(|error| Failure(Exit::BadInput, Reason::OutsideLogic(error).to_string()))?;
        Ok(Some(claim.negated()))
    }

    fn answer(
        &self,
        specification: &Specification<L>,
        heading: Option<&Heading>,
    ) -> Result<Exit, Failure> {
        let options = self.inquiry.options;
        let counterexample = self.counterexample(specification)?;
        let subject = counterexample.as_ref().unwrap_or(specification);
        let mut tableau = self.tableau();
        let verdict = subject.satisfiable(&mut tableau);
        self.inquiry.budget.pause();
        if let Verdict::Unknown(Unknown {
            reason: reason @ Reason::BadModel(_),
            ..
        }) = &verdict
            && options.check
        {
            return Err(Failure(Exit::CheckFailed, reason.to_string()));
        }
        let rests_on_term = matches!(verdict.reason(), Some(Reason::OutsideLogic(_)))
            && !subject.uninterpreted().is_empty();
        let mut report = Report::from(verdict);
        report.verdict = match (report.verdict, &counterexample) {
            (Outcome::Sat, Some(_)) => Outcome::Invalid,
            (Outcome::Unsat, Some(_)) => Outcome::Valid,
            (verdict, _) => verdict,
        };
        report.statistics = Some(tableau.statistics().clone());
        self.inquiry.print_verdict(report.verdict, heading)?;

        let mut is_whole = report.verdict != Outcome::Unknown;
        let mut core = None;
        let is_refuted = is_whole && report.model.is_none();
        if let Some(path) = options.proof.as_ref().filter(|_| is_refuted) {
            let proof = self.tableau().prove(subject.formula());
            self.inquiry.budget.pause();
            is_whole &= proof::write(proof, path)?;
        }
        if is_refuted && self.inquiry.question.asks_for_core() {
            core = Some(self.add_core(&mut report, specification)?);
            is_whole &= report.core_not_minimal.is_none();
        }
        let mut refutation = None;
        if report.verdict != Outcome::Unknown && (options.explain || (options.dot && is_refuted)) {
            refutation = self.add_explanation(&mut report, core.as_ref().unwrap_or(subject));
            is_whole &= report.explanation.is_some();
        }
        self.print_rest(&report, refutation.as_ref(), subject, heading)?;

        let reason = report.reason.as_deref();
        let statistics = report.statistics.as_ref();
        let remarks = Remarks {
            reason,
            points_ruled_out: report.points_ruled_out,
            rests_on_term,
            statistics,
        };
        self.inquiry.remark(&remarks, heading);
        if heading.is_none() {
            // The process is about to end, and freeing a large model takes time.
            std::mem::forget(report);
        }
        Ok(if is_whole { Exit::Done } else { Exit::Unknown })
    }

    /// Adds the whole tableau; or, for a refutation by the default strategy, its lemmas, which it returns too.
    fn add_explanation(
        &self,
        report: &mut Report<L>,
        subject: &Specification<L>,
    ) -> Option<Refutation> {
        let outcome =
            if report.model.is_none() && self.inquiry.options.strategy == StrategyName::OnTheFly {
                subject
                    .refute(&mut self.tableau())
                    .map(|lemmas| (lemmas.as_ref().map(Into::into), lemmas))
            } else {
                self.tableau()
                    .explain(subject.formula())
                    .map(|whole| (Some(whole), None))
            };
        self.inquiry.budget.pause();
        let (explanation, refutation) = outcome
            .inspect_err(|unknown| note(&format!("no tableau: {unknown}")))
            .ok()?;
        report.explanation = explanation;
        refutation
    }

    /// Finds, prints and returns a core of the requirements, which are known to conflict.
    fn add_core(
        &self,
        report: &mut Report<L>,
        specification: &Specification<L>,
    ) -> Result<Specification<L>, Failure> {
        let parts = (self.inquiry.question == Question::CoreOfParts).then(|| specification.parts());
        let specification = parts.as_ref().unwrap_or(specification);
        let all = specification.requirements();
        let chosen: Vec<&NamedRequirement<L>> = match specification.core(&mut self.tableau()) {
            Core::Conflict(chosen) => chosen,
            Core::Unknown(unknown) => {
                report.core_not_minimal = Some(unknown.reason.to_string());
                let mut chosen = Vec::new();
                for place in conflicting(unknown, all.len()) {
                    chosen.push(&all[place]);
                }
                chosen
            }
            Core::Consistent(_) => {
                return Err(Failure(
                    Exit::CheckFailed,
                    "the requirements have a model after all".into(),
                ));
            }
        };
        self.inquiry.budget.pause();
        let core = report.core.insert(Vec::new());
        for member in &chosen {
            core.push(self.inquiry.cited(member.name(), member.location(), &|| {
                specification.wording(member)
            }));
        }
        self.inquiry
            .print_core(core, report.core_not_minimal.as_deref())?;
        Ok(specification.only(chosen))
    }

    /// All that follows the verdict and the core; as JSON, those too.
    fn print_rest(
        &self,
        report: &Report<L>,
        refutation: Option<&Refutation>,
        subject: &Specification<L>,
        heading: Option<&Heading>,
    ) -> Result<(), Failure> {
        if self.inquiry.options.json {
            let values = values_as_json(
                report
                    .model
                    .as_ref()
                    .map(|model| subject.values(model))
                    .unwrap_or_default(),
            );
            return print_json(&Extended {
                heading,
                report,
                values,
            });
        }
        let options = self.inquiry.options;
        let model = match &report.model {
            Some(model) if options.dot && report.explanation.is_none() => Some(model.to_dot()),
            Some(model) if options.model && !options.dot => Some(subject.show(model)),
            _ => None,
        };
        self.inquiry
            .print_evidence(model.as_deref(), report.explanation.as_ref(), refutation)
    }
}
