//! The operations of the intermediate form, on numbers that fit a word.

/// The word of `count` ones.
#[inline(always)]
pub const fn ones(count: u64) -> u64 {
    !u64::MAX.unbounded_shl(count as u32)
}

/// `x · 2^count + digits`
#[inline(always)]
pub fn append(x: u64, digits: u64, count: u64) -> u64 {
    x.unbounded_shl(count as u32) | digits
}

/// `⌊x / 2^count⌋`
#[inline(always)]
pub fn drop(x: u64, count: u64) -> u64 {
    x.unbounded_shr(count as u32)
}

/// `x mod 2^count`
#[inline(always)]
pub fn low(x: u64, count: u64) -> u64 {
    x & ones(count)
}

/// The digit at `place`.
#[inline(always)]
pub fn digit(x: u64, place: u64) -> u64 {
    x >> place & 1
}

/// 1 if `x` has more than `length` digits.
#[inline(always)]
pub fn exceeds(x: u64, length: u64) -> u64 {
    (x >> length != 0) as u64
}

/// The last `length` digits, after a 1 if there are more.
#[inline(always)]
pub fn window(x: u64, length: u64) -> u64 {
    low(x, length) | exceeds(x, length) << length
}

/// `y` if `condition` is 0, and else `x`, without a jump.
#[inline(always)]
pub fn select(condition: u64, x: u64, y: u64) -> u64 {
    core::hint::select_unpredictable(condition != 0, x, y)
}

/// `x & y`
#[inline(always)]
pub fn and(x: u64, y: u64) -> u64 {
    x & y
}

/// `x | y`
#[inline(always)]
pub fn or(x: u64, y: u64) -> u64 {
    x | y
}

/// `x ^ y`
#[inline(always)]
pub fn xor(x: u64, y: u64) -> u64 {
    x ^ y
}

/// The last word of `x + y`.
#[inline(always)]
pub fn add(x: u64, y: u64) -> u64 {
    x.wrapping_add(y)
}

/// `x − y`, or 0 if `y` is the larger.
#[inline(always)]
pub fn sub(x: u64, y: u64) -> u64 {
    x.saturating_sub(y)
}

/// The last word of `x · y`.
#[inline(always)]
pub fn mul(x: u64, y: u64) -> u64 {
    x.wrapping_mul(y)
}

/// 1 if `x = y`, and else 0.
#[inline(always)]
pub fn equal(x: u64, y: u64) -> u64 {
    (x == y).into()
}

/// 1 if `x < y`, and else 0.
#[inline(always)]
pub fn less(x: u64, y: u64) -> u64 {
    (x < y).into()
}

/// `⌊x / y⌋`, or 0 if `y` is 0.
#[inline(always)]
pub fn div(x: u64, y: u64) -> u64 {
    x.checked_div(y).unwrap_or(0)
}

/// `x mod y`, or 0 if `y` is 0.
#[inline(always)]
pub fn rem(x: u64, y: u64) -> u64 {
    x.checked_rem(y).unwrap_or(0)
}

/// `(a · b + c) mod m`, or 0 if `m` is 0.
#[inline(always)]
pub fn mul_add_rem(a: u64, b: u64, c: u64, m: u64) -> u64 {
    let whole = u128::from(a) * u128::from(b) + u128::from(c);
    match u64::try_from(whole) {
        Ok(short) => rem(short, m),
        Err(_) => whole.checked_rem(m.into()).unwrap_or(0) as u64,
    }
}

/// The greatest common divisor.
#[inline(never)]
pub fn gcd(x: u64, y: u64) -> u64 {
    if x == 0 || y == 0 {
        return x | y;
    }
    // Stein's method, with no jump that depends on the digits. The zeros are counted before the sign is known.
    let (mut odd, mut other, mut zeros) = (y >> y.trailing_zeros(), x, x.trailing_zeros());
    loop {
        other >>= zeros;
        if other == odd {
            return odd << (x | y).trailing_zeros();
        }
        zeros = other.wrapping_sub(odd).trailing_zeros();
        (odd, other) = (odd.min(other), odd.abs_diff(other));
    }
}

