//! The one table of prices for long numbers, in units of work.
//!
//! A price follows the growth of an algorithm in the words of its operands, and nothing of the machine. None is more
//! than a constant times what `docs/bounds.md` counts for its primitive, so an operand of 0 makes a product free.

use rslr_runtime::nat::{self, GcdStep, Nat, shape};

/// Any operation on long numbers, and each word that it goes through.
const CALL: u64 = 10;
const WORD: u64 = 4;
/// A word that is copied to a `BigUint` and back.
const CONVERTED_WORD: u64 = 12;
/// Going on from one chunk of a number to the next.
const CHUNK: u64 = 20;

/// What an operation takes, which is known before it starts.
#[derive(Clone, Copy, Debug)]
pub struct Price {
    /// In units of work.
    pub work: u64,
    /// The words of memory that it holds at once, with its result.
    pub words: u64,
}

impl Price {
    const CONSTANT: Price = Price {
        work: CALL,
        words: 0,
    };

    fn linear(words: u64, each: u64) -> Price {
        Price {
            work: words.saturating_mul(each).saturating_add(CALL),
            words: words.saturating_mul(3),
        }
    }

    fn plus(self, work: u64) -> Price {
        Price {
            work: self.work.saturating_add(work),
            ..self
        }
    }
}

/// The words of a number with this many digits.
pub fn words(digits: u64) -> u64 {
    digits / 64 + 1
}

/// The work of a product of `left` words by `right` words. Long factors are split, so the shorter one counts only about
/// as its square root.
pub fn multiplication(left: u64, right: u64) -> u64 {
    let shorter = left.min(right);
    left.max(right)
        .saturating_mul(2 * shorter.min(8 * shorter.isqrt()))
}

/// The work of a quotient or a remainder, for operands of this many words.
pub fn division(dividend: u64, divisor: u64) -> u64 {
    dividend.checked_sub(divisor).map_or(0, |excess| {
        multiplication(excess + 1, divisor).saturating_mul(2)
    })
}

/// One step of a greatest common divisor.
pub fn gcd_step(step: GcdStep) -> u64 {
    match step {
        GcdStep::Division(dividend, divisor) => division(words(dividend), words(divisor)),
        GcdStep::Halving(digits) => digits.saturating_mul(3 + words(digits)),
    }
}

/// Going through all digits of `x`, as a hash or a comparison does.
pub fn reading(x: &Nat) -> u64 {
    3 * (x.bits() / 64)
}

/// Getting past the last `digits` of `x`. A number that has often forked is in many small chunks.
pub fn skipping(x: &Nat, digits: u64) -> u64 {
    CHUNK * shape::chunks_within(x, digits)
}

/// A uniform draw below `n`.
pub fn draw(n: &Nat) -> Price {
    Price::linear(words(n.bits()), 40)
}

fn words_of(inputs: &[Nat; 4]) -> [u64; 4] {
    inputs.each_ref().map(|input| words(input.bits()))
}

/// A shift or a width, which is the largest word if it is longer.
fn count(x: &Nat) -> u64 {
    nat::to_word(x).unwrap_or(u64::MAX)
}

pub(super) fn constant(_: &[Nat; 4]) -> Price {
    Price::CONSTANT
}

pub(super) fn sum([a, b, ..]: &[Nat; 4]) -> Price {
    if shape::adding_copies(a, b) {
        Price::linear(words(a.bits().max(b.bits())), WORD)
    } else {
        Price::CONSTANT
    }
}

pub(super) fn difference([a, b, ..]: &[Nat; 4]) -> Price {
    if shape::subtracting_copies(a, b) {
        Price::linear(words(a.bits()), WORD)
    } else {
        Price::CONSTANT
    }
}

pub(super) fn digitwise([a, b, ..]: &[Nat; 4]) -> Price {
    Price::linear(2 * words(a.bits().min(b.bits())), WORD)
}

pub(super) fn comparison(inputs: &[Nat; 4]) -> Price {
    let [a, b, ..] = words_of(inputs);
    Price::linear(if a == b { a / 2 } else { 0 }, WORD)
}

