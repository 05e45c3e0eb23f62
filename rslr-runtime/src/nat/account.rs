//! How the numbers of a loaded program's run report their memory and their work.

use alloc::sync::Arc;
use core::panic::RefUnwindSafe;

/// Where a run counts its memory and its work.
pub trait Account: Send + Sync + RefUnwindSafe {
    /// Counts memory that was allocated.
    fn hold(&self, bytes: usize);
    /// Counts memory that was freed.
    fn release(&self, bytes: usize);
    /// Counts work that was done.
    fn work(&self, units: usize);
}

/// Memory that counts for as long as this lives.
pub(super) struct Held {
    pub account: Arc<dyn Account>,
    bytes: usize,
}

impl Held {
    pub fn new(account: Arc<dyn Account>, bytes: usize) -> Held {
        account.hold(bytes);
        Held { account, bytes }
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        self.account.release(self.bytes);
    }
}
