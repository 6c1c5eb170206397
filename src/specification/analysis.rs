//! The analysis of a specification: conflicts, redundancy, vacuity and constant atoms.
//!
//! Each possible flaw is a [`Claim`] that the requirements may entail. All claims go to one
//! [`Session`], with the requirements as assumptions. So each refutation tells which requirements
//! it used, and those are then cut down to a minimal core.

use super::checks::{Check, CitedRequirement, Claim, all_checks};
use super::components::Components;
use super::{Analysis, AnyRequirement, Citation, Conjunction, Finding, Flaw, Specification};
use crate::calculus::Logic;
use crate::run::{Interrupt, Reason, Run};
use crate::syntax::Expr;
use crate::tableau::{Decider, Reply, Session, Tableau, minimise};
use crate::text::FormulaForms;
use std::{iter, mem, slice};

/// The least step budget of a question, however easy the whole specification was.
const MIN_STEP_BUDGET: u64 = 1 << 22;
/// A question first gets this many times the steps that the whole specification took.
const FIRST_BUDGET_FACTOR: u64 = 8;
/// Each further pass over the open checks multiplies the step budget by this.
const BUDGET_GROWTH: u64 = 8;

impl<L: Logic> Specification<L> {
    /// Looks for flaws: requirements that conflict; or else requirements that the others imply,
    /// triggers that never occur, and atoms that never change. The limits cover the whole analysis,
    /// and what was found before a limit is kept.
    ///
    /// ```
    /// use temporal_tableaux::{Ltl, Specification, Tableau};
    ///
    /// let text = "@shut: G (moving -> !open);
    ///             @warn: G (moving & open -> X alarm);";
    /// let analysis = text.parse::<Specification<Ltl>>()?.analyse(&mut Tableau::new(Ltl));
    /// assert_eq!(
    ///     analysis.findings[1].to_string(),
    ///     "vacuous line 2 (warn): `moving & open` never occurs, because of line 1 (shut)",
    /// );
    /// # Ok::<(), temporal_tableaux::Error>(())
    /// ```
    pub fn analyse(&self, tableau: &mut Tableau<L>) -> Analysis {
        self.analyse_watched(tableau, &mut |_| {})
    }

    /// Like [`analyse`](Self::analyse), but `watch` sees the analysis so far once there is a
    /// verdict, and after each check.
    pub fn analyse_watched(
        &self,
        tableau: &mut Tableau<L>,
        watch: &mut dyn FnMut(&Analysis),
    ) -> Analysis {
        let requirements = self.any_requirements();
        let mut analysis = Analysis::default();
        let outcome = tableau.within_limits(|decider, run| {
            analyse(
                &self.conjunction,
                &requirements,
                decider,
                &mut analysis,
                watch,
                run,
            )
        });
        if let Err(unknown) = outcome {
            analysis.unknown = Some(unknown);
        }
        analysis
    }
}

/// Fills in `analysis`. It is an argument so that the caller still has it after an interrupt.
fn analyse(
    conjunction: &Conjunction,
    requirements: &[&AnyRequirement],
    decider: Decider<'_>,
    analysis: &mut Analysis,
    watch: &mut dyn FnMut(&Analysis),
    run: &mut Run,
) -> Result<(), Interrupt> {
    let requirements = cite(requirements, conjunction);
    let model =
        run.with_scoped_memory(|run| decider.find_model(&conjunction.stated.encoded, run))?;
    let is_refuted = model.is_none();
    match model {
        None => analysis.is_satisfiable = Some(false),
        Some(model) => match conjunction.with_values(decider.logic, model, run) {
            Ok(_) => analysis.is_satisfiable = Some(true),
            // The analysis goes on: refutations stand even if the model rests on an uninterpreted
            // term.
            Err(interrupt) => analysis.unknown = Some(interrupt.into()),
        },
    }
    watch(analysis);

    let formulas = requirements
        .iter()
        .map(|requirement| requirement.stated.encoded.clone())
        .collect();
    let step_budget = run.statistics.steps.saturating_mul(FIRST_BUDGET_FACTOR);
    let mut analyser = Analyser {
        decider,
        requirements: &requirements,
        formulas,
        components: None,
        session: Session::new(Expr::constant(true)),
        step_budget: step_budget.max(MIN_STEP_BUDGET),
        analysis,
        watch,
    };
    if is_refuted {
        analyser.find_conflicts(run)
    } else {
        analyser.find_flaws(run)
    }
}

fn cite(requirements: &[&AnyRequirement], conjunction: &Conjunction) -> Vec<CitedRequirement> {
    let mut cited = Vec::with_capacity(requirements.len());
    for (index, requirement) in requirements.iter().enumerate() {
        let citation = Citation {
            place: index,
            name: requirement.name.clone(),
            line: requirement.location.as_ref().map(|location| location.line),
        };
        let stated = FormulaForms {
            encoded: requirement.stated.encoded.clone(),
            symbolic: conjunction.readable_symbolic(&requirement.stated),
        };
        cited.push(CitedRequirement { citation, stated });
    }
    cited
}

/// Whether some requirements entail a claim.
enum Entailment {
    /// The requirements at these indices, ascending, entail it.
    Holds(Vec<usize>),
    Fails,
    /// The step budget ran out.
    Open,
}

struct Analyser<'a> {
    decider: Decider<'a>,
    requirements: &'a [CitedRequirement],
    /// The formula of each requirement.
    formulas: Vec<Expr>,
    /// Set once the requirements are known to be consistent, in a logic whose models have products.
    components: Option<Components>,
    session: Session,
    /// The steps that one question may take. A check that needs more is tried again after the
    /// others.
    step_budget: u64,
    analysis: &'a mut Analysis,
    watch: &'a mut dyn FnMut(&Analysis),
}

