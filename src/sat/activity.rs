//! The variables of recent conflicts, most active first.
//!
//! Only a label that proves hard pays for the heap: it is filled by [`Activity::engage`], and
//! holds only variables that have been in a conflict since [`Activity::reset`].

use super::Literal;
use crate::util::heap_size::array;

const ABSENT: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Entry {
    score: f64,
    /// Its place in the heap.
    place: u32,
    involved: bool,
}

#[derive(Default)]
pub(super) struct Activity {
    entries: Vec<Entry>,
    involved: Vec<u32>,
    heap: Vec<u32>,
    /// What a bump adds, less one. It grows, so that older bumps fade.
    increment: f64,
    engaged: bool,
}

impl Activity {
    pub(super) fn bump(&mut self, variable: usize) {
        if variable >= self.entries.len() {
            self.entries.resize(
                variable + 1,
                Entry {
                    score: 0.0,
                    place: ABSENT,
                    involved: false,
                },
            );
        }
        let entry = &mut self.entries[variable];
        entry.score += self.increment + 1.0;
        if !std::mem::replace(&mut entry.involved, true) {
            self.involved.push(variable as u32);
        }
        if entry.place != ABSENT {
            let place = entry.place as usize;
            self.rise(place, variable as u32);
        }
    }

    pub(super) fn heap_bytes(&self) -> usize {
        array(&self.entries) + array(&self.involved) + array(&self.heap)
    }

    pub(super) fn decay(&mut self) {
        self.increment = (self.increment + 1.0) / 0.95 - 1.0;
        if self.increment > 1e100 {
            self.increment *= 1e-100;
            for entry in self.entries.iter_mut() {
                entry.score *= 1e-100;
            }
        }
    }

    pub(super) fn engage(&mut self, engaged: bool) {
        self.engaged = engaged;
        for place in (0..self.involved.len()).filter(|_| engaged) {
            self.insert(self.involved[place]);
        }
    }

    pub(super) fn reset(&mut self) {
        for variable in self.involved.drain(..) {
            let entry = &mut self.entries[variable as usize];
            entry.place = ABSENT;
            entry.involved = false;
        }
        self.heap.clear();
        self.engaged = false;
    }

    #[inline]
    pub(super) fn unassigned(&mut self, literals: &[Literal]) {
        if self.engaged {
            for literal in literals {
                if self
                    .entries
                    .get(literal.variable())
                    .is_some_and(|entry| entry.involved)
                {
                    self.insert(literal.variable() as u32);
                }
            }
        }
    }

    pub(super) fn pop(&mut self) -> Option<usize> {
        let top = *self.heap.first()?;
        let last = self.heap.pop()?;
        self.entries[top as usize].place = ABSENT;
        if top != last {
            let mut place = 0;
            while let Some(&left) = self.heap.get(2 * place + 1) {
                let right_wins = self
                    .heap
                    .get(2 * place + 2)
                    .is_some_and(|&right| self.score(right) > self.score(left));
                let child = 2 * place + 1 + usize::from(right_wins);
                if self.score(self.heap[child]) <= self.score(last) {
                    break;
                }
                self.put(place, self.heap[child]);
                place = child;
            }
            self.put(place, last);
        }
        Some(top as usize)
    }

    fn score(&self, variable: u32) -> f64 {
        self.entries[variable as usize].score
    }

    fn put(&mut self, place: usize, variable: u32) {
        self.heap[place] = variable;
        self.entries[variable as usize].place = place as u32;
    }

    fn insert(&mut self, variable: u32) {
        if self.entries[variable as usize].place == ABSENT {
            self.heap.push(variable);
            self.rise(self.heap.len() - 1, variable);
        }
    }

    fn rise(&mut self, mut place: usize, variable: u32) {
        while place > 0 && self.score(self.heap[(place - 1) / 2]) < self.score(variable) {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.put(place, variable);
    }
}
