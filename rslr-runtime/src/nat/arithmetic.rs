//! The fast forms of the language's operators, and of `math`.
//!
//! Each starts with the case of words, which is inlined and allocates nothing. The slow paths take their numbers by
//! value, so that a loop's number can live in registers. None takes longer than `docs/bounds.md` charges for it.

use core::convert::Infallible;

use num_bigint::BigUint;
use num_integer::Integer;

use super::{Nat, append_many, drop_any, from_result, from_word, limbs, to_word, words};
use crate::word;

/// Applies `short` if both operands fit a word and `short` has a result, and otherwise applies `long`.
#[inline(always)]
fn either(
    a: &Nat,
    b: &Nat,
    short: impl FnOnce(u64, u64) -> Option<u64>,
    long: fn(&Nat, &Nat) -> Nat,
) -> Nat {
    #[cold]
    #[inline(never)]
    fn slowly(a: Nat, b: Nat, long: fn(&Nat, &Nat) -> Nat) -> Nat {
        long(&a, &b)
    }
    if let Some(result) = to_word(a).zip(to_word(b)).and_then(|(a, b)| short(a, b)) {
        return from_result(result);
    }
    let Nat { top, fill, rest } = slowly(a.clone(), b.clone(), long);
    Nat { top, fill, rest }
}

fn big(x: &Nat) -> BigUint {
    x.into()
}

/// `a + b`
#[inline(always)]
pub fn add(a: &Nat, b: &Nat) -> Nat {
    either(a, b, u64::checked_add, |a, b| {
        let (longer, shorter) = if a.bits() < b.bits() { (b, a) } else { (a, b) };
        match top_of_sum(longer, shorter) {
            Some(top) => Nat {
                top,
                ..longer.clone()
            },
            None => columns(longer, shorter, u64::overflowing_add),
        }
    })
}

/// The new top word of `a + b`, if adding `b` changes only the top word of `a`.
#[inline(always)]
pub(super) fn top_of_sum(a: &Nat, b: &Nat) -> Option<u64> {
    a.top
        .checked_add(to_word(b)?)
        .filter(|top| *top <= word::ones(a.fill))
}

/// The new top word of `a − b`, if subtracting `b` changes only the top word of `a`.
#[inline(always)]
pub(super) fn top_of_difference(a: &Nat, b: &Nat) -> Option<u64> {
    a.top.checked_sub(to_word(b)?)
}

/// `a − b`, or 0 if `b` is the larger.
#[inline(always)]
pub fn sub(a: &Nat, b: &Nat) -> Nat {
    either(
        a,
        b,
        |a, b| Some(a.saturating_sub(b)),
        |a, b| match top_of_difference(a, b) {
            Some(top) => Nat { top, ..a.clone() },
            None if a <= b => Nat::ZERO,
            None => columns(a, b, u64::overflowing_sub),
        },
    )
}

/// A sum or a difference, by a `column` that says whether it carries.
#[inline(always)]
fn columns(longer: &Nat, shorter: &Nat, column: impl Fn(u64, u64) -> (u64, bool)) -> Nat {
    let (mut result, other) = (limbs::all(longer), limbs::all(shorter));
    result.push(0);
    let (overlap, higher) = result.split_at_mut(other.len());
    let mut carries = false;
    for (limb, other) in overlap.iter_mut().zip(other) {
        let (partial, first) = column(*limb, other);
        let (whole, second) = column(partial, carries.into());
        (*limb, carries) = (whole, first | second);
    }
    for limb in higher {
        if !carries {
            break;
        }
        (*limb, carries) = column(*limb, 1);
    }
    limbs::number(&result)
}

/// `a · b`
#[inline(always)]
pub fn mul(a: &Nat, b: &Nat) -> Nat {
    either(a, b, u64::checked_mul, |a, b| {
        match (to_word(a), to_word(b)) {
            (Some(0), _) | (_, Some(0)) => Nat::ZERO,
            (Some(a), Some(b)) => (u128::from(a) * u128::from(b)).into(),
            _ => (big(a) * big(b)).into(),
        }
    })
}

/// `⌊a / b⌋`, or 0 if `b` is 0.
#[inline(always)]
pub fn div(a: &Nat, b: &Nat) -> Nat {
    either(
        a,
        b,
        |a, b| Some(word::div(a, b)),
        |a, b| {
            if b.is_zero() || a < b {
                Nat::ZERO
            } else {
                (big(a) / big(b)).into()
            }
        },
    )
}

