//! The transitions of a structure, and the existential operators of CTL on them.
//!
//! These are the labelling algorithms of CTL model checking. Each takes linear time.

use super::Kripke;
use crate::run::{Interrupt, Reservation, Run};
use crate::util::adjacency::Adjacency;
use crate::util::bits::Bits;

/// Looking at this many edges or states counts as a step.
const VISITS_PER_STEP: usize = 8;

pub(super) struct Graph {
    size: usize,
    successors: Adjacency,
    predecessors: Adjacency,
    _reservation: Reservation,
}

impl Graph {
    pub(super) fn new(model: &Kripke, run: &mut Run) -> Result<Self, Interrupt> {
        let size = model.states().len();
        let mut edges = Vec::new();
        for (state, targets) in model.successors().iter().enumerate() {
            run.step(1 + targets.len())?;
            edges.extend(targets.iter().map(|&target| (state as u32, target as u32)));
        }
        let successors = Adjacency::new(size, &edges);
        // The predecessors take as much memory again.
        let reservation = run.reserve(2 * successors.heap_bytes())?;
        Ok(Self {
            size,
            successors,
            predecessors: Adjacency::reversed(size, &edges),
            _reservation: reservation,
        })
    }

    pub(super) fn size(&self) -> usize {
        self.size
    }

    pub(super) fn successors(&self, state: usize) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.successors.targets(state)
    }

    /// `E X target`
    pub(super) fn next(&self, target: &Bits, run: &mut Run) -> Result<Bits, Interrupt> {
        run.step(self.successors.edge_count() / VISITS_PER_STEP)?;
        Ok(Bits::from_fn(self.size, |state| {
            self.successors(state).any(|next| target.get(next))
        }))
    }

    /// `E (hold U goal)`, as a least fixpoint that grows backwards from the goal.
    pub(super) fn until(&self, hold: &Bits, goal: Bits, run: &mut Run) -> Result<Bits, Interrupt> {
        let mut unreached = hold.without(&goal);
        let mut stack = Vec::new();
        if unreached.any() {
            stack.extend(goal.ones());
        }
        let mut visits = 0;
        while let Some(state) = stack.pop() {
            let predecessors = self.predecessors.targets(state);
            visits += predecessors.len();
            for predecessor in predecessors {
                if unreached.get(predecessor) {
                    unreached.set(predecessor, false);
                    stack.push(predecessor);
                }
            }
        }
        run.step(visits / VISITS_PER_STEP)?;
        Ok(goal.or(hold).without(&unreached))
    }

    /// `E (trigger R invariant)`, as a greatest fixpoint. A state without `trigger` is removed from
    /// `invariant` once all its successors have been.
    pub(super) fn release(
        &self,
        trigger: &Bits,
        mut invariant: Bits,
        run: &mut Run,
    ) -> Result<Bits, Interrupt> {
        // For each state that needs a successor in `invariant`, how many it has. Otherwise 0.
        let mut live_successors = vec![0_u32; self.size];
        let mut to_remove = Vec::new();
        let mut visits = self.size / VISITS_PER_STEP;
        for state in invariant.without(trigger).ones() {
            let successors = self.successors(state);
            visits += successors.len();
            live_successors[state] = successors.filter(|&next| invariant.get(next)).count() as u32;
            if live_successors[state] == 0 {
                to_remove.push(state);
            }
        }
        while let Some(state) = to_remove.pop() {
            debug_assert!(invariant.get(state), "a state is removed only once");
            invariant.set(state, false);
            let predecessors = self.predecessors.targets(state);
            visits += predecessors.len();
            for predecessor in predecessors {
                let live = &mut live_successors[predecessor];
                if *live == 1 {
                    to_remove.push(predecessor);
                }
                *live = live.saturating_sub(1);
            }
        }
        run.step(visits / VISITS_PER_STEP)?;
        Ok(invariant)
    }
}
