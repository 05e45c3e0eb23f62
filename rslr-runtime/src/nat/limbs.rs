//! A number as *limbs*: its digits in words from the least significant, which is how arithmetic lines two numbers up.

use alloc::vec::Vec;

use super::rest::Rest;
use super::{Nat, from_word};
use crate::word::ones;

/// How many limbs it takes to hold `x`, and at least one.
#[inline]
pub fn count(x: &Nat) -> usize {
    x.rest.len() + 1
}

/// The last `wanted` limbs of `x`, in time that is in proportion to those. There is room for one more.
pub fn last(x: &Nat, wanted: usize) -> Vec<u64> {
    let mut limbs = Vec::with_capacity(wanted + 1);
    let (up, down) = (x.fill - 1, 64 - x.fill);
    let mut carried = x.top;
    for words in x.rest.slices_from_end() {
        let words = &words[words.len().saturating_sub(wanted - limbs.len())..];
        let (Some(first), Some(last)) = (words.first(), words.last()) else {
            break;
        };
        limbs.push(last << 1 << up | carried);
        let pairs = words.iter().zip(&words[1..]).rev();
        limbs.extend(pairs.map(|(higher, lower)| higher << 1 << up | lower >> down));
        carried = first >> down;
    }
    limbs.push(carried);
    limbs.resize(wanted, 0);
    limbs
}

pub fn all(x: &Nat) -> Vec<u64> {
    last(x, count(x))
}

/// The number that has these limbs, of which any may be 0.
pub fn number(limbs: &[u64]) -> Nat {
    let limbs = &limbs[..limbs
        .iter()
        .rposition(|limb| *limb != 0)
        .map_or(0, |highest| highest + 1)];
    let [lowest, .., highest] = limbs else {
        return from_word(limbs.first().copied().unwrap_or(0));
    };
    let fill = u64::from(highest.ilog2()) + 1;
    let (up, down) = (64 - fill, fill - 1);
    let pairs = limbs.iter().zip(&limbs[1..]).rev();
    let words = pairs.map(|(lower, higher)| higher << up | lower >> 1 >> down);
    Nat {
        top: lowest & ones(fill),
        fill,
        rest: Rest::from_words(words),
    }
}
