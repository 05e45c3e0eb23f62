//! A long numeral in generated code.

use std::sync::OnceLock;

use num_bigint::BigUint;

use super::{Nat, matches};

/// It is built at its first use, and shared from then on.
#[derive(Debug)]
pub struct Numeral {
    bytes: &'static [u8],
    value: OnceLock<Nat>,
}

impl Numeral {
    /// From its bytes, with the most significant first.
    pub const fn new(bytes: &'static [u8]) -> Numeral {
        Numeral { bytes, value: OnceLock::new() }
    }

    /// The number.
    #[inline]
    pub fn get(&self) -> &Nat {
        self.value.get_or_init(|| BigUint::from_bytes_be(self.bytes).into())
    }

    /// 1 if `number` equals it, and else 0.
    pub fn matches(&self, number: &Nat) -> u64 {
        matches(number, self.get()).into()
    }
}