/// `a mod b`, or 0 if `b` is 0.
#[inline(always)]
pub fn rem(a: &Nat, b: &Nat) -> Nat {
    either(
        a,
        b,
        |a, b| Some(word::rem(a, b)),
        |a, b| match () {
            () if b.is_zero() => Nat::ZERO,
            () if a < b => a.clone(),
            () => (big(a) % big(b)).into(),
        },
    )
}

/// `(a · b + c) mod m`, or 0 if `m` is 0. Only the result need fit a word for this to allocate nothing.
#[inline(always)]
pub fn mul_add_rem(a: &Nat, b: &Nat, c: &Nat, m: &Nat) -> Nat {
    #[cold]
    #[inline(never)]
    fn long([a, b, c, m]: [Nat; 4]) -> Nat {
        if a.is_zero() || b.is_zero() || m.is_zero() {
            return rem(&c, &m);
        }
        ((big(&a) * big(&b) + big(&c)) % big(&m)).into()
    }
    if let (Some(a), Some(b), Some(c), Some(m)) = (to_word(a), to_word(b), to_word(c), to_word(m)) {
        return from_result(word::mul_add_rem(a, b, c, m));
    }
    let Nat { top, fill, rest } = long([a.clone(), b.clone(), c.clone(), m.clone()]);
    Nat { top, fill, rest }
}

/// `a · 2^count`. The count is a numeral of the program, and so fits a word.
pub fn shl(a: Nat, count: &Nat) -> Nat {
    if a.is_zero() {
        return a;
    }
    word::lengths(clamp(count), 64).fold(a, |shifted, count| append_many(shifted, 0, count))
}

/// `⌊a / 2^count⌋`
#[inline(always)]
pub fn shr(a: Nat, count: &Nat) -> Nat {
    match to_word(&a) {
        Some(a) => from_word(word::drop(a, clamp(count).min(64))),
        None => drop_any(a, clamp(count)),
    }
}

/// The number, or the largest word if it is longer. No length or index is as large as that.
#[inline(always)]
pub(super) fn clamp(x: &Nat) -> u64 {
    to_word(x).unwrap_or(u64::MAX)
}

/// `a & b`
#[inline(always)]
pub fn and(a: &Nat, b: &Nat) -> Nat {
    either(
        a,
        b,
        |a, b| Some(a & b),
        |a, b| match limbs::count(a).min(limbs::count(b)) {
            1 => from_word(super::low(a, 64) & super::low(b, 64)),
            count => limbs::number(&zip(a, b, count, |a, b| a & b)),
        },
    )
}

/// `a | b`
#[inline(always)]
pub fn or(a: Nat, b: Nat) -> Nat {
    overlay(a, b, |a, b| a | b)
}

/// `a ^ b`
#[inline(always)]
pub fn xor(a: Nat, b: Nat) -> Nat {
    overlay(a, b, |a, b| a ^ b)
}

/// Applies a bitwise `operation` for which 0 is neutral, such as `|` or `^`, and so goes no further than the shorter
/// number.
#[inline(always)]
fn overlay(a: Nat, b: Nat, operation: impl Fn(u64, u64) -> u64) -> Nat {
    #[inline(never)]
    fn long(a: Nat, b: Nat, operation: impl Fn(u64, u64) -> u64) -> Nat {
        let (longer, shorter) = if a.bits() < b.bits() { (b, a) } else { (a, b) };
        if let Some(word) = to_word(&shorter) {
            let count = shorter.bits();
            let digits = operation(super::low(&longer, count), word);
            return super::append(super::drop(longer, count), digits, count);
        }
        let count = limbs::count(&shorter);
        if limbs::count(&longer) <= 4 * count {
            return limbs::number(&zip(&longer, &shorter, limbs::count(&longer), operation));
        }
        let changed = zip(&longer, &shorter, count, operation);
        let kept = drop_any(longer, 64 * count as u64);
        changed
            .into_iter()
            .rev()
            .fold(kept, |number, limb| append_many(number, limb, 64))
    }
    if let (Some(a), Some(b)) = (to_word(&a), to_word(&b)) {
        return from_result(operation(a, b));
    }
    let Nat { top, fill, rest } = long(a, b, operation);
    Nat { top, fill, rest }
}

