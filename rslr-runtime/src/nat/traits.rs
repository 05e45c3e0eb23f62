//! Comparing, hashing and printing.

use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};

use num_bigint::BigUint;

use super::{Nat, to_word, words};

impl Default for Nat {
    fn default() -> Nat {
        Nat::ZERO
    }
}

impl PartialEq for Nat {
    #[inline]
    fn eq(&self, other: &Nat) -> bool {
        self.top == other.top && self.cmp(other).is_eq()
    }
}

impl Eq for Nat {}

impl Ord for Nat {
    #[inline]
    fn cmp(&self, other: &Nat) -> Ordering {
        if let (Some(mine), Some(theirs)) = (to_word(self), to_word(other)) {
            return mine.cmp(&theirs);
        }
        // Numbers of one length are cut into words at the same places.
        let same_rest = self.rest.is_shared_with(&other.rest);
        (self.bits().cmp(&other.bits()))
            .then_with(|| {
                if same_rest {
                    Ordering::Equal
                } else {
                    self.rest.words().cmp(other.rest.words())
                }
            })
            .then(self.top.cmp(&other.top))
    }
}

impl PartialOrd for Nat {
    fn partial_cmp(&self, other: &Nat) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Nat {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.bits());
        words(self).for_each(|(word, _)| state.write_u64(word));
    }
}

/// Implements comparisons with an integer type. `i32` is among those types, since it is the type of a bare literal.
macro_rules! compare_with {
    ($($integer:ty),*) => {$(
        impl PartialEq<$integer> for Nat {
            fn eq(&self, other: &$integer) -> bool {
                self.partial_cmp(other) == Some(Ordering::Equal)
            }
        }

        impl PartialOrd<$integer> for Nat {
            fn partial_cmp(&self, other: &$integer) -> Option<Ordering> {
                let both = self.to_u128().zip(u128::try_from(*other).ok());
                Some(both.map_or(Ordering::Greater, |(mine, theirs)| mine.cmp(&theirs)))
            }
        }
    )*};
}

compare_with!(u8, u16, u32, u64, u128, usize, i32);

macro_rules! format_as_biguint {
    ($($format:ident as $like:ident),*) => {$(
        impl fmt::$format for Nat {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match to_word(self) {
                    Some(word) => fmt::$like::fmt(&word, f),
                    None => fmt::$like::fmt(&BigUint::from(self), f),
                }
            }
        }
    )*};
}

format_as_biguint!(
    Display as Display,
    Debug as Display,
    Binary as Binary,
    Octal as Octal,
    LowerHex as LowerHex,
    UpperHex as UpperHex
);
