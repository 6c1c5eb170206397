//! The structural rules, which make a branch a structure at all: the axioms of its order, and
//! congruence for the names of one point. Each is instantiated only where a branch violates it.
//!
//! | rule | premises | cases |
//! |---|---|---|
//! | < | a path from a to b, and the negation of what it implies | none |
//! | linear | c and d within one interval | c < d, c = d, or d < c |
//! | = | `φ` on [a, b] | a ≠ c, b ≠ d, or `¬φ` is not on [c, d] |
//!
//! The first two rules arise only in branching orders. A cycle never gets this far, since the
//! [graph of the order](super::order_graph) refuses it.

use super::branch::Branch;
use super::tree::Tree;
use crate::dag::{Id, View};
use crate::logics::intervals::Order;
use crate::logics::intervals::operator::{Interval, Operator, Point};
use crate::run::{Interrupt, Run};

impl Tree {
    /// Applies the structural rules that `branch` violates, and says whether there were any.
    pub(super) fn apply_structural_rules(
        &mut self,
        branch: &Branch,
        run: &mut Run,
    ) -> Result<bool, Interrupt> {
        let earlier_applications = self.applications;
        if self.formulas.logic.order == Order::Branching {
            self.apply_transitivity(branch, run)?;
            self.apply_linearity(branch, run)?;
        }
        self.apply_congruence(branch, run)?;
        Ok(self.applications > earlier_applications)
    }

    /// The rule `<`. The theory tests a negated comparison only when the solver assumes it, so this
    /// finds those that later edges have contradicted.
    fn apply_transitivity(&mut self, branch: &Branch, run: &mut Run) -> Result<(), Interrupt> {
        for &negation in &branch.negated_comparisons {
            let is_contradicted = match self.formulas.dag.view(negation) {
                View::Own(&Operator::Before(a, b), _) => {
                    branch.poset.after.contains(branch.cell((a, b)))
                }
                View::Own(&Operator::Same(a, b), _) => branch.position(a) == branch.position(b),
                _ => false,
            };
            if is_contradicted && let Some(conflict) = self.formulas.conflict_of_negation(negation)
            {
                self.exclude_comparisons(&conflict);
            }
            run.step(1 + self.formulas.graph.take_steps())?;
        }
        Ok(())
    }

    /// The rule `linear`, for each position and the next one that shares an interval with it but is
    /// not comparable to it. Transitivity settles many of the other pairs.
    fn apply_linearity(&mut self, branch: &Branch, run: &mut Run) -> Result<(), Interrupt> {
        let poset = &branch.poset;
        let axiom = self.formulas.dag.own(Operator::Linearity);
        for c in 0..poset.size {
            run.step(1 + poset.intervals.words() / 8)?;
            for d in c + 1..poset.size {
                if let Some(around) = poset.interval_around_incomparable(c, d) {
                    let interval = branch.oldest_interval(around);
                    let points = [branch.oldest_points[c], branch.oldest_points[d]];
                    let instance = self.linearity_instance(interval, points);
                    self.conclude(axiom, instance);
                    break;
                }
            }
        }
        Ok(())
    }

    /// The formula that says that c and d are comparable if both lie strictly between a and b.
    fn linearity_instance(&mut self, (a, b): Interval, [c, d]: [Point; 2]) -> Id {
        let formulas = &mut self.formulas;
        let cases = [
            !formulas.before(a, c),
            !formulas.before(c, b),
            !formulas.before(a, d),
            !formulas.before(d, b),
            formulas.same(c, d),
            formulas.before(c, d),
            formulas.before(d, c),
        ];
        formulas.dag.or(cases)
    }

    /// The rule `=`, wherever a formula and its negation lie on one cell under different names.
    fn apply_congruence(&mut self, branch: &Branch, run: &mut Run) -> Result<(), Interrupt> {
        run.step(branch.assertions.len() / 4)?;
        for [positive, negative] in branch.complementary_pairs() {
            // A clash between connectives shows in their operands.
            if let View::And(_) | View::NotAnd(_) = self.formulas.dag.view(positive.formula) {
                continue;
            }
            let (a, b) = positive.interval;
            let (c, d) = negative.interval;
            let cases = [
                !self.formulas.same(a, c),
                !self.formulas.same(b, d),
                !negative.labelled,
            ];
            let instance = self.formulas.dag.or(cases);
            self.conclude(positive.labelled, instance);
        }
        Ok(())
    }
}
