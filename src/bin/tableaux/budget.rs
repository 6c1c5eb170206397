//! The limits of the whole command, shared out among its calls to the library.

use crate::arguments::Limits;
use crate::progress;
use crate::source::MEBIBYTE;
use std::process;
use std::sync::{Arc, Mutex};
use std::time::Instant;
use temporal_tableaux::{CancelHandle, Logic, Tableau};

/// The exit code by which shells report an end by Ctrl-C: 128 plus the number of SIGINT.
const EXIT_ON_INTERRUPT: i32 = 130;

pub(crate) struct Budget<'a> {
    limits: &'a Limits,
    started: Instant,
    cancel: CancelHandle,
    /// What the status line starts with. It is shared with the progress callback of each tableau.
    status_prefix: Arc<Mutex<String>>,
}

impl<'a> Budget<'a> {
    /// Starts the clock.
    pub(crate) fn new(limits: &'a Limits) -> Self {
        Self {
            limits,
            started: Instant::now(),
            cancel: CancelHandle::new(),
            status_prefix: Arc::default(),
        }
    }

    /// From here on Ctrl-C cancels the search, unless the parent process had it ignored. Call this
    /// only after the input is read, because cancelling does not end a read.
    pub(crate) fn catch_interrupts(&self) {
        let handle = self.cancel.clone();
        // A second Ctrl-C ends what cannot be cancelled, such as printing. If the handler cannot be
        // set, the first Ctrl-C ends the process.
        let _ = ctrlc::try_set_handler(move || {
            if handle.is_cancelled() {
                process::exit(EXIT_ON_INTERRUPT);
            }
            handle.cancel();
        });
    }

    /// Starts the clock again.
    pub(crate) fn restart(&mut self) {
        self.started = Instant::now();
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancel.is_cancelled()
    }

    /// A tableau with what is left of the time.
    pub(crate) fn tableau<L: Logic>(&self, logic: &L) -> Tableau<L> {
        let started = self.started;
        let mut tableau = Tableau::new(logic.clone()).cancel_with(&self.cancel);
        if let Some(timeout) = self.limits.timeout {
            tableau = tableau.timeout(timeout.saturating_sub(started.elapsed()));
        }
        if let Some(mebibytes) = self.limits.memory {
            tableau = tableau.memory_limit(mebibytes.saturating_mul(MEBIBYTE));
        }
        if let Some(steps) = self.limits.steps {
            tableau = tableau.step_limit(steps);
        }
        let prefix = Arc::clone(&self.status_prefix);
        tableau.on_progress(move |statistics| {
            if let Ok(prefix) = prefix.lock() {
                progress::show(&prefix, statistics, started);
            }
        })
    }

    pub(crate) fn set_status_prefix(&self, text: String) {
        if let Ok(mut prefix) = self.status_prefix.lock() {
            *prefix = text;
        }
    }

    /// Clears the status line. Call this before anything else is written.
    pub(crate) fn clear_status(&self) {
        progress::erase(self.started);
    }
}
