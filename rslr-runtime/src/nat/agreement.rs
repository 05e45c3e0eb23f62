//! Comparing a number with a long `switch` key, in constant time after the first.
//!
//! A step may ask a million times whether its argument is a key of a million digits. So each chunk remembers, for each
//! key that it has met, how many of its words agree. A number that has changed since shares all but its last chunks.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::iter;
use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::Relaxed;

use super::Nat;
use super::account::Held;
use super::match_cache::{Agreement, SHORT};
use super::rest::Chunk;

/// Whether `x` equals `key`. The key must be stored in one chunk, as any converted number is.
pub fn matches(x: &Nat, key: &Nat) -> bool {
    match (x.rest.last_chunk(), key.rest.last_chunk()) {
        _ if x.top != key.top || x.bits() != key.bits() => false,
        (Some(chunk), Some(key)) if x.rest.len() > SHORT => agrees(chunk, x.rest.len(), key),
        _ => x == key,
    }
}

/// Whether the first `end` words of the chain that ends in `chunk` are those of `key`.
fn agrees(mut chunk: &Chunk, mut end: usize, key: &Arc<Chunk>) -> bool {
    let address = Arc::as_ptr(key).addr();
    let mut unmet = Vec::new();
    let mut agrees = loop {
        let Some(agreements) = chunk.memory.get() else {
            // What is left is short.
            let mut chain = iter::successors(Some((chunk, end)), |(chunk, _)| {
                Some((chunk.below.as_deref()?, chunk.start))
            });
            break chain.all(|(chunk, end)| {
                chunk.words[..end - chunk.start] == key.words[chunk.start..end]
            });
        };
        if let Some(agreement) = agreements.find(address, None) {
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
            key: Arc::<Chunk>::downgrade(key),
            below_agrees: agrees,
            words: AtomicUsize::new(0),
            others: Default::default(),
            _held: chunk
                .held
                .as_ref()
                .map(|held| Held::new(held.account.clone(), size_of::<Agreement>() + 16)),
        };
        agrees = agreements
            .find(address, Some(&new))
            .is_some_and(|agreement| agreement.reaches(chunk, end, key));
    }
    agrees
}

impl Agreement {
    fn reaches(&self, chunk: &Chunk, end: usize, key: &Chunk) -> bool {
        let (known, wanted) = (self.words.load(Relaxed), end - chunk.start);
        if !self.below_agrees || known >= wanted {
            return self.below_agrees;
        }
        let pairs = chunk.words[known..wanted]
            .iter()
            .zip(&key.words[chunk.start + known..]);
        let more = pairs.take_while(|(mine, theirs)| mine == theirs).count();
        self.words.fetch_max(known + more, Relaxed);
        chunk
            .held
            .iter()
            .for_each(|held| held.account.work(50 + more));
        known + more == wanted
    }
}
