//! Looking for the flaws of a specification. All questions go to one session, with the requirements as assumptions.

use super::checks::{Check, Checks, Claim};
use super::{Analysis, Citation, Conjunction, Entry, Finding, Flaw, Specification};
use crate::calculus::Logic;
use crate::run::{Interrupt, Reason, Run};
use crate::syntax::Expr;
use crate::tableau::{Decider, Reply, Session, Tableau, minimise};
use crate::text::Stated;

/// The steps that a question gets at first, however easy the whole was.
const MIN_STEP_BUDGET: u64 = 1 << 22;

impl<L: Logic> Specification<L> {
    /// Looks for flaws: requirements that conflict; or else requirements that the others imply, triggers that never
    /// occur, and atoms that never change. The limits cover all of it, and what was found by then is kept.
    ///
    /// ```
    /// use temporal_tableaux::{Ltl, Specification, Tableau};
    ///
    /// let text = "@shut: G (moving -> !open);
    ///             @warn: G (moving & open -> X alarm);";
    /// let analysis = text.parse::<Specification<Ltl>>()?.analyse(&mut Tableau::new(Ltl));
    /// assert_eq!(analysis.findings[1].to_string(), "vacuous line 2 (warn): `moving & open` never occurs, because of line 1 (shut)");
    /// # Ok::<(), temporal_tableaux::Error>(())
    /// ```
    pub fn analyse(&self, tableau: &mut Tableau<L>) -> Analysis {
        self.analyse_watched(tableau, &mut |_| {})
    }

    /// Like [`analyse`](Self::analyse), but `watch` sees the analysis so far once there is a verdict, and after each check.
    pub fn analyse_watched(
        &self,
        tableau: &mut Tableau<L>,
        watch: &mut dyn FnMut(&Analysis),
    ) -> Analysis {
        let entries = self.entries();
        let mut analysis = Analysis::default();
        let outcome = tableau.within_limits(|decider, run| {
            analyse(&self.whole, &entries, decider, &mut analysis, watch, run)
        });
        analysis.unknown = outcome.err().or(analysis.unknown);
        analysis
    }
}

fn analyse(
    whole: &Conjunction,
    entries: &[&Entry],
    decider: Decider<'_>,
    analysis: &mut Analysis,
    watch: &mut dyn FnMut(&Analysis),
    run: &mut Run,
) -> Result<(), Interrupt> {
    let cited = entries.iter().enumerate().map(|(place, own)| {
        let line = own.location.as_ref().map(|location| location.line);
        (
            Citation {
                place,
                name: own.name.clone(),
                line,
            },
            whole.worded(&own.stated),
        )
    });
    let requirements: Vec<_> = cited.collect();
    let model = run.scoped(|run| decider.answer(&whole.stated.formula, run))?;
    let is_refuted = model.is_none();
    // Refutations stand even if the model rests on an uninterpreted term.
    match model
        .map(|model| whole.with_values(decider.logic, model, run))
        .transpose()
    {
        Ok(_) => analysis.is_satisfiable = Some(!is_refuted),
        Err(interrupt) => analysis.unknown = Some(interrupt.into()),
    }
    let mut analyst = Analyst::new(decider, &requirements, analysis, watch, run);
    if is_refuted {
        analyst.find_conflicts(run)
    } else {
        analyst.find_flaws(run)
    }
}

struct Analyst<'a> {
    decider: Decider<'a>,
    requirements: &'a [(Citation, Stated)],
    formulas: Vec<Expr>,
    session: Session,
    /// In steps. A question that needs more waits until the others have had their turn.
    step_budget: u64,
    analysis: &'a mut Analysis,
    watch: &'a mut dyn FnMut(&Analysis),
}

impl<'a> Analyst<'a> {
    fn new(
        decider: Decider<'a>,
        requirements: &'a [(Citation, Stated)],
        analysis: &'a mut Analysis,
        watch: &'a mut dyn FnMut(&Analysis),
        run: &Run,
    ) -> Self {
        watch(analysis);
        let formulas = requirements
            .iter()
            .map(|(_, stated)| stated.formula.clone())
            .collect();
        let step_budget = MIN_STEP_BUDGET.max(run.statistics.steps.saturating_mul(8));
        Self {
            decider,
            requirements,
            formulas,
            session: Session::new(Expr::constant(true)),
            step_budget,
            analysis,
            watch,
        }
    }