pub(super) fn left_shift([a, shift, ..]: &[Nat; 4]) -> Price {
    Price::linear(
        if a.is_zero() {
            0
        } else {
            2 * (count(shift) / 64)
        },
        WORD,
    )
}

pub(super) fn right_shift([a, shift, ..]: &[Nat; 4]) -> Price {
    Price::CONSTANT.plus(skipping(a, count(shift)))
}

pub(super) fn product(inputs @ [left, right, ..]: &[Nat; 4]) -> Price {
    let [a, b, ..] = words_of(inputs);
    if left.is_zero() || right.is_zero() {
        Price::CONSTANT
    } else {
        Price::linear(a + b, CONVERTED_WORD).plus(multiplication(a, b))
    }
}

pub(super) fn quotient([dividend, divisor, ..]: &[Nat; 4]) -> Price {
    dividing(dividend, divisor)
}

fn dividing(dividend: &Nat, divisor: &Nat) -> Price {
    let [a, b] = [dividend, divisor].map(|x| words(x.bits()));
    if divisor.is_zero() || dividend.bits() < divisor.bits() {
        return Price::CONSTANT;
    }
    Price::linear(a + b, CONVERTED_WORD).plus(division(a, b))
}

pub(super) fn product_modulo(inputs @ [left, right, addend, modulus]: &[Nat; 4]) -> Price {
    if left.is_zero() || right.is_zero() || modulus.is_zero() {
        return dividing(addend, modulus);
    }
    let [a, b, c, m] = words_of(inputs);
    Price::linear(2 * (a + b) + c + m, CONVERTED_WORD)
        .plus(multiplication(a, b))
        .plus(division(c.max(a + b), m))
}

pub(super) fn gcd([a, b, ..]: &[Nat; 4]) -> Price {
    let (longer, shorter) = (a.bits().max(b.bits()), a.bits().min(b.bits()));
    if shorter == 0 {
        return Price::CONSTANT;
    }
    let steps = [
        GcdStep::Division(longer, shorter),
        GcdStep::Halving(shorter),
    ]
    .map(gcd_step);
    steps.into_iter().fold(
        Price::linear(words(longer) + words(shorter), CONVERTED_WORD),
        Price::plus,
    )
}

pub(super) fn power(inputs @ [_, exponent, modulus, _]: &[Nat; 4]) -> Price {
    let [a, e, m, _] = words_of(inputs);
    if modulus.is_zero() || exponent.is_zero() && modulus.bits() > 64 {
        return Price::CONSTANT;
    }
    // A long exponent goes by Montgomery's method, whose products are not split.
    let unsplit = m.saturating_mul(2 * m + 30);
    let each_digit = match (m, e) {
        (1, _) => 10,
        (_, 1) => unsplit.min(multiplication(m, m).saturating_mul(3)),
        _ => unsplit,
    };
    Price::linear(a + e + 8 * m, CONVERTED_WORD)
        .plus(exponent.bits().saturating_mul(each_digit))
        .plus(division(a, m))
}

pub(super) fn item([array, width, index, _]: &[Nat; 4]) -> Price {
    let copied = if count(width) > 64 {
        words(array.bits()).min(count(width) / 4)
    } else {
        0
    };
    Price::linear(copied, WORD).plus(skipping(
        array,
        shape::digits_from_item(array, width, index),
    ))
}

pub(super) fn set_item([array, width, index, _]: &[Nat; 4]) -> Price {
    let copied = match words(array.bits()) {
        _ if !shape::setting_copies(array, width, index) => 0,
        all if count(width) > 64 => 2 * all,
        all => all / 2,
    };
    Price::linear(copied, WORD).plus(skipping(
        array,
        shape::digits_from_item(array, width, index),
    ))
}

pub(super) fn reversal([array, width, ..]: &[Nat; 4]) -> Price {
    // Bytes are turned round a word at a time.
    let items = if count(width) == 8 {
        0
    } else {
        array.bits() / count(width).max(1)
    };
    Price::linear(2 * words(array.bits()), WORD).plus(CALL * items)
}
