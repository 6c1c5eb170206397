//! Finds the inferences of the checker that prove a clause of the search.
//!
//! The proof log says only what kind of clause it is: a rule of the tableau, an axiom of the logic,
//! or a blocking clause for a dead label. So each method here tries the checker's rules that can
//! stand behind its kind, and leaves the rest to resolution.

use super::Failure;
use super::builder::{Effort, ProofBuilder, StepId};
use crate::proof::{Clause, Literal, Operator, Rule, System, is_order_valid, modal_premise};
use crate::run::{Interrupt, Run};
use crate::util::hash::Interner;

/// The clause of an interval rule names at most so many points. A clause with more is not
/// instantiated, since that would be quadratic in its points.
const MAX_POINTS: usize = 4;

impl ProofBuilder {
    /// Proves `clause`, which comes from the α or β rule of `formula`, or is an instance of it.
    pub(super) fn by_rule(
        &mut self,
        formula: Literal,
        clause: &[Literal],
        run: &mut Run,
    ) -> Result<StepId, Failure> {
        let system = self.table.system;
        let has_instances = system.has_intervals() || system == System::Individuals;
        if has_instances {
            if let Some(step) = self.try_derive(clause, &[Effort::LOW], run)? {
                return Ok(step);
            }
            self.instantiate_for(formula, clause, run)?;
        }
        self.derive(clause, run)
    }

    /// Assumes the instances of `formula` at the role assertions and the points of `clause`.
    fn instantiate_for(
        &mut self,
        formula: Literal,
        clause: &[Literal],
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let leaves = self.leaves(clause);
        let mut points = Interner::default();
        for &leaf in &leaves {
            match self.table.view(leaf) {
                (Operator::On | Operator::Before | Operator::Same, &[a, b, ..]) => {
                    points.extend([a, b]);
                }
                (Operator::Related(..), _) => {
                    self.instantiate(&[formula, leaf]);
                }
                _ => {}
            }
        }
        if points.len() > MAX_POINTS {
            return Ok(());
        }

        let subjects = if formula == Literal::TRUE {
            // The rule of linearity has no formula. Its axioms are about the comparisons.
            self.with_operator(leaves, &Operator::Before)
        } else {
            self.with_operator(self.leaves(&[formula]), &Operator::On)
        };
        for subject in subjects {
            for &c in points.iter() {
                for &d in points.iter() {
                    run.step(64)?;
                    self.instantiate_with_comparisons(&[subject, c, d], run)?;
                }
            }
        }
        Ok(())
    }

    /// Proves `clause`, which the logic's rules have added without giving a reason.
    pub(super) fn by_axioms(
        &mut self,
        clause: &[Literal],
        run: &mut Run,
    ) -> Result<StepId, Failure> {
        if is_order_valid(&self.table, &Clause::new(clause), run)? {
            return Ok(self.add(Rule::Order, clause, &[], &[]));
        }
        self.derive(clause, run)
    }

    /// Proves `clause` from the fact that `premise` holds at the next moment, on every path.
    pub(super) fn by_next_moment(
        &mut self,
        premise: StepId,
        clause: &[Literal],
        run: &mut Run,
    ) -> Result<StepId, Failure> {
        // Necessitation reads only the operator of this formula.
        let any_next = self.table.add(Operator::Next, &[Literal::TRUE]);
        let at_next_moment = self.lift(premise, any_next);
        self.load_axioms_of_step(premise, run)?;
        if let Some(witness) = self.find(clause, |operator| *operator == Operator::Witness) {
            let on_witness = self.lift(at_next_moment, witness);
            self.load_axioms_of_step(on_witness, run)?;
        }
        self.derive(clause, run)
    }

    /// Proves the blocking clause `clause` from the step `dead`, which denies a dead label.
    ///
    /// Wherever `clause` is false, that label would hold at some successor: at the point itself, at
    /// a neighbour by some box, or at the next moment. The log does not say which.
    pub(super) fn by_dead_label(
        &mut self,
        dead: StepId,
        clause: &[Literal],
        run: &mut Run,
    ) -> Result<StepId, Failure> {
        let sorted = Clause::new(clause);
        if self.clause(dead).iter().all(|&literal| sorted.has(literal)) {
            return Ok(dead);
        }
        if self.table.system == System::Individuals || self.find(clause, is_modal).is_some() {
            self.assume(dead);
            if let Some(step) = self.by_box(clause, run)? {
                return Ok(step);
            }
            if let Some(step) = self.by_box_at_object(clause, run)? {
                return Ok(step);
            }
        }
        self.by_next_moment(dead, clause, run)
    }

