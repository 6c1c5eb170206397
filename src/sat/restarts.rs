//! When a hard label restarts, and in which order it then branches.
//!
//! Neither order wins everywhere: the tableau's own is a hundred times faster on pigeonhole
//! formulas, and activity on random clauses. So they alternate, in phases that double.

/// The conflicts of the first phase, which follows the tableau.
const FIRST_PHASE: u64 = 4096;
/// The unit of the restart schedule within a phase of activity.
const RESTART_UNIT: u64 = 100;

#[derive(Clone, Copy)]
pub(super) struct RestartPolicy {
    phase: u32,
    left_in_phase: u64,
    restarts: u64,
    left_to_restart: u64,
}

impl Default for RestartPolicy {
    fn default() -> Self {
        Self {
            phase: 0,
            left_in_phase: FIRST_PHASE,
            restarts: 0,
            left_to_restart: FIRST_PHASE,
        }
    }
}

impl RestartPolicy {
    pub(super) fn is_by_activity(&self) -> bool {
        self.phase % 2 == 1
    }

    /// Counts a conflict, and says whether to restart.
    pub(super) fn restarts_after_conflict(&mut self) -> bool {
        self.left_in_phase -= 1;
        self.left_to_restart -= 1;
        if self.left_in_phase == 0 {
            self.phase += 1;
            self.left_in_phase = FIRST_PHASE << (self.phase / 2).min(32);
        } else if self.left_to_restart > 0 {
            return false;
        }
        self.restarts += 1;
        // In the tableau's order, a restart only gives the solver a chance to forget clauses.
        self.left_to_restart = if self.is_by_activity() {
            RESTART_UNIT * luby(self.restarts)
        } else {
            FIRST_PHASE
        };
        true
    }
}

/// The sequence 1, 1, 2, 1, 1, 2, 4, … of Luby, Sinclair and Zuckerman, from `index` 1.
fn luby(mut index: u64) -> u64 {
    while !(index + 1).is_power_of_two() {
        index -= (1 << index.ilog2()) - 1;
    }
    index.div_ceil(2)
}
