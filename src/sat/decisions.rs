//! The order of decisions.
//!
//! 1. While a hard label is in VSIDS mode: the most active variable, in its saved phase.
//! 2. The negations of the formulas that the request would avoid.
//! 3. A case of the oldest β formula on the branch that is not yet justified.
//! 4. The formulas that the request wants settled.

use super::justification::Need;
use super::solver::Value;
use super::theory::{TheoryPropagator, advice};
use super::{Literal, Request, Saturator};
use crate::run::{Run, Technique};

impl Saturator {
    /// The next decision, or an expansion that must come first. `None` if the branch is a state.
    pub(super) fn next_need(
        &mut self,
        request: &Request<'_>,
        theory: Option<&dyn TheoryPropagator>,
        run: &Run,
    ) -> Option<Need> {
        if self.restarts.uses_vsids()
            && run.uses(Technique::Activity)
            && let Some(literal) = self.most_active(theory)
        {
            return Some(Need::Decision(literal));
        }
        if let Some(literal) = self.next_to_avoid(request) {
            return Some(Need::Decision(!literal));
        }
        loop {
            let need = self
                .justification
                .extend(&self.variable_map, &mut self.solver, theory);
            if need.is_some() {
                return need;
            }
            let formula = *request.settle.get(self.justification.cursor.settled)?;
            let literal = self.literal(formula);
            match self.solver.value(literal) {
                Value::Unassigned => return Some(Need::Decision(literal)),
                Value::True => self.justification.add(literal),
                Value::False => self.justification.add(!literal),
            }
            self.justification.cursor.settled += 1;
        }
    }

    /// The most active unassigned variable, in its saved phase unless the theory advises otherwise.
    fn most_active(&mut self, theory: Option<&dyn TheoryPropagator>) -> Option<Literal> {
        while let Some(variable) = self.solver.vsids.pop() {
            let literal = Literal::new(variable, self.solver.variables[variable].saved_phase);
            if self.solver.value(literal) != Value::Unassigned {
                continue;
            }
            let is_disfavoured = theory
                .is_some_and(|theory| advice(literal, theory, &self.variable_map) == Some(false));
            return Some(if is_disfavoured { !literal } else { literal });
        }
        None
    }

    /// The first unassigned formula that `request` would avoid.
    fn next_to_avoid(&mut self, request: &Request<'_>) -> Option<Literal> {
        while let Some(&formula) = request.avoid.get(self.justification.cursor.avoided) {
            let literal = self.literal(formula);
            if self.solver.value(literal) == Value::Unassigned {
                return Some(literal);
            }
            self.justification.cursor.avoided += 1;
        }
        None
    }
}
