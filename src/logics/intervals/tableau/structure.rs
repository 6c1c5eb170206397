//! The rules that make a branch a structure at all: for its order, and for names of one point.
//!
//! | rule | premises | cases |
//! |---|---|---|
//! | < | a path from a to b, and the denial of what it implies | none |
//! | linear | c and d within one interval | c < d, c = d, or d < c |
//! | = | `φ` on [a, b] | a ≠ c, b ≠ d, or `¬φ` is not on [c, d] |
//!
//! The first two arise only in branching orders. Cycles never get this far: see [`heights`](super::heights).

use super::branch::Branch;
use super::tree::Tree;
use crate::dag::View;
use crate::logics::intervals::Order;
use crate::logics::intervals::operator::Operator;
use crate::run::{Interrupt, Run};
use crate::sat::TheoryPropagator;

impl Tree {
    /// Applies those of these rules that `branch` breaks, and says whether there were any.
    pub(super) fn mend_structure(
        &mut self,
        branch: &Branch,
        run: &mut Run,
    ) -> Result<bool, Interrupt> {
        let known = self.applications;
        if self.labelled.logic.order == Order::Branching {
            self.exclude_false_denials(branch, run)?;
            self.compare_within_intervals(branch, run)?;
        }
        self.separate_clashes(branch, run)?;
        Ok(self.applications > known)
    }

    /// The theory tests a denial when it is made. These are the ones that later edges have contradicted.
    fn exclude_false_denials(&mut self, branch: &Branch, run: &mut Run) -> Result<(), Interrupt> {
        for &denial in &branch.denials {
            let is_false = match self.labelled.dag.view(denial) {
                View::Own(&Operator::Before(a, b), _) => {
                    branch.poset.is_before(branch.place(a), branch.place(b))
                }
                View::Own(&Operator::Same(a, b), _) => branch.place(a) == branch.place(b),
                _ => false,
            };
            if is_false && let Some(impossible) = self.labelled.false_denial(denial) {
                self.exclude_comparisons(&impossible);
            }
            run.step(1 + self.labelled.take_work())?;
        }
        Ok(())
    }

    /// Compares each point with the next one that shares an interval with it. Transitivity does much of the rest.
    fn compare_within_intervals(
        &mut self,
        branch: &Branch,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let poset = &branch.poset;
        let axiom = self.labelled.dag.own(Operator::Linearity);
        for c in 0..poset.places {
            run.step(1 + poset.intervals.words() / 8)?;
            let breach =
                (c + 1..poset.places).find_map(|d| Some((d, poset.around_incomparable(c, d)?)));
            let Some((d, (a, b))) = breach else { continue };
            let [a, b, c, d] = [a, b, c, d].map(|place| branch.names[place]);
            let labelled = &mut self.labelled;
            let outside =
                [(a, c), (c, b), (a, d), (d, b)].map(|(from, to)| !labelled.before(from, to));
            let comparable = [
                labelled.same(c, d),
                labelled.before(c, d),
                labelled.before(d, c),
            ];
            let instance = labelled.dag.or(outside.into_iter().chain(comparable));
            self.conclude(axiom, instance);
        }
        Ok(())
    }

    fn separate_clashes(&mut self, branch: &Branch, run: &mut Run) -> Result<(), Interrupt> {
        run.step(branch.assertions.len() / 4)?;
        // A formula and its negation have neighbouring numbers, so their groups are neighbours too.
        for (group, next) in branch.groups().zip(branch.groups().skip(1)) {
            let own = group[0];
            let other = next[0];
            let is_connective = matches!(
                self.labelled.dag.view(own.formula),
                View::And(_) | View::NotAnd(_)
            );
            if own.cell == other.cell && own.formula == !other.formula && !is_connective {
                let (a, b) = own.interval;
                let (c, d) = other.interval;
                let cases = [
                    !self.labelled.same(a, c),
                    !self.labelled.same(b, d),
                    !other.labelled,
                ];
                let instance = self.labelled.dag.or(cases);
                self.conclude(own.labelled, instance);
            }
        }
        Ok(())
    }
}
