//! The limits of the whole command, shared out among its tableaux.

use crate::arguments::{Limits, Search, StrategyName};
use crate::progress;
use std::sync::{Arc, Mutex};
use std::time::Instant;
use temporal_tableaux::{CancelHandle, Logic, Statistics, Strategy, Tableau};

pub(crate) struct Budget<'a> {
    limits: &'a Limits,
    strategy: Strategy,
    checks_models: bool,
    started: Instant,
    cancel: CancelHandle,
    /// What the status line starts with.
    stage: Arc<Mutex<String>>,
}

impl<'a> Budget<'a> {
    /// Starts the clock.
    pub(crate) fn new(limits: &'a Limits) -> Self {
        let (started, cancel) = (Instant::now(), CancelHandle::new());
        Self { limits, strategy: Strategy::OnTheFly, checks_models: true, started, cancel, stage: Arc::default() }
    }

    /// Starts the clock, for tableaux that are set up as `options` say.
    pub(crate) fn for_search(options: &'a Search) -> Self {
        let strategy = match options.strategy {
            StrategyName::OnTheFly => Strategy::OnTheFly,
            StrategyName::Exhaustive => Strategy::Exhaustive,
            StrategyName::OnePass => Strategy::OnePass,
        };
        Self { strategy, checks_models: !options.no_check, ..Self::new(&options.limits) }
    }

    /// From here on Ctrl-C cancels, unless the parent process had it ignored. While input is read, it must kill.
    pub(crate) fn catch_interrupts(&self) {
        let handle = self.cancel.clone();
        // A second Ctrl-C ends what the first cannot, such as printing. Without a handler, the first does.
        let _ = ctrlc::try_set_handler(
            move || if handle.is_cancelled() { std::process::exit(130) } else { handle.cancel() },
        );
    }

    /// Starts the clock again.
    pub(crate) fn restart(&mut self) {
        self.started = Instant::now();
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancel.is_cancelled()
    }

    /// A tableau with what is left of the time.
    #[inline(never)]
    pub(crate) fn tableau<L: Logic>(&self, logic: &L) -> Tableau<L> {
        let (Limits { timeout, memory, steps }, started) = (self.limits, self.started);
        let mut tableau = Tableau::new(logic.clone()).strategy(self.strategy).cancel_with(&self.cancel);
        if let Some(timeout) = timeout {
            tableau = tableau.timeout(timeout.saturating_sub(started.elapsed()));
        }
        if let Some(mebibytes) = memory {
            tableau = tableau.memory_limit(mebibytes.saturating_mul(1 << 20));
        }
        if let Some(steps) = steps {
            tableau = tableau.step_limit(*steps);
        }
        if !self.checks_models {
            tableau = tableau.without_model_check();
        }
        tableau.on_progress(self.status_line())
    }

    fn status_line(&self) -> impl FnMut(&Statistics) + Send + use<> {
        let (stage, started) = (Arc::clone(&self.stage), self.started);
        move |statistics| stage.lock().iter().for_each(|stage| progress::show(stage, statistics, started))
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
