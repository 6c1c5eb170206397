//! Converts between the atoms of one state and the values of its quantities, and evaluates
//! comparisons on those values.

use super::fourier_motzkin::System;
use super::{Cone, Origin, QuantityId, Truth, Variables};
use crate::syntax::Name;
use crate::text::terms::{Domain, Sort, TermId, Value, evaluate};
use crate::util::hash::{Map, Set};

/// The values in one state.
pub(crate) type State = Map<QuantityId, Value>;

impl Variables {
    /// The values of the Boolean quantities. A variable that the state leaves open is false, like
    /// any atom; an uninterpreted term then has no value.
    pub(crate) fn boolean_values(&self, cone: &Cone, truth: Truth<'_>) -> State {
        let mut state = State::default();
        for &id in &cone.quantities {
            let quantity = self.quantity(id);
            if quantity.domain != Domain::Boolean {
                continue;
            }
            let value = match truth(&quantity.name) {
                Some(value) => value,
                None if quantity.origin.is_uninterpreted() => continue,
                None => false,
            };
            state.insert(id, Value::Boolean(value));
        }
        state
    }

    /// A variable that has no value in `state`.
    pub(crate) fn find_unassigned(&self, cone: &Cone, state: &State) -> Option<&Name> {
        let is_missing = |id: &QuantityId| !self.is_uninterpreted(*id) && !state.contains_key(id);
        let missing = cone.quantities.iter().copied().find(is_missing)?;
        Some(self.name(missing))
    }

    /// The values that the atoms stand for. Each uninterpreted quantity is decoded by itself,
    /// whatever the values of its parts.
    pub(crate) fn decode(&self, cone: &Cone, truth: Truth<'_>) -> State {
        cone.quantities
            .iter()
            .map(|&quantity| (quantity, self.encoding(quantity).decode(truth)))
            .collect()
    }

    /// Values of the variables alone. If possible, they are chosen so that the uninterpreted sums
    /// are as the atoms say.
    pub(crate) fn concretise(&self, cone: &Cone, truth: Truth<'_>) -> State {
        let mut state = self.decode(cone, truth);
        let is_integer = |id| Sort::of_domain(&self.quantity(id).domain) == Sort::Integer;
        if let Some(system) = self.inequalities(cone, truth)
            && let Some(solution) = system.solve(is_integer)
        {
            for (quantity, number) in solution {
                state.insert(quantity, Value::Number(number));
            }
        }
        state.retain(|&id, _| matches!(self.quantity(id).origin, Origin::Variable(_)));
        state
    }

    /// The bounds that the atoms put on the uninterpreted sums, and on the parts of those sums.
    fn inequalities(&self, cone: &Cone, truth: Truth<'_>) -> Option<System> {
        let bounds = |id| {
            self.encoding(id)
                .consistent_interval(&self.quantity(id).domain, truth)
        };
        let mut system = System::default();
        let mut bounded_parts = Set::default();
        for &id in &cone.quantities {
            let Origin::Sum(sum) = &self.quantity(id).origin else {
                continue;
            };
            system.require(sum, bounds(id)?)?;
            for (part, _) in sum.terms() {
                let is_new = bounded_parts.insert(part);
                if is_new && !matches!(self.quantity(part).origin, Origin::NextValue(_)) {
                    system.require(&part.into(), bounds(part)?)?;
                }
            }
        }
        Some(system)
    }

    /// The atoms that are true for the values in `state`.
    pub(crate) fn true_atoms<'a>(&'a self, state: &'a State) -> impl Iterator<Item = &'a Name> {
        state
            .iter()
            .flat_map(|(&quantity, value)| self.encoding(quantity).true_atoms(value))
    }

    /// The values of the scene's terms, as far as the values of variables determine them.
    fn term_values(&self, cone: &Cone, now: &State, next: Option<&State>) -> Map<TermId, Value> {
        let variable_value = |state: &State, variable: TermId| {
            let quantity = *self.by_term.get(&variable)?;
            if self.is_uninterpreted(quantity) {
                return None;
            }
            state.get(&quantity).cloned()
        };
        evaluate(&self.terms, &self.sorts, &cone.terms, |id| {
            let term = &self.terms[id];
            if term.is_next_value() {
                variable_value(next?, term.operands[0])
            } else {
                variable_value(now, id)
            }
        })
    }

    /// Each placeholder with the truth of its comparison, if the values determine it.
    pub(crate) fn evaluate_comparisons<'a>(
        &self,
        cone: &'a Cone,
        now: &State,
        next: Option<&State>,
    ) -> Vec<(&'a Name, Option<bool>)> {
        let values = self.term_values(cone, now, next);
        cone.comparisons
            .iter()
            .map(|(placeholder, term)| (placeholder, values.get(term).and_then(Value::truth)))
            .collect()
    }

    /// An uninterpreted quantity whose atoms are spurious: the values in `now` do not bear out what
    /// those atoms say.
    pub(crate) fn find_spurious(
        &self,
        cone: &Cone,
        truth: Truth<'_>,
        now: &State,
    ) -> Option<&Name> {
        let values = self.term_values(cone, now, None);
        let value_of = |id| values.get(&self.quantity(id).origin.term()?).cloned();
        for &id in &cone.quantities {
            let encoding = self.encoding(id);
            let is_constrained = || encoding.atoms().iter().any(|atom| truth(atom).is_some());
            if !self.is_uninterpreted(id) || !is_constrained() {
                continue;
            }
            let actual = match &self.quantity(id).origin {
                Origin::Sum(sum) => sum
                    .value(|part| value_of(part)?.number())
                    .map(Value::Number),
                _ => value_of(id),
            };
            let claimed = encoding.true_atoms(&encoding.decode(truth));
            if actual.is_none_or(|actual| encoding.true_atoms(&actual) != claimed) {
                return Some(self.name(id));
            }
        }
        None
    }
}
