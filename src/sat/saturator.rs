//! The search for one state of a label.

use super::justification::{Justification, Need};
use super::restarts::RestartPolicy;
use super::solver::{Antecedent, Conflict, Solver, Value};
use super::theory::{Meaning, TheoryPropagator};
use super::tracer::{ProofTracer, Source};
use super::variable_map::VariableMap;
use super::{Clash, Expansion, Literal, Request, Saturation, Scope};
use crate::dag::{FormulaSet, Id};
use crate::run::{Interrupt, Reservation, Run, Technique};

/// Assumptions take two levels. The first has those that nearly every label makes, and stays
/// propagated from one request to the next.
const ASSUMPTION_LEVELS: usize = 2;

/// Further exclusions before the first request go straight to the solver, which then keeps no journal.
const MAX_EARLY: usize = 64;
/// With more formulas to settle than this, their rules are applied beforehand.
const MANY_CHOICES: usize = 256;

/// Saturates labels with α and β rules, and learns from every clash.
///
/// It does the work of a [`SaturationRule`](crate::calculus::SaturationRule) whose states are
/// sets of formulas.
#[derive(Default)]
pub struct Saturator {
    solver: Solver,
    variable_map: VariableMap,
    justification: Justification,
    assumptions: [Vec<Literal>; ASSUMPTION_LEVELS],
    spare: Vec<Literal>,
    requests: u32,
    /// The exclusions from before the first request, which tells whether they are to be recorded.
    early: Vec<(FormulaSet, Option<Scope>)>,
    restarts: RestartPolicy,
    /// Whether the turn ended in the middle of a hard label, whose effort then goes on.
    is_interrupted: bool,
    reservation: Reservation,
}

