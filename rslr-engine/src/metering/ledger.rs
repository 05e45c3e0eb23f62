//! What one run holds in memory. Whatever it allocates carries a [`Charge`], so that a shared thing counts once,
//! and for just as long as it lives.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use rslr_runtime::nat::Account;

/// The memory and the work of one run. Only the run's own thread writes to a ledger while anything reads it, so an
/// update need not be one atomic step.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ledger(pub Arc<Totals>);

#[derive(Debug, Default)]
pub(crate) struct Totals {
    bytes: AtomicUsize,
    /// Work that was done where no meter is at hand, as in comparing two values.
    work: AtomicUsize,
}

impl Account for Totals {
    #[inline]
    fn hold(&self, bytes: usize) {
        self.bytes
            .store(self.bytes.load(Relaxed).saturating_add(bytes), Relaxed);
    }

    #[inline]
    fn release(&self, bytes: usize) {
        self.bytes
            .store(self.bytes.load(Relaxed).saturating_sub(bytes), Relaxed);
    }

    #[inline]
    fn work(&self, units: usize) {
        self.work
            .store(self.work.load(Relaxed).saturating_add(units), Relaxed);
    }
}

impl Ledger {
    pub fn charge(&self, bytes: usize) -> Charge {
        let mut charge = Charge {
            ledger: self.clone(),
            bytes: 0,
        };
        charge.set(bytes);
        charge
    }

    pub fn bytes(&self) -> usize {
        self.0.bytes.load(Relaxed)
    }

    #[inline]
    pub fn add_work(&self, work: usize) {
        self.0.work(work);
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
        self.ledger.0.release(self.bytes);
        self.ledger.0.hold(bytes);
        self.bytes = bytes;
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.set(0);
    }
}
