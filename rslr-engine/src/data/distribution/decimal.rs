//! A fraction as a short decimal, which says whether it is rounded.

use std::cmp::Ordering;
use std::f64::consts::LOG10_2;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{Pow, Zero};

use crate::data::probability::Probability;

impl Probability {
    /// The short decimal that a [`Table`](super::Table) shows. One that is rounded has a `≈`, and is never 0 or 1.
    ///
    /// ```
    /// let [quarter, third] = [4_u8, 3].map(|ways| rslr::Probability::new(1_u8, ways));
    /// assert_eq!([quarter.decimal(), third.decimal()], ["0.2500", "≈0.3333"]);
    /// ```
    pub fn decimal(&self) -> String {
        decimal(self.numerator(), self.denominator())
    }
}

/// `0.2500`, `≈0.3333` or `≈8.27e-25`. Only 0 and 1 come out as 0 and 1.
pub(super) fn decimal(numerator: &BigUint, denominator: &BigUint) -> String {
    let is_tiny = !numerator.is_zero() && numerator * 1000_u32 < *denominator;
    let is_huge = *numerator >= denominator * 1_000_000_000_000_u64;
    if is_tiny || is_huge {
        return scientific(numerator, denominator);
    }
    let Rounded { digits, mark } = Rounded::new(numerator, denominator, 4);
    let digits = match (digits, numerator.cmp(denominator)) {
        (10_000, Ordering::Less) => 9_999,
        (10_000, Ordering::Greater) => 10_001,
        _ => digits,
    };
    format!("{mark}{}.{:04}", digits / 10_000, digits % 10_000)
}

/// The square root of a fraction in lowest terms, in the same form.
pub(super) fn square_root(numerator: &BigUint, denominator: &BigUint) -> String {
    let places = 64 + denominator.bits().saturating_sub(numerator.bits()) / 2;
    // The factor makes whole every root that four decimal places can show.
    let scale = BigUint::from(10_000_u32) << places;
    let (square, rest) = (numerator * &scale * &scale).div_rem(denominator);
    let root = square.sqrt();
    let is_rounded = !rest.is_zero() || &root * &root != square;
    decimal(&(root * 2_u8 + u8::from(is_rounded)), &(scale * 2_u8))
}

fn scientific(numerator: &BigUint, denominator: &BigUint) -> String {
    let at_least =
        ((numerator.bits() as f64 - denominator.bits() as f64 - 1.0) * LOG10_2).floor() as i64;
    let mut attempts =
        (at_least..).map(|exponent| (exponent, Rounded::new(numerator, denominator, 2 - exponent)));
    let (exponent, Rounded { digits, mark }) = attempts
        .find(|(_, rounded)| rounded.digits < 1000)
        .expect("the range has no end");
    format!("{mark}{}.{:02}e{exponent}", digits / 100, digits % 100)
}

struct Rounded {
    digits: u64,
    /// `≈`, unless nothing was lost.
    mark: &'static str,
}

impl Rounded {
    /// The fraction times `10^places`, with halves rounded up.
    fn new(numerator: &BigUint, denominator: &BigUint, places: i64) -> Rounded {
        let power = |exponent: i64| Pow::pow(BigUint::from(10_u32), exponent.max(0).unsigned_abs());
        let divisor = denominator * power(-places);
        let (quotient, rest) = (numerator * power(places)).div_rem(&divisor);
        let digits = u64::try_from(quotient).expect("the callers ask for a few digits");
        Rounded {
            digits: digits + u64::from(&rest * 2_u32 >= divisor),
            mark: if rest.is_zero() { "" } else { "≈" },
        }
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    #[test]
    fn what_is_rounded_is_marked_and_is_never_0_or_1() {
        let huge = 1_u128 << 80;
        for (numerator, denominator, expected) in [
            (0, 1, "0.0000"),
            (1, 1, "1.0000"),
            (1, 16, "0.0625"),
            (2, 3, "≈0.6667"),
            (15, 2, "7.5000"),
            (1, 1000, "0.0010"),
            (1, 2000, "5.00e-4"),
            (99_999, 100_000_000, "≈1.00e-3"),
            (1, huge, "≈8.27e-25"),
            (huge - 1, huge, "≈0.9999"),
            (huge + 1, huge, "≈1.0001"),
            (huge, 3, "≈4.03e23"),
        ] {
            assert_eq!(
                super::decimal(&BigUint::from(numerator), &BigUint::from(denominator)),
                expected
            );
        }
    }
}
