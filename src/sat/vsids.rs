//! The VSIDS decision heuristic: variables in a binary max-heap, by their part in recent conflicts.
//!
//! Each conflict bumps the activity of its variables. Instead of decaying all activities, the bump
//! grows, as in MiniSat.
//!
//! Only a label that proves hard pays for the heap. The heap is filled by [`Vsids::enable`], and
//! holds only candidates: the variables that have been bumped since [`Vsids::reset`].
//!
//! Invariants: no variable in the heap is more active than its parent, and each knows its position.

use super::Literal;
use super::tuning::VSIDS_DECAY;
use crate::util::heap_size::vec_bytes;

/// In place of a position in the heap.
const NOT_IN_HEAP: u32 = u32::MAX;
/// Once the bump passes this, it and all activities are scaled down, long before they overflow.
const RESCALE_THRESHOLD: f64 = 1e100;
const RESCALE_FACTOR: f64 = 1e-100;

#[derive(Clone, Copy)]
struct VariableActivity {
    activity: f64,
    heap_position: u32,
    is_candidate: bool,
}

impl VariableActivity {
    const NEVER_BUMPED: Self = Self {
        activity: 0.0,
        heap_position: NOT_IN_HEAP,
        is_candidate: false,
    };
}

#[derive(Default)]
pub(super) struct Vsids {
    /// One for each variable, up to the highest that has been bumped.
    variables: Vec<VariableActivity>,
    candidates: Vec<u32>,
    heap: Vec<u32>,
    /// What a bump adds, less one, so that the default is a bump of 1.
    extra_bump: f64,
    /// Whether the heap has every unassigned candidate.
    is_enabled: bool,
}

impl Vsids {
    pub(super) fn heap_bytes(&self) -> usize {
        vec_bytes(&self.variables) + vec_bytes(&self.candidates) + vec_bytes(&self.heap)
    }

    /// Raises the activity of a variable that takes part in a conflict.
    pub(super) fn bump(&mut self, variable: usize) {
        if variable >= self.variables.len() {
            self.variables
                .resize(variable + 1, VariableActivity::NEVER_BUMPED);
        }
        let bumped = &mut self.variables[variable];
        bumped.activity += self.extra_bump + 1.0;
        if !bumped.is_candidate {
            bumped.is_candidate = true;
            self.candidates.push(variable as u32);
        }
        if bumped.heap_position != NOT_IN_HEAP {
            let position = bumped.heap_position as usize;
            debug_assert_eq!(self.heap[position], variable as u32);
            self.sift_up(position, variable as u32);
        }
    }

    /// Makes later bumps weigh more than earlier ones.
    pub(super) fn decay(&mut self) {
        self.extra_bump = (self.extra_bump + 1.0) / VSIDS_DECAY - 1.0;
        if self.extra_bump > RESCALE_THRESHOLD {
            self.extra_bump *= RESCALE_FACTOR;
            for variable in &mut self.variables {
                variable.activity *= RESCALE_FACTOR;
            }
        }
    }

    /// Fills the heap with the candidates, and keeps it filled from now on.
    pub(super) fn enable(&mut self) {
        self.is_enabled = true;
        for index in 0..self.candidates.len() {
            self.insert(self.candidates[index]);
        }
    }

    pub(super) fn disable(&mut self) {
        self.is_enabled = false;
    }

    /// Forgets the candidates, for a new label. The activities stay.
    pub(super) fn reset(&mut self) {
        for candidate in self.candidates.drain(..) {
            let variable = &mut self.variables[candidate as usize];
            variable.heap_position = NOT_IN_HEAP;
            variable.is_candidate = false;
        }
        self.heap.clear();
        self.is_enabled = false;
    }

    /// Puts the candidates among `unassigned` back into the heap, after backtracking.
    #[inline]
    pub(super) fn requeue(&mut self, unassigned: &[Literal]) {
        if !self.is_enabled {
            return;
        }
        for literal in unassigned {
            let variable = self.variables.get(literal.variable());
            if variable.is_some_and(|variable| variable.is_candidate) {
                self.insert(literal.variable() as u32);
            }
        }
    }

    /// Removes the most active variable from the heap. It may be assigned.
    pub(super) fn pop(&mut self) -> Option<usize> {
        let top = *self.heap.first()?;
        let last = self.heap.pop()?;
        self.variables[top as usize].heap_position = NOT_IN_HEAP;
        if top != last {
            self.sift_down_from_root(last);
            debug_assert!(self.activity(self.heap[0]) <= self.activity(top));
        }
        Some(top as usize)
    }

    fn activity(&self, variable: u32) -> f64 {
        self.variables[variable as usize].activity
    }

    fn put(&mut self, position: usize, variable: u32) {
        self.heap[position] = variable;
        self.variables[variable as usize].heap_position = position as u32;
    }

    fn insert(&mut self, variable: u32) {
        debug_assert!(self.variables[variable as usize].is_candidate);
        if self.variables[variable as usize].heap_position == NOT_IN_HEAP {
            self.heap.push(variable);
            self.sift_up(self.heap.len() - 1, variable);
        }
    }

    /// Puts `variable` at `position`, or as far above as its activity demands.
    fn sift_up(&mut self, mut position: usize, variable: u32) {
        while position > 0 {
            let parent = (position - 1) / 2;
            if self.activity(self.heap[parent]) >= self.activity(variable) {
                break;
            }
            self.put(position, self.heap[parent]);
            position = parent;
        }
        self.put(position, variable);
    }

    /// Puts `variable` at the root, or as far below as its activity demands.
    fn sift_down_from_root(&mut self, variable: u32) {
        let mut position = 0;
        while let Some(&left) = self.heap.get(2 * position + 1) {
            let right = self.heap.get(2 * position + 2);
            let right_wins = right.is_some_and(|&right| self.activity(right) > self.activity(left));
            let child = 2 * position + 1 + usize::from(right_wins);
            if self.activity(self.heap[child]) <= self.activity(variable) {
                break;
            }
            self.put(position, self.heap[child]);
            position = child;
        }
        self.put(position, variable);
    }
}
