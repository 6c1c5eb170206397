//! One decision in progress: what it may spend, and what it has spent.
//!
//! Limits are cooperative. All work is counted in steps, and every few thousand steps the run polls
//! the clock, the cancel flag and the memory account. The searches of a portfolio share one run,
//! and each yields when its time slice, which is also measured in steps, has ended.

use super::memory::{MEBIBYTE, MemoryAccount, Reservation, Reserved};
use super::proof_log::{ProofLog, Recording};
use super::{Interrupt, Limits, PartialResult, Progress, Reason, Statistics, Technique};
use crate::syntax::{Expr, PostOrder};
use std::mem;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// The steps between two checks of the limits, which take well under a millisecond.
const STEPS_BETWEEN_CHECKS: u64 = 4096;
/// The memory of an entry of a [`PostOrder`], with its share of the stack that builds the order.
const POST_ORDER_ENTRY_BYTES: usize = 56;
/// For each MiB that it holds, a search stops this much ahead of its timeout. The call can then
/// free that memory, and still return on time.
const TIME_TO_FREE_A_MEBIBYTE: Duration = Duration::from_micros(150);
/// The least time between two calls of the progress callback.
const TIME_BETWEEN_REPORTS: Duration = Duration::from_millis(100);

/// The limits and statistics of one decision. Rules report their work here, and pass any
/// [`Interrupt`] up with `?`.
pub struct Run {
    limits: Limits,
    progress: Option<Progress>,
    pub(crate) statistics: Statistics,
    started: Instant,
    last_report: Instant,
    /// The step count at which the limits are checked next.
    next_check: u64,
    /// The step count at which the time slice of the running search ends.
    pub(crate) slice_end: u64,
    account: Arc<MemoryAccount>,
    /// The bytes in the account that belong to no [`Reservation`].
    allocated: usize,
    /// The latest [fresh number](Self::fresh_number).
    last_number: u64,
    /// Whether rules should keep what [`steps`](crate::calculus::SaturationRule::steps) needs.
    pub(crate) explaining: bool,
    /// Set if each search is to keep a proof log.
    pub(crate) recording: Option<Recording>,
    /// The proof log of the search that is running.
    pub(crate) proof_log: Option<ProofLog>,
    pub(crate) partial_result: PartialResult,
    /// Whether the caller has limited neither time nor steps.
    is_unbounded: bool,
    /// The step limit that a logic has set because the caller has set none.
    default_step_limit: u64,
    /// A search that holds many small blocks raises this.
    pub(crate) time_to_free_a_mebibyte: Duration,
}

impl Run {
    pub(crate) fn new(limits: Limits, progress: Option<Progress>) -> Self {
        let now = Instant::now();
        Self {
            is_unbounded: limits.time.is_none() && limits.steps.is_none(),
            default_step_limit: u64::MAX,
            time_to_free_a_mebibyte: TIME_TO_FREE_A_MEBIBYTE,
            limits,
            progress,
            statistics: Statistics::default(),
            started: now,
            last_report: now,
            next_check: 0,
            slice_end: u64::MAX,
            account: Arc::default(),
            allocated: 0,
            last_number: 0,
            explaining: false,
            recording: None,
            proof_log: None,
            partial_result: PartialResult::default(),
        }
    }

    /// A run with fresh limits, for a search that goes on. The search's memory still counts.
    pub(crate) fn resumed(self, limits: Limits, progress: Option<Progress>) -> Self {
        self.account.forget_peak();
        Self {
            account: self.account,
            last_number: self.last_number,
            allocated: self.allocated,
            ..Self::new(limits, progress)
        }
    }

    /// Returns the final statistics, and gives the progress callback back.
    pub(crate) fn finish(&mut self) -> (Statistics, Option<Progress>) {
        self.update_statistics(Instant::now());
        (self.statistics.clone(), self.progress.take())
    }

    /// The bytes that count towards the memory limit.
    pub(crate) fn held_bytes(&self) -> usize {
        self.account.held()
    }

