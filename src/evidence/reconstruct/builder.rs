//! A proof under construction, with a SAT solver that finds its resolution steps.
//!
//! The solver has a variable for each formula of the table, and a clause for each step that has
//! been *assumed*. To derive a clause, the builder assumes the axioms of the formulas near that
//! clause, and has the solver refute its negation. The solver's own proof log then becomes steps.

use super::Failure;
use super::instantiation::LoadedFormula;
use super::trim::trim;
use crate::dag::{FormulaSet, Id};
use crate::proof::{Clause, Literal, Proof, Rule, Step, System, Table};
use crate::run::proof_log::{Derivation, EntryId, LogEntry, ProofLog};
use crate::run::{Interrupt, Reservation, Run};
use crate::sat::{Expansion, Request, Saturation, Saturator};
use crate::util::hash::Map;

/// The index of a step in the proof.
pub(super) type StepId = u32;

/// An estimate of what a step or an entry of a map costs beyond its contents.
pub(super) const OVERHEAD_BYTES: usize = 64;

/// How hard to try to derive a clause.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// The axioms of all formulas at less than this distance from the clause are assumed.
    reach: u8,
    /// The solver may split cases on about so many formulas near the clause.
    splits: usize,
}

impl Effort {
    /// Unit propagation alone, which derives most clauses.
    pub(super) const LOW: Self = Self {
        reach: 1,
        splits: 0,
    };
    pub(super) const MEDIUM: Self = Self {
        reach: 2,
        splits: 64,
    };
    const HIGH: Self = Self {
        reach: 4,
        splits: 2048,
    };
}

pub(super) struct ProofBuilder {
    pub(super) table: Table,
    steps: Vec<Step>,
    /// For each step, whether the solver has its clause.
    is_assumed: Vec<bool>,
    /// For each clause that has been added or derived, a step that proves it. Steps that are copied
    /// from a proof log are not entered, since they are many and seldom asked for.
    proved: Map<Clause, StepId>,
    saturator: Saturator,
    /// The log of `saturator`.
    proof_log: ProofLog,
    /// The step for each entry of `proof_log` that has been imported.
    imported: Map<EntryId, StepId>,
    /// The formulas whose axioms the solver has. The keys are not negated.
    pub(super) loaded: Map<Literal, LoadedFormula>,
    pub(super) reservation: Reservation,
}

impl ProofBuilder {
    pub(super) fn new(system: System, run: &mut Run) -> Result<Self, Interrupt> {
        let mut builder = Self {
            table: Table::new(system, run),
            steps: Vec::new(),
            is_assumed: Vec::new(),
            proved: Map::default(),
            saturator: Saturator::new(),
            proof_log: ProofLog::default(),
            imported: Map::default(),
            loaded: Map::default(),
            reservation: run.reservation(),
        };
        // The solver takes its proof log from the run of its first request.
        builder.refute(&FormulaSet::new(), &[], run)?;
        builder.load_axioms(&[Literal::TRUE], run)?;
        Ok(builder)
    }

    pub(super) fn clause(&self, step: StepId) -> &[Literal] {
        &self.steps[step as usize].clause
    }

    /// Adds a step, even if its clause has been proved before.
    pub(super) fn append(
        &mut self,
        rule: Rule,
        clause: &Clause,
        subjects: &[Literal],
        premises: &[StepId],
    ) -> StepId {
        let step = self.steps.len() as StepId;
        debug_assert!(premises.iter().all(|&premise| premise < step));
        let contents = size_of_val(&clause[..]) + size_of_val(premises);
        self.reservation
            .add(size_of::<Step>() + OVERHEAD_BYTES + contents);
        self.steps.push(Step {
            rule,
            clause: clause[..].into(),
            subjects: subjects.into(),
            premises: premises.into(),
        });
        self.is_assumed.push(false);
        step
    }

    /// Adds a step, unless its clause has been proved before. Returns the step that proves it.
    pub(super) fn add(
        &mut self,
        rule: Rule,
        literals: &[Literal],
        subjects: &[Literal],
        premises: &[StepId],
    ) -> StepId {
        let clause = Clause::new(literals);
        if let Some(&step) = self.proved.get(&clause) {
            return step;
        }
        let step = self.append(rule, &clause, subjects, premises);
        self.reservation
            .add(OVERHEAD_BYTES + size_of_val(&clause[..]));
        self.proved.insert(clause, step);
        step
    }

    /// Gives the clause of `step` to the solver, so that later resolution steps can use it.
    pub(super) fn assume(&mut self, step: StepId) {
        if self.is_assumed[step as usize] {
            return;
        }
        self.is_assumed[step as usize] = true;
        let negation = negation_of(self.clause(step));
        let entry = self.proof_log.exclude_because(Derivation::Step(step), || {
            self.saturator.exclude(&negation, None);
        });
        debug_assert!(entry.is_some(), "the solver logs every exclusion");
    }

