//! Where a run gets its coins.

mod uniform;

use core::fmt;

pub use self::uniform::TRIES;
use crate::{RunError, word};

/// A source of coins. Each call gives a word of coins, from the least significant bit, and their count, from 1 to 64.
type Supply<'s> = dyn FnMut() -> (u64, u64) + 's;

/// The coins of one run. Its supply is asked only when a coin is needed, and what is left at the end is dropped.
pub struct Coins<'s> {
    /// The unused coins, from the most significant bit.
    buffer: u64,
    /// How many coins `buffer` holds. This is at most 63, since a refill uses one of its coins at once.
    left: u64,
    supply: &'s mut Supply<'s>,
}

impl Coins<'_> {
    /// The next `count` coins, with the first as the most significant digit.
    #[inline(always)]
    pub fn take(&mut self, count: u64) -> u64 {
        let coins;
        (coins, self.buffer, self.left) = if count <= self.left {
            (
                self.buffer >> 1 >> (63 - count),
                self.buffer << count,
                self.left - count,
            )
        } else {
            refill(self.supply, self.buffer, self.left, count)
        };
        coins
    }

    /// The next `count` coins, like [`Self::take`], but tuned for a `count` that is likely to empty the buffer.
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
            (coins, missing) = (
                word::append(coins, buffer >> (64 - used), used),
                missing - used,
            );
            if missing == 0 {
                (self.buffer, self.left) = (word::append(buffer, 0, used), length - used);
                return coins;
            }
        }
    }
}

/// The slow path of [`Coins::take`], for when the buffer runs out. The buffer is passed by value, so that it can live
/// in registers.
#[cold]
#[inline(never)]
fn refill(supply: &mut Supply<'_>, buffer: u64, left: u64, count: u64) -> (u64, u64, u64) {
    let mut coins = Coins {
        buffer,
        left,
        supply,
    };
    (coins.take_many(count), coins.buffer, coins.left)
}

impl fmt::Debug for Coins<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Coins")
            .field("left", &self.left)
            .finish_non_exhaustive()
    }
}

/// Runs `work` on the bits of the words that `next` gives, from the least significant.
#[inline]
pub fn from_words<T>(mut next: impl FnMut() -> u64, work: impl FnOnce(&mut Coins<'_>) -> T) -> T {
    work(&mut Coins {
        buffer: 0,
        left: 0,
        supply: &mut || (next(), 64),
    })
}

/// Runs `work` on the `given` coins, and takes no more of them than it needs.
///
/// # Errors
///
/// If the `given` coins run out.
pub fn replayed<T>(
    given: impl IntoIterator<Item = bool>,
    work: impl FnOnce(&mut Coins<'_>) -> T,
) -> Result<T, RunError> {
    let (mut given, mut taken, mut ran_out) = (given.into_iter().fuse(), 0, false);
    // Generated code has no way to stop early, so a run that is out of coins gets zeros until it ends.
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
    let result = work(&mut Coins {
        buffer: 0,
        left: 0,
        supply: &mut supply,
    });
    if ran_out {
        Err(RunError::OutOfCoins { given: taken })
    } else {
        Ok(result)
    }
}
