//! The search for one state of a label: the interface of the CDCL solver, and its main loop.

use super::assumptions::{Assumptions, FREQUENT_LEVEL, LAST_ASSUMPTION_LEVEL};
use super::justification::{Justification, Need};
use super::restarts::RestartPolicy;
use super::solver::{Antecedent, Conflict, Solver, Value};
use super::theory::{Rules, TheoryPropagator};
use super::tracer::{ProofTracer, Source};
use super::tuning::MAX_EARLY_EXCLUSIONS;
use super::variable_map::VariableMap;
use super::{Clash, Expansion, Literal, Request, Saturation, Scope};
use crate::dag::{FormulaSet, Id};
use crate::run::{Interrupt, Reservation, Run};
use std::mem;

/// An incremental CDCL solver that saturates labels with α and β rules, and learns from every
/// clash.
///
/// It does the work of a [`SaturationRule`](crate::calculus::SaturationRule) whose states are sets
/// of formulas.
#[derive(Default)]
#[doc(alias = "CDCL", alias = "SAT solver")]
pub struct Saturator {
    pub(super) solver: Solver,
    pub(super) variable_map: VariableMap,
    pub(super) justification: Justification,
    pub(super) assumptions: Assumptions,
    pub(super) restarts: RestartPolicy,
    /// A buffer for an exclusion or for assumptions, kept for its allocation.
    pub(super) scratch: Vec<Literal>,
    /// How many requests there have been, the present one included.
    pub(super) requests: u32,
    /// The exclusions that wait for the first request, whose run says whether to log them.
    early_exclusions: Vec<(FormulaSet, Option<Scope>)>,
    /// Whether the last request was interrupted after a conflict. The next request is likely to be
    /// the same hard label, so it keeps the restart policy and the VSIDS heap.
    was_interrupted: bool,
    reservation: Reservation,
}

