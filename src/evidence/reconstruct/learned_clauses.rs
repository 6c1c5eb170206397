//! Finds the rule of the checker that stands behind a clause of the search.

use super::Stop;
use super::builder::{ProofBuilder, StepId};
use crate::proof::{Clause, Literal, Operator, Rule, System, is_order_valid, modal_premise};
use crate::run::Run;
use crate::util::hash::Interner;

/// A clause of an interval rule names no more points.
const MOST_POINTS: usize = 4;

impl ProofBuilder {
    /// The formulas that `clause` is a Boolean combination of, without their signs.
    fn leaves(&self, clause: &[Literal]) -> Vec<Literal> {
        let mut found = Interner::default();
        let mut next = 0;
        found.extend(clause.iter().map(|literal| literal.positive()));
        while let Some(&formula) = found.get(next) {
            if let (Operator::And, operands) = self.table.view(formula) {
                found.extend(operands.iter().map(|operand| operand.positive()));
            }
            next += 1;
        }
        found
            .iter()
            .copied()
            .filter(|&formula| *self.table.view(formula).0 != Operator::And)
            .collect()
    }

    /// `clause` comes from the α or β rule of `formula`, or is an instance of it.
    pub(super) fn by_rule(
        &mut self,
        formula: Literal,
        clause: &[Literal],
        run: &mut Run,
    ) -> Result<StepId, Stop> {
        if !matches!(
            self.table.system,
            System::Intervals { .. } | System::Individuals
        ) {
            return self.derive(clause, run);
        }
        if let Some(step) = self.attempt(clause, 1, run)? {
            return Ok(step);
        }
        let leaves = self.leaves(clause);
        let mut points = Interner::default();
        for &leaf in &leaves {
            match self.table.view(leaf) {
                (Operator::On | Operator::Before | Operator::Same, &[a, b, ..]) => {
                    points.extend([a, b])
                }
                (Operator::Related(..), _) => drop(self.instantiate(&[formula, leaf])),
                _ => {}
            }
        }
        // The axiom of linearity has no formula of its own.
        let (mut subjects, wanted) = if formula == Literal::TRUE {
            (leaves, Operator::Before)
        } else {
            (self.leaves(&[formula]), Operator::On)
        };
        subjects.retain(|&subject| {
            *self.table.view(subject).0 == wanted && points.len() <= MOST_POINTS
        });
        for subject in subjects {
            for (&c, &d) in points
                .iter()
                .flat_map(|c| points.iter().map(move |d| (c, d)))
            {
                run.step(64)?;
                self.instantiate_near(&[subject, c, d], run)?;
            }
        }
        self.derive(clause, run)
    }

    /// The rules have excluded the denial of `clause` of their own accord.
    pub(super) fn by_axioms(&mut self, clause: &[Literal], run: &mut Run) -> Result<StepId, Stop> {
        if is_order_valid(&self.table, &Clause::of(clause), run)? {
            return Ok(self.add(Rule::Order, clause, &[], &[]));
        }
        self.derive(clause, run)
    }

    /// `clause` follows since `premise` holds at the next moment, of whichever path.
    pub(super) fn by_next_moment(
        &mut self,
        premise: StepId,
        clause: &[Literal],
        run: &mut Run,
    ) -> Result<StepId, Stop> {
        let lens = self.table.add(Operator::Next, &[Literal::TRUE]);
        let later = self.lift(premise, lens);
        self.load_step(premise, run)?;
        if let Some(&witness) = clause
            .iter()
            .find(|&&literal| *self.table.view(literal).0 == Operator::Witness)
        {
            let on_witness = self.lift(later, witness.positive());
            self.load_step(on_witness, run)?;
        }
        self.derive(clause, run)
    }

    /// Where `clause` is false, some neighbour falsifies `dead`.
    pub(super) fn by_lesson(
        &mut self,
        dead: StepId,
        clause: &[Literal],
        run: &mut Run,
    ) -> Result<StepId, Stop> {
        let sorted = Clause::of(clause);
        if self.clause(dead).iter().all(|&literal| sorted.has(literal)) {
            return Ok(dead);
        }
        let is_about_time = |&literal: &Literal| {
            !matches!(
                self.table.view(literal).0,
                Operator::Knows(_) | Operator::AllRelated(_) | Operator::Necessarily
            ) && !matches!(
                self.table.view(literal).0,
                Operator::Everywhere | Operator::Object(_)
            )
        };
        if self.table.system != System::Individuals && clause.iter().all(is_about_time) {
            return self.by_next_moment(dead, clause, run);
        }
        self.assume(dead);
        if let Some(step) = self.by_box(clause, run)? {
            return Ok(step);
        }
        // It may be about the neighbours of a named object.
        if let Some(&lens) = clause
            .iter()
            .find(|&&literal| matches!(self.table.view(literal).0, Operator::Object(_)))
        {
            let unwrapped = |&literal: &Literal| match self.table.view(literal) {
                (Operator::Object(_), &[inner]) => inner.signed(literal.is_positive()),
                _ => literal,
            };
            let inner: Vec<Literal> = clause.iter().map(unwrapped).collect();
            if let Some(step) = self.by_box(&inner, run)? {
                let lifted = self.lift(step, lens.positive());
                self.load_step(lifted, run)?;
                return self.derive(clause, run);
            }
        }
        self.by_next_moment(dead, clause, run)
    }

    /// `clause` by the necessitation of one of its boxes, from what is assumed.
    fn by_box(&mut self, clause: &[Literal], run: &mut Run) -> Result<Option<StepId>, Stop> {
        let sorted = Clause::of(clause);
        // A diamond of the state, if it has one, and else seriality. What holds everywhere is the last resort.
        let is_global = |literal: Literal| *self.table.view(literal).0 == Operator::Everywhere;
        let (mut subjects, others): (Vec<Literal>, Vec<Literal>) =
            sorted.iter().partition(|literal| literal.is_positive());
        subjects.extend(
            others
                .iter()
                .find(|&&other| is_global(other) || !self.table.is_shared(other)),
        );
        let (global, local): (Vec<Literal>, Vec<Literal>) = subjects
            .into_iter()
            .partition(|&subject| is_global(subject));
        for efforts in [1, 2] {
            for &subject in local.iter().chain(&global) {
                let Some(premise) = modal_premise(&self.table, subject, &sorted) else {
                    continue;
                };
                if let Some(premise) = self.attempt(&premise, efforts, run)? {
                    return Ok(Some(self.add(
                        Rule::Necessitation,
                        clause,
                        &[subject],
                        &[premise],
                    )));
                }
            }
        }
        Ok(None)
    }
}
