//! From the search's model, whose atoms encode comparisons, to a model with values.

use super::{Evaluator, rests_on};
use crate::model::{CheckError, ModelError, Valuation};
use crate::run::Run;
use crate::specification::states::States;
use crate::syntax::Name;
use crate::text::{State, Value};
use crate::util::hash::Map;
use std::any::Any;

/// About the memory of one value in a state, with its name.
const BYTES_PER_VALUE: usize = 160;

impl Evaluator<'_> {
    /// The model with values in place of the atoms that encode them, once it has passed the check
    /// on those values.
    ///
    /// It first gives values to the variables alone, so that every term has its true meaning. If
    /// the formula is false on those values, an uninterpreted term must be the cause. That is an
    /// error, unless the specification is abstracted.
    pub(in crate::specification) fn assign_values(
        &self,
        model: &dyn Any,
        run: &mut Run,
    ) -> Result<Box<dyn Any>, CheckError> {
        let states = States::of(model)?;
        let concrete = self.model_with_values(states, run, |atoms| self.concretise(atoms))?;
        if self.check_on_values(States::of(&*concrete)?, run)? == Some(true) {
            return Ok(concrete);
        }
        let Some(first_uninterpreted) = self.first_uninterpreted() else {
            return Err(false_on_values());
        };
        if !self.is_abstracted {
            let culprit = self.find_culprit(states, run)?;
            return Err(rests_on(culprit.unwrap_or(first_uninterpreted)));
        }
        let abstracted = self.model_with_values(states, run, |atoms| self.decode(atoms))?;
        if self.check_on_atoms(States::of(&*abstracted)?, run)? {
            Ok(abstracted)
        } else {
            Err(false_on_values())
        }
    }

    /// Values of the variables alone, which agree with `atoms` if that is possible.
    fn concretise(&self, atoms: &Valuation) -> State {
        self.variables
            .concretise(&self.cone, &|atom| atoms.get(atom.as_str()))
    }

    /// The values that `atoms` encode, with each uninterpreted term as a variable of its own.
    fn decode(&self, atoms: &Valuation) -> State {
        self.variables
            .decode(&self.cone, &|atom| atoms.get(atom.as_str()))
    }

    /// An uninterpreted term of which some state's atoms say what the values of its variables do
    /// not bear out.
    fn find_culprit(&self, states: States<'_>, run: &mut Run) -> Result<Option<&Name>, CheckError> {
        for atoms in states.valuations() {
            run.step(4 * self.cone.work_per_state())?;
            let truth = |atom: &Name| atoms.get(atom.as_str());
            let culprit = self
                .variables
                .find_spurious(&self.cone, &truth, &self.concretise(atoms));
            if culprit.is_some() {
                return Ok(culprit);
            }
        }
        Ok(None)
    }

    /// A model in which each state keeps its propositions, and has the values that `values_of`
    /// finds for its atoms.
    fn model_with_values(
        &self,
        states: States<'_>,
        run: &mut Run,
        values_of: impl Fn(&Valuation) -> State,
    ) -> Result<Box<dyn Any>, CheckError> {
        // Equal states get equal values, so they are worked out once.
        let mut cache = Map::<&Valuation, Valuation>::default();
        let mut valuations = Vec::new();
        for atoms in states.valuations() {
            run.step(1 + atoms.iter().len())?;
            if !cache.contains_key(atoms) {
                run.step(8 * self.cone.work_per_state())?;
                let values = values_of(atoms);
                run.allocate(BYTES_PER_VALUE * values.len());
                let literals = values
                    .into_iter()
                    .map(|(quantity, value)| literal(self.variables.name(quantity), value));
                cache.insert(atoms, self.propositions(atoms).chain(literals).collect());
            }
            valuations.push(cache[atoms].clone());
        }
        Ok(states.with_valuations(valuations)?)
    }
}

/// The literal by which a state says that the variable `name` has `value`.
fn literal(name: &Name, value: Value) -> (Name, bool) {
    match value {
        Value::Boolean(truth) => (name.clone(), truth),
        value => (format!("{} = {value}", name.as_str()).into(), true),
    }
}

fn false_on_values() -> CheckError {
    ModelError::new("the requirements are false on its values").into()
}
