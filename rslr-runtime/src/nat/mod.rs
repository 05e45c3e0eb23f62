//! Natural numbers on which RSLR's primitives take constant time.
//!
//! On a flat big integer a copy or a shift is linear, which would add a degree to every program. A [`Nat`] is a
//! persistent stack instead: its last digits are in one inline word, and the rest are in shared chunks. Words are
//! counted from the most significant digit, so appending and dropping never move one.

mod account;
mod agreement;
mod arithmetic;
mod convert;
mod numeral;
mod rest;
mod traits;

use std::sync::Arc;

pub use account::Account;
pub use convert::TryFromNatError;
pub use numeral::Numeral;

use self::rest::Rest;
use crate::word::{self, ones};

/// A natural number of any size, as programs take and give it.
///
/// A copy takes constant time, and a number below 2^64 allocates nothing. The operators are for convenience, and go
/// through `BigUint`. It prints in decimal, and parses the language's numerals.
///
/// ```
/// use rslr::{BigUint, Nat};
///
/// let n: Nat = "0b1101".parse()?;
/// assert_eq!(n, 13);
/// assert_eq!((n.bits(), n.bit(1), n.is_zero()), (4, false, false));
/// assert_eq!(format!("{n} {n:#b}"), "13 0b1101");
/// assert_eq!(u8::try_from(&n), Ok(13));
/// assert_eq!(BigUint::from(n << 100), BigUint::from(13_u32) << 100);
/// # Ok::<(), rslr::ParseNumeralError>(())
/// ```
#[derive(Clone)]
pub struct Nat {
    /// The last `fill` digits.
    top: u64,
    /// From 1 to 64. While `rest` is empty it may count leading zeros too, so that appending need not look for them.
    fill: u64,
    /// Full words, of which the first starts with a 1.
    rest: Rest,
}

impl Nat {
    /// The number 0.
    pub const ZERO: Nat = Nat::from_word(0);

    /// Whether this is 0, which for a decider means "accept".
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.exceeds(0) == 0
    }

    /// The number of binary digits, `|n|`. That of 0 is 0.
    #[inline]
    pub fn bits(&self) -> u64 {
        64 * self.rest.len() as u64 + self.top_digits()
    }

    /// The binary digit at `place`, from the least significant.
    pub fn bit(&self, place: u64) -> bool {
        match place.checked_sub(self.fill) {
            None => self.top >> place & 1 == 1,
            Some(deeper) => self.rest.word_from_end(deeper / 64) >> (deeper % 64) & 1 == 1,
        }
    }

    /// [`Self::append`], with any new chunk counted in `account`.
    #[inline(always)]
    pub(crate) fn append_on(self, account: &Arc<impl Account + 'static>, digits: u64, count: u64) -> Nat {
        let words = self.rest.len();
        let mut longer = self.append(digits, count);
        if longer.rest.len() > words {
            longer.rest.charge_to(account);
        }
        longer
    }

    /// The work of going through its digits once. A number that has often forked is in many small chunks.
    pub(crate) fn reading_work(&self) -> usize {
        3 * self.rest.len() + 30 * self.rest.last_chunk().map_or(0, |chunk| chunk.depth)
    }

    #[inline]
    fn top_digits(&self) -> u64 {
        if self.rest.is_empty() { (u64::BITS - self.top.leading_zeros()).into() } else { self.fill }
    }
}

/// What generated code and the interpreter run on. Each has the meaning of the operation of its name in the
/// intermediate form. The slow paths take their parts by value, so that a loop's number can live in registers.
#[doc(hidden)]
impl Nat {
    #[inline]
    pub const fn from_word(word: u64) -> Nat {
        Nat { top: word, fill: (word | 1).ilog2() as u64 + 1, rest: Rest::EMPTY }
    }

    /// The number, if it fits a word.
    #[inline]
    pub fn to_word(&self) -> Option<u64> {
        self.rest.is_empty().then_some(self.top)
    }

    #[inline(always)]
    #[must_use]
    pub fn append(self, digits: u64, count: u64) -> Nat {
        let Nat { top, fill, rest } = self;
        if fill + count <= 64 {
            Nat { top: top << (count & 63) | digits, fill: fill + count, rest }
        } else {
            let Nat { top, fill, rest } = spill(rest, top, fill, digits, count);
            Nat { top, fill, rest }
        }
    }

