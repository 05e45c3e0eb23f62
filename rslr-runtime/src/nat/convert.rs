//! Conversions to and from `BigUint`, the unsigned integers and text.

use alloc::vec::Vec;
use core::str::FromStr;
use core::{error, fmt};

use num_bigint::BigUint;

use super::parse::{ParseNumeralError, parse_numeral};
use super::{Nat, append, from_word, limbs, to_word};

impl From<&BigUint> for Nat {
    fn from(value: &BigUint) -> Nat {
        u64::try_from(value).map_or_else(|_| limbs::number(&value.to_u64_digits()), from_word)
    }
}

impl From<BigUint> for Nat {
    fn from(value: BigUint) -> Nat {
        Nat::from(&value)
    }
}

impl From<&Nat> for BigUint {
    fn from(value: &Nat) -> BigUint {
        if let Some(word) = to_word(value) {
            return word.into();
        }
        let halves: Vec<[u32; 2]> = limbs::all(value)
            .into_iter()
            .map(|limb| [limb as u32, (limb >> 32) as u32])
            .collect();
        BigUint::from_slice(halves.as_flattened())
    }
}

impl From<Nat> for BigUint {
    fn from(value: Nat) -> BigUint {
        BigUint::from(&value)
    }
}

impl From<u128> for Nat {
    #[inline]
    fn from(value: u128) -> Nat {
        append(from_word((value >> 64) as u64), value as u64, 64)
    }
}

macro_rules! from_unsigned {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Nat {
            #[inline]
            fn from(value: $integer) -> Nat {
                from_word(value as u64)
            }
        }
    )*};
}

from_unsigned!(bool, u8, u16, u32, u64, usize);

/// A [`Nat`] is too large for an integer type.
///
/// ```
/// let error: rslr::TryFromNatError = u8::try_from(rslr::Nat::from(256_u32)).unwrap_err();
/// assert_eq!(error.to_string(), "a number of 9 binary digits does not fit `u8`");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TryFromNatError {
    bits: u64,
    target: &'static str,
}

impl fmt::Display for TryFromNatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "a number of {} binary digits does not fit `{}`",
            self.bits, self.target
        )
    }
}

impl error::Error for TryFromNatError {}

impl Nat {
    pub(super) fn to_u128(&self) -> Option<u128> {
        (self.rest.len() <= 1)
            .then(|| u128::from(self.rest.last()) << self.fill | u128::from(self.top))
    }
}

macro_rules! try_into_integer {
    ($($integer:ty),*) => {$(
        impl TryFrom<&Nat> for $integer {
            type Error = TryFromNatError;

            fn try_from(value: &Nat) -> Result<$integer, TryFromNatError> {
                let error = TryFromNatError { bits: value.bits(), target: stringify!($integer) };
                value.to_u128().and_then(|value| value.try_into().ok()).ok_or(error)
            }
        }

        impl TryFrom<Nat> for $integer {
            type Error = TryFromNatError;

            fn try_from(value: Nat) -> Result<$integer, TryFromNatError> {
                <$integer>::try_from(&value)
            }
        }
    )*};
}

try_into_integer!(u8, u16, u32, u64, u128, usize);

impl FromStr for Nat {
    type Err = ParseNumeralError;

    fn from_str(text: &str) -> Result<Nat, ParseNumeralError> {
        parse_numeral(text).map(Nat::from)
    }
}
