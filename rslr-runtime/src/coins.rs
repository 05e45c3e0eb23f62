//! Where a run gets its coins.

use core::fmt;

use crate::{Nat, RunError, nat, word};

/// How often a uniform draw tries. Each try misses less than half of the time.
pub const TRIES: u64 = 128;

/// Gives some more coins, from the least significant bit, and how many: from 1 to 64.
type Supply<'s> = dyn FnMut() -> (u64, u64) + 's;

/// The coins of one run. Its supply is asked only when a coin is needed, and what is left at the end is dropped.
pub struct Coins<'s> {
    /// The unused coins, from the most significant bit.
    buffer: u64,
    /// At most 63, since the coin that asked for them is used.
    left: u64,
    supply: &'s mut Supply<'s>,
}

impl Coins<'_> {
    /// The next `count` coins, with the first as the most significant digit.
    #[inline(always)]
    pub fn take(&mut self, count: u64) -> u64 {
        let coins;
        (coins, self.buffer, self.left) = if count <= self.left {
            (self.buffer >> 1 >> (63 - count), self.buffer << count, self.left - count)
        } else {
            refill(self.supply, self.buffer, self.left, count)
        };
        coins
    }

    /// [`Self::take`], where the buffer is likely to run out.
    #[inline(always)]
    pub fn take_many(&mut self, count: u64) -> u64 {
        if count <= self.left {
            return self.take(count);
        }
        let (mut coins, mut missing) = (word::drop(self.buffer, 64 - self.left), count - self.left);
        loop {
            let (fresh, length) = (self.supply)();
            let (buffer, used) = (fresh.reverse_bits(), missing.min(length));
            if used == 64 {
                return buffer;
            }
            (coins, missing) = (word::append(coins, buffer >> (64 - used), used), missing - used);
            if missing == 0 {
                (self.buffer, self.left) = (word::append(buffer, 0, used), length - used);
                return coins;
            }
        }
    }
}

/// A uniform draw below `n`: the first try of `|n − 1|` coins that is below `n`, or 0 if all miss.
impl Coins<'_> {
    /// For a word.
    #[inline(always)]
    pub fn uniform_word(&mut self, n: u64) -> u64 {
        let count = word::length(n.saturating_sub(1));
        for _ in 0..TRIES {
            let drawn = self.take(count);
            if drawn < n.max(1) {
                return drawn;
            }
        }
        0
    }

    /// For any number.
    #[inline(always)]
    pub fn uniform(&mut self, n: &Nat) -> Nat {
        if let Some(n) = nat::to_word(n) {
            return nat::from_word(self.uniform_word(n));
        }
        let drawn;
        (drawn, self.buffer, self.left) = long_uniform(self.supply, self.buffer, self.left, n.clone());
        drawn
    }
}

/// By value, as [`refill`] is.
#[inline(never)]
fn long_uniform(supply: &mut Supply<'_>, buffer: u64, left: u64, n: Nat) -> (Nat, u64, u64) {
    let mut coins = Coins { buffer, left, supply };
    let count = nat::sub(&n, &nat::from_word(1)).bits();
    let draw = |_| {
        let pieces = word::lengths(count, 64);
        pieces.fold(Nat::ZERO, |drawn, length| nat::append_many(drawn, coins.take_many(length), length))
    };
    let drawn = (0..TRIES).map(draw).find(|drawn| *drawn < n).unwrap_or_default();
    (drawn, coins.buffer, coins.left)
}

/// [`Coins::take`] past the end of the buffer. It goes by value, so that the buffer can live in registers.
#[cold]
#[inline(never)]
fn refill(supply: &mut Supply<'_>, buffer: u64, left: u64, count: u64) -> (u64, u64, u64) {
    let mut coins = Coins { buffer, left, supply };
    (coins.take_many(count), coins.buffer, coins.left)
}

impl fmt::Debug for Coins<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Coins").field("left", &self.left).finish_non_exhaustive()
    }
}

/// Runs `work` on the bits of the words that `next` gives, from the least significant.
#[inline]
pub fn from_words<T>(mut next: impl FnMut() -> u64, work: impl FnOnce(&mut Coins<'_>) -> T) -> T {
    work(&mut Coins { buffer: 0, left: 0, supply: &mut || (next(), 64) })
}

/// Runs `work` on the `given` coins, and takes no more of them than it needs.
///
/// # Errors
///
/// If they run out.
pub fn replayed<T>(
    given: impl IntoIterator<Item = bool>,
    work: impl FnOnce(&mut Coins<'_>) -> T,
) -> Result<T, RunError> {
    let (mut given, mut taken, mut ran_out) = (given.into_iter().fuse(), 0, false);
    // Generated code has no way to stop, so it ends its polynomial run on zeros.
    let mut supply = || match given.next() {
        Some(coin) => {
            taken += 1;
            (coin.into(), 1)
        }
        None => {
            ran_out = true;
            (0, 64)
        }
    };
    let result = work(&mut Coins { buffer: 0, left: 0, supply: &mut supply });
    if ran_out { Err(RunError::OutOfCoins { given: taken }) } else { Ok(result) }
}
