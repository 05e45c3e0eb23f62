//! Natural numbers on which RSLR's primitives take constant time.
//!
//! On a flat big integer a copy or a shift is linear, which would add a degree to every program. A [`Nat`] is a
//! persistent stack instead: its last digits are in one inline word, and the rest are in shared chunks. Words are
//! counted from the most significant digit, so appending and dropping never move one.

mod account;
mod agreement;
mod arithmetic;
mod array;
mod convert;
mod digits;
mod limbs;
mod match_cache;
mod numeral;
mod operators;
mod parse;
#[cfg(feature = "std")]
mod rational;
mod rest;
pub mod shape;
mod traits;

use alloc::sync::Arc;

pub use account::Account;
pub use agreement::matches;
pub use arithmetic::{
    GcdStep, add, and, div, equal, gcd, gcd_in_steps, length, less, mul, mul_add_rem, or, pow_mod,
    rem, shl, shr, sub, xor,
};
pub use array::{item, reverse_items, set_item, set_word_item, word_item};
pub use convert::TryFromNatError;
pub use digits::{
    Words, append, append_many, append_to_top, digit, drop, drop_any, drop_from_top, drop_many,
    exceeds, from_result, from_word, low, low_many, to_word, window, words,
};
pub use numeral::Numeral;
pub use parse::{ParseNumeralError, parse_numeral};

#[cfg(feature = "std")]
pub use rational::rational;

use self::rest::Rest;

/// A natural number of any size, as programs take and give it.
///
/// A clone takes constant time, and a number below 2^64 allocates nothing. The operators are for convenience, and go
/// through `BigUint`. A `Nat` prints in decimal, and parses from the language's numerals, such as `13` or `0b1101`.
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
    pub const ZERO: Nat = from_word(0);

    /// Whether this is 0, which for a decider means "accept".
    #[inline]
    pub fn is_zero(&self) -> bool {
        exceeds(self, 0) == 0
    }

    /// The number of binary digits, `|n|`. The number 0 has no digits.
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

    #[inline]
    fn top_digits(&self) -> u64 {
        if self.rest.is_empty() {
            (u64::BITS - self.top.leading_zeros()).into()
        } else {
            self.fill
        }
    }
}

/// [`append`], with any new chunk counted in `account`.
#[inline(always)]
pub fn append_on(account: &Arc<impl Account + 'static>, x: Nat, digits: u64, count: u64) -> Nat {
    let words = x.rest.len();
    let mut longer = append(x, digits, count);
    if longer.rest.len() > words {
        longer.rest.charge_to(account);
    }
    longer
}

/// Counts in `account` the chunks of `x` that an operation has just made.
pub fn charge(account: &Arc<impl Account + 'static>, x: &mut Nat) {
    x.rest.charge_to(account);
}

#[cfg(test)]
mod tests;
