//! Coefficients that stay small however often they are squared.

use core::fmt;

use num_bigint::BigUint;

/// `mantissa · 2^shift`. Exact below 2^64, and rounded up above, where the mantissa's top digit is set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Coefficient {
    pub shift: u64,
    pub mantissa: u64,
}

impl Coefficient {
    pub const ZERO: Coefficient = Coefficient::new(0);
    pub const ONE: Coefficient = Coefficient::new(1);
    /// Stands for every number whose shift does not fit.
    pub const ENDLESS: Coefficient = Coefficient {
        shift: u64::MAX,
        mantissa: u64::MAX,
    };

    pub const fn new(value: u64) -> Self {
        Coefficient {
            shift: 0,
            mantissa: value,
        }
    }

    fn rounded_up(mut mantissa: u128, mut shift: u64) -> Self {
        while mantissa >> 64 != 0 {
            let excess = 64 - mantissa.leading_zeros();
            (mantissa, shift) = (
                mantissa.div_ceil(1 << excess),
                shift.saturating_add(excess.into()),
            );
        }
        match (mantissa, shift) {
            (0, _) => Coefficient::ZERO,
            (_, u64::MAX) => Coefficient::ENDLESS,
            _ => Coefficient {
                shift,
                mantissa: mantissa as u64,
            },
        }
    }

    pub fn plus(self, other: Self) -> Self {
        let (small, large) = (self.min(other), self.max(other));
        let aligned = u128::from(small.mantissa).div_ceil(1 << (large.shift - small.shift).min(64));
        Coefficient::rounded_up(u128::from(large.mantissa) + aligned, large.shift)
    }

    pub fn times(self, other: Self) -> Self {
        Coefficient::rounded_up(
            u128::from(self.mantissa) * u128::from(other.mantissa),
            self.shift.saturating_add(other.shift),
        )
    }

    /// This coefficient to the power `exponent`, where `u64::MAX` stands for any larger exponent too.
    pub fn power(self, exponent: u64) -> Self {
        if exponent == u64::MAX && self > Coefficient::ONE {
            return Coefficient::ENDLESS;
        }
        (0..u64::BITS - exponent.leading_zeros())
            .rev()
            .fold(Coefficient::ONE, |power, digit| {
                power.times(power).times(if exponent >> digit & 1 == 1 {
                    self
                } else {
                    Coefficient::ONE
                })
            })
    }

    /// One less, where that is exact and not negative.
    pub fn predecessor(self) -> Self {
        if self.shift == 0 {
            Coefficient::new(self.mantissa.saturating_sub(1))
        } else {
            self
        }
    }

    /// The value, for a shift that the caller has found small enough.
    pub fn value(self) -> BigUint {
        BigUint::from(self.mantissa) << self.shift
    }
}

impl fmt::Display for Coefficient {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let zeros = self.mantissa.trailing_zeros();
        match self.shift {
            0..=64 => self.value().fmt(f),
            u64::MAX => f.write_str("∞"),
            shift if zeros == 63 => write!(f, "2^{}", u128::from(shift) + 63),
            shift => write!(
                f,
                "{}·2^{}",
                self.mantissa >> zeros,
                u128::from(shift) + u128::from(zeros)
            ),
        }
    }
}
