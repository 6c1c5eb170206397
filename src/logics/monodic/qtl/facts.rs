//! Predicates with some arguments filled in, and from a model of those back to one of the formula.
//!
//! With `alice` and a variable, `Reads` becomes the predicate `"Reads(alice, *)"` of that variable alone.

use super::individuals::{Individuals, Term, Terms, UNNAMED};
use crate::logics::monodic::quasimodel::{Individual, Moment, Quasimodel};
use crate::model::{Lasso, Valuation};
use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::Name;
use crate::util::hash::Map;
use std::sync::Arc;

/// A fact with its name, twice over.
const BYTES_PER_FACT: usize = 200;

#[derive(Default)]
pub(super) struct Facts {
    names: Map<(Name, Terms), Name>,
    meanings: Map<Name, (Name, Terms)>,
    pub(super) reservation: Reservation,
}

impl Facts {
    /// The name of `predicate` as a predicate of the places where `terms` are unnamed.
    pub(super) fn name(
        &mut self,
        predicate: &Name,
        terms: Terms,
        individuals: &Individuals,
    ) -> Name {
        let Self {
            names,
            meanings,
            reservation,
        } = self;
        let name =
            names
                .entry((predicate.clone(), terms))
                .or_insert_with_key(|fact @ (_, terms)| {
                    let name: Name = if terms.iter().all(|&term| term == UNNAMED) {
                        predicate.to_string().into()
                    } else {
                        let texts: Vec<String> =
                            terms.iter().map(|&term| individuals.text(term)).collect();
                        format!("{predicate}({})", texts.join(", ")).into()
                    };
                    meanings.insert(name.clone(), fact.clone());
                    reservation.add(BYTES_PER_FACT);
                    name
                });
        name.clone()
    }

    /// The finite model for a lasso of facts about `terms`, which are the first so many individuals.
    pub(super) fn finite_model(
        &self,
        lasso: &Lasso,
        terms: &[Term],
        individuals: &Individuals,
        run: &mut Run,
    ) -> Result<Quasimodel, Interrupt> {
        let moments = lasso
            .states()
            .iter()
            .map(|state| Moment::new(state.clone(), []));
        self.model(moments, lasso.loop_start(), terms, individuals, run)
    }

    /// The model for `moments` that speak of facts. In each, those of `terms` that have come stand first.
    pub(super) fn model(
        &self,
        moments: impl Iterator<Item = Moment>,
        loop_start: usize,
        terms: &[Term],
        individuals: &Individuals,
        run: &mut Run,
    ) -> Result<Quasimodel, Interrupt> {
        let arrivals: Vec<Option<Name>> = terms
            .iter()
            .map(|&term| individuals.has_come(term))
            .collect();
        let mut decoded = Vec::new();
        for moment in moments {
            let has_come = |name: &&Option<Name>| {
                name.as_ref()
                    .is_none_or(|name| moment.propositions.holds(name.as_str()))
            };
            let mut own =
                self.decoded(&moment, arrivals.iter().take_while(has_come).count(), run)?;
            own.objects
                .extend(individuals.constants.iter().cloned().zip(0..));
            decoded.push(Arc::new(own));
        }
        Ok(Quasimodel::folded(decoded, loop_start))
    }

    /// `moment` with `named` individuals put before its own, and each fact about its own predicate again.
    fn decoded(&self, moment: &Moment, named: usize, run: &mut Run) -> Result<Moment, Interrupt> {
        let shifted = |own: &Individual| Individual {
            labels: Valuation::default(),
            next: named + own.next,
            detours: own.detours.iter().map(|detour| named + detour).collect(),
        };
        let staying = (0..named).map(|place| Individual::new(Valuation::default(), place));
        let mut decoded = Moment::new(
            Valuation::default(),
            staying.chain(moment.individuals.iter().map(shifted)),
        );

        let nullary = moment
            .propositions
            .iter()
            .map(|(name, value)| (name, vec![], value));
        let unary = moment
            .individuals
            .iter()
            .enumerate()
            .flat_map(|(place, individual)| {
                individual
                    .labels
                    .iter()
                    .map(move |(name, value)| (name, vec![place], value))
            });
        let others = moment
            .facts()
            .map(|(name, tuple)| (name, tuple.to_vec(), true));
        let mut propositions = Vec::new();
        let mut labels = vec![Vec::new(); decoded.individuals.len()];
        for (name, unnamed, value) in nullary.chain(unary).chain(others) {
            run.step(8)?;
            let Some((predicate, terms)) = self.meanings.get(name) else {
                continue;
            };
            let mut unnamed = unnamed.into_iter().map(|place| named + place);
            let place = |&term: &Term| {
                if term == UNNAMED {
                    unnamed.next()
                } else {
                    Some(term as usize).filter(|&own| own < named)
                }
            };
            let Some(tuple) = terms.iter().map(place).collect::<Option<Vec<usize>>>() else {
                continue;
            };
            run.allocate(if value { 64 } else { 0 });
            match tuple[..] {
                [] => propositions.push((predicate, value)),
                [only] => labels[only].push((predicate, value)),
                _ if value => decoded.relate(predicate, tuple),
                _ => {}
            }
        }
        decoded.propositions = propositions.into_iter().collect();
        for (individual, labels) in decoded.individuals.iter_mut().zip(labels) {
            individual.labels = labels.into_iter().collect();
        }
        Ok(decoded)
    }
}
