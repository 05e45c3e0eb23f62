//! The operations on digits that generated code and the interpreter call. Each has the meaning of the function of the
//! same name in [`word`].
//!
//! These are functions and not methods, since they are no part of what `Nat` offers its users. The slow paths take
//! their parts by value, so that a loop's number can live in registers.

use core::mem;

use super::Nat;
use super::rest::{self, Rest};
use crate::word::{self, ones};

/// `word` as a [`Nat`].
#[inline]
pub const fn from_word(word: u64) -> Nat {
    Nat {
        top: word,
        fill: (word | 1).ilog2() as u64 + 1,
        rest: Rest::EMPTY,
    }
}

/// `word` as a [`Nat`], without computing its length. This is faster than [`from_word`] unless a digit is appended
/// next.
#[inline(always)]
pub const fn from_result(word: u64) -> Nat {
    Nat {
        top: word,
        fill: 64,
        rest: Rest::EMPTY,
    }
}

/// The number, if it fits a word.
#[inline]
pub fn to_word(x: &Nat) -> Option<u64> {
    x.rest.is_empty().then_some(x.top)
}

/// `x · 2^count + digits`, as [`word::append`] is on words.
#[inline(always)]
#[must_use]
pub fn append(x: Nat, digits: u64, count: u64) -> Nat {
    let Nat { top, fill, rest } = x;
    if fill + count <= 64 {
        Nat {
            top: top << (count & 63) | digits,
            fill: fill + count,
            rest,
        }
    } else {
        let Nat { top, fill, rest } = spill(rest, top, fill, digits, count);
        Nat { top, fill, rest }
    }
}

/// Does [`append`] in place, if only the top word changes. Says whether it did.
#[inline(always)]
pub fn append_to_top(x: &mut Nat, digits: u64, count: u64) -> bool {
    let has_room = x.fill + count <= 64;
    if has_room {
        (x.top, x.fill) = (x.top << (count & 63) | digits, x.fill + count);
    }
    has_room
}

/// Like [`append`], but tuned for a `count` that is likely to fill the top word.
#[inline(always)]
#[must_use]
pub fn append_many(x: Nat, digits: u64, count: u64) -> Nat {
    let Nat { top, fill, rest } = x;
    if count == 64 && !rest.is_empty() {
        return Nat {
            top: digits & ones(fill),
            fill,
            rest: rest.push(top << (64 - fill) | word::drop(digits, fill)),
        };
    }
    let (high, low) = (
        word::drop(top, 64 - count),
        word::append(top, digits, count),
    );
    let excess = if rest.is_empty() {
        (u64::BITS - high.leading_zeros()).into()
    } else {
        (fill + count).saturating_sub(64)
    };
    match excess {
        0 if rest.is_empty() => Nat {
            top: low,
            fill: u64::from((low | 1).ilog2()) + 1,
            rest,
        },
        0 => Nat {
            top: low,
            fill: fill + count,
            rest,
        },
        fill => Nat {
            top: low & ones(fill),
            fill,
            rest: rest.push(high << (64 - fill) | word::drop(low, fill)),
        },
    }
}

/// `⌊x / 2^count⌋`, as [`word::drop`] is on words.
#[inline(always)]
#[must_use]
pub fn drop(x: Nat, count: u64) -> Nat {
    let Nat { top, fill, rest } = x;
    if count < fill {
        Nat {
            top: top >> (count & 63),
            fill: fill - count,
            rest,
        }
    } else {
        let Nat { top, fill, rest } = reload(rest, top, fill, count);
        Nat { top, fill, rest }
    }
}

/// Does [`drop`] in place, if only the top word changes. Says whether it did.
#[inline(always)]
pub fn drop_from_top(x: &mut Nat, count: u64) -> bool {
    let has_enough = count < x.fill;
    if has_enough {
        (x.top, x.fill) = (x.top >> (count & 63), x.fill - count);
    }
    has_enough
}

/// Like [`drop`], but tuned for a `count` that is likely to empty the top word.
#[inline(always)]
#[must_use]
pub fn drop_many(x: Nat, count: u64) -> Nat {
    let Nat { top, fill, rest } = x;
    match count.checked_sub(fill) {
        None => Nat {
            top: top >> count,
            fill: fill - count,
            rest,
        },
        // With leading zeros on both sides, 0 takes the fast path whichever comes next.
        Some(_) if rest.is_empty() => Nat {
            top: 0,
            fill: 32,
            rest,
        },
        Some(deeper) => {
            let (rest, word) = rest.pop();
            Nat {
                top: word >> deeper,
                fill: 64 - deeper,
                rest,
            }
        }
    }
}

/// [`drop`], for any `count`.
#[must_use]
pub fn drop_any(x: Nat, count: u64) -> Nat {
    match count.checked_sub(x.fill) {
        _ if count >= x.bits() => Nat::ZERO,
        None => drop(x, count),
        Some(deeper) => {
            let (rest, word) = x.rest.skip((deeper / 64) as usize).pop();
            Nat {
                top: word >> (deeper % 64),
                fill: 64 - deeper % 64,
                rest,
            }
        }
    }
}

/// `x mod 2^count`, as [`word::low`] is on words.
#[inline(always)]
pub fn low(x: &Nat, count: u64) -> u64 {
    let deeper = if count > x.fill {
        x.rest.last() << (x.fill & 63)
    } else {
        0
    };
    (deeper | x.top) & ones(count)
}

/// Like [`low`], but tuned for a `count` that is likely to reach past the top word.
#[inline(always)]
pub fn low_many(x: &Nat, count: u64) -> u64 {
    let last = x.rest.get(x.rest.len().wrapping_sub(1)).unwrap_or(0);
    word::low(word::append(last, x.top, x.fill), count)
}

/// See [`word::digit`].
#[inline(always)]
pub fn digit(x: &Nat, place: u64) -> u64 {
    if place == 0 {
        x.top & 1
    } else {
        low(x, place + 1) >> place
    }
}

/// See [`word::exceeds`].
#[inline(always)]
pub fn exceeds(x: &Nat, length: u64) -> u64 {
    (x.top >> length | x.rest.len() as u64 != 0).into()
}

/// See [`word::window`].
#[inline(always)]
pub fn window(x: &Nat, length: u64) -> u64 {
    low(x, length) | exceeds(x, length) << length
}

/// The digits from the most significant, as words with their lengths. All but the last are full.
#[inline]
pub fn words(x: &Nat) -> Words<'_> {
    Words {
        rest: x.rest.words(),
        top: (x.top, x.top_digits()),
    }
}

#[cold]
#[inline(never)]
fn spill(rest: Rest, top: u64, fill: u64, digits: u64, count: u64) -> Nat {
    append_many(Nat { top, fill, rest }, digits, count)
}

#[cold]
#[inline(never)]
fn reload(rest: Rest, top: u64, fill: u64, count: u64) -> Nat {
    drop_many(Nat { top, fill, rest }, count)
}

/// The iterator that [`words`] returns.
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
            None => Some(mem::take(&mut self.top)).filter(|(_, length)| *length > 0),
        }
    }
}