impl Saturator {
    /// A saturator that knows no formula yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the clause that denies `formulas`, as
    /// [`SaturationRule::exclude`](crate::calculus::SaturationRule::exclude) describes.
    pub fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        if self.requests == 0 && self.early_exclusions.len() < MAX_EARLY_EXCLUSIONS {
            self.early_exclusions.push((formulas.clone(), scope));
            return;
        }
        self.solver.backtrack(FREQUENT_LEVEL);
        self.scratch.clear();
        for formula in formulas.iter() {
            let literal = self.literal(formula);
            self.scratch.push(!literal);
        }
        if let Some(scope) = scope {
            let guard = self.variable_map.guard(scope, &mut self.solver);
            self.scratch.push(!guard.literal);
            guard.clauses += 1;
            // Excluding the empty set closes the scope for good, which satisfies all its clauses.
            if formulas.is_empty() {
                self.solver.clauses.schedule.garbage += mem::take(&mut guard.clauses);
            }
        } else if self.requests > 0 {
            self.solver.clauses.schedule.blocking_clauses += 1;
        }
        self.solver
            .add_clause(self.scratch.iter().copied(), Source::Exclusion);
    }

    /// Finds a state for `request`: the elementary and kept formulas of an open branch.
    ///
    /// `rule` expands a formula. It is called once for each formula, and must be the same rule in
    /// every request.
    ///
    /// # Errors
    /// If `run` is interrupted. The learned clauses are kept.
    pub fn saturate(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
        mut rule: impl FnMut(Id) -> Expansion,
    ) -> Result<Saturation<FormulaSet>, Interrupt> {
        self.start_request(request, run);
        if !self.was_interrupted {
            self.restarts = RestartPolicy::default();
            self.solver.vsids.reset();
        }
        self.was_interrupted = false;
        self.search(request, run, Rules::Plain(&mut rule))
    }

    /// Like [`saturate`](Self::saturate), for a branch that `theory` accepts. The theory must be
    /// the same in every request.
    ///
    /// Such requests refine one problem, so each keeps the restart policy and the VSIDS heap of the
    /// request before.
    pub(crate) fn saturate_modulo(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
        theory: &mut dyn TheoryPropagator,
    ) -> Result<Saturation<FormulaSet>, Interrupt> {
        self.start_request(request, run);
        self.search(request, run, Rules::Theory(theory))
    }

    /// Adds `part` to the rule of `whole`, which must be an α formula of an earlier state.
    pub(crate) fn add_part(&mut self, whole: Id, part: Id) {
        self.solver.backtrack(0);
        self.variable_map.add_part(whole, part, &mut self.solver);
    }

    /// Whether `formula` is on the branch of the state that was returned last.
    pub(crate) fn is_on_branch(&mut self, formula: Id) -> bool {
        let literal = self.literal(formula);
        self.justification.contains(literal)
    }

    #[inline]
    pub(super) fn literal(&mut self, formula: Id) -> Literal {
        self.variable_map.literal(formula, &mut self.solver)
    }

    fn start_request(&mut self, request: &Request<'_>, run: &Run) {
        self.requests = self.requests.saturating_add(1);
        if self.requests == 1 {
            // A tracer must see every variable and clause from the start.
            if let Some(proof_log) = &run.proof_log
                && self.solver.variables.is_empty()
            {
                self.solver.tracer = Some(Box::new(ProofTracer::new(proof_log.clone())));
            }
            for (formulas, scope) in mem::take(&mut self.early_exclusions) {
                self.exclude(&formulas, scope);
            }
        }
        self.set_assumptions(request);
    }

    /// The CDCL loop: expand, propagate, and then learn from a conflict, assume, or decide.
    fn search(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
        mut rules: Rules<'_>,
    ) -> Result<Saturation<FormulaSet>, Interrupt> {
        self.solver.reduce_db();
        loop {
            self.expand(&mut rules, run)?;
            if let Some(conflict) = self.propagate(&mut rules) {
                run.statistics.conflicts += 1;
                if self.solver.level() <= LAST_ASSUMPTION_LEVEL {
                    return Ok(self.close(conflict, request, run));
                }
                self.learn(conflict, run)?;
                continue;
            }
            if self.solver.is_refuted {
                return Ok(Saturation::Closed(self.empty_clash()));
            }
            run.step(mem::take(&mut self.solver.work))?;

            let level = self.solver.level();
            self.justification.backtrack(level);
            if level < LAST_ASSUMPTION_LEVEL {
                if let Some(literal) = self.justification.unfold(&self.variable_map) {
                    self.variable_map.unexpanded.push(literal);
                } else if let Some(conflict) = self.open_assumption_level() {
                    return Ok(self.close(conflict, request, run));
                }
                continue;
            }
            match self.next_need(request, rules.theory(), run) {
                Some(Need::Expansion(literal)) => self.variable_map.unexpanded.push(literal),
                Some(Need::Decision(literal)) => {
                    self.justification.open_level(&mut self.solver);
                    self.solver.assign(literal, Antecedent::None);
                }
                None => return self.state(run).map(Saturation::Open),
            }
        }
    }

    /// Adds the clauses of all literals that wait for their rule.
    fn expand(&mut self, rules: &mut Rules<'_>, run: &mut Run) -> Result<(), Interrupt> {
        while !self.variable_map.unexpanded.is_empty() {
            let steps = match rules {
                Rules::Plain(rule) => self.variable_map.expand_batch(*rule, &mut self.solver),
                Rules::Theory(theory) => self
                    .variable_map
                    .expand_batch(&mut |formula| theory.expand(formula), &mut self.solver),
            };
            self.report_memory(run);
            run.step_or_yield(steps)?;
        }
        Ok(())
    }

    /// Unit propagation, and then theory propagation if there is no conflict yet.
    fn propagate(&mut self, rules: &mut Rules<'_>) -> Option<Conflict> {
        match (self.solver.propagate(), rules) {
            (None, Rules::Theory(theory)) => self
                .solver
                .propagate_theory(*theory, &mut self.variable_map),
            (conflict, _) => conflict,
        }
    }

    /// Learns from a conflict above the assumptions, and restarts if that is due.
    fn learn(&mut self, conflict: Conflict, run: &mut Run) -> Result<(), Interrupt> {
        self.solver.learn(conflict);
        self.restarts.count_conflict();
        if self.restarts.is_restart_due() {
            self.restart(run);
        }
        let outcome = run.step_or_yield(mem::take(&mut self.solver.work));
        if outcome.is_err() {
            self.was_interrupted = true;
        }
        outcome
    }

    fn restart(&mut self, run: &Run) {
        self.restarts.count_restart();
        self.solver.backtrack(LAST_ASSUMPTION_LEVEL);
        if self.restarts.uses_vsids() {
            self.solver.vsids.enable();
        } else {
            self.solver.vsids.disable();
        }
        self.solver.reduce_db();
        self.report_memory(run);
    }

    /// The kept formulas of the finished branch.
    fn state(&mut self, run: &mut Run) -> Result<FormulaSet, Interrupt> {
        let branch = &self.justification.branch;
        let is_true = |&literal: &Literal| self.solver.value(literal) == Value::True;
        debug_assert!(branch.iter().all(is_true));
        let state = branch
            .iter()
            .map(|&literal| &self.variable_map[literal])
            .filter(|info| info.is_kept)
            .filter_map(|info| info.formula)
            .collect();
        run.step(branch.len() / 4 + mem::take(&mut self.solver.work))?;
        self.report_memory(run);
        Ok(state)
    }

    /// The answer to `request` after a conflict among its assumptions.
    fn close(
        &mut self,
        conflict: Conflict,
        request: &Request<'_>,
        run: &Run,
    ) -> Saturation<FormulaSet> {
        let clash = self.clash(conflict, request);
        self.report_memory(run);
        Saturation::Closed(clash)
    }

    /// The clash of every request, once the clauses are unsatisfiable by themselves.
    fn empty_clash(&self) -> Clash {
        let tracer = self.solver.tracer.as_ref();
        Clash {
            entry: tracer.and_then(|tracer| tracer.entry_of(&[])),
            ..Clash::default()
        }
    }

    fn report_memory(&mut self, run: &Run) {
        let bytes = self.solver.heap_bytes()
            + self.variable_map.heap_bytes()
            + self.justification.heap_bytes();
        run.attach(&mut self.reservation);
        self.reservation.set(bytes);
    }
}
