//! When the search for a hard label restarts, and in which order it then decides.
//!
//! Neither order wins everywhere. The tableau's order is a hundred times faster on pigeonhole
//! formulas, and VSIDS on random clauses. So the solver switches between two modes, and doubles the
//! conflicts of each after every pair. Under VSIDS it restarts by the Luby sequence.

use super::tuning::{FIRST_MODE_CONFLICTS, LUBY_UNIT_CONFLICTS, TABLEAU_RESTART_CONFLICTS};

/// Keeps the conflicts of a mode from overflowing.
const MAX_DOUBLINGS: u32 = 32;

#[derive(Clone, Copy)]
pub(super) struct RestartPolicy {
    mode_switches: u32,
    conflicts_until_switch: u64,
    restarts: u64,
    conflicts_until_restart: u64,
}

impl Default for RestartPolicy {
    fn default() -> Self {
        Self {
            mode_switches: 0,
            conflicts_until_switch: FIRST_MODE_CONFLICTS,
            restarts: 0,
            conflicts_until_restart: TABLEAU_RESTART_CONFLICTS,
        }
    }
}

impl RestartPolicy {
    /// Whether the present mode decides by VSIDS. The first mode follows the tableau.
    pub(super) fn uses_vsids(&self) -> bool {
        self.mode_switches % 2 == 1
    }

    pub(super) fn count_conflict(&mut self) {
        debug_assert!(!self.is_restart_due());
        self.conflicts_until_switch -= 1;
        self.conflicts_until_restart -= 1;
    }

    pub(super) fn is_restart_due(&self) -> bool {
        self.conflicts_until_switch == 0 || self.conflicts_until_restart == 0
    }

    /// Counts a restart, switches the mode if it is used up, and schedules the next restart.
    pub(super) fn count_restart(&mut self) {
        if self.conflicts_until_switch == 0 {
            self.mode_switches += 1;
            let doublings = (self.mode_switches / 2).min(MAX_DOUBLINGS);
            self.conflicts_until_switch = FIRST_MODE_CONFLICTS << doublings;
        }
        self.restarts += 1;
        self.conflicts_until_restart = if self.uses_vsids() {
            LUBY_UNIT_CONFLICTS * luby(self.restarts)
        } else {
            TABLEAU_RESTART_CONFLICTS
        };
    }
}

/// The sequence 1, 1, 2, 1, 1, 2, 4, … of Luby, Sinclair and Zuckerman. `index` counts from 1.
fn luby(mut index: u64) -> u64 {
    debug_assert!(index > 0);
    while !(index + 1).is_power_of_two() {
        index -= (1 << index.ilog2()) - 1;
    }
    index.div_ceil(2)
}
