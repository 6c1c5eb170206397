//! One decision in progress: what it may spend, and what it has spent.

use super::memory::{MemoryAccount, Reservation, Reserved};
use super::{Limits, PartialResult, Progress, Reason, Statistics, Technique, Unknown};
use crate::run::proof_log::{ProofLog, Recording};
use crate::syntax::{Expr, PostOrder};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Steps between two looks at the clock and the cancel flag: well under a millisecond.
const STEPS_BETWEEN_CHECKS: u64 = 4096;
/// An entry of a listing, with its share of the stack that makes it.
const BYTES_PER_ENTRY: usize = 56;
/// A large search stops this much ahead of its timeout, so that the call returns on time.
const TIME_TO_FREE_A_MEBIBYTE: Duration = Duration::from_micros(150);
const TIME_BETWEEN_REPORTS: Duration = Duration::from_millis(100);

/// The limits and statistics of one decision. Rules report their work here, and pass any
/// [`Interrupt`] up with `?`.
pub struct Run {
    limits: Limits,
    progress: Option<Progress>,
    pub(crate) statistics: Statistics,
    started: Instant,
    reported: Instant,
    next_check: u64,
    /// The step at which the running search gives way to another.
    pub(crate) slice_ends: u64,
    account: Arc<MemoryAccount>,
    /// The part of the ledger that no charge will give back.
    allocated: usize,
    numbers: u64,
    /// Whether rules should keep what [`steps`](crate::calculus::SaturationRule::steps) needs.
    pub(crate) explaining: bool,
    /// Set if each search is to keep a journal.
    pub(crate) recording: Option<Recording>,
    /// That of the search whose turn it is.
    pub(crate) proof_log: Option<ProofLog>,
    pub(crate) partial_result: PartialResult,
    /// Whether the caller has limited neither time nor steps.
    is_unbounded: bool,
    /// A limit on steps that a logic has set in the caller's place.
    default_steps: u64,
    /// Longer for a search that holds many small blocks.
    pub(crate) time_to_free_a_mebibyte: Duration,
}

/// The order to stop: a limit is reached, or it is another search's turn.
#[derive(Debug)]
pub struct Interrupt(
    // Boxed, so that the `Result` of a step fits a register.
    Box<Option<Reason>>,
);

impl Interrupt {
    #[cold]
    fn end_of_slice() -> Self {
        Self(Box::new(None))
    }

    /// `None` for the end of a turn.
    pub(crate) fn reason(self) -> Option<Reason> {
        *self.0
    }

    pub(crate) fn is_memory_limit(&self) -> bool {
        *self.0 == Some(Reason::MemoryLimit)
    }

    pub(crate) fn is_end_of_slice(&self) -> bool {
        self.0.is_none()
    }
}

impl From<Interrupt> for Unknown {
    fn from(interrupt: Interrupt) -> Self {
        interrupt.reason().unwrap_or(Reason::Incomplete).into()
    }
}

impl From<Reason> for Interrupt {
    #[cold]
    fn from(reason: Reason) -> Self {
        Self(Box::new(Some(reason)))
    }
}

impl Run {
    pub(crate) fn new(limits: Limits, progress: Option<Progress>) -> Self {
        let now = Instant::now();
        Self {
            is_unbounded: limits.time.is_none() && limits.steps.is_none(),
            default_steps: u64::MAX,
            time_to_free_a_mebibyte: TIME_TO_FREE_A_MEBIBYTE,
            limits,
            progress,
            statistics: Statistics::default(),
            started: now,
            reported: now,
            next_check: 0,
            slice_ends: u64::MAX,
            account: Arc::default(),
            allocated: 0,
            numbers: 0,
            explaining: false,
            recording: None,
            proof_log: None,
            partial_result: PartialResult::default(),
        }
    }

    /// A run with fresh limits, for a search that goes on. What that holds still counts.
    pub(crate) fn resumed(self, limits: Limits, progress: Option<Progress>) -> Self {
        self.account.forget_peak();
        Self {
            account: self.account,
            numbers: self.numbers,
            allocated: self.allocated,
            ..Self::new(limits, progress)
        }
    }

    pub(crate) fn finish(&mut self) -> (Statistics, Option<Progress>) {
        (self.statistics.elapsed, self.statistics.peak_memory) =
            (self.started.elapsed(), self.account.peak());
        (self.statistics.clone(), self.progress.take())
    }

    /// The bytes that count towards the limit.
    pub(crate) fn held(&self) -> usize {
        self.account.held()
    }

    pub(crate) fn memory_limit(&self) -> usize {
        self.limits.memory
    }

    /// The part of the held bytes that was [allocated](Self::allocate), and that no charge will give back.
    pub(crate) fn allocated(&self) -> usize {
        self.allocated
    }

    /// Whether to do without the simplifications that a proof has no rule for.
    pub(crate) fn skips_simplification(&self) -> bool {
        self.recording
            .as_ref()
            .is_some_and(|recording| recording.skips_simplification)
    }

