//! `tableaux sat`, `valid`, `entails` and `equivalent`.

use crate::arguments::{Search, StrategyName};
use crate::budget::Budget;
use crate::inquiry::{Inquiry, Question};
use crate::output::Heading;
use crate::subject::{AnyLogic, Facts, Subject};
use crate::{Exit, Failure, input, note, proof};
use temporal_tableaux::explain::Refutation;
use temporal_tableaux::{Outcome, Reason, Refusal, Verdict};

struct Decider<'a> {
    budget: Budget<'a>,
    inquiry: Inquiry<'a>,
    /// The first of two texts.
    premise: Option<Box<dyn Subject>>,
}

pub(crate) fn run(logic: &dyn AnyLogic, options: &Search, question: Question) -> Result<Exit, Failure> {
    let (budget, problem, reader) = (Budget::for_search(options), &options.problem, question.reader(options));
    let (premise, specification, source) = if matches!(question, Question::Entails | Question::Equivalent) {
        let sources = problem.inputs.sources()?;
        let ([premise, conclusion], [first, second]) = (input::read_both(logic, &sources, problem, reader)?, sources);
        if let Some(Refusal { error, .. }) = premise.refusals().first() {
            return Err(first.refusal(error));
        }
        (Some(premise), conclusion, second)
    } else {
        let [source] = problem.inputs.sources()?;
        (None, input::read(logic, &source, problem, reader)?, source)
    };
    budget.catch_interrupts();
    let mut decider = Decider { budget, inquiry: Inquiry { options, question, source }, premise };
    let exit = if options.each { decider.each(&*specification) } else { decider.answer(&*specification, None) };
    // The process is about to end, and freeing a large formula takes time.
    std::mem::forget((decider, specification));
    exit
}

