//! A proof in the making, with a solver that finds the resolution steps between its other ones.
//!
//! The solver has a variable for each formula of the table. It is told a formula's axioms when a clause comes near
//! that formula, and its own journal becomes the steps.

use super::Stop;
use crate::dag::{FormulaSet, Id};
use crate::proof::{Clause, Literal, Node, Operator, Proof, Rule, Step, System, Table};
use crate::run::proof_log::{Derivation, EntryId, ProofLog};
use crate::run::{Interrupt, Reservation, Run};
use crate::sat::{Expansion, Request, Saturation, Saturator};
use crate::util::hash::{Interner, Map};

/// The place of a step.
pub(super) type StepId = u32;

/// How far from a clause axioms are sought, and how many formulas near it are split on. Most need no split.
const EFFORTS: [(u8, usize); 3] = [(1, 0), (2, 64), (4, 2048)];

pub(super) struct ProofBuilder {
    pub(super) table: Table,
    steps: Vec<Step>,
    /// For each step, whether the solver has it.
    is_assumed: Vec<bool>,
    /// The first step with each clause, but for those that a journal has given.
    known: Map<Clause, StepId>,
    saturator: Saturator,
    proof_log: ProofLog,
    /// The step for each entry of that journal that has one.
    imported: Map<EntryId, StepId>,
    /// For each formula whose axioms the solver has: the formulas in them, and how far from it that holds too.
    loaded: Map<Literal, (Vec<Literal>, u8)>,
    reservation: Reservation,
}

impl ProofBuilder {
    pub(super) fn new(system: System, run: &mut Run) -> Result<Self, Interrupt> {
        let (steps, is_assumed, known, saturator, proof_log, imported, loaded) = Default::default();
        let table = Table::new(system, run);
        let reservation = run.reservation();
        let mut builder = Self {
            table,
            steps,
            is_assumed,
            known,
            saturator,
            proof_log,
            imported,
            loaded,
            reservation,
        };
        // The first request gives the solver its journal.
        builder.refute(&FormulaSet::new(), &[], run)?;
        builder.load(&[Literal::TRUE], 1, run)?;
        Ok(builder)
    }

    pub(super) fn clause(&self, step: StepId) -> &[Literal] {
        &self.steps[step as usize].clause
    }

    /// Adds a step without asking whether it is new.
    pub(super) fn append(
        &mut self,
        rule: Rule,
        clause: &Clause,
        subjects: &[Literal],
        premises: &[StepId],
    ) -> StepId {
        self.reservation
            .add(size_of::<Step>() + 64 + 4 * (clause.len() + premises.len()));
        self.steps.push(Step {
            rule,
            clause: clause[..].into(),
            subjects: subjects.into(),
            premises: premises.into(),
        });
        self.is_assumed.push(false);
        self.steps.len() as StepId - 1
    }

    pub(super) fn add(
        &mut self,
        rule: Rule,
        literals: &[Literal],
        subjects: &[Literal],
        premises: &[StepId],
    ) -> StepId {
        let clause = Clause::of(literals);
        if let Some(&step) = self.known.get(&clause) {
            return step;
        }
        let step = self.append(rule, &clause, subjects, premises);
        self.reservation.add(64 + 4 * clause.len());
        self.known.insert(clause, step);
        step
    }

    /// Lets later resolutions use `step`.
    pub(super) fn assume(&mut self, step: StepId) {
        if !std::mem::replace(&mut self.is_assumed[step as usize], true) {
            let denied = denial(self.clause(step));
            self.proof_log.exclude_because(Derivation::Step(step), || {
                self.saturator.exclude(&denied, None)
            });
        }
    }

    /// Adds and assumes `step` under the operator of `lens`, which commutes with the connectives.
    pub(super) fn lift(&mut self, step: StepId, lens: Literal) -> StepId {
        let (operator, operands) = self.table.view(lens);
        let operator = operator.clone();
        let parameters = operands[..operands.len() - 1].to_vec();
        let clause = self.clause(step).to_vec();
        let lifted: Vec<Literal> = clause
            .into_iter()
            .map(|own| self.table.lens(operator.clone(), &parameters, own))
            .collect();
        let lifted = self.add(Rule::Necessitation, &lifted, &[lens], &[step]);
        self.assume(lifted);
        lifted
    }

    fn axioms(&mut self, subjects: &[Literal]) -> Vec<StepId> {
        self.table
            .axioms(subjects)
            .iter()
            .map(|clause| self.add(Rule::Axiom, clause, subjects, &[]))
            .collect()
    }

