//! Comparing a number with a long `switch` key, in constant time after the first.
//!
//! A step may ask a million times whether its argument is a key of a million digits. So each chunk remembers, for each
//! key that it has met, how many of its words agree. A number that has changed since shares all but its last chunks.

use std::borrow::Borrow;
use std::hash::BuildHasher;
use std::iter;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock, Weak};

use rustc_hash::FxBuildHasher;

use super::Nat;
use super::account::Held;
use super::rest::Chunk;

/// A key of up to this many words is compared afresh each time.
const SHORT: usize = 8;

impl Nat {
    /// Whether this equals `key`, which is in one chunk, as a number that was converted is.
    pub(crate) fn matches(&self, key: &Nat) -> bool {
        match (self.rest.last_chunk(), key.rest.last_chunk()) {
            _ if self.top != key.top || self.bits() != key.bits() => false,
            (Some(chunk), Some(key)) if self.rest.len() > SHORT => agrees(chunk, self.rest.len(), key),
            _ => self == key,
        }
    }
}

/// Whether the first `end` words of the chain that ends in `chunk` are those of `key`.
fn agrees(mut chunk: &Chunk, mut end: usize, key: &Arc<Chunk>) -> bool {
    let mut unmet = Vec::new();
    let mut agrees = loop {
        let Some(agreements) = chunk.memory.get() else {
            // What is left is short.
            let mut chain = iter::successors(Some((chunk, end)), |(chunk, _)| {
                Some((chunk.below.as_deref()?, chunk.start))
            });
            break chain.all(|(chunk, end)| chunk.words[..end - chunk.start] == key.words[chunk.start..end]);
        };
        if let Some(agreement) = agreements.find(key, None) {
            break agreement.reaches(chunk, end, key);
        }
        unmet.push((chunk, agreements, end));
        match &chunk.below {
            Some(below) => (chunk, end) = (below, chunk.start),
            None => break true,
        }
    };
    for (chunk, agreements, end) in unmet.into_iter().rev() {
        let new = || Agreement {
            key: Arc::downgrade(key),
            below_agrees: agrees,
            words: AtomicUsize::new(0),
            others: Default::default(),
            _held: chunk
                .held
                .as_ref()
                .map(|held| Held::new(held.account.clone(), size_of::<Agreement>() + 16)),
        };
        agrees = agreements.find(key, Some(&new)).is_some_and(|agreement| agreement.reaches(chunk, end, key));
    }
    agrees
}

/// A chunk's agreements, unless it ends too soon to need any.
///
/// They are behind `dyn`, since Clippy would otherwise tell everyone who keeps `Nat`s in a map that its keys can change.
pub(super) struct Memory(Option<Box<dyn Borrow<Agreements> + Send + Sync + RefUnwindSafe + UnwindSafe>>);

impl Memory {
    pub fn new(end: usize) -> Memory {
        Memory((end > SHORT).then(|| Box::new(Agreements::default()) as _))
    }

    fn get(&self) -> Option<&Agreements> {
        self.0.as_deref().map(|agreements| agreements.borrow())
    }

    /// For when the word at `index` is overwritten.
    #[inline(never)]
    pub fn forget_from(&mut self, index: usize) {
        self.get().into_iter().for_each(|agreements| agreements.forget_from(index));
    }
}

/// A binary trie on the keys' addresses, which only grows and so needs no lock.
#[derive(Default)]
struct Agreements(OnceLock<Box<Agreement>>);

struct Agreement {
    /// While this lives, no other key has that address, and this one is not changed in place.
    key: Weak<Chunk>,
    below_agrees: bool,
    /// How many of the chunk's own words are known to agree.
    words: AtomicUsize,
    others: [Agreements; 2],
    _held: Option<Held>,
}

impl Agreements {
    /// The agreement with `key`. If there is none, `new` makes it.
    fn find(&self, key: &Arc<Chunk>, new: Option<&dyn Fn() -> Agreement>) -> Option<&Agreement> {
        let (mut slot, mut path) = (self, FxBuildHasher.hash_one(Arc::as_ptr(key)));
        loop {
            let agreement = match new {
                Some(new) => slot.0.get_or_init(|| Box::new(new())),
                None => slot.0.get()?,
            };
            if agreement.key.as_ptr() == Arc::as_ptr(key) {
                return Some(agreement);
            }
            (slot, path) = (&agreement.others[path as usize & 1], path.rotate_right(1));
        }
    }

    fn forget_from(&self, index: usize) {
        if let Some(agreement) = self.0.get() {
            agreement.words.fetch_min(index, Relaxed);
            agreement.others.iter().for_each(|others| others.forget_from(index));
        }
    }
}

impl Agreement {
    fn reaches(&self, chunk: &Chunk, end: usize, key: &Chunk) -> bool {
        let (known, wanted) = (self.words.load(Relaxed), end - chunk.start);
        if !self.below_agrees || known >= wanted {
            return self.below_agrees;
        }
        let pairs = chunk.words[known..wanted].iter().zip(&key.words[chunk.start + known..]);
        let more = pairs.take_while(|(mine, theirs)| mine == theirs).count();
        self.words.fetch_max(known + more, Relaxed);
        chunk.held.iter().for_each(|held| held.account.work(50 + more));
        known + more == wanted
    }
}
