//! Signed integers of any length, which allocate nothing while they are short.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::ToPrimitive;
use rslr_runtime::{Nat, nat};

use crate::interpret::Cell;
use crate::metering::ledger::Ledger;
use crate::metering::meter::words;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::exact) enum Int {
    Short(i128),
    /// A number that `Short` cannot hold.
    Long(Box<BigInt>),
}

impl Int {
    pub const ZERO: Int = Int::Short(0);
    pub const ONE: Int = Int::Short(1);

    pub fn power_of_two(exponent: u64) -> Int {
        match exponent {
            ..127 => Int::Short(1 << exponent),
            _ => (BigInt::from(1) << exponent).into(),
        }
    }

    pub fn big(&self) -> BigInt {
        match self {
            Int::Short(short) => (*short).into(),
            Int::Long(long) => (**long).clone(),
        }
    }

    /// The number, or 0 if it is negative.
    pub fn natural(&self) -> BigUint {
        match self {
            Int::Short(short) => u128::try_from(*short).unwrap_or(0).into(),
            Int::Long(long) => long.to_biguint().unwrap_or_default(),
        }
    }

    /// The number as a value, with its memory counted. A negative one gives 0.
    #[inline]
    pub fn cell(&self, ledger: &Ledger) -> Cell {
        self.narrow().map_or_else(
            || {
                let mut number = Nat::from(self.natural());
                ledger.add_work(100 + 20 * words(number.bits()));
                nat::charge(&ledger.0, &mut number);
                Cell::number(number)
            },
            Cell::Word,
        )
    }

    /// The number as a `T`, if it is one.
    #[inline(always)]
    pub fn narrow<T: TryFrom<i128>>(&self) -> Option<T> {
        match self {
            Int::Short(short) => (*short).try_into().ok(),
            Int::Long(_) => None,
        }
    }

    /// A count that is not negative, or the largest `usize` if it is larger.
    pub fn saturated(&self) -> usize {
        self.narrow().unwrap_or(usize::MAX)
    }

    pub fn bits(&self) -> u64 {
        match self {
            Int::Short(short) => (128 - short.unsigned_abs().leading_zeros()).into(),
            Int::Long(long) => long.bits(),
        }
    }

    pub fn trailing_zeros(&self) -> Option<u64> {
        match self {
            Int::Short(0) => None,
            Int::Short(short) => Some(short.trailing_zeros().into()),
            Int::Long(long) => long.trailing_zeros(),
        }
    }

    /// The quotient, rounded down, and the remainder. The `divisor` is above 0.
    #[inline(always)]
    pub fn div_rem(&self, divisor: &Int) -> (Int, Int) {
        #[inline(never)]
        fn slowly(number: &Int, divisor: &Int) -> (Int, Int) {
            if let (Int::Short(x), Int::Short(y)) = (number, divisor) {
                return (Int::Short(x.div_euclid(*y)), Int::Short(x.rem_euclid(*y)));
            }
            let (quotient, remainder) = number.big().div_mod_floor(&divisor.big());
            (quotient.into(), remainder.into())
        }
        match (self, divisor) {
            (Int::Short(x), Int::Short(1)) => (Int::Short(*x), Int::ZERO),
            (Int::Short(x), Int::Short(y)) if (0..*y).contains(x) => (Int::ZERO, Int::Short(*x)),
            _ => match (self.narrow::<u64>(), divisor.narrow::<u64>()) {
                (Some(x), Some(y)) => ((x / y).into(), (x % y).into()),
                _ => slowly(self, divisor),
            },
        }
    }

    /// The quotient, rounded up. The `divisor` is above 0.
    pub fn div_ceil(&self, divisor: &Int) -> Int {
        &(self - &Int::ONE).div_rem(divisor).0 + &Int::ONE
    }

    #[inline(always)]
    fn either(
        &self,
        other: &Int,
        short: impl FnOnce(i128, i128) -> Option<i128>,
        long: fn(BigInt, BigInt) -> BigInt,
    ) -> Int {
        #[cold]
        fn slowly(left: &Int, right: &Int, long: fn(BigInt, BigInt) -> BigInt) -> Int {
            long(left.big(), right.big()).into()
        }
        if let (Int::Short(left), Int::Short(right)) = (self, other)
            && let Some(result) = short(*left, *right)
        {
            return Int::Short(result);
        }
        slowly(self, other, long)
    }
}

impl From<BigInt> for Int {
    fn from(number: BigInt) -> Int {
        number
            .to_i128()
            .map_or_else(|| Int::Long(Box::new(number)), Int::Short)
    }
}

impl From<&Cell> for Int {
    #[inline(always)]
    fn from(cell: &Cell) -> Int {
        #[cold]
        fn slowly(long: &Cell) -> Int {
            BigInt::from(BigUint::from(long.clone().into_nat())).into()
        }
        match cell {
            Cell::Word(word) => (*word).into(),
            long => slowly(long),
        }
    }
}

impl From<u64> for Int {
    fn from(word: u64) -> Int {
        Int::Short(word.into())
    }
}

impl From<i64> for Int {
    fn from(slope: i64) -> Int {
        Int::Short(slope.into())
    }
}

/// The product of two signed words needs no check, and is one instruction.
#[inline(always)]
fn checked_mul(left: i128, right: i128) -> Option<i128> {
    match (i64::try_from(left), i64::try_from(right)) {
        (Ok(left), Ok(right)) => Some(i128::from(left) * i128::from(right)),
        _ => left.checked_mul(right),
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $checked:path,)*) => {$(
        impl $operator for &Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: &Int) -> Int {
                self.either(other, $checked, BigInt::$method)
            }
        }
    )*};
}

operators! {
    Add add i128::checked_add,
    Sub sub i128::checked_sub,
    Mul mul checked_mul,
}

impl Neg for &Int {
    type Output = Int;

    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl Ord for Int {
    #[inline(always)]
    fn cmp(&self, other: &Int) -> Ordering {
        #[cold]
        fn slowly(left: &Int, right: &Int) -> Ordering {
            left.big().cmp(&right.big())
        }
        match (self, other) {
            (Int::Short(left), Int::Short(right)) => left.cmp(right),
            _ => slowly(self, other),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
