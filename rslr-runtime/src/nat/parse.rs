//! Numerals of any size, written as in Rust.

use alloc::vec::Vec;
use core::{error, fmt};

use num_bigint::BigUint;

/// Why a text is not a numeral.
///
/// ```
/// let error: rslr::ParseNumeralError = "0b12".parse::<rslr::Nat>().unwrap_err();
/// assert_eq!(error.to_string(), "`2` is not a binary digit");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseNumeralError {
    stray: Option<char>,
    base: &'static str,
}

impl fmt::Display for ParseNumeralError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.stray {
            Some(stray) => write!(f, "`{}` is not {} digit", stray.escape_debug(), self.base),
            None => f.write_str("a numeral needs a digit"),
        }
    }
}

impl error::Error for ParseNumeralError {}

/// Reads `13`, `0b1101`, `0xff`, `0o17` or `1_000`.
pub fn parse_numeral(text: &str) -> Result<BigUint, ParseNumeralError> {
    let (radix, base, digits) = match text.split_at_checked(2) {
        Some(("0b", digits)) => (2, "a binary", digits),
        Some(("0o", digits)) => (8, "an octal", digits),
        Some(("0x", digits)) => (16, "a hexadecimal", digits),
        _ => (10, "a decimal", text),
    };
    let mut values = Vec::with_capacity(digits.len());
    for c in digits.chars() {
        match c.to_digit(radix) {
            Some(value) => values.push(value as u8),
            None if c == '_' && !text.starts_with('_') => {}
            None => {
                return Err(ParseNumeralError {
                    stray: Some(c),
                    base,
                });
            }
        }
    }
    if values.is_empty() {
        Err(ParseNumeralError { stray: None, base })
    } else {
        Ok(from_digits(&values, radix))
    }
}

/// Halves a long decimal numeral, since reading it digit by digit takes quadratic time.
fn from_digits(digits: &[u8], radix: u32) -> BigUint {
    if radix.is_power_of_two() || digits.len() <= 4096 {
        return BigUint::from_radix_be(digits, radix).expect("each digit is below the radix");
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    from_digits(high, radix) * BigUint::from(radix).pow(low.len() as u32) + from_digits(low, radix)
}
