//! The transitions of a structure, and the fixpoints of CTL on them.

use super::Kripke;
use crate::run::{Interrupt, Reservation, Run};
use crate::util::adjacency::Adjacency;
use crate::util::bits::Bits;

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
        self.successors.of(state)
    }

    /// `E X target`
    pub(super) fn next(&self, target: &Bits, run: &mut Run) -> Result<Bits, Interrupt> {
        run.step(self.successors.edges() / 8)?;
        Ok(Bits::from_fn(self.size, |state| {
            self.successors(state).any(|next| target.get(next))
        }))
    }

    /// `E (hold U goal)`: it grows backwards from the goal.
    pub(super) fn until(&self, hold: &Bits, goal: Bits, run: &mut Run) -> Result<Bits, Interrupt> {
        let mut candidates: Bits = hold.without(&goal);
        let mut stack: Vec<usize> = Vec::new();
        let upper_bound = goal.or(hold);
        if candidates.any() {
            stack.extend(goal.ones());
        }
        let mut work = 0;
        while let Some(state) = stack.pop() {
            for earlier in self.predecessors.of(state).inspect(|_| work += 1) {
                if candidates.get(earlier) {
                    candidates.set(earlier, false);
                    stack.push(earlier);
                }
            }
        }
        run.step(work / 8)
            .map(|()| upper_bound.without(&candidates))
    }

    /// `E (trigger R invariant)`: it shrinks by the states that have lost their last successor.
    pub(super) fn release(
        &self,
        trigger: &Bits,
        mut invariant: Bits,
        run: &mut Run,
    ) -> Result<Bits, Interrupt> {
        let mut ways_on = vec![0_u32; self.size];
        let mut lost = Vec::new();
        let mut work = self.size / 8;
        for state in invariant.without(trigger).ones() {
            work += self.successors(state).len();
            ways_on[state] = self
                .successors(state)
                .filter(|&next| invariant.get(next))
                .count() as u32;
            lost.extend((ways_on[state] == 0).then_some(state));
        }
        while let Some(state) = lost.pop() {
            invariant.set(state, false);
            for earlier in self.predecessors.of(state).inspect(|_| work += 1) {
                lost.extend((ways_on[earlier] == 1).then_some(earlier));
                ways_on[earlier] = ways_on[earlier].saturating_sub(1);
            }
        }
        run.step(work / 8).map(|()| invariant)
    }
}