    /// Tries to prove `clause` by the necessitation of one of its boxes, from what is assumed.
    fn by_box(&mut self, clause: &[Literal], run: &mut Run) -> Result<Option<StepId>, Failure> {
        let sorted = Clause::new(clause);
        let subjects = self.box_candidates(&sorted);
        for efforts in [&[Effort::LOW][..], &[Effort::LOW, Effort::MEDIUM]] {
            for &subject in &subjects {
                if let Some(needed) = modal_premise(&self.table, subject, &sorted)
                    && let Some(premise) = self.try_derive(&needed, efforts, run)?
                {
                    let step = self.add(Rule::Necessitation, clause, &[subject], &[premise]);
                    return Ok(Some(step));
                }
            }
        }
        Ok(None)
    }

    /// The literals of `clause` to try as the subject of necessitation, the most likely first.
    ///
    /// A positive box of the clause is a diamond of the blocked state, and names the neighbour.
    /// After those comes one negative literal, for a neighbour that exists by seriality. The
    /// universal box is the last resort.
    fn box_candidates(&self, clause: &[Literal]) -> Vec<Literal> {
        let is_universal = |literal| *self.table.operator(literal) == Operator::Everywhere;
        let literals = clause.iter().copied();
        let mut candidates: Vec<Literal> = literals
            .clone()
            .filter(|literal| literal.is_positive())
            .collect();
        let by_seriality = literals
            .filter(|literal| !literal.is_positive())
            .find(|&literal| is_universal(literal) || !self.table.is_shared(literal));
        if let Some(literal) = by_seriality {
            candidates.push(literal);
        }
        candidates.sort_by_key(|&literal| is_universal(literal));
        candidates
    }

    /// Like [`by_box`](Self::by_box), for a clause about the neighbours of a named object.
    fn by_box_at_object(
        &mut self,
        clause: &[Literal],
        run: &mut Run,
    ) -> Result<Option<StepId>, Failure> {
        let is_object = |operator: &Operator| matches!(operator, Operator::Object(_));
        let Some(object) = self.find(clause, is_object) else {
            return Ok(None);
        };
        let without_object = |&literal: &Literal| match self.table.view(literal) {
            (Operator::Object(_), &[concept]) => concept.signed(literal.is_positive()),
            _ => literal,
        };
        let concepts: Vec<Literal> = clause.iter().map(without_object).collect();
        let Some(step) = self.by_box(&concepts, run)? else {
            return Ok(None);
        };
        let lifted = self.lift(step, object);
        self.load_axioms_of_step(lifted, run)?;
        self.derive(clause, run).map(Some)
    }

    /// The formulas that `clause` is a Boolean combination of, without their signs.
    fn leaves(&self, clause: &[Literal]) -> Vec<Literal> {
        let mut leaves = Vec::new();
        let mut queue = Interner::default();
        queue.extend(clause.iter().map(|literal| literal.positive()));
        let mut next = 0;
        while let Some(&formula) = queue.get(next) {
            next += 1;
            match self.table.view(formula) {
                (Operator::And, operands) => {
                    queue.extend(operands.iter().map(|operand| operand.positive()));
                }
                _ => leaves.push(formula),
            }
        }
        leaves
    }

    fn with_operator(&self, mut formulas: Vec<Literal>, operator: &Operator) -> Vec<Literal> {
        formulas.retain(|&formula| self.table.operator(formula) == operator);
        formulas
    }

    /// The first formula of `clause` whose operator `is_wanted`, without its sign.
    fn find(&self, clause: &[Literal], is_wanted: impl Fn(&Operator) -> bool) -> Option<Literal> {
        clause
            .iter()
            .map(|literal| literal.positive())
            .find(|&formula| is_wanted(self.table.operator(formula)))
    }
}

/// Whether `operator` leads to other worlds or individuals of the same moment.
fn is_modal(operator: &Operator) -> bool {
    matches!(
        operator,
        Operator::Knows(_)
            | Operator::AllRelated(_)
            | Operator::Necessarily
            | Operator::Everywhere
            | Operator::Object(_)
    )
}