impl Decider<'_> {
    /// Writes a line for each requirement, in the order of the text.
    fn each(&mut self, specification: &dyn Subject) -> Result<Exit, Failure> {
        let (mut exit, mut refusals) = (Exit::Done, specification.refusals().iter().peekable());
        for (place, alone) in specification.each().enumerate() {
            let location = specification.location(place);
            let start = location.map_or(0, |location| location.bytes.start);
            while let Some(refusal) = refusals.next_if(|refusal| refusal.location.bytes.start <= start) {
                self.inquiry.refuse(refusal)?;
            }
            self.budget.restart();
            if self.answer(&*alone, Some(&Heading::new(specification.name(place), location)))? != Exit::Done {
                exit = Exit::Unknown;
            }
            if self.budget.is_cancelled() {
                return Ok(Exit::Unknown);
            }
        }
        refusals.try_for_each(|refusal| self.inquiry.refuse(refusal))?;
        Ok(if specification.refusals().is_empty() { exit } else { Exit::BadInput })
    }

    /// What a model is to satisfy, or the tableau to refute, if that is not the specification itself.
    fn counterexample(&self, specification: &dyn Subject) -> Result<Option<Box<dyn Subject>>, Failure> {
        let claim = match (self.inquiry.question, &self.premise) {
            (Question::Sat | Question::Core | Question::CoreOfParts, _) => return Ok(None),
            (_, None) => return Ok(Some(specification.negated())),
            (Question::Entails, Some(premise)) => premise.implies(specification),
            (_, Some(other)) => other.iff(specification),
        };
        let claim = claim.map_err(|error| Failure(Exit::BadInput, Reason::OutsideLogic(error).to_string()))?;
        Ok(Some(claim.negated()))
    }

    fn answer(&self, specification: &dyn Subject, heading: Option<&Heading>) -> Result<Exit, Failure> {
        let (options, counterexample) = (self.inquiry.options, self.counterexample(specification)?);
        let subject = counterexample.as_deref().unwrap_or(specification);
        let (decision, statistics) = subject.satisfiable(&self.budget);
        self.budget.pause();
        let reason = decision.as_ref().err().map(|unknown| &unknown.reason);
        if let Some(reason @ Reason::BadModel(_)) = reason.filter(|_| options.check) {
            return Err(Failure(Exit::CheckFailed, reason.to_string()));
        }
        let rests_on_term = matches!(reason, Some(Reason::OutsideLogic(_))) && subject.has_uninterpreted_terms();
        let (mut facts, model) = match decision {
            Ok(model) => (decided(model.is_some(), counterexample.is_some()), model),
            Err(unknown) => (unknown.into(), None),
        };
        facts.statistics = Some(statistics);
        self.inquiry.print_verdict(facts.verdict, heading)?;

        let (mut is_whole, mut core) = (facts.verdict != Outcome::Unknown, None);
        let is_refuted = is_whole && model.is_none();
        if let Some(path) = options.proof.as_ref().filter(|_| is_refuted) {
            let proof = subject.prove(&self.budget);
            self.budget.pause();
            is_whole &= proof::write(proof, path)?;
        }
        if is_refuted && self.inquiry.question.asks_for_core() {
            core = Some(self.add_core(&mut facts, specification)?);
            is_whole &= facts.core_not_minimal.is_none();
        }
        let mut refutation = None;
        if facts.verdict != Outcome::Unknown && (options.explain || (options.dot && is_refuted)) {
            refutation = self.add_explanation(&mut facts, core.as_deref().unwrap_or(subject), is_refuted);
            is_whole &= facts.explanation.is_some();
        }

        let remarks = self.inquiry.remarks(&facts, rests_on_term, heading);
        if options.json {
            subject.print_json(facts, model, heading)?;
        } else {
            let shown = match &model {
                Some(model) if options.dot && facts.explanation.is_none() => Some(model.to_dot()),
                Some(model) if options.model && !options.dot => Some(subject.show(&**model)),
                _ => None,
            };
            self.inquiry.print_evidence(shown.as_deref(), facts.explanation.as_ref(), refutation.as_ref())?;
            if heading.is_none() {
                // The process is about to end, and freeing a large model takes time.
                std::mem::forget((facts, model));
            }
        }
        remarks.iter().for_each(|remark| note(remark));
        Ok(if is_whole { Exit::Done } else { Exit::Unknown })
    }

    /// Adds the whole tableau; or, for a refutation by the default strategy, its lemmas, which it returns too.
    fn add_explanation(&self, facts: &mut Facts, subject: &dyn Subject, is_refuted: bool) -> Option<Refutation> {
        let outcome = if is_refuted && self.inquiry.options.strategy == StrategyName::OnTheFly {
            subject.refute(&self.budget).map(|lemmas| (lemmas.as_ref().map(Into::into), lemmas))
        } else {
            subject.explain(&self.budget).map(|whole| (Some(whole), None))
        };
        self.budget.pause();
        let (explanation, refutation) = outcome.inspect_err(|unknown| note(&format!("no tableau: {unknown}"))).ok()?;
        facts.explanation = explanation;
        refutation
    }

    /// Finds, prints and returns a core of the requirements, which are known to conflict.
    fn add_core(&self, facts: &mut Facts, specification: &dyn Subject) -> Result<Box<dyn Subject>, Failure> {
        let parts = (self.inquiry.question == Question::CoreOfParts).then(|| specification.parts());
        let specification = parts.as_deref().unwrap_or(specification);
        let places = match specification.core(&self.budget) {
            Ok(Some(places)) => places,
            Ok(None) => return Err(Failure(Exit::CheckFailed, "the requirements have a model after all".into())),
            Err(unknown) => {
                facts.core_not_minimal = Some(unknown.reason.to_string());
                unknown.conflict.unwrap_or_else(|| (0..specification.requirement_count()).collect())
            }
        };
        self.budget.pause();
        let core = facts.core.insert(places.iter().map(|&place| self.inquiry.cited(specification, place)).collect());
        self.inquiry.print_core(core, facts.core_not_minimal.as_deref())?;
        Ok(specification.only(&places))
    }
}

/// The facts of a search that has ended, for a model or for a countermodel.
fn decided(has_model: bool, is_of_validity: bool) -> Facts {
    let mut facts = Facts::from(Verdict::Unsatisfiable);
    facts.verdict = match (has_model, is_of_validity) {
        (true, false) => Outcome::Sat,
        (false, false) => Outcome::Unsat,
        (true, true) => Outcome::Invalid,
        (false, true) => Outcome::Valid,
    };
    facts
}