    /// Finds conflicts that share no requirement, until the rest is consistent.
    fn find_conflicts(&mut self, run: &mut Run) -> Result<(), Interrupt> {
        let mut rest = Vec::from_iter(0..self.formulas.len());
        let conflict = Claim {
            denial: Expr::constant(true),
            flaw: Flaw::Conflict,
        };
        let mut used = match self.ask(&rest, &conflict, self.step_budget, run) {
            Ok(Some(Some(used))) => used,
            // They are known to conflict, so report that even if a limit has struck.
            _ => rest.clone(),
        };
        loop {
            let core = self.report(&conflict, used, run)?;
            rest.retain(|place| !core.contains(place));
            (self.watch)(self.analysis);
            let Some(Some(next)) = self.ask(&rest, &conflict, u64::MAX, run)? else {
                return Ok(());
            };
            used = next;
        }
    }

    fn find_flaws(&mut self, run: &mut Run) -> Result<(), Interrupt> {
        let mut open = Checks {
            logic: self.decider.logic,
            requirements: self.requirements,
        }
        .all(run)?;
        self.analysis.checks = open.len();
        while !open.is_empty() {
            for check in std::mem::take(&mut open) {
                match self.settle(&check, run).map_err(Interrupt::reason) {
                    Ok(true) => self.analysis.settled += 1,
                    Ok(false) => open.push(check),
                    // The other checks may be within the logic.
                    Err(Some(reason @ (Reason::OutsideLogic(_) | Reason::Incomplete))) => {
                        self.analysis.unknown = Some(reason.into())
                    }
                    Err(reason) => return Err(reason.unwrap_or(Reason::Incomplete).into()),
                }
                (self.watch)(self.analysis);
            }
            self.step_budget = self.step_budget.saturating_mul(8);
        }
        Ok(())
    }

    /// Whether patience was enough.
    fn settle(
        &mut self,
        Check { claim, stronger }: &Check,
        run: &mut Run,
    ) -> Result<bool, Interrupt> {
        let is_premise =
            |&place: &usize| !matches!(&claim.flaw, Flaw::Redundant(own) if own.place == place);
        let premises: Vec<usize> = (0..self.formulas.len()).filter(is_premise).collect();
        let mut found = match self.ask(&premises, claim, self.step_budget, run)? {
            Some(Some(used)) => (claim, used),
            outcome => return Ok(outcome.is_some()),
        };
        for claim in stronger {
            match self.ask(&premises, claim, self.step_budget, run)? {
                None => return Ok(false),
                Some(None) => continue,
                Some(Some(used)) => found = (claim, used),
            }
            break;
        }
        // Several parts of a requirement may stand under one trigger.
        if self
            .analysis
            .findings
            .iter()
            .all(|finding| finding.flaw != found.0.flaw)
        {
            self.report(found.0, found.1, run)?;
        }
        Ok(true)
    }

    /// `None` if patience runs out; and else, if `premises` entail the claim, those of them that were used.
    fn ask(
        &mut self,
        premises: &[usize],
        claim: &Claim,
        step_budget: u64,
        run: &mut Run,
    ) -> Result<Option<Option<Vec<usize>>>, Interrupt> {
        let assumptions: Vec<Expr> = premises
            .iter()
            .map(|&place| &self.formulas[place])
            .chain([&claim.denial])
            .cloned()
            .collect();
        Ok(self
            .session
            .try_asking(self.decider, &assumptions, step_budget, run)?
            .map(|reply| match reply {
                Reply::Model(_) => None,
                Reply::Refuted(used) => Some(
                    used.into_iter()
                        .filter_map(|place| premises.get(place).copied())
                        .collect(),
                ),
            }))
    }

    /// Adds a finding, with as few of the requirements `used` as it can. Returns those.
    fn report(
        &mut self,
        claim: &Claim,
        mut used: Vec<usize>,
        run: &mut Run,
    ) -> Result<Vec<usize>, Interrupt> {
        let mut ask = |chosen: &[Expr], step_budget, run: &mut Run| {
            self.session.try_asking(
                self.decider,
                &[chosen, std::slice::from_ref(&claim.denial)].concat(),
                step_budget,
                run,
            )
        };
        let outcome = minimise(&mut used, &self.formulas, self.step_budget, &mut ask, run);
        let because = used
            .iter()
            .map(|&place| self.requirements[place].0.clone())
            .collect();
        self.analysis.findings.push(Finding {
            flaw: claim.flaw.clone(),
            because,
            is_minimal: outcome.is_ok(),
        });
        outcome.map(|()| used)
    }
}
