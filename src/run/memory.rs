//! The estimate of the memory that a decision holds.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The bytes that a run holds. Only the deciding thread writes here; the atomics make rules `Send`.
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

    #[inline]
    pub(super) fn change(&self, old: usize, new: usize) {
        let held = self.held().saturating_sub(old).saturating_add(new);
        self.held.store(held, Relaxed);
        self.peak.store(self.peak().max(held), Relaxed);
    }
}

/// Memory that counts towards a run's limit until this is dropped. Keep it beside what it stands for.
///
/// The default belongs to no run, until it is [attached](super::Run::attach).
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

/// A value with the charge for its memory.
pub(crate) struct Reserved<T> {
    pub(super) value: T,
    pub(super) _reservation: Reservation,
}

impl<T> std::ops::Deref for Reserved<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}
