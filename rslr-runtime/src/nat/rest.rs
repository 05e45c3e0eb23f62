//! The full words of a number: a persistent stack, in chunks.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::mem::{self, ManuallyDrop};
use core::{iter, slice};

use super::account::{Account, Held};
use super::match_cache::MatchCache;

/// A number's first chunk is this small, and so is one that starts at a fork.
const MIN_WORDS: usize = 4;
/// Chunks grow to this size, which bounds the time of any one push.
const MAX_WORDS: usize = 512;

/// A view of the first `len` words of a chain of chunks.
///
/// A chunk that has been emptied stays attached, and a shared one is reused while it holds the word that is pushed.
/// So to push and pop at a boundary does not allocate each time.
#[derive(Clone)]
pub(super) struct Rest {
    /// Only [`Drop`] releases the chunk, so that the code for a drop at each use is one test and one call.
    chunk: ManuallyDrop<Option<Arc<Chunk>>>,
    len: usize,
}

pub(super) struct Chunk {
    /// The index of this chunk's first word, which is larger than that of the chunk below.
    pub start: usize,
    pub words: Box<[u64]>,
    pub below: Option<Arc<Chunk>>,
    /// How many of `words` may have been read.
    written: usize,
    pub memory: MatchCache,
    /// The charge for this chunk's memory, in a loaded program's run.
    pub held: Option<Held>,
}

impl Chunk {
    fn new(
        start: usize,
        words: Box<[u64]>,
        written: usize,
        below: Option<Arc<Chunk>>,
    ) -> Arc<Chunk> {
        let memory = MatchCache::new(start + words.len());
        Arc::new(Chunk {
            start,
            words,
            below,
            written,
            memory,
            held: None,
        })
    }
}

impl Rest {
    pub const EMPTY: Rest = Rest {
        chunk: ManuallyDrop::new(None),
        len: 0,
    };