impl Saturator {
    /// A saturator that knows no formula yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// As [`SaturationRule::exclude`](crate::calculus::SaturationRule::exclude).
    pub fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        if self.requests == 0 && self.early.len() < MAX_EARLY {
            return self.early.push((formulas.clone(), scope));
        }
        self.solver.backtrack(ASSUMPTION_LEVELS - 1);
        self.spare.clear();
        self.spare.extend(
            formulas
                .iter()
                .map(|formula| !self.variable_map.literal(formula, &mut self.solver)),
        );
        if let Some(scope) = scope {
            self.spare
                .push(!self.variable_map.scope(scope, &mut self.solver));
            if let Some((_, guarded)) = self.variable_map.scopes.get_mut(&scope) {
                *guarded += 1;
                // Excluding the empty set closes the scope for good.
                self.solver.clauses.garbage += if formulas.is_empty() {
                    std::mem::take(guarded)
                } else {
                    0
                };
            }
        }
        self.solver.clauses.blocking_clauses += usize::from(scope.is_none() && self.requests > 0);
        self.solver
            .add_clause(self.spare.iter().copied(), Source::Exclusion);
    }

    /// Finds a state for `request`: the elementary and kept formulas of an open branch.
    ///
    /// `rule` expands a formula. It is asked once for each, and must be the same in every call.
    ///
    /// # Errors
    /// If `run` is interrupted. What was learned is kept.
    pub fn saturate(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
        mut rule: impl FnMut(Id) -> Expansion,
    ) -> Result<Saturation<FormulaSet>, Interrupt> {
        self.assume(request, run);
        if !std::mem::take(&mut self.is_interrupted) {
            self.restarts = RestartPolicy::default();
            self.solver.activity.reset();
        }
        self.search(request, run, Meaning::Rule(&mut rule))
    }

    /// Like [`saturate`](Self::saturate), for a branch that `theory` accepts. It must be the same in every call.
    ///
    /// Such requests refine one problem, so each goes on with the effort of the last.
    pub(crate) fn saturate_modulo(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
        theory: &mut dyn TheoryPropagator,
    ) -> Result<Saturation<FormulaSet>, Interrupt> {
        self.assume(request, run);
        self.search(request, run, Meaning::Theory(theory))
    }

    /// Learns that `part` is on every branch that `whole` is on. `whole` must be an α formula of an earlier state.
    pub(crate) fn add_part(&mut self, whole: Id, part: Id) {
        self.solver.backtrack(0);
        self.variable_map.add_part(whole, part, &mut self.solver);
    }

    /// Whether `formula` is on the branch of the state that was returned last.
    pub(crate) fn on_branch(&mut self, formula: Id) -> bool {
        self.justification
            .holds(self.variable_map.literal(formula, &mut self.solver))
    }

    fn assume(&mut self, request: &Request<'_>, run: &Run) {
        self.requests = self.requests.saturating_add(1);
        if self.requests == 1 {
            let proof_log = run
                .proof_log
                .clone()
                .filter(|_| self.solver.variables.is_empty());
            self.solver.tracer = proof_log.map(|proof_log| Box::new(ProofTracer::new(proof_log)));
            for (formulas, scope) in std::mem::take(&mut self.early).iter() {
                self.exclude(formulas, *scope);
            }
        }
        let [usual, rest] = &mut self.assumptions;
        self.spare.clear();
        rest.clear();
        for demand in request.demands.iter() {
            let literal = self.variable_map.literal(demand, &mut self.solver);
            let entry = &mut self.variable_map.entries[literal.index()];
            entry.assumed = entry.assumed.saturating_add(1);
            if entry.assumed >= self.requests - self.requests / 4 {
                &mut self.spare
            } else {
                &mut *rest
            }
            .push(literal);
            if entry.shape.is_none() {
                self.variable_map.unexpanded.push(literal);
            }
        }
        // A rule that came in the middle of these choices could undo them all, once for each.
        for &formula in request
            .settle
            .iter()
            .filter(|_| request.settle.len() > MANY_CHOICES)
        {
            let literal = self.variable_map.literal(formula, &mut self.solver);
            self.variable_map.unexpanded.extend(
                self.variable_map.entries[literal.index()]
                    .shape
                    .is_none()
                    .then_some(literal),
            );
        }
        // The solver reaches a scope's clauses in this order, so clashes tend to name later scopes.
        rest.extend(
            request
                .scopes
                .iter()
                .rev()
                .map(|&scope| self.variable_map.scope(scope, &mut self.solver)),
        );
        self.solver.backtrack(usize::from(self.spare == *usual));
        std::mem::swap(usual, &mut self.spare);
    }

    fn search(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
        mut meaning: Meaning<'_>,
    ) -> Result<Saturation<FormulaSet>, Interrupt> {
        self.solver.reduce_db();
        loop {
            self.expand(&mut meaning, run)?;
            if let Some(conflict) = self.propagate(&mut meaning) {
                run.statistics.conflicts += 1;
                if self.solver.level() <= ASSUMPTION_LEVELS {
                    return Ok(self.close(conflict, None, request, run));
                }
                self.solver.learn(conflict);
                if self.restarts.restarts_after_conflict() {
                    self.solver.backtrack(ASSUMPTION_LEVELS);
                    self.solver.activity.engage(self.restarts.is_by_activity());
                    self.solver.reduce_db();
                    self.report_memory(run);
                }
                run.step_or_yield(std::mem::take(&mut self.solver.work))
                    .inspect_err(|_| self.is_interrupted = true)?;
                continue;
            }
            if self.solver.refuted {
                let entry = self
                    .solver
                    .tracer
                    .as_ref()
                    .and_then(|tracer| tracer.place(&[]));
                return Ok(Saturation::Closed(Clash {
                    entry,
                    ..Clash::default()
                }));
            }
            run.step(std::mem::take(&mut self.solver.work))?;

            let level = self.solver.level();
            self.justification.backtrack(level);
            if level < ASSUMPTION_LEVELS {
                if let Some(literal) = self.justification.unfold(&self.variable_map) {
                    self.variable_map.unexpanded.push(literal);
                } else if let Some(denied) = self.open_assumptions(level) {
                    return Ok(self.close(
                        Conflict(denied, Antecedent::Given),
                        Some(denied),
                        request,
                        run,
                    ));
                }
                continue;
            }
            let by_activity = self.restarts.is_by_activity() && run.uses(Technique::Activity);
            match self.need(request, by_activity, meaning.theory()) {
                Some(Need::Expansion(literal)) => self.variable_map.unexpanded.push(literal),
                Some(Need::Choice(literal)) => {
                    self.justification.open_level(&mut self.solver);
                    self.solver.assign(literal, Antecedent::Given);
                }
                None => return self.state(run).map(Saturation::Open),
            }
        }
    }

    fn propagate(&mut self, meaning: &mut Meaning<'_>) -> Option<Conflict> {
        match (self.solver.propagate(), meaning) {
            (None, Meaning::Theory(theory)) => self.solver.consult(*theory, &mut self.variable_map),
            (conflict, _) => conflict,
        }
    }

    fn expand(&mut self, meaning: &mut Meaning<'_>, run: &mut Run) -> Result<(), Interrupt> {
        while !self.variable_map.unexpanded.is_empty() {
            let steps = match meaning {
                Meaning::Rule(rule) => self.variable_map.expand_some(*rule, &mut self.solver),
                Meaning::Theory(theory) => self
                    .variable_map
                    .expand_some(&mut |formula| theory.expand(formula), &mut self.solver),
            };
            self.report_memory(run);
            run.step_or_yield(steps)?;
        }
        Ok(())
    }

    /// Makes the assumptions of one level, and returns the first that is already false.
    fn open_assumptions(&mut self, level: usize) -> Option<Literal> {
        self.justification.open_level(&mut self.solver);
        for &literal in &self.assumptions[level] {
            match self.solver.value(literal) {
                Value::False => return Some(literal),
                Value::Unassigned => self.solver.assign(literal, Antecedent::Given),
                Value::True => {}
            }
            self.justification.add(literal);
        }
        None
    }

    fn need(
        &mut self,
        request: &Request<'_>,
        by_activity: bool,
        theory: Option<&dyn TheoryPropagator>,
    ) -> Option<Need> {
        let Self {
            solver,
            variable_map,
            justification,
            ..
        } = self;
        while by_activity && let Some(variable) = solver.activity.pop() {
            let literal = Literal::new(variable, solver.variables[variable].phase);
            if solver.value(literal) == Value::Unassigned {
                let advice = theory.and_then(|theory| {
                    theory.favours(variable_map.entries[literal.index()].formula?)
                });
                return Some(Need::Choice(if advice == Some(false) {
                    !literal
                } else {
                    literal
                }));
            }
        }
        while let Some(&formula) = request.avoid.get(justification.cursor.avoided) {
            let literal = variable_map.literal(formula, solver);
            if solver.value(literal) == Value::Unassigned {
                return Some(Need::Choice(!literal));
            }
            justification.cursor.avoided += 1;
        }
        loop {
            if let Some(need) = justification.extend(variable_map, solver, theory) {
                return Some(need);
            }
            let literal =
                variable_map.literal(*request.settle.get(justification.cursor.settled)?, solver);
            match solver.value(literal) {
                Value::Unassigned => return Some(Need::Choice(literal)),
                value => justification.add(if value == Value::True {
                    literal
                } else {
                    !literal
                }),
            }
            justification.cursor.settled += 1;
        }
    }

    fn state(&mut self, run: &mut Run) -> Result<FormulaSet, Interrupt> {
        let branch = &self.justification.branch;
        let entries = branch
            .iter()
            .map(|literal| &self.variable_map.entries[literal.index()]);
        let state = entries
            .filter(|entry| entry.kept)
            .filter_map(|entry| entry.formula)
            .collect();
        run.step(branch.len() / 4 + std::mem::take(&mut self.solver.work))?;
        self.report_memory(run);
        Ok(state)
    }

    /// `denied` is an assumption that could not be made, if that is the conflict.
    fn close(
        &mut self,
        conflict: Conflict,
        denied: Option<Literal>,
        request: &Request<'_>,
        run: &mut Run,
    ) -> Saturation<FormulaSet> {
        let mut core = self.solver.assumptions_behind(conflict);
        core.extend(denied);
        let clause = self
            .solver
            .tracer
            .is_some()
            .then(|| core.iter().map(|&literal| !literal).collect::<Vec<_>>());
        let entry = clause.and_then(|clause| self.solver.record_learned(&clause, conflict));
        match self.solver.level() {
            0 => self.solver.refuted = true,
            level => self.solver.backtrack(level - 1),
        }
        self.report_memory(run);
        let used = |scope: &&Scope| {
            self.variable_map
                .scopes
                .get(*scope)
                .is_some_and(|(literal, _)| core.contains(literal))
        };
        Saturation::Closed(Clash {
            demands: core
                .iter()
                .filter_map(|literal| self.variable_map.entries[literal.index()].formula)
                .collect(),
            scopes: request.scopes.iter().filter(used).copied().collect(),
            entry,
        })
    }

    fn report_memory(&mut self, run: &Run) {
        run.attach(&mut self.reservation);
        self.reservation.set(
            self.solver.heap_bytes()
                + self.variable_map.heap_bytes()
                + self.justification.heap_bytes(),
        );
    }
}
