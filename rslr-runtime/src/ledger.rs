//! What one run holds in memory. Whatever it allocates carries a [`Charge`], so that a shared thing counts once,
//! and for just as long as it lives.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

/// Only the run's own thread writes to it for as long as anything reads it, so no update need be one atomic step.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ledger(Arc<Totals>);

#[derive(Debug, Default)]
struct Totals {
    bytes: AtomicUsize,
    /// Work that was done where no meter is at hand, as in comparing two values.
    work: AtomicUsize,
}

impl Ledger {
    pub fn charge(&self, bytes: usize) -> Charge {
        let mut charge = Charge { ledger: self.clone(), bytes: 0 };
        charge.set(bytes);
        charge
    }

    pub fn bytes(&self) -> usize {
        self.0.bytes.load(Relaxed)
    }

    #[inline]
    pub fn add_work(&self, work: usize) {
        self.0.work.store(self.0.work.load(Relaxed).saturating_add(work), Relaxed);
    }

    /// The work since the last call.
    #[inline]
    pub fn take_work(&self) -> usize {
        let work = self.0.work.load(Relaxed);
        self.0.work.store(0, Relaxed);
        work
    }
}

/// Memory that counts for as long as this lives.
#[derive(Debug)]
pub(crate) struct Charge {
    pub ledger: Ledger,
    bytes: usize,
}

impl Charge {
    #[inline]
    pub fn add(&mut self, bytes: usize) {
        self.set(self.bytes.saturating_add(bytes));
    }

    #[inline]
    pub fn set(&mut self, bytes: usize) {
        let total = &self.ledger.0.bytes;
        total.store(total.load(Relaxed).saturating_sub(self.bytes).saturating_add(bytes), Relaxed);
        self.bytes = bytes;
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.set(0);
    }
}
