//! `tableaux sat`, `valid`, `entails` and `equivalent`.
//!
//! Each question is reduced to the satisfiability of one specification, its *goal*. The verdict is
//! printed at once, and then whatever else was asked for is looked for: a proof, a core, an
//! explanation.

mod evidence;
mod heading;
mod printing;

use crate::arguments::DecideOptions;
use crate::budget::Budget;
use crate::exit::{Exit, Failure};
use crate::input;
use crate::logics::CommandLogic;
use crate::source::Source;
use heading::Heading;
use std::mem;
use temporal_tableaux::{Outcome, Reader, Reason, Report, Specification, Tableau};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Question {
    Sat,
    /// `sat --core`
    Core,
    /// `sat --core --parts`
    CoreOfParts,
    Valid,
    Entails,
    Equivalent,
}

impl Question {
    fn asks_for_core(self) -> bool {
        matches!(self, Self::Core | Self::CoreOfParts)
    }

    fn takes_two_texts(self) -> bool {
        matches!(self, Self::Entails | Self::Equivalent)
    }

    fn reader(self, options: &DecideOptions) -> Reader {
        let reader = options.problem.reader();
        if self.asks_for_core() {
            reader.conjuncts()
        } else if options.each {
            reader.lenient()
        } else {
            reader
        }
    }
}

/// A question as the command was asked it, with all but the specification that it is about.
struct Query<'a, L> {
    logic: &'a L,
    options: &'a DecideOptions,
    question: Question,
    budget: Budget<'a>,
    /// The first of two texts.
    premise: Option<Specification<L>>,
    /// The only text, or the second.
    source: Source,
}

pub(crate) fn run<L: CommandLogic>(
    logic: &L,
    options: &DecideOptions,
    question: Question,
) -> Result<Exit, Failure> {
    let budget = Budget::new(&options.limits);
    let problem = &options.problem;
    if let Some(path) = &options.proof {
        problem.inputs.refuse_overwriting(path)?;
    }
    let reader = question.reader(options);
    let mut premise = None;
    let (specification, source) = if question.takes_two_texts() {
        let sources = problem.inputs.sources()?;
        let [first, second] = input::read_both(&sources, problem, reader)?;
        let [first_source, second_source] = sources;
        // `--each` is lenient only with the conclusion: a premise with a gap would change every
        // verdict.
        if let Some(refusal) = first.refusals().first() {
            return Err(first_source.failure(&refusal.error));
        }
        premise = Some(first);
        (second, second_source)
    } else {
        let [source] = problem.inputs.sources()?;
        (input::read(&source, problem, reader)?, source)
    };
    budget.catch_interrupts();

    let mut query = Query {
        logic,
        options,
        question,
        budget,
        premise,
        source,
    };
    let exit = if options.each {
        query.answer_each(&specification)
    } else {
        query.answer(&specification, None)
    };
    // The process is about to end, and freeing a large formula takes time.
    mem::forget(query);
    mem::forget(specification);
    exit
}

impl<L: CommandLogic> Query<'_, L> {
    /// A tableau with the chosen options, and what is left of the time.
    fn tableau(&self) -> Tableau<L> {
        let strategy = self.options.strategy.into();
        let tableau = self.budget.tableau(self.logic).strategy(strategy);
        if self.options.no_check {
            tableau.without_model_check()
        } else {
            tableau
        }
    }

    /// Answers for each requirement alone, and reports those that cannot be read, all in the order
    /// of the text.
    fn answer_each(&mut self, specification: &Specification<L>) -> Result<Exit, Failure> {
        let mut exit = Exit::Done;
        let mut refusals = specification.refusals().iter().peekable();
        let requirements = specification.requirements();
        for (requirement, alone) in requirements.iter().zip(specification.each()) {
            let location = requirement.location();
            let start = location.map_or(0, |location| location.bytes.start);
            while let Some(refusal) =
                refusals.next_if(|refusal| refusal.location.bytes.start <= start)
            {
                self.print_refusal(refusal)?;
            }
            self.budget.restart();
            let heading = Heading::new(requirement.name(), location);
            if self.answer(&alone, Some(&heading))? != Exit::Done {
                exit = Exit::Unknown;
            }
            if self.budget.is_cancelled() {
                return Ok(Exit::Unknown);
            }
        }
        for refusal in refusals {
            self.print_refusal(refusal)?;
        }
        if !specification.refusals().is_empty() {
            exit = Exit::BadInput;
        }
        Ok(exit)
    }

    /// For a question of validity, the negation of its claim, whose models are the countermodels.
    /// Otherwise `None`.
    fn negated_claim(
        &self,
        specification: &Specification<L>,
    ) -> Result<Option<Specification<L>>, Failure> {
        debug_assert_eq!(self.premise.is_some(), self.question.takes_two_texts());
        let claim = match (self.question, &self.premise) {
            (Question::Sat | Question::Core | Question::CoreOfParts, _) => return Ok(None),
            (_, None) => return Ok(Some(specification.negated())),
            (Question::Entails, Some(premise)) => premise.implies(specification),
            (_, Some(premise)) => premise.iff(specification),
        };
        match claim {
            Ok(claim) => Ok(Some(claim.negated())),
            Err(error) => Err(Failure::bad_input(Reason::OutsideLogic(error).to_string())),
        }
    }

    /// Answers the question about `specification`. With `--each`, `heading` says which requirement
    /// that is.
    fn answer(
        &self,
        specification: &Specification<L>,
        heading: Option<&Heading>,
    ) -> Result<Exit, Failure> {
        let negated_claim = self.negated_claim(specification)?;
        let goal = negated_claim.as_ref().unwrap_or(specification);
        let mut tableau = self.tableau();
        let verdict = goal.satisfiable(&mut tableau);
        self.budget.clear_status();
        if self.options.check
            && let Some(reason @ Reason::BadModel(_)) = verdict.reason()
        {
            return Err(Failure::check_failed(reason.to_string()));
        }
        let rests_on_term = matches!(verdict.reason(), Some(Reason::OutsideLogic(_)))
            && !goal.uninterpreted().is_empty();

        let mut report = Report::from(verdict);
        if negated_claim.is_some() {
            report.verdict = match report.verdict {
                Outcome::Sat => Outcome::Invalid,
                Outcome::Unsat => Outcome::Valid,
                verdict => verdict,
            };
        }
        report.statistics = Some(tableau.statistics().clone());
        self.print_verdict(report.verdict, heading)?;

        let evidence = self.add_evidence(&mut report, goal)?;
        self.print_details(&report, evidence.refutation.as_ref(), goal, heading)?;
        self.note_remarks(&report, rests_on_term, heading);
        if heading.is_none() {
            // The process is about to end, and freeing a large model takes time.
            mem::forget(report);
        }
        Ok(if evidence.is_complete {
            Exit::Done
        } else {
            Exit::Unknown
        })
    }
}
