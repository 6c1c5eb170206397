//! The limits of the whole command, shared out among its calls to the library.

use crate::arguments::Limits;
use crate::progress;
use std::sync::{Arc, Mutex};
use std::time::Instant;
use temporal_tableaux::{CancelHandle, Logic, Tableau};

pub(crate) struct Budget<'a> {
    limits: &'a Limits,
    started: Instant,
    cancel: CancelHandle,
    /// What the status line starts with.
    stage: Arc<Mutex<String>>,
}

impl<'a> Budget<'a> {
    /// Starts the clock.
    pub(crate) fn new(limits: &'a Limits) -> Self {
        Self {
            limits,
            started: Instant::now(),
            cancel: CancelHandle::new(),
            stage: Arc::default(),
        }
    }

    /// From here on Ctrl-C cancels, unless the parent process had it ignored. While input is read, it must kill.
    pub(crate) fn catch_interrupts(&self) {
        let handle = self.cancel.clone();
        // A second Ctrl-C ends what the first cannot, such as printing. Without a handler, the first does.
        let _ = ctrlc::try_set_handler(move || {
            if handle.is_cancelled() {
                std::process::exit(130)
            } else {
                handle.cancel()
            }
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
        let Limits {
            timeout,
            memory,
            steps,
        } = self.limits;
        let started = self.started;
        let mut tableau = Tableau::new(logic.clone()).cancel_with(&self.cancel);
        if let Some(timeout) = timeout {
            tableau = tableau.timeout(timeout.saturating_sub(started.elapsed()));
        }
        if let Some(mebibytes) = memory {
            tableau = tableau.memory_limit(mebibytes.saturating_mul(1 << 20));
        }
        if let Some(steps) = steps {
            tableau = tableau.step_limit(*steps);
        }
        let stage = Arc::clone(&self.stage);
        tableau.on_progress(move |statistics| {
            stage
                .lock()
                .iter()
                .for_each(|stage| progress::show(stage, statistics, started))
        })
    }

    pub(crate) fn set_stage(&self, text: String) {
        if let Ok(mut stage) = self.stage.lock() {
            *stage = text;
        }
    }

    /// Clears the status line, before anything else is written.
    pub(crate) fn pause(&self) {
        progress::erase(self.started);
    }
}