    /// Puts each literal of `step` under the operator and parameters of `pattern`, by
    /// necessitation, and assumes the new step. The operator must commute with the connectives.
    pub(super) fn lift(&mut self, step: StepId, pattern: Literal) -> StepId {
        let mut literals = self.clause(step).to_vec();
        for literal in &mut literals {
            *literal = self.table.add_like(pattern, *literal);
        }
        let lifted = self.add(Rule::Necessitation, &literals, &[pattern], &[step]);
        self.assume(lifted);
        lifted
    }

    /// A step whose clause subsumes `literals`. Fails if resolution finds none.
    pub(super) fn derive(
        &mut self,
        literals: &[Literal],
        run: &mut Run,
    ) -> Result<StepId, Failure> {
        let efforts = [Effort::LOW, Effort::MEDIUM, Effort::HIGH];
        self.try_derive(literals, &efforts, run)?
            .ok_or(Failure::NoRule)
    }

    /// [Derives](Self::derive) `literals`, and [assumes](Self::assume) the step.
    pub(super) fn derive_and_assume(
        &mut self,
        literals: &[Literal],
        run: &mut Run,
    ) -> Result<(), Failure> {
        let step = self.derive(literals, run)?;
        self.assume(step);
        Ok(())
    }

    /// A step whose clause subsumes `literals`, if resolution finds one with one of `efforts`.
    pub(super) fn try_derive(
        &mut self,
        literals: &[Literal],
        efforts: &[Effort],
        run: &mut Run,
    ) -> Result<Option<StepId>, Interrupt> {
        let clause = Clause::new(literals);
        run.step(8 + clause.len())?;
        for effort in efforts {
            self.load_axioms_within(&clause, effort.reach, run)?;
            if let Some(&step) = self.proved.get(&clause) {
                return Ok(Some(step));
            }
            let nearby = self.formulas_near(&clause, effort.splits);
            let splits: Vec<Id> = nearby.iter().copied().map(solver_formula).collect();
            if let Some(entry) = self.refute(&negation_of(&clause), &splits, run)? {
                let step = self.import(entry, run)?;
                debug_assert!(self.clause(step).iter().all(|&literal| clause.has(literal)));
                self.proved.insert(clause, step);
                return Ok(Some(step));
            }
        }
        Ok(None)
    }

    /// Has the solver refute `demands`, by cases on `splits`. Returns the entry of the clash.
    fn refute(
        &mut self,
        demands: &FormulaSet,
        splits: &[Id],
        run: &mut Run,
    ) -> Result<Option<EntryId>, Interrupt> {
        let request = Request {
            settle: splits,
            ..Request::new(demands)
        };
        // No formula has a rule here: all that the solver knows has been assumed.
        let no_rule = |_| Expansion::alpha("", []);
        let outer_log = run.proof_log.replace(self.proof_log.clone());
        let outcome = self.saturator.saturate(&request, run, no_rule);
        run.proof_log = outer_log;
        match outcome? {
            Saturation::Closed(clash) => Ok(clash.entry),
            Saturation::Open(_) => Ok(None),
        }
    }

    /// Turns the entry `root` of the solver's log into a step, after the entries that it rests on.
    fn import(&mut self, root: EntryId, run: &mut Run) -> Result<StepId, Interrupt> {
        let proof_log = self.proof_log.clone();
        let entries = proof_log.entries();
        let mut stack = vec![root];
        while let Some(&id) = stack.last() {
            let entry = &entries[id];
            run.step(1 + entry.premises().len())?;
            let height = stack.len();
            let premises = entry.premises().iter().copied();
            stack.extend(premises.filter(|premise| !self.imported.contains_key(premise)));
            if stack.len() > height {
                continue;
            }
            stack.pop();
            if !self.imported.contains_key(&id) {
                let step = self.import_entry(entry);
                self.imported.insert(id, step);
            }
        }
        Ok(self.imported[&root])
    }

    /// The step for `entry`, whose premises must have been imported.
    fn import_entry(&mut self, entry: &LogEntry) -> StepId {
        if let Derivation::Step(step) = entry.derivation {
            return step;
        }
        debug_assert!(matches!(entry.derivation, Derivation::Resolution(_)));
        let literals: Vec<Literal> = entry.clause.iter().copied().map(Literal).collect();
        let premises: Vec<StepId> = entry
            .premises()
            .iter()
            .map(|premise| self.imported[premise])
            .collect();
        self.append(Rule::Resolution, &Clause::new(&literals), &[], &premises)
    }

    /// The proof that ends with `conclusion`, for the logic with this name.
    pub(super) fn finish(
        mut self,
        conclusion: StepId,
        logic: &str,
        run: &mut Run,
    ) -> Result<Proof, Interrupt> {
        self.steps.truncate(conclusion as usize + 1);
        trim(logic, &self.table.nodes, self.steps, run)
    }
}

/// The solver knows a literal of the table as the formula with the same number. Both numberings
/// have the sign in the lowest bit.
fn solver_formula(literal: Literal) -> Id {
    Id::from_number(literal.0)
}

/// The negations of the literals of `clause`, as formulas of the solver.
fn negation_of(clause: &[Literal]) -> FormulaSet {
    clause
        .iter()
        .map(|&literal| solver_formula(!literal))
        .collect()
}