    pub fn from_words(words: impl Iterator<Item = u64>) -> Rest {
        let words: Box<[u64]> = words.collect();
        let len = words.len();
        Rest {
            len,
            chunk: ManuallyDrop::new(Some(Chunk::new(0, words, len, None))),
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The last word, or 0.
    #[inline(always)]
    pub fn last(&self) -> u64 {
        if self.is_empty() {
            0
        } else {
            word_from_end(self.chunk.as_deref(), self.len, 0)
        }
    }

    /// The word that has `skipped` words after it, or 0.
    pub fn word_from_end(&self, skipped: u64) -> u64 {
        word_from_end(
            self.chunk.as_deref(),
            self.len,
            skipped.try_into().unwrap_or(usize::MAX),
        )
    }

    /// The word at `index`, which is found at once in the last chunk.
    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<u64> {
        let chunk = self.chunk.as_deref().filter(|_| index < self.len)?;
        let at_hand = chunk.words.get(index.wrapping_sub(chunk.start)).copied();
        Some(at_hand.unwrap_or_else(|| word_from_end(Some(chunk), self.len, self.len - 1 - index)))
    }

    #[inline(always)]
    pub fn push(mut self, word: u64) -> Rest {
        let Some(chunk) = &mut *self.chunk else {
            return self.push_chunk(word, MIN_WORDS);
        };
        let (index, capacity) = (self.len - chunk.start, chunk.words.len());
        if index == capacity {
            return self.push_chunk(word, (4 * capacity).clamp(MIN_WORDS, MAX_WORDS));
        }
        if let Some(owned) = Arc::get_mut(chunk) {
            if index < owned.written {
                owned.memory.forget_from(index);
            }
            (owned.words[index], owned.written) = (word, index + 1);
        } else if index >= chunk.written || chunk.words[index] != word {
            return self.push_chunk(word, MIN_WORDS);
        }
        self.len += 1;
        self
    }

    #[cold]
    fn push_chunk(mut self, word: u64, capacity: usize) -> Rest {
        self = self.without_emptied_chunk();
        let words = iter::once(word)
            .chain(iter::repeat_n(0, capacity - 1))
            .collect();
        *self.chunk = Some(Chunk::new(self.len, words, 1, self.chunk.take()));
        self.len += 1;
        self
    }

    /// Pops the last word, and gives the remaining words and that word.
    #[inline(always)]
    pub fn pop(mut self) -> (Rest, u64) {
        if self
            .chunk
            .as_ref()
            .is_some_and(|chunk| chunk.start == self.len)
        {
            self = self.without_emptied_chunk();
        }
        self.len -= 1;
        let word = self
            .chunk
            .as_ref()
            .map_or(0, |chunk| chunk.words[self.len - chunk.start]);
        (self, word)
    }

    #[cold]
    fn without_emptied_chunk(mut self) -> Rest {
        if let Some(chunk) = self.chunk.as_ref().filter(|chunk| chunk.start == self.len) {
            *self.chunk = chunk.below.clone();
        }
        self
    }

    /// These words without the last `count`.
    pub fn skip(mut self, count: usize) -> Rest {
        self.len -= count;
        while let Some(chunk) = self.chunk.as_ref().filter(|chunk| chunk.start > self.len) {
            *self.chunk = chunk.below.clone();
        }
        self
    }

    /// Flips `digits` of the word at `index`, and of the next if there is one. Unless they are in a last chunk that has
    /// no other owner, the words are first copied to one that has none.
    #[inline(always)]
    pub fn flip(&mut self, index: usize, digits: [u64; 2]) {
        let Some(owned) = self
            .chunk
            .as_mut()
            .filter(|chunk| chunk.start <= index)
            .and_then(Arc::get_mut)
        else {
            *self = mem::replace(self, Rest::EMPTY).flip_in_copy(index, digits);
            return;
        };
        owned.memory.forget_from(index - owned.start);
        flip(
            &mut owned.words[index - owned.start..self.len - owned.start],
            digits,
        );
    }

    /// Whether [`Self::flip`] would copy the words.
    pub fn copies_to_flip(&self, index: usize) -> bool {
        let is_shared = |chunk| Arc::strong_count(chunk) > 1 || Arc::weak_count(chunk) > 0;
        index < self.len
            && self
                .chunk
                .as_ref()
                .is_some_and(|chunk| chunk.start > index || is_shared(chunk))
    }

    #[cold]
    fn flip_in_copy(self, index: usize, digits: [u64; 2]) -> Rest {
        let mut words = Vec::with_capacity(self.len);
        words.extend(self.words());
        flip(&mut words[index..], digits);
        Rest::from_words(words.into_iter())
    }

    /// Counts the last chunks in `account`, as far as they are new.
    pub fn charge_to(&mut self, account: &Arc<impl Account + 'static>) {
        let mut next = self.chunk.as_mut();
        while let Some(chunk) = next
            .filter(|chunk| chunk.held.is_none())
            .and_then(Arc::get_mut)
        {
            let bytes = size_of::<Chunk>() + size_of_val(&*chunk.words) + 80;
            chunk.held = Some(Held::new(account.clone(), bytes));
            next = chunk.below.as_mut();
        }
    }

    pub fn chunks_from_end(&self) -> impl Iterator<Item = &Chunk> {
        downwards(self.chunk.as_deref())
    }

    /// The words of each chunk that holds any, from the last chunk.
    pub fn slices_from_end(&self) -> impl Iterator<Item = &[u64]> {
        let mut end = self.len;
        let slices = self
            .chunks_from_end()
            .map(move |chunk| &chunk.words[..mem::replace(&mut end, chunk.start) - chunk.start]);
        slices.filter(|words| !words.is_empty())
    }

    pub fn last_chunk(&self) -> Option<&Arc<Chunk>> {
        self.chunk.as_ref()
    }

    /// Whether both are views of the very same words.
    pub fn is_shared_with(&self, other: &Rest) -> bool {
        self.len == other.len
            && self.chunk.as_ref().map(Arc::as_ptr) == other.chunk.as_ref().map(Arc::as_ptr)
    }

    #[inline]
    pub fn words(&self) -> Words<'_> {
        words(self.chunk.as_deref(), self.len)
    }
}

/// `chunk`, and each that is below it.
fn downwards(chunk: Option<&Chunk>) -> impl Iterator<Item = &Chunk> {
    iter::successors(chunk, |chunk| chunk.below.as_deref())
}

#[inline(always)]
fn flip(words: &mut [u64], digits: [u64; 2]) {
    words
        .iter_mut()
        .zip(digits)
        .for_each(|(word, digits)| *word ^= digits);
}

#[inline(never)]
fn word_from_end(chunk: Option<&Chunk>, len: usize, skipped: usize) -> u64 {
    let Some(index) = len.checked_sub(skipped.saturating_add(1)) else {
        return 0;
    };
    let holder = downwards(chunk).find(|chunk| chunk.start <= index);
    holder.map_or(0, |chunk| chunk.words[index - chunk.start])
}

#[inline(never)]
fn words(chunk: Option<&Chunk>, mut len: usize) -> Words<'_> {
    let mut words = Words {
        current: [].iter(),
        later: Vec::new(),
    };
    for chunk in downwards(chunk) {
        let earlier = chunk.words[..len - chunk.start].iter();
        words.later.extend(
            Some(mem::replace(&mut words.current, earlier)).filter(|later| later.len() > 0),
        );
        len = chunk.start;
    }
    words
}

/// The words from the first. A number of one chunk needs no allocation.
#[derive(Debug)]
pub(super) struct Words<'r> {
    current: slice::Iter<'r, u64>,
    later: Vec<slice::Iter<'r, u64>>,
}

impl Iterator for Words<'_> {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        if self.current.len() == 0 {
            self.current = self.later.pop()?;
        }
        self.current.next().copied()
    }
}

impl Drop for Rest {
    #[inline(always)]
    fn drop(&mut self) {
        #[inline(never)]
        fn release(chunk: Arc<Chunk>) {
            drop(chunk);
        }
        if let Some(chunk) = self.chunk.take() {
            release(chunk);
        }
    }
}

impl Drop for Chunk {
    /// Frees the chain of chunks in a loop, since a chain may be too long to free by recursion.
    fn drop(&mut self) {
        let mut below = self.below.take();
        while let Some(mut chunk) = below.and_then(Arc::into_inner) {
            below = chunk.below.take();
        }
    }
}
