//! The steps within one label, with what the order ruled out written as rules.

use super::tree::Tree;
use crate::budget::{Interrupt, Run};
use crate::dag::{FormulaSet, Id};
use crate::engine::Branches;
use crate::explain::Step;
use crate::logics::cdt::operator::Operator;
use crate::saturation::Theory;

impl Tree {
    /// The steps from `demands` to the branch that was found last.
    pub(super) fn open_steps(&mut self, demands: &FormulaSet, run: &mut Run) -> Result<Vec<Step>, Interrupt> {
        self.steps(demands, true, run)
    }

    /// The steps that close every branch of `demands`.
    pub(super) fn closing_steps(&mut self, demands: &FormulaSet, run: &mut Run) -> Result<Vec<Step>, Interrupt> {
        let (mut forward, mut splitting) = (Vec::new(), Vec::new());
        for comparisons in self.labelled.impossible.iter().flatten() {
            let mut cases: Vec<Id> = comparisons.iter().map(|&comparison| !comparison).collect();
            run.allocate(cases.len() * (64 + 4 * cases.len()));
            run.step(cases.len() * cases.len())?;
            for _ in 0..cases.len() {
                cases.rotate_left(1);
                forward.push(self.labelled.dag.own(Operator::Transitivity(cases.clone().into())));
            }
            splitting.push(self.labelled.dag.or(cases));
        }
        // Drawing conclusions reads better than splitting on the order, and is nearly always enough.
        let demands = demands.union(&forward.into_iter().collect());
        match self.steps(&demands, false, run)? {
            none if none.is_empty() => self.steps(&demands.union(&splitting.into_iter().collect()), false, run),
            steps => Ok(steps),
        }
    }

    fn steps(&mut self, demands: &FormulaSet, is_open: bool, run: &mut Run) -> Result<Vec<Step>, Interrupt> {
        let Self { labelled, saturator, .. } = self;
        let branches = Branches::of(demands, is_open, saturator, &[], |formula| labelled.expand(formula), run)?;
        branches.worded(|formula| labelled.dag.text(formula, labelled.logic.order), run)
    }
}
