//! The α and β steps within one label, as a person would write them.
//!
//! The solver's own reasoning does not read as a tableau. So a closed label is refuted once more,
//! by plain case splits, and only the steps that a clash rests on are kept.

mod case_split;

use crate::dag::{FormulaSet, Id};
use crate::explain::Step;
use crate::run::{Interrupt, Run};
use crate::sat::{Expansion, Saturator, Shape};
use crate::util::hash::Set;

/// Formulas that cannot all hold, for a reason beyond the α and β rules.
#[derive(Clone)]
pub(crate) struct Nogood {
    pub(crate) rule: &'static str,
    pub(crate) formulas: FormulaSet,
}

/// A step before it is put into words.
struct RawStep {
    depth: usize,
    rule: &'static str,
    premises: Vec<Id>,
    conclusions: Vec<Id>,
}

impl RawStep {
    fn new(rule: &'static str, premises: Vec<Id>, conclusions: Vec<Id>) -> Self {
        Self {
            depth: 0,
            rule,
            premises,
            conclusions,
        }
    }

    fn render(self, show: impl Fn(Id) -> String) -> Step {
        let premises: Vec<String> = self
            .premises
            .into_iter()
            .map(&show)
            .filter(|text| !text.is_empty())
            .collect();
        let conclusions = self.conclusions.into_iter().map(&show);
        Step {
            depth: self.depth,
            ..Step::new(self.rule, premises.join(", "), conclusions)
        }
    }
}

/// The steps of the branches within one label.
pub(crate) struct Branches(Vec<RawStep>);

impl Branches {
    /// The steps to `state`, which `saturator` has just found for `demands`. Without a state, the
    /// steps that close every branch.
    pub(crate) fn of<S>(
        demands: &FormulaSet,
        state: Option<&S>,
        saturator: &mut Saturator,
        nogoods: &[Nogood],
        rule: impl FnMut(Id) -> Expansion,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        if state.is_some() {
            Self::open(demands, saturator, rule, run)
        } else {
            Self::closed(demands, nogoods, rule, run)
        }
    }

    /// The steps to the state that `saturator` has just found for `demands`.
    pub(crate) fn open(
        demands: &FormulaSet,
        saturator: &mut Saturator,
        mut rule: impl FnMut(Id) -> Expansion,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let mut steps = Vec::new();
        let mut seen = Set::default();
        let mut stack: Vec<Id> = demands.iter().collect();
        stack.reverse();
        while let Some(formula) = stack.pop() {
            run.step(16)?;
            let expansion = rule(formula);
            let parts = expansion
                .parts
                .into_iter()
                .filter(|&part| part != Id::TRUE && saturator.is_on_branch(part));
            let conclusions: Vec<Id> = match expansion.shape {
                Shape::Alpha => parts.collect(),
                Shape::Beta => parts.take(1).collect(),
            };
            if !conclusions.is_empty() && seen.insert(formula) {
                stack.extend(conclusions.iter().rev());
                steps.push(RawStep::new(expansion.rule, vec![formula], conclusions));
            }
        }
        Ok(Self(steps))
    }

    /// The steps that close every branch of `demands`.
    pub(crate) fn closed(
        demands: &FormulaSet,
        nogoods: &[Nogood],
        mut rule: impl FnMut(Id) -> Expansion,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        case_split::refute(demands, nogoods, &mut rule, run).map(Self)
    }

    /// Puts the steps into words, with `show` for each formula.
    pub(crate) fn render(
        self,
        show: impl Fn(Id) -> String,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        let mut steps = Vec::new();
        for raw in self.0 {
            let step = raw.render(&show);
            run.step(step.bytes())?;
            steps.push(step);
        }
        Ok(steps)
    }
}