impl Analyser<'_> {
    /// Finds conflicts that share no requirement, until the rest is consistent.
    fn find_conflicts(&mut self, run: &mut Run) -> Result<(), Interrupt> {
        let conflict = Claim {
            negation: Expr::constant(true),
            flaw: Flaw::Conflict,
        };
        let mut rest: Vec<usize> = (0..self.formulas.len()).collect();
        let mut used = match self.ask(&rest, &conflict, self.step_budget, run) {
            Ok(Entailment::Holds(used)) => used,
            // The requirements are known to conflict, so report that even if a limit is reached.
            _ => rest.clone(),
        };
        loop {
            let core = self.report(&conflict, used, run)?;
            rest.retain(|index| !core.contains(index));
            (self.watch)(self.analysis);
            used = match self.ask(&rest, &conflict, u64::MAX, run)? {
                Entailment::Holds(used) => used,
                Entailment::Fails | Entailment::Open => return Ok(()),
            };
        }
    }

    /// Goes through the checks of a consistent specification in passes, with a growing step budget.
    /// So the easy findings come first.
    fn find_flaws(&mut self, run: &mut Run) -> Result<(), Interrupt> {
        let mut open = all_checks(self.requirements, self.decider.logic, run)?;
        self.analysis.checks = open.len();
        if self.decider.logic.has_products() {
            self.components = Some(Components::of(&self.formulas, run)?);
        }
        while !open.is_empty() {
            for check in mem::take(&mut open) {
                match self.settle(&check, run).map_err(Interrupt::reason) {
                    Ok(true) => self.analysis.settled += 1,
                    Ok(false) => open.push(check),
                    // This check cannot be settled, but the other checks may be within the logic.
                    Err(Some(reason @ (Reason::OutsideLogic(_) | Reason::Incomplete))) => {
                        self.analysis.unknown = Some(reason.into());
                    }
                    Err(reason) => return Err(reason.unwrap_or(Reason::Incomplete).into()),
                }
                (self.watch)(self.analysis);
            }
            self.step_budget = self.step_budget.saturating_mul(BUDGET_GROWTH);
        }
        Ok(())
    }

    /// Reports the strongest claim of `check` that holds, if any does. Returns false if the step
    /// budget runs out first.
    fn settle(&mut self, check: &Check, run: &mut Run) -> Result<bool, Interrupt> {
        let mut premises = match &mut self.components {
            Some(components) => {
                let claims = iter::once(&check.weakest).chain(&check.stronger);
                components.around(&Expr::conjunction(claims.map(|claim| &claim.negation)), run)?
            }
            None => (0..self.formulas.len()).collect(),
        };
        if let Flaw::Redundant(requirement) = &check.weakest.flaw {
            premises.retain(|&index| index != requirement.place);
        }
        let mut claim = &check.weakest;
        let mut used = match self.ask(&premises, claim, self.step_budget, run)? {
            Entailment::Holds(used) => used,
            Entailment::Fails => return Ok(true),
            Entailment::Open => return Ok(false),
        };
        for stronger in &check.stronger {
            match self.ask(&premises, stronger, self.step_budget, run)? {
                Entailment::Holds(used_by_stronger) => {
                    claim = stronger;
                    used = used_by_stronger;
                    break;
                }
                Entailment::Fails => {}
                Entailment::Open => return Ok(false),
            }
        }
        // Several parts of a requirement may stand under one trigger.
        let findings = &self.analysis.findings;
        let is_reported = findings.iter().any(|finding| finding.flaw == claim.flaw);
        if !is_reported {
            self.report(claim, used, run)?;
        }
        Ok(true)
    }

    /// Whether the requirements at the indices `premises` entail `claim`.
    fn ask(
        &mut self,
        premises: &[usize],
        claim: &Claim,
        step_budget: u64,
        run: &mut Run,
    ) -> Result<Entailment, Interrupt> {
        debug_assert!(premises.is_sorted());
        let assumptions: Vec<Expr> = premises
            .iter()
            .map(|&index| &self.formulas[index])
            .chain([&claim.negation])
            .cloned()
            .collect();
        let reply = self
            .session
            .ask_within(self.decider, &assumptions, step_budget, run)?;
        Ok(match reply {
            Some(Reply::Refuted(used)) => {
                // The last assumption is the negated claim, which is no premise.
                let used = used
                    .into_iter()
                    .filter_map(|position| premises.get(position).copied());
                Entailment::Holds(used.collect())
            }
            Some(Reply::Model(_)) => Entailment::Fails,
            None => Entailment::Open,
        })
    }

    /// Minimises the requirements `used`, which entail `claim`, adds the finding, and returns the
    /// requirements that it cites.
    ///
    /// The finding is added even if a limit cuts the minimisation short.
    fn report(
        &mut self,
        claim: &Claim,
        mut used: Vec<usize>,
        run: &mut Run,
    ) -> Result<Vec<usize>, Interrupt> {
        let ask = |subset: &[Expr], step_budget, run: &mut Run| {
            let assumptions = [subset, slice::from_ref(&claim.negation)].concat();
            self.session
                .ask_within(self.decider, &assumptions, step_budget, run)
        };
        let outcome = minimise(&mut used, &self.formulas, self.step_budget, ask, run);
        let because = used
            .iter()
            .map(|&index| self.requirements[index].citation.clone())
            .collect();
        self.analysis.findings.push(Finding {
            flaw: claim.flaw.clone(),
            because,
            is_minimal: outcome.is_ok(),
        });
        outcome?;
        Ok(used)
    }
}
