//! Probabilities as text. No float takes part, so none is too small to print.

use std::fmt;

use num_bigint::BigUint;
use num_traits::{Pow, Zero};

use super::Probability;

impl Probability {
    /// This times `10^places`, with halves rounded up.
    fn scaled(&self, places: u64) -> BigUint {
        ((&self.numerator * power_of_ten(places) * 2_u32) / &self.denominator + 1_u32) / 2_u32
    }

    /// The least `e` for which this times `10^e` is at least 1.
    fn leading_place(&self) -> u64 {
        // 0.30102 is just below the decimal digits in a binary one.
        let at_least =
            (self.denominator.bits() - self.numerator.bits()).saturating_sub(1) * 30102 / 100_000;
        let mut scaled = &self.numerator * power_of_ten(at_least);
        let mut place = at_least;
        while scaled < self.denominator {
            (scaled, place) = (scaled * 10_u32, place + 1);
        }
        place
    }
}

fn power_of_ten(exponent: u64) -> BigUint {
    Pow::pow(BigUint::from(10_u32), exponent)
}

/// `digits` with a point before the last `places` of them.
fn with_point(digits: &BigUint, places: usize) -> String {
    let mut text = digits.to_string();
    text.insert_str(0, &"0".repeat((places + 1).saturating_sub(text.len())));
    if places > 0 {
        text.insert(text.len() - places, '.');
    }
    text
}

impl fmt::Display for Probability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match f.precision() {
            Some(places) => with_point(&self.scaled(places as u64), places),
            None if self.denominator == BigUint::ONE => self.numerator.to_string(),
            None => format!("{}/{}", self.numerator, self.denominator),
        };
        f.pad_integral(true, "", &text)
    }
}

impl fmt::Debug for Probability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Prints in scientific notation, with three decimal places unless a precision is given.
impl fmt::LowerExp for Probability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = f.precision().unwrap_or(3);
        let mut place = if self.numerator.is_zero() {
            0
        } else {
            self.leading_place()
        };
        let mut digits = self.scaled(place + places as u64);
        if digits == power_of_ten(places as u64 + 1) {
            (digits, place) = (digits / 10_u32, place - 1);
        }
        f.pad_integral(
            true,
            "",
            &format!("{}e{}", with_point(&digits, places), -i128::from(place)),
        )
    }
}
