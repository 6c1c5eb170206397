//! The builder's winning plan with its memory, and the finite graph that playing it makes.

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
    /// For every label of the region.
    pub(super) moves: Map<usize, Move>,
    pub(super) inner: Vec<WinningStrategy>,
}

#[derive(Clone, Copy)]
pub(super) enum Move {
    To(usize),
    /// Hand over to this inner plan.
    Inner(usize),
}

/// From the outermost plan inwards: which inner plan it is, and its current phase.
type Memory = SmallVec<[(usize, usize); 2]>;

impl WinningStrategy {
    /// The state vertex to go to from `label`, and the condition of each phase in `memory`.
    fn choose(
        &self,
        arena: &Arena,
        label: usize,
        memory: &mut Memory,
    ) -> (usize, SmallVec<[(usize, usize); 2]>) {
        let mut plan = self;
        let mut which = 0;
        let mut pursued = SmallVec::new();
        let state = loop {
            let depth = pursued.len();
            if memory
                .get(depth)
                .is_none_or(|&(remembered, _)| remembered != which)
            {
                memory.truncate(depth);
                memory.push((which, 0));
            }
            let Some(phase) = plan.phases.get(memory[depth].1) else {
                break arena
                    .moves
                    .of(label)
                    .find(|&state| plan.region.get(state))
                    .expect("a winning region has no dead end");
            };
            pursued.push((phase.condition, plan.phases.len()));
            match phase.moves[&label] {
                Move::To(state) => break state,
                Move::Inner(inner) => (plan, which) = (&phase.inner[inner], inner),
            }
        };
        memory.truncate(pursued.len());
        (state, pursued)
    }

    pub(super) fn unfold<'a>(
        &self,
        arena: &Arena,
        graph: &'a Graph,
        run: &mut Run,
    ) -> Result<Witness<'a, AnyState>, Interrupt> {
        let mut positions = Interner::default();
        positions.intern((0, Memory::new()));
        let mut witness = Witness::new(run);
        let mut reservation = run.reservation();
        while let Some((label, mut memory)) = positions.get(witness.states().len()).cloned() {
            let (vertex, pursued) = self.choose(arena, label, &mut memory);
            let state = &graph.states[vertex - arena.labels];
            reservation.set(positions.heap_bytes());
            run.step(8 + 8 * state.edges.len())?;
            let successors = state.edges.iter().map(|edge| {
                let mut memory = memory.clone();
                let met = |&(condition, _): &(usize, usize)| {
                    !edge
                        .postponed
                        .contains(arena.conditions[condition].eventuality)
                };
                if let Some(depth) = pursued.iter().position(met) {
                    memory.truncate(depth + 1);
                    memory[depth].1 = (memory[depth].1 + 1) % pursued[depth].1;
                }
                positions.intern((edge.target, memory))
            });
            witness.push(&state.state, successors);
        }
        Ok(witness)
    }
}
