//! One decision in progress: what it may spend, and what it has spent.

use super::memory::{Charge, Ledger};
use super::{Limits, Progress, Reason, Statistics, Technique};
use crate::syntax::{Expr, Listing, Op};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Steps between two looks at the clock and the cancel flag: well under a millisecond.
const STEPS_BETWEEN_CHECKS: u64 = 4096;
/// An entry of a listing, with its share of the stack that makes it.
const BYTES_PER_ENTRY: usize = 32;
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
    pub(crate) turn_ends: u64,
    ledger: Arc<Ledger>,
    numbers: u64,
    /// Whether rules should keep what [`steps`](crate::calculus::SaturationRule::steps) needs.
    pub(crate) explaining: bool,
    /// For [`Unknown::points_ruled_out`](crate::Unknown::points_ruled_out).
    pub(crate) points_ruled_out: Option<usize>,
}

/// The order to stop: a limit is reached, or it is another search's turn.
#[derive(Debug)]
pub struct Interrupt(Option<Reason>);

impl Interrupt {
    /// `None` for the end of a turn.
    pub(crate) fn reason(self) -> Option<Reason> {
        self.0
    }

    pub(crate) fn is_end_of_turn(&self) -> bool {
        self.0.is_none()
    }
}

impl From<Reason> for Interrupt {
    fn from(reason: Reason) -> Self {
        Self(Some(reason))
    }
}

impl Run {
    pub(crate) fn new(limits: Limits, progress: Option<Progress>) -> Self {
        let now = Instant::now();
        Self {
            limits,
            progress,
            statistics: Statistics::default(),
            started: now,
            reported: now,
            next_check: 0,
            turn_ends: u64::MAX,
            ledger: Arc::default(),
            numbers: 0,
            explaining: false,
            points_ruled_out: None,
        }
    }

    pub(crate) fn finish(mut self) -> (Statistics, Option<Progress>) {
        (self.statistics.elapsed, self.statistics.peak_memory) = (self.started.elapsed(), self.ledger.peak());
        (self.statistics, self.progress)
    }

    /// Counts `steps` units of work, each worth some tens of nanoseconds.
    ///
    /// # Errors
    /// If a limit is reached, or the decision is cancelled.
    #[inline]
    pub fn step(&mut self, steps: usize) -> Result<(), Interrupt> {
        self.statistics.steps += steps as u64;
        if self.statistics.steps < self.next_check { Ok(()) } else { self.check() }
    }

    /// Like [`step`](Self::step), at a point from which the search can resume.
    #[inline]
    pub(crate) fn step_or_yield(&mut self, steps: usize) -> Result<(), Interrupt> {
        self.step(steps)?;
        if self.statistics.steps < self.turn_ends { Ok(()) } else { Err(Interrupt(None)) }
    }

    /// Counts `bytes` of memory that stay in use, towards the memory limit.
    #[inline]
    pub fn allocate(&mut self, bytes: usize) {
        self.ledger.change(0, bytes);
        if self.ledger.held() > self.limits.memory {
            self.next_check = 0;
        }
    }

    pub(crate) fn release(&mut self, bytes: usize) {
        self.ledger.change(bytes, 0);
    }

    /// A charge of no bytes yet.
    pub(crate) fn charge(&self) -> Charge {
        Charge { ledger: Some(Arc::clone(&self.ledger)), bytes: 0 }
    }

    /// Makes `charge` count in this run, and in no other.
    #[inline]
    pub(crate) fn attach(&self, charge: &mut Charge) {
        if !charge.ledger.as_ref().is_some_and(|ledger| Arc::ptr_eq(ledger, &self.ledger)) {
            let bytes = charge.bytes;
            *charge = self.charge();
            charge.set(bytes);
        }
    }

    /// Charges for `bytes` before they are allocated.
    ///
    /// # Errors
    /// If they would pass the limit.
    pub(crate) fn reserve(&self, bytes: usize) -> Result<Charge, Interrupt> {
        if self.ledger.held().saturating_add(bytes) > self.limits.memory {
            return Err(Reason::MemoryLimit.into());
        }
        let mut charge = self.charge();
        charge.set(bytes);
        Ok(charge)
    }

    /// Runs `work`, which frees by its end all that it [allocates](Self::allocate).
    pub(crate) fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.ledger.held();
        let result = work(self);
        self.release(self.ledger.held().saturating_sub(before));
        result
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
        (self.statistics.elapsed, self.statistics.peak_memory) = (now - self.started, self.ledger.peak());
        if let Some(progress) = &mut self.progress
            && now - self.reported >= TIME_BETWEEN_REPORTS
        {
            progress(&self.statistics);
            self.reported = now;
        }
        let clean_up = TIME_TO_FREE_A_MEBIBYTE * (self.ledger.held() >> 20) as u32;
        let step_limit = self.limits.steps.unwrap_or(u64::MAX);
        Err(Interrupt::from(if self.limits.is_cancelled() {
            Reason::Cancelled
        } else if self.limits.time.is_some_and(|limit| self.statistics.elapsed + clean_up >= limit) {
            Reason::TimeLimit
        } else if self.ledger.held() > self.limits.memory {
            Reason::MemoryLimit
        } else if self.statistics.steps > step_limit {
            Reason::StepLimit
        } else {
            self.next_check = (self.statistics.steps + STEPS_BETWEEN_CHECKS).min(step_limit.saturating_add(1));
            return Ok(());
        }))
    }

    pub(crate) fn listing<'a>(&mut self, expr: &'a Expr) -> Result<Listing<'a>, Interrupt> {
        Listing::watched(expr, || {
            self.allocate(BYTES_PER_ENTRY);
            self.step(2)
        })
    }

    /// A fold within the limits, for passes that make about one DAG node from each node.
    pub(crate) fn fold<'a, T: Clone>(
        &mut self,
        expr: &'a Expr,
        mut visit: impl FnMut(&'a Expr, &mut [T], &mut Run) -> Result<T, Interrupt>,
    ) -> Result<T, Interrupt> {
        const BYTES_PER_NODE: usize = 32;
        let (listing, value) = (self.listing(expr)?, size_of::<(Option<T>, u32)>());
        let result = listing.fold(|expr, operands| {
            // An equivalence is three nodes, each with its operands.
            self.allocate(value + BYTES_PER_NODE * if *expr.op() == Op::Iff { 6 } else { 1 });
            self.step(4)?;
            visit(expr, operands, self)
        });
        self.release(listing.len() * (BYTES_PER_ENTRY + value));
        result
    }
}