    pub(crate) fn memory_limit(&self) -> usize {
        self.limits.memory
    }

    /// The held bytes that were [allocated](Self::allocate), and so belong to no reservation.
    pub(crate) fn allocated_bytes(&self) -> usize {
        self.allocated
    }

    /// Whether to do without the simplifications that a proof has no rule for.
    pub(crate) fn skips_simplification(&self) -> bool {
        self.recording
            .as_ref()
            .is_some_and(|recording| recording.skips_simplification)
    }

    /// Runs `work` to its end, even if the time slice of the running search ends first.
    pub(crate) fn without_preemption<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let slice_end = mem::replace(&mut self.slice_end, u64::MAX);
        let result = work(self);
        self.slice_end = slice_end;
        result
    }

    /// Runs `work` without `technique`.
    pub(crate) fn without<T>(
        &mut self,
        technique: Technique,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let was_used = self.limits.uses(technique);
        self.limits.disable(technique);
        let result = work(self);
        if was_used {
            self.limits.enable(technique);
        }
        result
    }

    /// Counts `steps` units of work, each worth some tens of nanoseconds.
    ///
    /// # Errors
    /// If a limit is reached, or the decision is cancelled.
    #[inline]
    pub fn step(&mut self, steps: usize) -> Result<(), Interrupt> {
        self.statistics.steps += steps as u64;
        if self.statistics.steps < self.next_check {
            Ok(())
        } else {
            self.check()
        }
    }

    /// Like [`step`](Self::step), but also an error if the time slice has ended. Call it only where
    /// the search can resume.
    #[inline]
    pub(crate) fn step_or_yield(&mut self, steps: usize) -> Result<(), Interrupt> {
        self.step(steps)?;
        if self.statistics.steps < self.slice_end {
            Ok(())
        } else {
            Err(Interrupt::end_of_slice())
        }
    }

    /// Counts `bytes` of memory that stay in use, towards the memory limit.
    #[inline]
    pub fn allocate(&mut self, bytes: usize) {
        self.allocated = self.allocated.saturating_add(bytes);
        self.account.change(0, bytes);
        if self.account.held() > self.limits.memory {
            // The next step fails.
            self.next_check = 0;
        }
    }

    /// Stops counting `bytes` that were [allocated](Self::allocate).
    pub(crate) fn release(&mut self, bytes: usize) {
        self.allocated = self.allocated.saturating_sub(bytes);
        self.account.change(bytes, 0);
    }

    /// An empty reservation that counts in this run.
    pub(crate) fn reservation(&self) -> Reservation {
        Reservation {
            account: Some(Arc::clone(&self.account)),
            bytes: 0,
        }
    }

    /// Makes `reservation` count in this run, and in no other.
    #[inline]
    pub(crate) fn attach(&self, reservation: &mut Reservation) {
        let is_attached = reservation
            .account
            .as_ref()
            .is_some_and(|account| Arc::ptr_eq(account, &self.account));
        if !is_attached {
            let bytes = reservation.bytes;
            *reservation = self.reservation();
            reservation.set(bytes);
        }
    }

    /// Reserves `bytes` before they are allocated.
    ///
    /// # Errors
    /// If they would exceed the memory limit.
    pub(crate) fn reserve(&self, bytes: usize) -> Result<Reservation, Interrupt> {
        if self.account.held().saturating_add(bytes) > self.limits.memory {
            return Err(Reason::MemoryLimit.into());
        }
        let mut reservation = self.reservation();
        reservation.set(bytes);
        Ok(reservation)
    }

    /// Runs `work`, and then releases what it has [allocated](Self::allocate). `work` must have
    /// freed that memory by its end.
    pub(crate) fn with_scoped_memory<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.allocated;
        let result = work(self);
        self.release(self.allocated.saturating_sub(before));
        result
    }

    /// Limits the run to `steps`, unless the caller has set a timeout or a step limit.
    pub(crate) fn set_default_step_limit(&mut self, steps: u64) {
        if self.is_unbounded {
            self.default_step_limit = steps;
        }
    }

    pub(crate) fn uses(&self, technique: Technique) -> bool {
        self.limits.uses(technique)
    }

    /// A number that this run has not given out before.
    pub(crate) fn fresh_number(&mut self) -> u64 {
        self.last_number += 1;
        self.last_number
    }

    fn update_statistics(&mut self, now: Instant) {
        self.statistics.elapsed = now - self.started;
        self.statistics.peak_memory = self.account.peak();
    }

    /// Reports progress if that is due, checks the limits, and schedules the next check.
    #[cold]
    fn check(&mut self) -> Result<(), Interrupt> {
        let now = Instant::now();
        self.update_statistics(now);
        if let Some(progress) = &mut self.progress
            && now - self.last_report >= TIME_BETWEEN_REPORTS
        {
            progress(&self.statistics);
            self.last_report = now;
        }
        if let Some(reason) = self.limit_reached() {
            return Err(reason.into());
        }
        let first_step_too_many = self.step_limit().saturating_add(1);
        self.next_check = (self.statistics.steps + STEPS_BETWEEN_CHECKS).min(first_step_too_many);
        Ok(())
    }

    fn limit_reached(&self) -> Option<Reason> {
        let time_to_free = self.time_to_free_a_mebibyte * (self.account.held() / MEBIBYTE) as u32;
        let time_needed = self.statistics.elapsed + time_to_free;
        if self.limits.is_cancelled() {
            Some(Reason::Cancelled)
        } else if self.limits.time.is_some_and(|limit| time_needed >= limit) {
            Some(Reason::TimeLimit)
        } else if self.account.held() > self.limits.memory {
            Some(Reason::MemoryLimit)
        } else if self.statistics.steps > self.step_limit() {
            Some(Reason::StepLimit)
        } else {
            None
        }
    }

    fn step_limit(&self) -> u64 {
        let limit = self.limits.steps.unwrap_or(u64::MAX);
        limit.min(self.default_step_limit)
    }

    /// Runs `work` with a budget of `steps` more steps. Returns `None` if `work` exceeds the budget
    /// while the run is still within its own limits.
    pub(crate) fn with_step_budget<T>(
        &mut self,
        steps: u64,
        work: impl FnOnce(&mut Self) -> Result<T, Interrupt>,
    ) -> Result<Option<T>, Interrupt> {
        let outer_limit = self.limits.steps;
        let budget_end = self.statistics.steps.saturating_add(steps);
        self.limits.steps = Some(outer_limit.map_or(budget_end, |limit| limit.min(budget_end)));
        let outcome = work(self);
        self.limits.steps = outer_limit;
        match outcome {
            Ok(value) => Ok(Some(value)),
            Err(interrupt) if interrupt.is_step_limit() => {
                self.check()?;
                Ok(None)
            }
            Err(interrupt) => Err(interrupt),
        }
    }

    /// The subformulas of `expr` in post-order, listed within the limits.
    pub(crate) fn post_order<'a>(
        &mut self,
        expr: &'a Expr,
    ) -> Result<Reserved<PostOrder<'a>>, Interrupt> {
        let mut reservation = self.reservation();
        let post_order = PostOrder::watched(expr, &mut || {
            reservation.add(POST_ORDER_ENTRY_BYTES);
            self.step(2)
        })?;
        reservation.set(post_order.heap_bytes());
        Ok(Reserved {
            value: post_order,
            _reservation: reservation,
        })
    }

    /// Folds `expr` from its leaves up, within the limits.
    pub(crate) fn fold<'a, T: Clone>(
        &mut self,
        expr: &'a Expr,
        mut visit: impl FnMut(&'a Expr, &mut [T], &mut Run) -> Result<T, Interrupt>,
    ) -> Result<T, Interrupt> {
        let post_order = self.post_order(expr)?;
        // The fold keeps a value and a count of uses for each subformula.
        let _reservation = self.reserve(post_order.len() * size_of::<(Option<T>, u32)>())?;
        post_order.fold(|expr, operands| {
            self.step(4)?;
            visit(expr, operands, self)
        })
    }
}
