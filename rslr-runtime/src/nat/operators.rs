//! Rust's operators, by way of `BigUint`. As on `BigUint`, a negative difference or a division by 0 panics.

use core::iter::{Product, Sum};
use core::ops;

use num_bigint::BigUint;

use super::{Nat, from_word};

macro_rules! operator {
    ($Trait:ident::$method:ident, $Assign:ident::$assign:ident, $Right:ty, |$right:ident| $operand:expr) => {
        impl ops::$Trait<$Right> for &Nat {
            type Output = Nat;

            fn $method(self, $right: $Right) -> Nat {
                Nat::from(ops::$Trait::$method(BigUint::from(self), $operand))
            }
        }

        impl ops::$Trait<$Right> for Nat {
            type Output = Nat;

            fn $method(self, right: $Right) -> Nat {
                ops::$Trait::$method(&self, right)
            }
        }

        impl ops::$Assign<$Right> for Nat {
            fn $assign(&mut self, right: $Right) {
                *self = ops::$Trait::$method(&*self, right);
            }
        }
    };
}

macro_rules! operators {
    ($($Trait:ident::$method:ident, $Assign:ident::$assign:ident;)*) => {$(
        operator!($Trait::$method, $Assign::$assign, Nat, |right| BigUint::from(right));
        operator!($Trait::$method, $Assign::$assign, &Nat, |right| BigUint::from(right));
        operator!($Trait::$method, $Assign::$assign, u64, |right| BigUint::from(right));
    )*};
}

operators! {
    Add::add, AddAssign::add_assign;
    Sub::sub, SubAssign::sub_assign;
    Mul::mul, MulAssign::mul_assign;
    Div::div, DivAssign::div_assign;
    Rem::rem, RemAssign::rem_assign;
    BitAnd::bitand, BitAndAssign::bitand_assign;
    BitOr::bitor, BitOrAssign::bitor_assign;
    BitXor::bitxor, BitXorAssign::bitxor_assign;
}

operator!(Shl::shl, ShlAssign::shl_assign, u64, |places| places);
operator!(Shr::shr, ShrAssign::shr_assign, u64, |places| places);

macro_rules! fold {
    ($($Trait:ident::$method:ident of $Item:ty;)*) => {$(
        impl<'a> $Trait<$Item> for Nat {
            fn $method<I: Iterator<Item = $Item>>(items: I) -> Nat {
                items.map(BigUint::from).$method::<BigUint>().into()
            }
        }
    )*};
}

fold! {
    Sum::sum of Nat;
    Sum::sum of &'a Nat;
    Product::product of Nat;
    Product::product of &'a Nat;
}

impl num_traits::Zero for Nat {
    fn zero() -> Nat {
        Nat::ZERO
    }

    fn is_zero(&self) -> bool {
        Nat::is_zero(self)
    }
}

impl num_traits::One for Nat {
    fn one() -> Nat {
        from_word(1)
    }
}
