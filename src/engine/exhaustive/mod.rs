//! The papers' way: build the graph of labels and states, then eliminate.
//!
//! The same graph can also grow in stages. It is then solved twice at each stage, taking what is
//! unexplored first as lost and then as won. The default strategy does that for rules whose
//! eventualities have excuses, since rounds cannot express Streett conditions.

mod arena;
mod game;
mod graph;
mod record;
mod winning_strategy;

pub(crate) use game::EliminationCause;
pub(crate) use graph::{Edge, Graph};

use crate::calculus::{AnyCalculus, AnyState, Witness};
use crate::run::{Interrupt, Run};
use crate::util::hash::Interner;
use arena::{Arena, BYTES_PER_VERTEX, Unexplored, Vertex};
use game::{Game, Solution};

/// Each stage of growth may give at least so many new labels a state.
const MIN_NEW_LABELS: usize = 16;

/// A graph with the outcome of its elimination.
pub(crate) struct Elimination {
    arena: Arena,
    solution: Solution,
}

impl Elimination {
    fn new(
        graph: &Graph,
        unexplored: Unexplored,
        rules: &dyn AnyCalculus,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let arena = Arena::new(graph, unexplored, rules, run)?;
        let _scratch = run.reserve(BYTES_PER_VERTEX * arena.size)?;
        Ok(Self {
            solution: Game::new(&arena, run).solve()?,
            arena,
        })
    }

    fn is_dead(&self, label: usize) -> bool {
        self.label_cause(label).is_some()
    }

    /// Why a label was eliminated, if it was.
    pub(crate) fn label_cause(&self, label: usize) -> Option<EliminationCause> {
        self.solution.causes[self.arena.index(Vertex::Label(label))]
    }

    /// Labels that were eliminated earlier have lower ranks.
    pub(crate) fn label_rank(&self, label: usize) -> u32 {
        self.solution.ranks[label]
    }

    /// Why a state was eliminated, if it was.
    pub(crate) fn state_cause(&self, state: usize) -> Option<EliminationCause> {
        self.solution.causes[self.arena.index(Vertex::State(state))]
    }

    /// The builder's winning moves, if the root survives.
    pub(crate) fn witness<'a>(
        &self,
        graph: &'a Graph,
        run: &mut Run,
    ) -> Result<Option<Witness<'a, AnyState>>, Interrupt> {
        if self.is_dead(Graph::ROOT) {
            return Ok(None);
        }
        self.solution
            .strategy
            .unfold(&self.arena, graph, run)
            .map(Some)
    }
}

impl Graph {
    /// Builds all of the graph, and eliminates.
    pub(crate) fn complete(
        &mut self,
        rules: &mut dyn AnyCalculus,
        run: &mut Run,
    ) -> Result<Elimination, Interrupt> {
        let mut label = 0;
        while label < self.labels.len() {
            while self.extend(label, rules, run)? {}
            label += 1;
        }
        Elimination::new(self, Unexplored::Lost, rules, run)
    }

    /// Grows the graph until the fate of the root no longer depends on what is missing.
    pub(crate) fn grow(
        &mut self,
        rules: &mut dyn AnyCalculus,
        run: &mut Run,
    ) -> Result<Elimination, Interrupt> {
        loop {
            let pessimistic = Elimination::new(self, Unexplored::Lost, rules, run)?;
            if !pessimistic.is_dead(Self::ROOT) {
                return Ok(pessimistic);
            }
            let optimistic = Elimination::new(self, Unexplored::Won, rules, run)?;
            if optimistic.is_dead(Self::ROOT) {
                return Ok(optimistic);
            }
            // A blocking clause needs a derivation in the proof log, and these get theirs only once
            // the game is over.
            if run.proof_log.is_none() {
                self.learn_from(&optimistic, rules, run)?;
            }
            self.explore(&pessimistic, &optimistic, rules, run)?;
        }
    }

    /// Excludes the states that need a label which is lost however the graph grows.
    fn learn_from(
        &mut self,
        optimistic: &Elimination,
        rules: &mut dyn AnyCalculus,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        for state in &self.states {
            run.step(state.edges.len())?;
            for (index, edge) in state.edges.iter().enumerate() {
                let label = &mut self.listed[edge.target];
                if optimistic.is_dead(edge.target) && !label.is_blocked {
                    label.is_blocked = true;
                    let core = label.clash.as_ref().unwrap_or(&self.labels[edge.target]);
                    let blame = rules.blame(&state.state, index, core);
                    rules.exclude(&blame, None);
                }
            }
        }
        Ok(())
    }

    /// Gives the undecided labels that the root can reach more states, breadth first, until the
    /// graph has grown by half.
    fn explore(
        &mut self,
        pessimistic: &Elimination,
        optimistic: &Elimination,
        rules: &mut dyn AnyCalculus,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let known_labels = self.labels.len();
        let known_states = self.states.len();
        let mut order = Interner::default();
        order.intern(Self::ROOT);
        let mut next = 0;
        let mut new_labels_left = MIN_NEW_LABELS + known_states / 2;
        while let Some(&label) = order.get(next) {
            next += 1;
            if label < known_labels && !pessimistic.is_dead(label) {
                continue;
            }
            if label < known_labels {
                for _ in 0..=self.listed[label].states.len() / 2 {
                    if !self.extend(label, rules, run)? {
                        break;
                    }
                }
            } else if new_labels_left > 0 {
                new_labels_left -= 1;
                self.extend(label, rules, run)?;
            }
            for &state in &self.listed[label].states {
                if state >= known_states || optimistic.state_cause(state).is_none() {
                    order.extend(self.states[state].edges.iter().map(|edge| edge.target));
                }
            }
            run.step(self.listed[label].states.len())?;
        }
        Ok(())
    }
}
