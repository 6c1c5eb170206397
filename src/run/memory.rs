//! Memory accounting: an estimate of the bytes that a decision holds.
//!
//! A library cannot replace the allocator. So each large structure reports its own size through a
//! [`Reservation`], a guard that takes the bytes out of the account when it is dropped.

use std::ops::Deref;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

pub(super) const MEBIBYTE: usize = 1 << 20;

/// The bytes that a run holds.
///
/// Only the deciding thread writes here, so plain loads and stores suffice. The fields are atomic
/// so that rules can be `Send`.
#[derive(Debug, Default)]
pub(super) struct MemoryAccount {
    held: AtomicUsize,
    peak: AtomicUsize,
}

impl MemoryAccount {
    #[inline]
    pub(super) fn held(&self) -> usize {
        self.held.load(Relaxed)
    }

    pub(super) fn peak(&self) -> usize {
        self.peak.load(Relaxed)
    }

    pub(super) fn forget_peak(&self) {
        self.peak.store(self.held(), Relaxed);
    }

    /// Notes that something which held `old` bytes now holds `new` bytes.
    #[inline]
    pub(super) fn change(&self, old: usize, new: usize) {
        let held = self.held().saturating_sub(old).saturating_add(new);
        self.held.store(held, Relaxed);
        self.peak.store(self.peak().max(held), Relaxed);
    }
}

/// Memory that counts towards a run's limit until the reservation is dropped. Store the reservation
/// beside the data that it stands for, so that both are dropped together.
///
/// The default reservation belongs to no run until it is [attached](super::Run::attach).
#[derive(Debug, Default)]
pub(crate) struct Reservation {
    pub(super) account: Option<Arc<MemoryAccount>>,
    pub(super) bytes: usize,
}

impl Reservation {
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    #[inline]
    pub(crate) fn set(&mut self, bytes: usize) {
        if let Some(account) = &self.account {
            account.change(self.bytes, bytes);
        }
        self.bytes = bytes;
    }

    #[inline]
    pub(crate) fn add(&mut self, bytes: usize) {
        self.set(self.bytes.saturating_add(bytes));
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.set(0);
    }
}

/// A value with the reservation for its memory.
pub(crate) struct Reserved<T> {
    pub(super) value: T,
    pub(super) _reservation: Reservation,
}

impl<T> Deref for Reserved<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}
