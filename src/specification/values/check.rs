//! Checking a model on its values.
//!
//! The check does not trust the atoms that the search used. It evaluates each comparison on the
//! values, as it was written, and gives the logic's checker the outline with those truths.

use super::bounds::{Bounds, undetermined};
use super::{Evaluator, rests_on};
use crate::model::{CheckError, ModelError, Valuation};
use crate::run::Run;
use crate::specification::states::States;
use crate::syntax::{Expr, Name, excerpt};
use crate::text::State;
use crate::util::hash::Map;
use std::any::Any;

/// A model whose states tell the truth of each placeholder of the outline.
struct OutlineModel {
    model: Box<dyn Any>,
    /// Whether the values determine every comparison in every state.
    is_determined: bool,
}

impl Evaluator<'_> {
    /// Whether the requirements hold in a model with values.
    pub(in crate::specification) fn check(
        &self,
        model: &dyn Any,
        run: &mut Run,
    ) -> Result<bool, CheckError> {
        let states = States::of(model)?;
        let truth = self.check_on_values(states, run)?;
        if truth == Some(true) {
            return Ok(true);
        }

        let mut first_missing = None;
        for (index, valuation) in states.valuations().iter().enumerate() {
            run.step(self.cone.work_per_state())?;
            let values = self.read_values(valuation, index)?;
            if self.is_abstracted && self.has_uninterpreted_value(&values) {
                return self.check_on_atoms(states, run);
            }
            if first_missing.is_none()
                && let Some(name) = self.variables.find_unassigned(&self.cone, &values)
            {
                first_missing = Some((index, name));
            }
        }
        if let Some(truth) = truth {
            return Ok(truth);
        }

        // The values do not determine the answer. Say why.
        if let Some((index, name)) = first_missing {
            let name = excerpt(&name.as_str());
            Err(ModelError::new(format!("state {index} has no value for `{name}`")).into())
        } else if let Some(term) = self.first_uninterpreted() {
            Err(rests_on(term))
        } else {
            Err(ModelError::new("its values are too large to calculate with").into())
        }
    }

    fn has_uninterpreted_value(&self, values: &State) -> bool {
        values
            .keys()
            .any(|&quantity| self.variables.is_uninterpreted(quantity))
    }

    /// The truth of the outline. `None` if it depends on a comparison that the values do not
    /// determine.
    pub(super) fn check_on_values(
        &self,
        states: States<'_>,
        run: &mut Run,
    ) -> Result<Option<bool>, CheckError> {
        let OutlineModel {
            model,
            is_determined,
        } = self.evaluate_comparisons(states, run)?;
        if is_determined {
            return self.truth(&*model, &self.stated.symbolic, run);
        }
        let bounds = Bounds::of(&self.stated.symbolic, |atom| self.is_placeholder(atom));
        if self.truth(&*model, &bounds.surely, run)? == Some(true) {
            Ok(Some(true))
        } else if self.truth(&*model, &bounds.possibly, run)? == Some(false) {
            Ok(Some(false))
        } else {
            Ok(None)
        }
    }

    /// Evaluates each comparison in each state.
    fn evaluate_comparisons(
        &self,
        states: States<'_>,
        run: &mut Run,
    ) -> Result<OutlineModel, CheckError> {
        let valuations = states.valuations();
        // The result depends on a state's valuation, and on its successor's if a comparison is
        // about the next state.
        let mut cache = Map::<(&Valuation, Option<&Valuation>), Valuation>::default();
        let mut evaluated = Vec::new();
        let mut is_determined = true;
        for (index, valuation) in valuations.iter().enumerate() {
            let successor = if self.cone.uses_next_state() {
                states.successor(index)
            } else {
                None
            };
            let key = (valuation, successor.map(|next| &valuations[next]));
            run.step(1 + valuation.iter().len())?;
            if !cache.contains_key(&key) {
                run.step(8 * self.cone.work_per_state())?;
                let next_values = match successor {
                    Some(next) => Some(self.read_values(&valuations[next], next)?),
                    None => None,
                };
                let values = self.read_values(valuation, index)?;
                let truths =
                    self.variables
                        .evaluate_comparisons(&self.cone, &values, next_values.as_ref());
                let mut literals: Vec<(Name, bool)> = self.propositions(valuation).collect();
                for (placeholder, truth) in truths {
                    is_determined &= truth.is_some();
                    literals.push(match truth {
                        Some(truth) => (placeholder.clone(), truth),
                        None => (undetermined(placeholder), true),
                    });
                }
                run.allocate(size_of_val(&literals[..]));
                cache.insert(key, literals.into_iter().collect());
            }
            evaluated.push(cache[&key].clone());
        }
        Ok(OutlineModel {
            model: states.with_valuations(evaluated)?,
            is_determined,
        })
    }

    /// Encodes the values as atoms again, and evaluates the formula on those. So each uninterpreted
    /// term has the value that the model gives it.
    pub(super) fn check_on_atoms(
        &self,
        states: States<'_>,
        run: &mut Run,
    ) -> Result<bool, CheckError> {
        let mut valuations = Vec::new();
        for (index, valuation) in states.valuations().iter().enumerate() {
            run.step(8 * self.cone.work_per_state())?;
            let values = self.read_values(valuation, index)?;
            let atoms = self
                .variables
                .true_atoms(&values)
                .map(|atom| (atom.clone(), true));
            valuations.push(self.propositions(valuation).chain(atoms).collect());
        }
        let model = states.with_valuations(valuations)?;
        Ok(self.truth(&*model, &self.stated.encoded, run)? == Some(true))
    }

    /// The values that `valuation` holds. `index` is that of its state, for an error.
    fn read_values(&self, valuation: &Valuation, index: usize) -> Result<State, ModelError> {
        let mut values = self
            .variables
            .boolean_values(&self.cone, &|atom| valuation.get(atom.as_str()));
        for (atom, _) in valuation.iter().filter(|&(_, truth)| truth) {
            let Some((quantity, value)) = self.variables.assignment(atom) else {
                continue;
            };
            let name = excerpt(&self.variables.name(quantity).as_str());
            if !self.variables.is_in_domain(quantity, &value) {
                let value = excerpt(&value);
                let message = format!("in state {index}, {value} is no value of `{name}`");
                return Err(ModelError::new(message));
            }
            if values.insert(quantity, value).is_some() {
                let message = format!("in state {index}, `{name}` has two values");
                return Err(ModelError::new(message));
            }
        }
        Ok(values)
    }

    /// What the logic's checker says of `expr`, or `None` if `expr` is outside the logic.
    fn truth(
        &self,
        model: &dyn Any,
        expr: &Expr,
        run: &mut Run,
    ) -> Result<Option<bool>, CheckError> {
        if !self.logic.admits(expr) {
            return Ok(None);
        }
        self.logic.check(model, expr, run).map(Some)
    }
}
