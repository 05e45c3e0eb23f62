//! What a chunk remembers of the long `switch` keys that it has been compared with.

use alloc::boxed::Box;
use alloc::sync::Weak;
use core::borrow::Borrow;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::Relaxed;

use once_cell::race::OnceBox;

use super::account::Held;

/// A key of up to this many words is compared afresh each time.
pub(super) const SHORT: usize = 8;

/// A chunk's agreements, unless it ends too soon to need any.
///
/// The agreements are behind `dyn`, since Clippy would otherwise tell everyone who keeps `Nat`s in a map that its keys
/// can change.
pub(super) struct MatchCache(
    Option<Box<dyn Borrow<Agreements> + Send + Sync + RefUnwindSafe + UnwindSafe>>,
);

impl MatchCache {
    pub fn new(end: usize) -> MatchCache {
        MatchCache((end > SHORT).then(|| Box::new(Agreements::default()) as _))
    }

    pub fn get(&self) -> Option<&Agreements> {
        self.0.as_deref().map(|agreements| agreements.borrow())
    }

    /// Forgets the agreements from the word at `index` on. Call this when that word is overwritten.
    #[inline]
    pub fn forget_from(&mut self, index: usize) {
        if let Some(agreements) = self.get() {
            agreements.forget_from(index);
        }
    }
}

/// A binary trie on the keys' addresses, which only grows and so needs no lock.
#[derive(Default)]
pub(super) struct Agreements(OnceBox<Agreement>);

pub(super) struct Agreement {
    /// While this lives, no other key has that address, and this one is not changed in place.
    pub key: Weak<dyn Send + Sync + RefUnwindSafe>,
    pub below_agrees: bool,
    /// How many of the chunk's own words are known to agree.
    pub words: AtomicUsize,
    pub others: [Agreements; 2],
    pub _held: Option<Held>,
}

impl Agreements {
    /// The agreement with the key at `address`. If there is none, `new` makes it.
    pub fn find(&self, address: usize, new: Option<&dyn Fn() -> Agreement>) -> Option<&Agreement> {
        // Addresses differ in their middle digits, which this spreads over the highest.
        let mut path = (address as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut slot = self;
        loop {
            let agreement = match new {
                Some(new) => slot.0.get_or_init(|| Box::new(new())),
                None => slot.0.get()?,
            };
            if agreement.key.as_ptr().addr() == address {
                return Some(agreement);
            }
            path = path.rotate_left(1);
            slot = &agreement.others[path as usize & 1];
        }
    }

    fn forget_from(&self, index: usize) {
        if let Some(agreement) = self.0.get() {
            agreement.words.fetch_min(index, Relaxed);
            agreement
                .others
                .iter()
                .for_each(|others| others.forget_from(index));
        }
    }
}
