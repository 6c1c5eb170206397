//! For explanations: the steps within one label, with the conflicts of the order written as rules.

use super::labelled::LabelledFormulas;
use super::tree::Tree;
use crate::calculus::Branches;
use crate::dag::{FormulaSet, Id, View};
use crate::explain::Step;
use crate::logics::intervals::operator::Operator;
use crate::run::{Interrupt, Run};
use crate::sat::{Expansion, TheoryPropagator};

/// An estimate of the memory of a `Transitivity` formula, without its comparisons.
const BYTES_PER_ORDER_RULE: usize = 64;

/// The conflicts of the order so far, in two forms.
struct OrderRules {
    /// For each conflict and each comparison in it: if the others hold, that comparison fails.
    implications: FormulaSet,
    /// For each conflict: some comparison in it fails.
    case_splits: FormulaSet,
}

impl Tree {
    /// The steps from `demands` to the branch that was found last.
    pub(super) fn open_steps(
        &mut self,
        demands: &FormulaSet,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        let rule = |formula| self.formulas.expand_without_side_conditions(formula);
        let branches = Branches::open(demands, &mut self.saturator, rule, run)?;
        branches.render(|formula| self.formulas.text(formula), run)
    }

    /// The steps that close every branch of `demands`.
    pub(super) fn closing_steps(
        &mut self,
        demands: &FormulaSet,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        let rules = self.formulas.order_rules(run)?;
        // Drawing conclusions reads better than splitting on the order, and nearly always suffices.
        let with_implications = demands.union(&rules.implications);
        let steps = self.refutation(&with_implications, run)?;
        if !steps.is_empty() {
            return Ok(steps);
        }
        self.refutation(&with_implications.union(&rules.case_splits), run)
    }

    /// The steps of a refutation of `demands` by the α and β rules, or none if there is none.
    fn refutation(&mut self, demands: &FormulaSet, run: &mut Run) -> Result<Vec<Step>, Interrupt> {
        let rule = |formula| self.formulas.expand(formula);
        let branches = Branches::closed(demands, &[], rule, run)?;
        branches.render(|formula| self.formulas.text(formula), run)
    }
}

impl LabelledFormulas {
    /// `formula` as explanations show it.
    pub(super) fn text(&self, formula: Id) -> String {
        self.dag.text(formula, self.logic.order)
    }

    fn order_rules(&mut self, run: &mut Run) -> Result<OrderRules, Interrupt> {
        let mut implications = Vec::new();
        let mut case_splits = Vec::new();
        for conflict in self.order_conflicts.as_deref().unwrap_or_default() {
            let mut cases: Vec<Id> = conflict.iter().map(|&comparison| !comparison).collect();
            run.allocate(cases.len() * (BYTES_PER_ORDER_RULE + size_of_val(&cases[..])));
            run.step(cases.len() * cases.len())?;
            // Each case in turn comes last, as the conclusion.
            for _ in 0..cases.len() {
                cases.rotate_left(1);
                let implication = Operator::Transitivity(cases.as_slice().into());
                implications.push(self.dag.own(implication));
            }
            case_splits.push(self.dag.or(cases));
        }
        Ok(OrderRules {
            implications: implications.into_iter().collect(),
            case_splits: case_splits.into_iter().collect(),
        })
    }

    /// The rule for `formula`, without the parts that matter only when they clash.
    fn expand_without_side_conditions(&mut self, formula: Id) -> Expansion {
        let mut expansion = self.expand(formula);
        let side_conditions = match self.dag.view(formula) {
            View::Own(Operator::Start(..), _) => vec![self.dag.own(Operator::Linearity)],
            View::Own(&Operator::Asserted(inner, interval), _) => {
                self.side_conditions(inner, interval).to_vec()
            }
            _ => Vec::new(),
        };
        // A side condition stays if a later step has it as its premise.
        let is_shown =
            |part: Id| !side_conditions.contains(&part) || self.consequences.contains_key(&part);
        expansion.parts.retain(|part| is_shown(*part));
        expansion
    }
}
