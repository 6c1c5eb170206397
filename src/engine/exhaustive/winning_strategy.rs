//! The builder's winning strategy with its memory, and the finite graph that playing it makes.

use super::Graph;
use super::arena::Arena;
use crate::calculus::{AnyState, Witness};
use crate::run::{Interrupt, Run};
use crate::util::bits::Bits;
use crate::util::hash::{Interner, Map};
use smallvec::SmallVec;

/// Plays the phases in turn, moving on whenever the current one's eventuality is met.
/// Without phases, any move within the region wins.
pub(super) struct WinningStrategy {
    pub(super) region: Bits,
    pub(super) phases: Vec<Phase>,
}

/// Heads for one eventuality, or else settles in a part where it is excused.
pub(super) struct Phase {
    pub(super) condition: usize,
    /// The move at each label of the region.
    pub(super) moves: Map<usize, Move>,
    pub(super) inner: Vec<WinningStrategy>,
}

#[derive(Clone, Copy)]
pub(super) enum Move {
    To(usize),
    /// Hand over to this inner strategy.
    Inner(usize),
}

/// What a play remembers of one of the nested strategies that it follows.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Cursor {
    /// The index of this strategy within the phase around it.
    strategy: usize,
    phase: usize,
}

/// From the outermost strategy inwards.
type Memory = SmallVec<[Cursor; 2]>;

/// What one of the nested strategies is heading for.
struct Goal {
    /// The index of the condition of its current phase.
    condition: usize,
    /// How many phases the strategy has.
    phases: usize,
}

impl WinningStrategy {
    /// The state vertex to go to from `label`, and the goal of each cursor in `memory`.
    fn choose(
        &self,
        arena: &Arena,
        label: usize,
        memory: &mut Memory,
    ) -> (usize, SmallVec<[Goal; 2]>) {
        let mut strategy = self;
        let mut index = 0;
        let mut goals = SmallVec::new();
        let state = loop {
            let depth = goals.len();
            if memory
                .get(depth)
                .is_none_or(|cursor| cursor.strategy != index)
            {
                memory.truncate(depth);
                memory.push(Cursor {
                    strategy: index,
                    phase: 0,
                });
            }
            let Some(phase) = strategy.phases.get(memory[depth].phase) else {
                let any_state = arena
                    .moves
                    .targets(label)
                    .find(|&state| strategy.region.get(state));
                break any_state.expect("a winning region has no dead end");
            };
            goals.push(Goal {
                condition: phase.condition,
                phases: strategy.phases.len(),
            });
            match phase.moves[&label] {
                Move::To(state) => break state,
                Move::Inner(inner) => {
                    strategy = &phase.inner[inner];
                    index = inner;
                }
            }
        };
        memory.truncate(goals.len());
        (state, goals)
    }

    /// The product of the graph with the strategy's memory, as far as the root reaches.
    pub(super) fn unfold<'a>(
        &self,
        arena: &Arena,
        graph: &'a Graph,
        run: &mut Run,
    ) -> Result<Witness<'a, AnyState>, Interrupt> {
        let mut positions = Interner::default();
        positions.intern((Graph::ROOT, Memory::new()));
        let mut witness = Witness::new(run);
        let mut reservation = run.reservation();
        while let Some((label, mut memory)) = positions.get(witness.states().len()).cloned() {
            let (vertex, goals) = self.choose(arena, label, &mut memory);
            let state = &graph.states[vertex - arena.labels];
            reservation.set(positions.heap_bytes());
            run.step(8 + 8 * state.edges.len())?;
            let successors = state.edges.iter().map(|edge| {
                let mut memory = memory.clone();
                let is_met = |goal: &Goal| {
                    !edge
                        .postponed
                        .contains(arena.conditions[goal.condition].eventuality)
                };
                if let Some(depth) = goals.iter().position(is_met) {
                    memory.truncate(depth + 1);
                    memory[depth].phase = (memory[depth].phase + 1) % goals[depth].phases;
                }
                positions.intern((edge.target, memory))
            });
            witness.push(&state.state, successors);
        }
        Ok(witness)
    }
}
