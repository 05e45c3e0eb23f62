//! Conversions to `BigRational`.

use alloc::vec;

use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::FromBytes;

use super::Nat;

/// A fraction in lowest terms as a `BigRational`, whose integers are those of an older `num-bigint`.
pub fn rational(numerator: &BigUint, denominator: &BigUint) -> BigRational {
    fn integer<T: FromBytes<Bytes = [u8]>>(value: &BigUint) -> T {
        // The last byte is the sign.
        T::from_le_bytes(&[value.to_bytes_le(), vec![0]].concat())
    }
    BigRational::new_raw(integer(numerator), integer(denominator))
}

impl From<&Nat> for BigRational {
    fn from(value: &Nat) -> BigRational {
        rational(&value.into(), &BigUint::ONE)
    }
}

impl From<Nat> for BigRational {
    fn from(value: Nat) -> BigRational {
        BigRational::from(&value)
    }
}
