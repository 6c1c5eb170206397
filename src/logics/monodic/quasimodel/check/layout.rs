//! A quasimodel in flat arrays.
//!
//! Each individual of each moment is a *position*. Positions are numbered moment by moment.

use crate::logics::monodic::quasimodel::{Individual, Quasimodel};
use crate::model::{Extensions, Flow, ModelError, require};
use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::Name;
use crate::util::adjacency::Adjacency;
use crate::util::bits::Bits;
use crate::util::hash::Map;
use std::ops::Range;
use std::slice::ChunksExact;

/// The memory of one member of a tuple, with its share of the spare capacity.
const BYTES_PER_MEMBER: usize = size_of::<u32>() * 3 / 2;

/// The tuples of one relation, over positions, sorted and laid end to end.
#[derive(Default)]
pub(super) struct Relation {
    /// `None` if the tuples differ in length.
    arity: Option<usize>,
    members: Vec<u32>,
}

impl Relation {
    pub(super) fn tuples(&self) -> ChunksExact<'_, u32> {
        self.members.chunks_exact(self.arity.unwrap_or(1))
    }

    pub(super) fn len(&self) -> usize {
        self.tuples().len()
    }

    /// The tuples that start with `prefix`, found by binary search.
    pub(super) fn starting_with<'a>(
        &'a self,
        prefix: &'a [u32],
    ) -> impl Iterator<Item = &'a [u32]> {
        let mut low = 0;
        let mut high = self.len();
        while low < high {
            let middle = low.midpoint(high);
            if self.tuples().nth(middle) < Some(prefix) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        self.tuples()
            .skip(low)
            .take_while(move |tuple| tuple.starts_with(prefix))
    }

    pub(super) fn contains(&self, tuple: &[u32]) -> bool {
        self.starting_with(tuple).next().is_some()
    }

    /// Appends a tuple of the moment whose positions start at `start`.
    fn push(&mut self, tuple: &[usize], start: usize) {
        if self.members.is_empty() {
            self.arity = Some(tuple.len());
        } else if self.arity != Some(tuple.len()) {
            self.arity = None;
        }
        let positions = tuple.iter().map(|member| (start + member) as u32);
        self.members.extend(positions);
    }
}

pub(super) struct Layout<'a> {
    model: &'a Quasimodel,
    /// Where the positions of each moment start, and then where those of the last moment end.
    starts: Vec<usize>,
    /// For each position, what it becomes without a detour.
    pub(super) next: Vec<u32>,
    /// Each detour, as the position that it leaves and the position that it reaches.
    pub(super) detours: Vec<(u32, u32)>,
    /// The *forked* positions: those from which a detour can be reached. At any other position,
    /// only one run starts.
    pub(super) is_forked: Bits,
    pub(super) flow: Flow,
    pub(super) propositions: Extensions<'a>,
    pub(super) labels: Extensions<'a>,
    relations: Map<&'a Name, Relation>,
    empty_relation: Relation,
    _reservation: Reservation,
}

impl<'a> Layout<'a> {
    /// The layout of a model that has been verified.
    pub(super) fn new(model: &'a Quasimodel, run: &mut Run) -> Result<Self, Interrupt> {
        let moments = model.moments().len();
        let mut size = 0;
        let mut starts = vec![0];
        for moment in model.moments() {
            size += moment.individuals.len();
            starts.push(size);
        }
        let mut reservation =
            run.reserve(size_of::<usize>() * moments + size_of::<u32>() * size)?;
        let mut next = Vec::with_capacity(size);
        let mut detours = Vec::new();
        let mut relations: Map<&Name, Relation> = Map::default();
        for (time, moment) in model.moments().enumerate() {
            let next_start = starts[model.after(time)];
            run.step(moment.individuals.len())?;
            for individual in &moment.individuals {
                let position = next.len() as u32;
                for detour in &individual.detours {
                    detours.push((position, (next_start + detour) as u32));
                }
                next.push((next_start + individual.next) as u32);
            }
            for (name, tuple) in moment.facts() {
                relations.entry(name).or_default().push(tuple, starts[time]);
                reservation.add(BYTES_PER_MEMBER * tuple.len());
                run.step(1)?;
            }
        }
        let is_sorted =
            |relation: &Relation| relation.arity.is_none() || relation.tuples().is_sorted();
        debug_assert!(relations.values().all(is_sorted));

        let mut flow = Flow::default();
        flow.push(moments, model.loop_start());
        let mut labels = model
            .moments()
            .flat_map(|moment| &moment.individuals)
            .map(|individual| &individual.labels);
        let mut propositions = model.moments().map(|moment| &moment.propositions);
        Ok(Self {
            labels: Extensions::new(size, &mut labels, run)?,
            propositions: Extensions::new(moments, &mut propositions, run)?,
            is_forked: forked_positions(&next, &detours),
            empty_relation: Relation::default(),
            _reservation: reservation,
            model,
            starts,
            next,
            detours,
            flow,
            relations,
        })
    }

    /// The number of moments.
    pub(super) fn moments(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of positions.
    pub(super) fn size(&self) -> usize {
        self.next.len()
    }

    pub(super) fn positions_at(&self, time: usize) -> Range<usize> {
        self.starts[time]..self.starts[time + 1]
    }

    pub(super) fn time_of(&self, position: usize) -> usize {
        self.starts.partition_point(|&start| start <= position) - 1
    }

    /// The function from each moment to the position of a named object.
    pub(super) fn object<'b>(
        &'b self,
        name: &'b Name,
    ) -> Result<impl Fn(usize) -> usize + 'b, ModelError> {
        require!(
            self.model.moment(0).objects.contains_key(name),
            "the model has no object {name}"
        );
        Ok(move |time: usize| self.starts[time] + self.model.moment(time).objects[name])
    }

    /// The relation called `name`. Refuses a model that gives it another number of arguments.
    pub(super) fn relation(&self, name: &Name, arity: usize) -> Result<&Relation, ModelError> {
        let Some(relation) = self.relations.get(name) else {
            return Ok(&self.empty_relation);
        };
        require!(
            relation.arity == Some(arity),
            "the model does not give {name} {arity} arguments"
        );
        Ok(relation)
    }

    /// Refuses a model in which some individual has no predecessor.
    pub(super) fn require_constant_domain(&self) -> Result<(), ModelError> {
        for (time, moment) in self.model.moments().enumerate() {
            let next_moment = self.model.moment(self.model.after(time));
            let mut is_reached = Bits::empty(next_moment.individuals.len());
            for link in moment.individuals.iter().flat_map(Individual::links) {
                is_reached.set(link, true);
            }
            if let Some(new) = is_reached.complement().ones().next() {
                return Err(ModelError::new(format!(
                    "the domain is not constant: #{new} is new after moment {time}"
                )));
            }
        }
        Ok(())
    }
}

/// The positions from which `next` leads to the start of a detour.
fn forked_positions(next: &[u32], detours: &[(u32, u32)]) -> Bits {
    let mut forked = Bits::empty(next.len());
    if detours.is_empty() {
        return forked;
    }
    for &(source, _) in detours {
        forked.set(source as usize, true);
    }
    let backward_edges: Vec<(u32, u32)> = next.iter().copied().zip(0..).collect();
    Adjacency::new(next.len(), &backward_edges).add_reachable(&mut forked);
    forked
}
