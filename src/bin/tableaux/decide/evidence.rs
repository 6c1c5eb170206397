//! What the options ask for beyond the verdict: a proof, a core and an explanation.

use super::{Query, Question};
use crate::arguments::{StrategyName, SyntaxName};
use crate::exit::Failure;
use crate::logics::CommandLogic;
use crate::output::note;
use crate::proof;
use temporal_tableaux::explain::{Explanation, Refutation};
use temporal_tableaux::{
    Core, NamedRequirement, Outcome, Report, Requirement, Specification, Unknown,
};

/// What [`Query::add_evidence`] has found, beside what it has put in the report.
pub(super) struct Evidence {
    /// The lemmas, if the report's explanation was made from them. They read better as text.
    pub(super) refutation: Option<Refutation>,
    /// Whether there is a verdict, and nothing that was asked for is missing or cut short.
    pub(super) is_complete: bool,
}

impl<L: CommandLogic> Query<'_, L> {
    /// Writes the proof, and adds the core and the explanation to `report`, as far as the options
    /// ask for them.
    pub(super) fn add_evidence(
        &self,
        report: &mut Report<L>,
        goal: &Specification<L>,
    ) -> Result<Evidence, Failure> {
        let is_decided = report.verdict != Outcome::Unknown;
        let is_refuted = is_decided && report.model.is_none();
        let mut evidence = Evidence {
            refutation: None,
            is_complete: is_decided,
        };
        if is_refuted && let Some(path) = &self.options.proof {
            let proof = self.tableau().prove(goal.formula());
            self.budget.clear_status();
            let is_written = proof::write(proof, path)?;
            evidence.is_complete &= is_written;
        }
        let mut core = None;
        if is_refuted && self.question.asks_for_core() {
            core = Some(self.add_core(report, goal)?);
            evidence.is_complete &= report.core_not_minimal.is_none();
        }
        if is_decided && (self.options.explain || (self.options.dot && is_refuted)) {
            let outcome = self.add_explanation(report, core.as_ref().unwrap_or(goal));
            self.budget.clear_status();
            match outcome {
                Ok(refutation) => evidence.refutation = refutation,
                Err(unknown) => note(&format!("no tableau: {unknown}")),
            }
            evidence.is_complete &= report.explanation.is_some();
        }
        Ok(evidence)
    }

    /// Adds the whole tableau to `report`. For a refutation by the default strategy, adds its
    /// lemmas instead, and returns them too.
    fn add_explanation(
        &self,
        report: &mut Report<L>,
        goal: &Specification<L>,
    ) -> Result<Option<Refutation>, Unknown> {
        if report.model.is_none() && self.options.strategy == StrategyName::OnTheFly {
            let refutation = goal.refute(&mut self.tableau())?;
            report.explanation = refutation.as_ref().map(Explanation::from);
            Ok(refutation)
        } else {
            report.explanation = Some(self.tableau().explain(goal.formula())?);
            Ok(None)
        }
    }

    /// Finds a core of the requirements, which are known to conflict. Adds it to `report`, prints
    /// it, and returns it.
    fn add_core(
        &self,
        report: &mut Report<L>,
        specification: &Specification<L>,
    ) -> Result<Specification<L>, Failure> {
        let parts = (self.question == Question::CoreOfParts).then(|| specification.parts());
        let specification = parts.as_ref().unwrap_or(specification);
        let all = specification.requirements();
        let members: Vec<&NamedRequirement<L>> = match specification.core(&mut self.tableau()) {
            Core::Conflict(members) => members,
            Core::Unknown(unknown) => {
                report.core_not_minimal = Some(unknown.reason.to_string());
                match unknown.conflict {
                    Some(indices) => indices.into_iter().map(|index| &all[index]).collect(),
                    None => all.iter().collect(),
                }
            }
            Core::Consistent(_) => {
                return Err(Failure::check_failed(
                    "the requirements have a model after all",
                ));
            }
        };
        self.budget.clear_status();
        let core = report.core.insert(self.cite(&members, specification));
        self.print_core(core, report.core_not_minimal.as_deref())?;
        Ok(specification.only(members))
    }

    /// The `members` of a core of `specification`, as a report lists them.
    fn cite(
        &self,
        members: &[&NamedRequirement<L>],
        specification: &Specification<L>,
    ) -> Vec<Requirement> {
        let titles = members
            .iter()
            .map(|member| self.title(member, specification))
            .collect();
        // `Requirement` is non-exhaustive, so only a report can make one.
        let report = Report::from(Core::<L, String>::Conflict(titles));
        let mut cited = report.core.unwrap_or_default();
        for (requirement, member) in cited.iter_mut().zip(members) {
            requirement.line = member.location().map(|location| location.line);
        }
        cited
    }

    /// A requirement's name, or else what it says. A part shares its name and its text with other
    /// parts, so it always has its own wording.
    fn title(&self, member: &NamedRequirement<L>, specification: &Specification<L>) -> String {
        let is_part = self.question == Question::CoreOfParts;
        let is_foreign = self.options.problem.syntax != SyntaxName::Native;
        match (member.name(), member.location()) {
            (Some(name), _) if is_part => {
                format!("{}: {}", name.as_str(), specification.wording(member))
            }
            (Some(name), _) => name.as_str().into(),
            (None, Some(location)) if is_foreign && !is_part => self.source.quotation(location),
            (None, _) => specification.wording(member),
        }
    }
}
