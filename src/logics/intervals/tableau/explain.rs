//! The steps within one label, with what the order ruled out written as rules.

use super::labelled::Labelled;
use super::tree::Tree;
use crate::calculus::Branches;
use crate::dag::{FormulaSet, Id, View};
use crate::explain::Step;
use crate::logics::intervals::operator::Operator;
use crate::run::{Interrupt, Run};
use crate::sat::{Expansion, TheoryPropagator};

impl Tree {
    /// The steps from `demands` to the branch that was found last.
    pub(super) fn open_steps(
        &mut self,
        demands: &FormulaSet,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        let Self {
            labelled,
            saturator,
            ..
        } = self;
        let branches = Branches::of(
            demands,
            true,
            saturator,
            &[],
            |formula| labelled.without_routine(formula),
            run,
        )?;
        branches.render(|formula| labelled.text(formula), run)
    }

    /// The steps that close every branch of `demands`.
    pub(super) fn closing_steps(
        &mut self,
        demands: &FormulaSet,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        let mut forward = Vec::new();
        let mut splitting = Vec::new();
        for comparisons in self.labelled.impossible.iter().flatten() {
            let mut cases: Vec<Id> = comparisons.iter().map(|&comparison| !comparison).collect();
            run.allocate(cases.len() * (64 + 4 * cases.len()));
            run.step(cases.len() * cases.len())?;
            for _ in 0..cases.len() {
                cases.rotate_left(1);
                forward.push(
                    self.labelled
                        .dag
                        .own(Operator::Transitivity(cases.clone().into())),
                );
            }
            splitting.push(self.labelled.dag.or(cases));
        }
        // Drawing conclusions reads better than splitting on the order, and is nearly always enough.
        let demands = demands.union(&forward.into_iter().collect());
        match self.refutation(&demands, run)? {
            none if none.is_empty() => {
                self.refutation(&demands.union(&splitting.into_iter().collect()), run)
            }
            steps => Ok(steps),
        }
    }

    fn refutation(&mut self, demands: &FormulaSet, run: &mut Run) -> Result<Vec<Step>, Interrupt> {
        let Self {
            labelled,
            saturator,
            ..
        } = self;
        let branches = Branches::of(
            demands,
            false,
            saturator,
            &[],
            |formula| labelled.expand(formula),
            run,
        )?;
        branches.render(|formula| labelled.text(formula), run)
    }
}

impl Labelled {
    pub(super) fn text(&self, formula: Id) -> String {
        self.dag.text(formula, self.logic.order)
    }

    /// The rule of `formula`, without the parts that matter only when they clash.
    fn without_routine(&mut self, formula: Id) -> Expansion {
        let mut expansion = self.expand(formula);
        let routine = match self.dag.view(formula) {
            View::Own(Operator::Start(..), _) => vec![self.dag.own(Operator::Linearity)],
            View::Own(&Operator::Asserted(inner, interval), _) => {
                self.routine(inner, interval).to_vec()
            }
            _ => Vec::new(),
        };
        expansion
            .parts
            .retain(|part| !routine.contains(part) || self.consequences.contains_key(&*part));
        expansion
    }
}