    /// Runs `work` to its end, even if the turn of the running search ends first.
    pub(crate) fn without_preemption<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let slice_ends = std::mem::replace(&mut self.slice_ends, u64::MAX);
        let result = work(self);
        self.slice_ends = slice_ends;
        result
    }

    /// Runs `work` without `technique`.
    pub(crate) fn without<T>(
        &mut self,
        technique: Technique,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let was_used = self.limits.uses(technique);
        self.limits.set(technique, false);
        let result = work(self);
        self.limits.set(technique, was_used);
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

    /// Like [`step`](Self::step), at a point from which the search can resume.
    #[inline]
    pub(crate) fn step_or_yield(&mut self, steps: usize) -> Result<(), Interrupt> {
        self.step(steps)?;
        if self.statistics.steps < self.slice_ends {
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
            self.next_check = 0;
        }
    }

    pub(crate) fn release(&mut self, bytes: usize) {
        self.allocated = self.allocated.saturating_sub(bytes);
        self.account.change(bytes, 0);
    }

    /// A charge of no bytes yet.
    pub(crate) fn reservation(&self) -> Reservation {
        Reservation {
            account: Some(Arc::clone(&self.account)),
            bytes: 0,
        }
    }

    /// Makes `reservation` count in this run, and in no other.
    #[inline]
    pub(crate) fn attach(&self, reservation: &mut Reservation) {
        if !reservation
            .account
            .as_ref()
            .is_some_and(|account| Arc::ptr_eq(account, &self.account))
        {
            let bytes = reservation.bytes;
            *reservation = self.reservation();
            reservation.set(bytes);
        }
    }

    /// Charges for `bytes` before they are allocated.
    ///
    /// # Errors
    /// If they would pass the limit.
    pub(crate) fn reserve(&self, bytes: usize) -> Result<Reservation, Interrupt> {
        if self.account.held().saturating_add(bytes) > self.limits.memory {
            return Err(Reason::MemoryLimit.into());
        }
        let mut reservation = self.reservation();
        reservation.set(bytes);
        Ok(reservation)
    }

    /// Runs `work`, which frees by its end all that it [allocates](Self::allocate).
    pub(crate) fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.allocated;
        let result = work(self);
        self.release(self.allocated.saturating_sub(before));
        result
    }

    /// Gives up after `steps`, unless the caller has set a timeout or a step limit.
    pub(crate) fn limit_by_default(&mut self, steps: u64) {
        if self.is_unbounded {
            self.default_steps = steps;
        }
    }

    pub(crate) fn uses(&self, technique: Technique) -> bool {
        self.limits.uses(technique)
    }

    /// A number that this run has not given out before.
    pub(crate) fn fresh_number(&mut self) -> u64 {
        self.numbers += 1;
        self.numbers
    }

    #[cold]
    fn check(&mut self) -> Result<(), Interrupt> {
        let now = Instant::now();
        (self.statistics.elapsed, self.statistics.peak_memory) =
            (now - self.started, self.account.peak());
        if let Some(progress) = &mut self.progress
            && now - self.reported >= TIME_BETWEEN_REPORTS
        {
            progress(&self.statistics);
            self.reported = now;
        }
        let clean_up = self.time_to_free_a_mebibyte * (self.account.held() >> 20) as u32;
        let step_limit = self
            .limits
            .steps
            .unwrap_or(u64::MAX)
            .min(self.default_steps);
        Err(Interrupt::from(if self.limits.is_cancelled() {
            Reason::Cancelled
        } else if self
            .limits
            .time
            .is_some_and(|limit| self.statistics.elapsed + clean_up >= limit)
        {
            Reason::TimeLimit
        } else if self.account.held() > self.limits.memory {
            Reason::MemoryLimit
        } else if self.statistics.steps > step_limit {
            Reason::StepLimit
        } else {
            self.next_check =
                (self.statistics.steps + STEPS_BETWEEN_CHECKS).min(step_limit.saturating_add(1));
            return Ok(());
        }))
    }

    /// Runs `work` with at most `steps` more steps. `None` if it needs more, within the run's own limit.
    pub(crate) fn with_step_budget<T>(
        &mut self,
        steps: u64,
        work: impl FnOnce(&mut Self) -> Result<T, Interrupt>,
    ) -> Result<Option<T>, Interrupt> {
        let own = self.limits.steps;
        let end = self.statistics.steps.saturating_add(steps);
        self.limits.steps = Some(own.map_or(end, |own| own.min(end)));
        let outcome = work(self);
        self.limits.steps = own;
        match outcome {
            Err(interrupt) if *interrupt.0 == Some(Reason::StepLimit) => {
                self.check().map(|()| None)
            }
            outcome => outcome.map(Some),
        }
    }

    pub(crate) fn post_order<'a>(
        &mut self,
        expr: &'a Expr,
    ) -> Result<Reserved<PostOrder<'a>>, Interrupt> {
        let mut reservation = self.reservation();
        let post_order = PostOrder::watched(expr, &mut || {
            reservation.add(BYTES_PER_ENTRY);
            self.step(2)
        })?;
        reservation.set(post_order.heap_bytes());
        Ok(Reserved {
            value: post_order,
            _reservation: reservation,
        })
    }

    /// A fold within the limits.
    pub(crate) fn fold<'a, T: Clone>(
        &mut self,
        expr: &'a Expr,
        mut visit: impl FnMut(&'a Expr, &mut [T], &mut Run) -> Result<T, Interrupt>,
    ) -> Result<T, Interrupt> {
        let post_order = self.post_order(expr)?;
        let _values = self.reserve(post_order.len() * size_of::<(Option<T>, u32)>())?;
        post_order.fold(|expr, operands| self.step(4).and_then(|()| visit(expr, operands, self)))
    }
}
