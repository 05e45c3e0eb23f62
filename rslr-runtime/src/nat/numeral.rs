//! A long numeral in generated code.

use alloc::boxed::Box;

use num_bigint::BigUint;
use once_cell::race::OnceBox;

use super::{Nat, matches};

/// A long numeral, which is built at its first use and shared from then on.
#[derive(Debug)]
pub struct Numeral {
    bytes: &'static [u8],
    value: OnceBox<Nat>,
}

impl Numeral {
    /// The numeral with these bytes, of which the most significant comes first.
    pub const fn new(bytes: &'static [u8]) -> Numeral {
        Numeral {
            bytes,
            value: OnceBox::new(),
        }
    }

    /// The numeral's value.
    #[inline]
    pub fn get(&self) -> &Nat {
        self.value
            .get_or_init(|| Box::new(BigUint::from_bytes_be(self.bytes).into()))
    }

    /// 1 if `number` equals this numeral, and else 0.
    pub fn matches(&self, number: &Nat) -> u64 {
        matches(number, self.get()).into()
    }
}