    /// [`Self::append`], where a word is likely to fill up.
    #[inline(always)]
    #[must_use]
    pub fn append_many(self, digits: u64, count: u64) -> Nat {
        let Nat { top, fill, rest } = self;
        if count == 64 && !rest.is_empty() {
            return Nat {
                top: digits & ones(fill),
                fill,
                rest: rest.push(top << (64 - fill) | word::drop(digits, fill)),
            };
        }
        let (high, low) = (word::drop(top, 64 - count), word::append(top, digits, count));
        let excess = if rest.is_empty() {
            (u64::BITS - high.leading_zeros()).into()
        } else {
            (fill + count).saturating_sub(64)
        };
        match excess {
            0 if rest.is_empty() => Nat { top: low, fill: u64::from((low | 1).ilog2()) + 1, rest },
            0 => Nat { top: low, fill: fill + count, rest },
            fill => Nat {
                top: low & ones(fill),
                fill,
                rest: rest.push(high << (64 - fill) | word::drop(low, fill)),
            },
        }
    }

    /// [`Self::drop`], where a word is likely to run out.
    #[inline(always)]
    #[must_use]
    pub fn drop_many(self, count: u64) -> Nat {
        let Nat { top, fill, rest } = self;
        match count.checked_sub(fill) {
            None => Nat { top: top >> count, fill: fill - count, rest },
            // With leading zeros on both sides, 0 takes the fast path whichever comes next.
            Some(_) if rest.is_empty() => Nat { top: 0, fill: 32, rest },
            Some(deeper) => {
                let (rest, word) = rest.pop();
                Nat { top: word >> deeper, fill: 64 - deeper, rest }
            }
        }
    }

    #[inline(always)]
    #[must_use]
    pub fn drop(self, count: u64) -> Nat {
        let Nat { top, fill, rest } = self;
        if count < fill {
            Nat { top: top >> (count & 63), fill: fill - count, rest }
        } else {
            let Nat { top, fill, rest } = reload(rest, top, fill, count);
            Nat { top, fill, rest }
        }
    }

    #[inline(always)]
    pub fn low(&self, count: u64) -> u64 {
        let deeper = if count > self.fill { self.rest.last() << (self.fill & 63) } else { 0 };
        (deeper | self.top) & ones(count)
    }

    #[inline(always)]
    pub fn digit(&self, place: u64) -> u64 {
        if place == 0 { self.top & 1 } else { self.low(place + 1) >> place }
    }

    #[inline(always)]
    pub fn exceeds(&self, length: u64) -> u64 {
        (self.top >> length | self.rest.len() as u64 != 0).into()
    }

    #[inline(always)]
    pub fn window(&self, length: u64) -> u64 {
        self.low(length) | self.exceeds(length) << length
    }

    /// The digits from the most significant, as words with their lengths. All but the last are full.
    #[inline]
    pub fn words(&self) -> Words<'_> {
        Words { rest: self.rest.words(), top: (self.top, self.top_digits()) }
    }
}

#[cold]
#[inline(never)]
fn spill(rest: Rest, top: u64, fill: u64, digits: u64, count: u64) -> Nat {
    Nat { top, fill, rest }.append_many(digits, count)
}

#[cold]
#[inline(never)]
fn reload(rest: Rest, top: u64, fill: u64, count: u64) -> Nat {
    Nat { top, fill, rest }.drop_many(count)
}

/// See [`Nat::words`].
#[doc(hidden)]
#[derive(Debug)]
pub struct Words<'n> {
    rest: rest::Words<'n>,
    top: (u64, u64),
}

impl Iterator for Words<'_> {
    type Item = (u64, u64);

    #[inline]
    fn next(&mut self) -> Option<(u64, u64)> {
        match self.rest.next() {
            Some(word) => Some((word, 64)),
            None => Some(std::mem::take(&mut self.top)).filter(|(_, length)| *length > 0),
        }
    }
}

#[cfg(test)]
mod tests;
