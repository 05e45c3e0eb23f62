//! A uniform draw below `n`: the first try of `|n − 1|` coins that is below `n`, or 0 if all miss.
//!
//! Whether a try misses cannot be predicted, so all tries in the buffer are compared at once, each in its own digits.

use super::{Coins, Supply};
use crate::{Nat, nat, word};

/// The most tries that a draw makes. Each try misses less than half of the time.
pub const TRIES: u64 = 128;

/// For each length of a try, the first digit of each whole one that a buffer holds.
const FIRST_DIGITS: [u64; 65] = {
    let (mut masks, mut length) = ([0; 65], 1);
    while length <= 64 {
        let mut start = 0;
        while start + length <= 64 {
            masks[length] |= 1 << (63 - start);
            start += length;
        }
        length += 1;
    }
    masks
};

impl Coins<'_> {
    /// A uniform draw below `n`, where `n` fits a word.
    #[inline(always)]
    pub fn uniform_word(&mut self, n: u64) -> u64 {
        let Some(last @ 1..) = n.checked_sub(1) else {
            return 0;
        };
        let length = word::length(last);
        let firsts = FIRST_DIGITS[length as usize];
        let (tries, lasts) = (self.buffer, (firsts >> (length - 1)) * last);
        // With its first digit set, no difference borrows from its neighbour, and that digit tells how the others compare.
        let rest_is_within = (lasts | firsts).wrapping_sub(tries & !firsts & whole_tries(length));
        let hits = (lasts & !tries | (lasts | !tries) & rest_is_within) & firsts;
        let missed = u64::from(hits.leading_zeros());
        if missed + length <= self.left {
            (self.buffer, self.left) = (tries << missed << length, self.left - missed - length);
            return tries << missed >> (64 - length);
        }
        let drawn;
        (drawn, self.buffer, self.left) = try_by_try(self.supply, self.buffer, self.left, last);
        drawn
    }

    /// A uniform draw below `n`, which may have any length.
    #[inline(always)]
    pub fn uniform(&mut self, n: &Nat) -> Nat {
        if let Some(n) = nat::to_word(n) {
            return nat::from_result(self.uniform_word(n));
        }
        let drawn;
        (drawn, self.buffer, self.left) =
            below_long(self.supply, self.buffer, self.left, n.clone());
        drawn
    }
}

/// The digits of a buffer that belong to a whole try.
#[inline(always)]
fn whole_tries(length: u64) -> u64 {
    let lasts = FIRST_DIGITS[length as usize] >> (length - 1);
    lasts | lasts.wrapping_neg()
}

/// The slow path of a draw, for when no try in the buffer hits. The buffer is passed by value, so that it can live in
/// registers.
#[inline(never)]
fn try_by_try(supply: &mut Supply<'_>, buffer: u64, left: u64, last: u64) -> (u64, u64, u64) {
    let mut coins = Coins {
        buffer,
        left,
        supply,
    };
    let drawn = (0..TRIES)
        .map(|_| coins.take_many(word::length(last)))
        .find(|drawn| *drawn <= last);
    (drawn.unwrap_or(0), coins.buffer, coins.left)
}

#[inline(never)]
fn below_long(supply: &mut Supply<'_>, buffer: u64, left: u64, n: Nat) -> (Nat, u64, u64) {
    let mut coins = Coins {
        buffer,
        left,
        supply,
    };
    let length = nat::sub(&n, &nat::from_word(1)).bits();
    let draw = |_| {
        let pieces = word::lengths(length, 64);
        pieces.fold(Nat::ZERO, |drawn, length| {
            nat::append_many(drawn, coins.take_many(length), length)
        })
    };
    let drawn = (0..TRIES)
        .map(draw)
        .find(|drawn| *drawn < n)
        .unwrap_or_default();
    (drawn, coins.buffer, coins.left)
}

#[cfg(test)]
mod tests {
    use super::try_by_try;
    use crate::coins::from_words;
    use crate::word::ones;

    #[test]
    fn all_tries_at_once_give_what_one_after_another_does() {
        let words = || {
            let mut state = 1_u64;
            move || {
                state = state
                    .wrapping_mul(6_364_136_223_846_793_005)
                    .wrapping_add(1);
                state ^ state >> 29 | if state >> 61 == 0 { u64::MAX } else { 0 }
            }
        };
        let long = (7..=64).flat_map(|length| {
            [
                ones(length),
                ones(length - 1) + 1,
                ones(length - 1) + 2,
                ones(length) / 3 * 2,
            ]
        });
        let ranges: Vec<u64> = (2..70).chain(long).cycle().take(30_000).collect();
        let at_once = from_words(words(), |coins| {
            ranges
                .iter()
                .map(|n| coins.uniform_word(*n))
                .collect::<Vec<u64>>()
        });
        from_words(words(), |coins| {
            for (n, expected) in ranges.iter().zip(at_once) {
                let drawn;
                (drawn, coins.buffer, coins.left) =
                    try_by_try(coins.supply, coins.buffer, coins.left, n - 1);
                assert_eq!(drawn, expected, "{n}");
            }
        });
    }
}
