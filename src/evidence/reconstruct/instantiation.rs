//! Lazy instantiation of the checker's axioms, for the solver of a [`ProofBuilder`].
//!
//! The axioms of a formula mention new formulas, which have axioms in turn, without end. So only
//! the axioms near the clause to be derived are *loaded*, that is, added as steps and assumed. The
//! *neighbours* of a formula are the other formulas in its axioms, and distance is counted along
//! those.

use super::builder::{OVERHEAD_BYTES, ProofBuilder, StepId};
use crate::proof::{Literal, Operator, Rule};
use crate::run::{Interrupt, Run};
use crate::util::hash::Interner;

/// A formula whose axioms the solver has.
pub(super) struct LoadedFormula {
    neighbours: Vec<Literal>,
    /// The reach with which its neighbours have been loaded, or 0 if they have not.
    neighbour_reach: u8,
}

impl ProofBuilder {
    /// Adds the axioms about `subjects` as steps.
    fn add_axioms(&mut self, subjects: &[Literal]) -> Vec<StepId> {
        let mut steps = Vec::new();
        for axiom in self.table.axioms(subjects) {
            steps.push(self.add(Rule::Axiom, &axiom, subjects, &[]));
        }
        steps
    }

    /// Adds and assumes the axioms about `subjects`, and returns their steps.
    pub(super) fn instantiate(&mut self, subjects: &[Literal]) -> Vec<StepId> {
        let steps = self.add_axioms(subjects);
        for &step in &steps {
            self.assume(step);
        }
        steps
    }

    /// [Instantiates](Self::instantiate) `subjects`, and loads the comparisons of points in those
    /// axioms. `pi` on an interval counts as a comparison, and no other `On` does.
    pub(super) fn instantiate_with_comparisons(
        &mut self,
        subjects: &[Literal],
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        for step in self.instantiate(subjects) {
            let mut comparisons = self.clause(step).to_vec();
            comparisons.retain(|&literal| match self.table.view(literal) {
                (Operator::On, &[.., inner]) => *self.table.operator(inner) == Operator::Pi,
                _ => true,
            });
            self.load_axioms(&comparisons, run)?;
        }
        Ok(())
    }

    /// Loads the axioms of the formulas in the clause of `step`.
    pub(super) fn load_axioms_of_step(
        &mut self,
        step: StepId,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let clause = self.clause(step).to_vec();
        self.load_axioms(&clause, run)
    }

    /// Loads the axioms of `literals`, and of the formulas that they are Boolean combinations of.
    pub(super) fn load_axioms(
        &mut self,
        literals: &[Literal],
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        self.load_axioms_within(literals, 1, run)
    }

    /// Loads the axioms of all formulas at a distance of less than `reach` from `literals`. Going
    /// from a conjunction to a conjunct adds no distance.
    pub(super) fn load_axioms_within(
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
            debug_assert!(formula.is_positive() && reach > 0);
            if !self.loaded.contains_key(&formula) {
                self.load(formula, run)?;
            }
            let neighbour_reach = match self.table.operator(formula) {
                Operator::And => reach,
                _ => reach - 1,
            };
            let loaded = &mut self.loaded[&formula];
            if loaded.neighbour_reach < neighbour_reach {
                loaded.neighbour_reach = neighbour_reach;
                for &neighbour in &loaded.neighbours {
                    stack.push((neighbour, neighbour_reach));
                }
            }
        }
        Ok(())
    }

    /// Loads the axioms of `formula`, and notes its neighbours.
    fn load(&mut self, formula: Literal, run: &mut Run) -> Result<(), Interrupt> {
        let mut steps = self.instantiate(&[formula]);
        if let Some(inner) = self.operand_to_lift(formula) {
            for step in self.add_axioms(&[inner]) {
                steps.push(self.lift(step, formula));
            }
        }

        let mut neighbours = Vec::new();
        if let Some(operand) = self.operand_with_its_axioms(formula) {
            neighbours.push(operand);
        }
        for step in steps {
            neighbours.extend(self.clause(step).iter().map(|literal| literal.positive()));
        }
        neighbours.sort_unstable();
        neighbours.dedup();
        neighbours.retain(|&other| other != formula && other != Literal::TRUE);

        self.reservation
            .add(OVERHEAD_BYTES + size_of_val(&neighbours[..]));
        run.step(32 * (1 + neighbours.len()))?;
        let loaded = LoadedFormula {
            neighbours,
            neighbour_reach: 0,
        };
        self.loaded.insert(formula, loaded);
        Ok(())
    }

    /// If `formula` evaluates a conjunction or an until on a witness, an object or an interval:
    /// that operand. Its axioms are needed under the operator of `formula`.
    fn operand_to_lift(&self, formula: Literal) -> Option<Literal> {
        let (Operator::Witness | Operator::Object(_) | Operator::On, &[.., inner]) =
            self.table.view(formula)
        else {
            return None;
        };
        matches!(self.table.operator(inner), Operator::And | Operator::Until).then_some(inner)
    }

    /// The first operand of `formula`, if some axioms that `formula` needs are filed under that
    /// operand, as those of `next yesterday a` are under `yesterday a`.
    fn operand_with_its_axioms(&self, formula: Literal) -> Option<Literal> {
        match self.table.view(formula) {
            (Operator::Next, &[operand]) => match self.table.operator(operand) {
                Operator::Yesterday | Operator::First => Some(operand),
                _ => None,
            },
            (Operator::On, &[start, ..]) => Some(start),
            _ => None,
        }
    }

    /// The formulas of `literals` and their loaded neighbours, breadth-first, until there are at
    /// least `count`. They are fewer than twice as many.
    pub(super) fn formulas_near(&self, literals: &[Literal], count: usize) -> Interner<Literal> {
        let mut found = Interner::default();
        let formulas = literals.iter().map(|literal| literal.positive());
        found.extend(formulas.take(count));
        let mut next = 0;
        while next < found.len() && found.len() < count {
            if let Some(loaded) = self.loaded.get(&found[next]) {
                found.extend(loaded.neighbours.iter().copied().take(count));
            }
            next += 1;
        }
        found
    }
}