/// The last `count` limbs of the result.
fn zip(
    a: &Nat,
    b: &Nat,
    count: usize,
    operation: impl Fn(u64, u64) -> u64,
) -> alloc::vec::Vec<u64> {
    let mut result = limbs::last(a, count);
    result
        .iter_mut()
        .zip(limbs::last(b, count))
        .for_each(|(limb, other)| *limb = operation(*limb, other));
    result
}

/// 1 if `a = b`, and else 0.
#[inline(always)]
pub fn equal(a: &Nat, b: &Nat) -> Nat {
    either(a, b, |a, b| Some((a == b).into()), |a, b| (a == b).into())
}

/// 1 if `a < b`, and else 0.
#[inline(always)]
pub fn less(a: &Nat, b: &Nat) -> Nat {
    either(a, b, |a, b| Some((a < b).into()), |a, b| (a < b).into())
}

/// `|a|`
#[inline(always)]
pub fn length(a: &Nat) -> Nat {
    from_word(a.bits())
}

/// The greatest common divisor.
#[inline]
pub fn gcd(a: &Nat, b: &Nat) -> Nat {
    either(
        a,
        b,
        |a, b| Some(word::gcd(a, b)),
        |a, b| {
            if a.is_zero() || b.is_zero() {
                return a.max(b).clone();
            }
            let Ok(common) = gcd_in_steps::<Infallible>(big(a), big(b), |_| Ok(()));
            common.into()
        },
    )
}

/// One step of [`gcd_in_steps`], with the lengths of its operands in binary digits.
#[derive(Clone, Copy, Debug)]
pub enum GcdStep {
    /// A remainder, with the lengths of the dividend and of the divisor.
    Division(u64, u64),
    /// The binary gcd algorithm, which is quadratic, with the length of the larger number.
    Halving(u64),
}

/// The greatest common divisor. `before` is told of each step, and may stop the work.
///
/// The binary method is quadratic in the longer number, so divisions come first for as long as they gain much.
///
/// # Errors
///
/// The first error that `before` returns.
pub fn gcd_in_steps<E>(
    a: BigUint,
    b: BigUint,
    mut before: impl FnMut(GcdStep) -> Result<(), E>,
) -> Result<BigUint, E> {
    let (mut larger, mut smaller) = if a < b { (b, a) } else { (a, b) };
    // The first two divisions end the work on `n` and `n`, or on `n` and `n + 1`.
    for divisions in 0.. {
        if smaller.bits() == 0 {
            return Ok(larger);
        } else if let Ok(short) = u64::try_from(&smaller) {
            before(GcdStep::Division(larger.bits(), smaller.bits()))?;
            let rest = u64::try_from(larger % short).unwrap_or(0);
            return Ok(word::gcd(short, rest).into());
        } else if divisions >= 2 && larger.bits() <= 2 * smaller.bits() {
            break;
        }
        before(GcdStep::Division(larger.bits(), smaller.bits()))?;
        (smaller, larger) = (larger % &smaller, smaller);
    }
    before(GcdStep::Halving(larger.bits()))?;
    Ok(larger.gcd(&smaller))
}

/// `a^e mod m`, or 0 if `m` is 0.
pub fn pow_mod(a: &Nat, e: &Nat, m: &Nat) -> Nat {
    match to_word(m) {
        Some(0) => Nat::ZERO,
        Some(modulus) => {
            let base = clamp(&rem(a, m));
            let times = |a, b| word::mul_add_rem(a, b, 0, modulus);
            let digits = words(e).flat_map(|(word, length)| word::pieces(word, length, 1));
            from_word(digits.fold(1 % modulus, |power, (digit, _)| {
                let square = times(power, power);
                if digit == 1 {
                    times(square, base)
                } else {
                    square
                }
            }))
        }
        None if e.is_zero() => from_word(1),
        // `modpow` pads an exponent to whole words and fills a table first, which only a long one repays.
        None if e.bits() <= 64 => {
            let modulus = big(m);
            let base = big(a) % &modulus;
            let next = |power: BigUint, place: u64| {
                let square = &power * &power % &modulus;
                if e.bit(place) {
                    square * &base % &modulus
                } else {
                    square
                }
            };
            (0..e.bits() - 1).rev().fold(base.clone(), next).into()
        }
        None => big(a).modpow(&big(e), &big(m)).into(),
    }
}
