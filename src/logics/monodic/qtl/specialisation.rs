//! Specialised predicates, which have some arguments filled in. Also the way back, from a model of
//! those to a model of the formula.
//!
//! With `alice` and a variable, `Reads` becomes the predicate `"Reads(alice, *)"` of that variable
//! alone.

use super::individuals::{Individuals, Term, Terms, UNNAMED};
use super::translation::Translation;
use crate::logics::monodic::quasimodel::{Individual, Moment, Quasimodel};
use crate::model::Valuation;
use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::Name;
use crate::util::hash::Map;
use std::sync::Arc;

/// The memory of a specialisation and its name, in both tables.
const BYTES_PER_SPECIALISATION: usize = 200;
/// The memory of a true fact in a decoded model.
const BYTES_PER_TRUE_FACT: usize = 64;

/// A predicate with a term for each argument. Its own arguments are those that are [`UNNAMED`].
#[derive(Clone, PartialEq, Eq, Hash)]
struct Specialisation {
    predicate: Name,
    terms: Terms,
}

impl Specialisation {
    fn name(&self, individuals: &Individuals) -> Name {
        if self.terms.iter().all(|&term| term == UNNAMED) {
            return self.predicate.to_string().into();
        }
        let texts: Vec<String> = self
            .terms
            .iter()
            .map(|&term| individuals.text(term))
            .collect();
        format!("{}({})", self.predicate, texts.join(", ")).into()
    }

    /// The arguments of the predicate in a decoded moment, if the specialisation has the arguments
    /// `unnamed`. The moment starts with `named` individuals. Returns `None` if a term is about an
    /// individual that does not exist yet.
    fn arguments(&self, unnamed: &[usize], named: usize) -> Option<Vec<usize>> {
        let mut unnamed = unnamed.iter();
        let individual = |&term: &Term| {
            if term == UNNAMED {
                Some(named + unnamed.next()?)
            } else {
                Some(term as usize).filter(|&index| index < named)
            }
        };
        self.terms.iter().map(individual).collect()
    }
}

/// The specialisations that a translation has made, with their names.
pub(super) struct Specialisations {
    names: Map<Specialisation, Name>,
    by_name: Map<Name, Specialisation>,
    reservation: Reservation,
}

impl Specialisations {
    pub(super) fn new(run: &Run) -> Self {
        Self {
            names: Map::default(),
            by_name: Map::default(),
            reservation: run.reservation(),
        }
    }

    /// The name of `predicate`, specialised to `terms`.
    pub(super) fn name(
        &mut self,
        predicate: &Name,
        terms: Terms,
        individuals: &Individuals,
    ) -> Name {
        let specialisation = Specialisation {
            predicate: predicate.clone(),
            terms,
        };
        let name = self
            .names
            .entry(specialisation)
            .or_insert_with_key(|specialisation| {
                let name = specialisation.name(individuals);
                self.by_name.insert(name.clone(), specialisation.clone());
                self.reservation.add(BYTES_PER_SPECIALISATION);
                name
            });
        name.clone()
    }
}

/// Turns a model of a translation into a model of the formula.
pub(super) struct Decoder<'a> {
    translation: &'a Translation,
    /// For each term of the range: its existence atom, if it is late.
    existence_atoms: Vec<Option<Name>>,
}

impl<'a> Decoder<'a> {
    pub(super) fn new(translation: &'a Translation) -> Self {
        let terms = translation
            .range
            .iter()
            .copied()
            .filter(|&term| term != UNNAMED);
        debug_assert!(
            terms.clone().eq(translation.individuals.terms()),
            "each term is the index of its individual"
        );
        let existence_atoms = terms.map(|term| translation.individuals.existence_atom(term));
        Self {
            translation,
            existence_atoms: existence_atoms.collect(),
        }
    }

    /// The model for a lasso of `moments` that speak of specialisations. In each of its moments,
    /// the individuals of the terms that exist by then come first.
    pub(super) fn model(
        &self,
        moments: impl Iterator<Item = Moment>,
        loop_start: usize,
        run: &mut Run,
    ) -> Result<Quasimodel, Interrupt> {
        let constants = &self.translation.individuals.constants;
        let mut decoded_moments = Vec::new();
        for moment in moments {
            let exists = |atom: &&Option<Name>| match atom {
                Some(atom) => moment.propositions.holds(atom.as_str()),
                None => true,
            };
            let named = self.existence_atoms.iter().take_while(exists).count();
            let mut decoded = self.moment(&moment, named, run)?;
            decoded.objects.extend(constants.iter().cloned().zip(0..));
            decoded_moments.push(Arc::new(decoded));
        }
        Ok(Quasimodel::folded(decoded_moments, loop_start))
    }

    /// `moment` with `named` individuals put before its own, and each fact about its original
    /// predicate again.
    fn moment(&self, moment: &Moment, named: usize, run: &mut Run) -> Result<Moment, Interrupt> {
        let rigid = (0..named).map(|index| Individual::new(Valuation::default(), index));
        let shifted = moment.individuals.iter().map(|individual| Individual {
            labels: Valuation::default(),
            next: named + individual.next,
            detours: individual
                .detours
                .iter()
                .map(|detour| named + detour)
                .collect(),
        });
        let mut decoded = Moment::new(Valuation::default(), rigid.chain(shifted));

        let mut propositions = Vec::new();
        let mut labels = vec![Vec::new(); decoded.individuals.len()];
        for literal in literals(moment) {
            run.step(8)?;
            // An existence atom is no specialisation.
            let Some(specialisation) = self.translation.specialisations.by_name.get(literal.name)
            else {
                continue;
            };
            let Some(arguments) = specialisation.arguments(&literal.arguments, named) else {
                continue;
            };
            let predicate = &specialisation.predicate;
            run.allocate(if literal.value {
                BYTES_PER_TRUE_FACT
            } else {
                0
            });
            match arguments[..] {
                [] => propositions.push((predicate, literal.value)),
                [individual] => labels[individual].push((predicate, literal.value)),
                _ if literal.value => decoded.relate(predicate, arguments),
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

/// A fact to which a moment gives a value.
struct Literal<'a> {
    name: &'a Name,
    arguments: Vec<usize>,
    value: bool,
}

fn literals(moment: &Moment) -> impl Iterator<Item = Literal<'_>> {
    let literal = |name, arguments, value| Literal {
        name,
        arguments,
        value,
    };
    let propositions = moment.propositions.iter();
    let nullary = propositions.map(move |(name, value)| literal(name, vec![], value));
    let individuals = moment.individuals.iter().enumerate();
    let unary = individuals.flat_map(move |(index, individual)| {
        let labels = individual.labels.iter();
        labels.map(move |(name, value)| literal(name, vec![index], value))
    });
    let others = moment
        .facts()
        .map(move |(name, tuple)| literal(name, tuple.to_vec(), true));
    nullary.chain(unary).chain(others)
}