    /// Assumes the axioms about `subjects`, and returns them.
    pub(super) fn instantiate(&mut self, subjects: &[Literal]) -> Vec<StepId> {
        let steps = self.axioms(subjects);
        for &step in steps.iter() {
            self.assume(step);
        }
        steps
    }

    /// Assumes the axioms about `subjects`, and those of the comparisons in them.
    pub(super) fn instantiate_near(
        &mut self,
        subjects: &[Literal],
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        for step in self.instantiate(subjects) {
            let mut comparisons = self.clause(step).to_vec();
            comparisons.retain(|&literal| match self.table.view(literal) {
                (Operator::On, &[.., inner]) => *self.table.view(inner).0 == Operator::Pi,
                _ => true,
            });
            self.load(&comparisons, 1, run)?;
        }
        Ok(())
    }

    /// Assumes the axioms of the formulas in `step`.
    pub(super) fn load_step(&mut self, step: StepId, run: &mut Run) -> Result<(), Interrupt> {
        let clause = self.clause(step).to_vec();
        self.load(&clause, 1, run)
    }

    /// Assumes the axioms of `formula`, and returns the other formulas in them.
    fn define(&mut self, formula: Literal) -> Vec<Literal> {
        let mut steps = self.instantiate(&[formula]);
        let (operator, operands) = self.table.view(formula);
        // The axioms about these are those of their first operand.
        let is_bare = match operator {
            Operator::Next => matches!(
                self.table.view(operands[0]).0,
                Operator::Yesterday | Operator::First
            ),
            _ => *operator == Operator::On,
        };
        let mut neighbours = if is_bare {
            operands[..1].to_vec()
        } else {
            Vec::new()
        };
        if let (Operator::Witness | Operator::Object(_) | Operator::On, Some(&inner)) =
            (operator, operands.last())
            && matches!(self.table.view(inner).0, Operator::And | Operator::Until)
        {
            steps.extend(
                self.axioms(&[inner])
                    .into_iter()
                    .map(|step| self.lift(step, formula))
                    .collect::<Vec<_>>(),
            );
        }
        neighbours.extend(
            steps
                .iter()
                .flat_map(|&step| self.clause(step))
                .map(|literal| literal.positive()),
        );
        neighbours.sort_unstable();
        neighbours.dedup();
        neighbours.retain(|&other| other != formula && other != Literal::TRUE);
        neighbours
    }

    /// Defines all that is fewer than `reach` axioms away from `literals`. A connective adds no distance.
    pub(super) fn load(
        &mut self,
        literals: &[Literal],
        reach: u8,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let mut stack: Vec<(Literal, u8)> = literals
            .iter()
            .map(|literal| (literal.positive(), reach))
            .collect();
        while let Some((formula, reach)) = stack.pop() {
            if !self.loaded.contains_key(&formula) {
                let neighbours = self.define(formula);
                self.reservation.add(64 + 4 * neighbours.len());
                run.step(32 * (1 + neighbours.len()))?;
                self.loaded.insert(formula, (neighbours, 0));
            }
            let onwards = reach - u8::from(*self.table.view(formula).0 != Operator::And);
            if let Some((neighbours, known)) = self
                .loaded
                .get_mut(&formula)
                .filter(|(_, known)| *known < onwards)
            {
                *known = onwards;
                stack.extend(neighbours.iter().map(|&other| (other, onwards)));
            }
        }
        Ok(())
    }

    /// At most `count` formulas, from `literals` outwards.
    fn near(&self, literals: &[Literal], count: usize) -> Vec<Id> {
        let mut found = Interner::default();
        let mut next = 0;
        found.extend(
            literals
                .iter()
                .map(|literal| literal.positive())
                .take(count),
        );
        while let Some(formula) = found.get(next).filter(|_| found.len() < count) {
            let neighbours = self
                .loaded
                .get(formula)
                .map_or(&[][..], |(neighbours, _)| neighbours);
            found.extend(neighbours.iter().copied().take(count));
            next += 1;
        }
        found
            .iter()
            .map(|formula| Id::numbered(formula.0))
            .collect()
    }

    fn refute(
        &mut self,
        demands: &FormulaSet,
        settle: &[Id],
        run: &mut Run,
    ) -> Result<Option<EntryId>, Interrupt> {
        let outer = run.proof_log.replace(self.proof_log.clone());
        let outcome = self.saturator.saturate(
            &Request {
                settle,
                ..Request::new(demands)
            },
            run,
            |_| Expansion::alpha("", []),
        );
        run.proof_log = outer;
        Ok(if let Saturation::Closed(clash) = outcome? {
            clash.entry
        } else {
            None
        })
    }

    /// A step whose clause is within `literals`, if resolution finds one.
    pub(super) fn derive(&mut self, literals: &[Literal], run: &mut Run) -> Result<StepId, Stop> {
        self.attempt(literals, EFFORTS.len(), run)?
            .ok_or(Stop::NoRule(None))
    }

