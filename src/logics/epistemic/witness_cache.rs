//! Reuses states as witnesses within an S5 cluster.
//!
//! Under knowledge, a state that was found earlier may be the witness that a diamond `<i> a` asks
//! for. That state must have the same `i`-literals, and must satisfy `a` itself, and not leave it
//! to another point by the mark `Elsewhere`. A cluster with ten diamonds and two worlds then costs
//! two searches, and not ten.

use super::alternatives::Alternative;
use super::formulas::Operator;
use crate::dag::{Dag, FormulaSet, Id};
use crate::run::{Reservation, Run};
use crate::util::hash::{Interner, Map};

/// No state is cached before this many lookups. A small search is over before the cache can pay.
const MIN_LOOKUPS: usize = 64;
/// At most this many members of a cluster are kept, since each lookup scans them.
const MAX_MEMBERS: usize = 8;
/// A state with more unchecked exclusions than this is dropped. Checking it would not pay.
const MAX_UNCHECKED_EXCLUSIONS: usize = 256;

// Estimates of what the tables hold for one entry, beyond the heap memory of its formula set.
const BYTES_PER_STATE: usize = 64;
const BYTES_PER_CLUSTER: usize = 144;
const BYTES_PER_LABEL: usize = 80;

#[derive(Default)]
pub(super) struct WitnessCache {
    is_on: bool,
    /// Stays 0 while the cache is switched off, so that nothing is ever stored.
    lookups: usize,
    states: Interner<FormulaSet>,
    /// One for each of `states`.
    validities: Vec<Validity>,
    /// The sets that have been excluded for good since the first state was cached.
    exclusions: Vec<FormulaSet>,
    /// What each cluster demands of all its members.
    cluster_demands: Interner<FormulaSet>,
    /// One for each of `cluster_demands`.
    clusters: Vec<Cluster>,
    /// For the label of a witness, the states that can meet it.
    labels: Map<FormulaSet, WitnessQuery>,
    reservation: Reservation,
}

/// The index of a state in the cache.
#[derive(Clone, Copy)]
pub(super) struct CachedState(usize);

/// Whether a cached state may still be used.
#[derive(Clone, Copy)]
enum Validity {
    /// The state holds none of the first `checked` exclusions.
    Valid {
        checked: usize,
    },
    Dropped,
}

#[derive(Default)]
struct Cluster {
    members: Vec<CachedState>,
    /// The `Elsewhere` marks whose labels are registered. Looking up a mark is far cheaper than
    /// looking up a label.
    registered_marks: FormulaSet,
}

/// Any member of `cluster` that lacks the mark `elsewhere`.
#[derive(Clone, Copy)]
struct WitnessQuery {
    cluster: usize,
    elsewhere: Id,
}

impl WitnessCache {
    pub(super) fn switched_on() -> Self {
        Self {
            is_on: true,
            ..Self::default()
        }
    }

    /// A cache that stores nothing and finds nothing.
    pub(super) fn switched_off() -> Self {
        Self::default()
    }

    /// Notes that no state may hold all of `formulas`. Cached states are checked lazily, when a
    /// lookup reaches them.
    pub(super) fn exclude(&mut self, formulas: &FormulaSet) {
        if !self.states.is_empty() {
            let bytes = size_of::<FormulaSet>() + formulas.heap_bytes();
            self.reservation.add(bytes);
            self.exclusions.push(formulas.clone());
        }
    }

    /// A cached state that meets `label` and holds no excluded set.
    pub(super) fn find(&mut self, label: &FormulaSet, run: &Run) -> Option<FormulaSet> {
        if !self.is_on {
            return None;
        }
        run.attach(&mut self.reservation);
        self.lookups += 1;
        let query = *self.labels.get(label)?;
        self.drop_excluded_members(query.cluster);
        self.clusters[query.cluster]
            .members
            .iter()
            .map(|member| &self.states[member.0])
            .find(|state| !state.contains(query.elsewhere))
            .cloned()
    }

    /// Checks each member of `cluster` against the exclusions that have come since its last check.
    fn drop_excluded_members(&mut self, cluster: usize) {
        let members = &mut self.clusters[cluster].members;
        for &CachedState(member) in members.iter() {
            let Validity::Valid { checked } = self.validities[member] else {
                continue;
            };
            let unchecked = &self.exclusions[checked..];
            let is_held = |excluded: &FormulaSet| excluded.is_subset(&self.states[member]);
            let is_dropped =
                unchecked.len() > MAX_UNCHECKED_EXCLUSIONS || unchecked.iter().any(is_held);
            self.validities[member] = if is_dropped {
                Validity::Dropped
            } else {
                Validity::Valid {
                    checked: self.exclusions.len(),
                }
            };
        }
        members.retain(|member| matches!(self.validities[member.0], Validity::Valid { .. }));
    }

    /// Caches `state`, if it is new and the search is large enough for the cache to pay.
    ///
    /// The state must hold none of the sets that have been excluded so far.
    pub(super) fn add_state(&mut self, state: &FormulaSet) -> Option<CachedState> {
        if self.lookups < MIN_LOOKUPS {
            return None;
        }
        let (index, is_new) = self.states.insert(state.clone());
        if !is_new {
            return None;
        }
        // Checking all exclusions would be quadratic, so only the latest stands for them.
        let is_held = |excluded: &FormulaSet| excluded.is_subset(state);
        debug_assert!(!self.exclusions.last().is_some_and(is_held));
        self.reservation.add(BYTES_PER_STATE + state.heap_bytes());
        self.validities.push(Validity::Valid {
            checked: self.exclusions.len(),
        });
        Some(CachedState(index))
    }

    /// Makes `state` a member of the cluster that demands `inherited`, and registers the labels of
    /// the `alternatives` that `state` needs in that cluster.
    pub(super) fn add_to_cluster(
        &mut self,
        state: CachedState,
        inherited: &FormulaSet,
        alternatives: &[Alternative],
        dag: &Dag<Operator>,
    ) {
        let (cluster, is_new) = self.cluster_demands.insert(inherited.clone());
        if is_new {
            let bytes = BYTES_PER_CLUSTER + inherited.heap_bytes();
            self.reservation.add(bytes);
            self.clusters.push(Cluster::default());
        }
        let members = &mut self.clusters[cluster].members;
        if members.len() < MAX_MEMBERS {
            members.push(state);
        }
        for alternative in alternatives {
            let mark = Operator::Elsewhere(alternative.agent, alternative.witnessed);
            if let Some(elsewhere) = dag.find_own(mark)
                && !self.clusters[cluster].registered_marks.contains(elsewhere)
            {
                let query = WitnessQuery { cluster, elsewhere };
                self.register_label(alternative.label(inherited), query);
            }
        }
    }

    /// Notes that any state that answers `query` meets `label`.
    fn register_label(&mut self, label: FormulaSet, query: WitnessQuery) {
        let cluster = &mut self.clusters[query.cluster];
        cluster.registered_marks.insert(query.elsewhere);
        self.reservation.add(BYTES_PER_LABEL + label.heap_bytes());
        self.labels.entry(label).or_insert(query);
    }
}
