//! A quasimodel in flat arrays. Each individual of each moment is a *position*, numbered moment by moment.

use crate::logics::monodic::quasimodel::{Individual, Quasimodel};
use crate::model::{Extensions, Flow, ModelError, require};
use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::Name;
use crate::util::adjacency::Adjacency;
use crate::util::bits::Bits;
use crate::util::hash::Map;
use std::ops::Range;

/// The tuples of one relation, over positions, sorted and laid end to end.
#[derive(Default)]
pub(super) struct Tuples {
    /// `None` if they differ in length.
    arity: Option<usize>,
    members: Vec<u32>,
}

impl Tuples {
    pub(super) fn iter(&self) -> std::slice::ChunksExact<'_, u32> {
        self.members.chunks_exact(self.arity.unwrap_or(1))
    }

    /// Those that start with `prefix`.
    pub(super) fn starting<'a>(&'a self, prefix: &'a [u32]) -> impl Iterator<Item = &'a [u32]> {
        let mut low = 0;
        let mut high = self.iter().len();
        while low < high {
            let middle = low.midpoint(high);
            if self.iter().nth(middle) < Some(prefix) {
                low = middle + 1
            } else {
                high = middle
            }
        }
        self.iter()
            .skip(low)
            .take_while(move |tuple| tuple.starts_with(prefix))
    }

    pub(super) fn contains(&self, tuple: &[u32]) -> bool {
        self.starting(tuple).next().is_some()
    }
}

pub(super) struct Layout<'a> {
    model: &'a Quasimodel,
    /// Where each moment's positions start, and where the last one's end.
    starts: Vec<usize>,
    /// For each position, what it becomes without a detour.
    pub(super) next: Vec<u32>,
    pub(super) detours: Vec<(u32, u32)>,
    /// The positions from which a detour can be reached, and so more than one run starts.
    pub(super) is_forked: Bits,
    pub(super) flow: Flow,
    pub(super) propositions: Extensions<'a>,
    pub(super) labels: Extensions<'a>,
    relations: Map<&'a Name, Tuples>,
    no_tuples: Tuples,
    _reservation: Reservation,
}

impl<'a> Layout<'a> {
    pub(super) fn new(model: &'a Quasimodel, run: &mut Run) -> Result<Self, Interrupt> {
        let mut starts = vec![0];
        for moment in model.moments() {
            starts.push(starts[starts.len() - 1] + moment.individuals.len());
        }
        let moments = starts.len() - 1;
        let size = starts[starts.len() - 1];
        let mut reservation = run.reserve(8 * moments + 4 * size)?;
        let mut next = Vec::with_capacity(size);
        let mut detours = Vec::new();
        let mut relations = Map::default();
        for (time, moment) in model.moments().enumerate() {
            let here = starts[time];
            let there = starts[model.after(time)];
            run.step(moment.individuals.len())?;
            for Individual {
                next: own,
                detours: others,
                ..
            } in &moment.individuals
            {
                detours.extend(
                    others
                        .iter()
                        .map(|other| (next.len() as u32, (there + other) as u32)),
                );
                next.push((there + own) as u32);
            }
            for (name, tuple) in moment.facts() {
                let own = relations.entry(name).or_insert_with(|| Tuples {
                    arity: Some(tuple.len()),
                    members: Vec::new(),
                });
                own.arity = own.arity.filter(|&arity| arity == tuple.len());
                own.members
                    .extend(tuple.iter().map(|member| (here + member) as u32));
                reservation.add(6 * tuple.len());
                run.step(1)?;
            }
        }
        let mut flow = Flow::default();
        flow.push(moments, model.loop_start());
        let mut labels = model
            .moments()
            .flat_map(|moment| &moment.individuals)
            .map(|individual| &individual.labels);
        Ok(Self {
            labels: Extensions::new(size, &mut labels, run)?,
            propositions: Extensions::new(
                moments,
                &mut model.moments().map(|moment| &moment.propositions),
                run,
            )?,
            is_forked: forked(&next, &detours),
            no_tuples: Tuples::default(),
            _reservation: reservation,
            model,
            starts,
            next,
            detours,
            flow,
            relations,
        })
    }

    pub(super) fn moments(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn size(&self) -> usize {
        self.next.len()
    }

    /// The positions of a moment.
    pub(super) fn at(&self, time: usize) -> Range<usize> {
        self.starts[time]..self.starts[time + 1]
    }

    pub(super) fn time_of(&self, position: usize) -> usize {
        self.starts.partition_point(|&start| start <= position) - 1
    }

    /// The position of a named object at each moment.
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

    /// Refuses a model that uses `name` with another number of arguments.
    pub(super) fn relation(&self, name: &Name, arity: usize) -> Result<&Tuples, ModelError> {
        let Some(tuples) = self.relations.get(name) else {
            return Ok(&self.no_tuples);
        };
        require!(
            tuples.arity == Some(arity),
            "the model does not give {name} {arity} arguments"
        );
        Ok(tuples)
    }

    /// Refuses a model in which some individual has no predecessor.
    pub(super) fn require_constant_domain(&self) -> Result<(), ModelError> {
        for time in 0..self.moments() {
            let (moment, next) = (
                self.model.moment(time),
                self.model.moment(self.model.after(time)),
            );
            let mut is_reached = Bits::empty(next.individuals.len());
            for link in moment.individuals.iter().flat_map(Individual::links) {
                is_reached.set(link, true);
            }
            let new = is_reached.complement().ones().next();
            require!(
                new.is_none(),
                "the domain is not constant: #{} is new after moment {time}",
                new.unwrap_or(0)
            );
        }
        Ok(())
    }
}

fn forked(next: &[u32], detours: &[(u32, u32)]) -> Bits {
    let mut forked = Bits::empty(next.len());
    if !detours.is_empty() {
        let sources = Adjacency::new(
            next.len(),
            &next.iter().copied().zip(0..).collect::<Vec<_>>(),
        );
        for &(from, _) in detours.iter() {
            forked.set(from as usize, true);
        }
        sources.close(&mut forked);
    }
    forked
}
