//! Under knowledge, a point that was found earlier may be the witness that is asked for.
//!
//! It must have the same literals for the agent, and not leave that diamond to another point. A cluster with ten
//! diamonds and two worlds then costs two searches, and not ten.

use crate::dag::{FormulaSet, Id};
use crate::run::{Reservation, Run};
use crate::util::hash::{Interner, Map};

/// A small search is over before there is anything to gain.
const MIN_STATES: usize = 64;
/// Of the members of a cluster, only so many are kept.
const MAX_MEMBERS: usize = 8;
/// A state that has missed more exclusions is not worth checking against them.
const MAX_MISSED: usize = 256;

#[derive(Default)]
pub(super) struct WitnessCache {
    searches: usize,
    states: Interner<FormulaSet>,
    /// For each state, how many of `exclusions` it is known to keep to; `None` if it is ruled out.
    vetted: Vec<Option<usize>>,
    exclusions: Vec<FormulaSet>,
    /// What each cluster demands of all its members.
    clusters: Interner<FormulaSet>,
    members: Vec<Vec<usize>>,
    /// For each cluster, its marks in `wanted`. They are far cheaper to look up than labels.
    marks: Vec<FormulaSet>,
    /// For the label of a witness: its cluster, and the mark of a state that is no such witness.
    wanted: Map<FormulaSet, (usize, Id)>,
    reservation: Reservation,
}

impl WitnessCache {
    pub(super) fn exclude(&mut self, formulas: &FormulaSet) {
        if !self.states.is_empty() {
            self.reservation
                .add(size_of::<FormulaSet>() + formulas.heap_bytes());
            self.exclusions.push(formulas.clone());
        }
    }

    /// A known state that meets `label`.
    pub(super) fn find(&mut self, label: &FormulaSet, run: &Run) -> Option<FormulaSet> {
        run.attach(&mut self.reservation);
        self.searches += 1;
        let &(cluster, elsewhere) = self.wanted.get(label)?;
        let Self {
            states,
            vetted,
            exclusions,
            members,
            ..
        } = self;
        members[cluster].retain(|&member| {
            let is_allowed = |missed: &[FormulaSet]| {
                missed.len() <= MAX_MISSED
                    && !missed.iter().any(|own| own.is_subset(&states[member]))
            };
            vetted[member] = vetted[member]
                .filter(|&known| is_allowed(&exclusions[known..]))
                .map(|_| exclusions.len());
            vetted[member].is_some()
        });
        members[cluster]
            .iter()
            .map(|&member| &states[member])
            .find(|state| !state.contains(elsewhere))
            .cloned()
    }

    /// Its number, if `state` is new and worth keeping. It must keep to all exclusions so far.
    pub(super) fn meet(&mut self, state: &FormulaSet) -> Option<usize> {
        if self.searches < MIN_STATES {
            return None;
        }
        let (number, is_new) = self.states.insert(state.clone());
        if !is_new {
            return None;
        }
        self.reservation.add(64 + state.heap_bytes());
        self.vetted.push(Some(self.exclusions.len()));
        Some(number)
    }

    /// Notes that `state` is in the cluster with these `demands`, and returns the cluster's number.
    pub(super) fn join(&mut self, state: usize, demands: &FormulaSet) -> usize {
        let (cluster, is_new) = self.clusters.insert(demands.clone());
        if is_new {
            self.reservation.add(144 + demands.heap_bytes());
            self.marks.push(FormulaSet::new());
            self.members.push(Vec::new());
        }
        let has_room = self.members[cluster].len() < MAX_MEMBERS;
        self.members[cluster].extend(has_room.then_some(state));
        cluster
    }

    /// Notes that any member of `cluster` without the mark `elsewhere` meets `label`.
    pub(super) fn want(&mut self, label: &FormulaSet, cluster: usize, elsewhere: Id) {
        if !self.marks[cluster].contains(elsewhere) {
            self.marks[cluster].insert(elsewhere);
            self.reservation.add(80 + label.heap_bytes());
            self.wanted
                .entry(label.clone())
                .or_insert((cluster, elsewhere));
        }
    }
}