    /// Like [`derive`](Self::derive), with the first so many [`EFFORTS`].
    pub(super) fn attempt(
        &mut self,
        literals: &[Literal],
        efforts: usize,
        run: &mut Run,
    ) -> Result<Option<StepId>, Interrupt> {
        let clause = Clause::of(literals);
        run.step(8 + clause.len())?;
        for &(reach, splits) in &EFFORTS[..efforts] {
            self.load(&clause, reach, run)?;
            if let Some(&step) = self.known.get(&clause) {
                return Ok(Some(step));
            }
            if let Some(entry) = self.refute(&denial(&clause), &self.near(&clause, splits), run)? {
                let step = self.import(entry, run)?;
                self.known.insert(clause, step);
                return Ok(Some(step));
            }
        }
        Ok(None)
    }

    /// The step for an entry of the solver's journal.
    fn import(&mut self, root: EntryId, run: &mut Run) -> Result<StepId, Interrupt> {
        let proof_log = self.proof_log.clone();
        let entries = proof_log.entries();
        let mut stack = vec![root];
        while let Some(&place) = stack.last() {
            let entry = &entries[place];
            let height = stack.len();
            run.step(1 + entry.premises().len())?;
            stack.extend(
                entry
                    .premises()
                    .iter()
                    .filter(|premise| !self.imported.contains_key(*premise)),
            );
            if stack.len() > height {
                continue;
            }
            stack.pop();
            let step = match entry.derivation {
                _ if self.imported.contains_key(&place) => continue,
                Derivation::Step(step) => step,
                _ => {
                    let clause: Vec<Literal> = entry.clause.iter().copied().map(Literal).collect();
                    let premises: Vec<StepId> = entry
                        .premises()
                        .iter()
                        .map(|premise| self.imported[premise])
                        .collect();
                    self.append(Rule::Resolution, &Clause::of(&clause), &[], &premises)
                }
            };
            self.imported.insert(place, step);
        }
        Ok(self.imported[&root])
    }

    /// The steps that `conclusion` rests on, with the formulas that they are about.
    pub(super) fn finish(
        mut self,
        conclusion: StepId,
        logic: &str,
        run: &mut Run,
    ) -> Result<Proof, Interrupt> {
        self.steps.truncate(conclusion as usize + 1);
        let mut step_is_used = vec![false; self.steps.len()];
        let mut node_is_used = vec![false; self.table.nodes.len()];
        step_is_used[conclusion as usize] = true;
        node_is_used[0] = true;
        for (place, step) in self.steps.iter().enumerate().rev() {
            if step_is_used[place] {
                run.step(1 + step.premises.len() / 4)?;
                for &premise in step.premises.iter() {
                    step_is_used[premise as usize] = true;
                }
                for literal in step.clause.iter().chain(&step.subjects) {
                    node_is_used[literal.node()] = true;
                }
            }
        }
        for (place, node) in self.table.nodes.iter().enumerate().rev() {
            if node_is_used[place] {
                for operand in node.operands.iter() {
                    node_is_used[operand.node()] = true;
                }
            }
        }

        let step_places = places(&step_is_used);
        let node_places = places(&node_is_used);
        let renumber = |literal: &mut Literal| {
            *literal = Literal(2 * node_places[literal.node()]).signed(literal.is_positive())
        };
        let mut nodes: Vec<Node> = self
            .table
            .nodes
            .iter()
            .zip(node_is_used)
            .filter(|(_, is_used)| *is_used)
            .map(|(node, _)| node.clone())
            .collect();
        nodes
            .iter_mut()
            .flat_map(|node| &mut node.operands)
            .for_each(renumber);
        let mut is_used = step_is_used.into_iter();
        self.steps.retain(|_| is_used.next() == Some(true));
        for step in &mut self.steps {
            step.clause
                .iter_mut()
                .chain(&mut step.subjects)
                .for_each(renumber);
            for premise in step.premises.iter_mut() {
                *premise = step_places[*premise as usize];
            }
        }
        Ok(Proof {
            logic: logic.into(),
            nodes,
            steps: self.steps,
        })
    }
}

fn denial(clause: &[Literal]) -> FormulaSet {
    clause
        .iter()
        .map(|&literal| Id::numbered((!literal).0))
        .collect()
}

/// For each item, how many before it are used.
fn places(is_used: &[bool]) -> Vec<u32> {
    is_used
        .iter()
        .scan(0, |count, &is_used| {
            Some(std::mem::replace(count, *count + u32::from(is_used)))
        })
        .collect()
}