/// `|x|`
#[inline(always)]
pub fn length(x: u64) -> u64 {
    (u64::BITS - x.leading_zeros()).into()
}

/// The entry at `index`. The length is a power of two, so that no bounds check is left.
#[inline(always)]
pub fn lookup(table: &[u64], index: u64) -> u64 {
    table[index as usize & (table.len() - 1)]
}

/// The last `count` digits, backwards.
#[inline(always)]
pub fn reverse(x: u64, count: u64) -> u64 {
    drop(x.reverse_bits(), 64_u64.wrapping_sub(count))
}

/// The widest stride of [`spread`] and [`gather`]. The narrowest is 2.
pub const MAX_STRIDE: u64 = 16;

/// Moves digit `i` to place `i · stride`.
#[inline(always)]
pub fn spread(x: u64, stride: u64) -> u64 {
    let masks = &RUN_MASKS[stride as usize];
    (0..5).rev().fold(x & masks[5], |x, level| {
        (x | append(x, 0, (stride - 1) << level)) & masks[level]
    })
}

/// Moves the digit at place `i · stride` to place `i`.
#[inline(always)]
pub fn gather(x: u64, stride: u64) -> u64 {
    let masks = &RUN_MASKS[stride as usize];
    (0..5).fold(x & masks[0], |x, level| {
        (x | drop(x, (stride - 1) << level)) & masks[level + 1]
    })
}

/// For each stride and level, where the digits stand once they are in runs of `2^level`.
const RUN_MASKS: [[u64; 6]; MAX_STRIDE as usize + 1] = {
    let mut masks = [[0; 6]; MAX_STRIDE as usize + 1];
    let mut stride = 2;
    while stride < masks.len() {
        let mut index = 0;
        while index * stride < 64 {
            let mut level = 0;
            while level < 6 {
                masks[stride][level] |=
                    1 << ((index >> level << level) * stride + index % (1 << level));
                level += 1;
            }
            index += 1;
        }
        stride += 1;
    }
    masks
};

/// The lengths of pieces of at most `stride` that make up `total`.
#[inline(always)]
pub fn lengths(total: u64, stride: u64) -> Lengths {
    Lengths {
        left: total,
        stride,
    }
}

/// The iterator that [`lengths`] returns.
#[derive(Debug)]
pub struct Lengths {
    left: u64,
    stride: u64,
}

impl Iterator for Lengths {
    type Item = u64;

    #[inline(always)]
    fn next(&mut self) -> Option<u64> {
        if self.left == 0 {
            return None;
        }
        let length = if self.stride == 1 || self.stride < self.left {
            self.stride
        } else {
            self.left
        };
        self.left -= length;
        Some(length)
    }
}

/// A word's `length` digits from the most significant, in pieces of at most `stride`, each with its length.
#[inline(always)]
pub fn pieces(word: u64, length: u64, stride: u64) -> Pieces {
    Pieces {
        digits: word << ((64 - length) & 63),
        lengths: lengths(length, stride),
    }
}

/// The iterator that [`pieces`] returns.
#[derive(Debug)]
pub struct Pieces {
    /// The digits that are left, at the high end.
    digits: u64,
    lengths: Lengths,
}

impl Iterator for Pieces {
    type Item = (u64, u64);

    #[inline(always)]
    fn next(&mut self) -> Option<(u64, u64)> {
        let length = self.lengths.next()?;
        let piece = self.digits >> (64 - length);
        self.digits <<= length & 63;
        Some((piece, length))
    }
}

#[cfg(test)]
mod tests {
    use super::{MAX_STRIDE, gather, spread};

    #[test]
    fn spread_and_gather_agree_with_their_definitions() {
        for stride in 2..=MAX_STRIDE {
            let places = || (0..64_u64.div_ceil(stride)).map(|index| (index, index * stride));
            for x in (0..64)
                .map(|place| 1 << place)
                .chain([u64::MAX, 0x9e37_79b9_7f4a_7c15])
            {
                assert_eq!(
                    spread(x, stride),
                    places().map(|(from, to)| (x >> from & 1) << to).sum()
                );
                assert_eq!(
                    gather(x, stride),
                    places().map(|(to, from)| (x >> from & 1) << to).sum()
                );
            }
        }
    }
}
