//! Exact probabilities.

mod decimal;
mod ratio;

use std::cmp::Ordering;
use std::convert::Infallible;
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Mul, MulAssign};
use std::str::FromStr;
use std::{error, fmt};

use num_bigint::BigUint;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Pow, ToPrimitive, Zero};
use rslr_runtime::nat::{GcdStep, gcd_in_steps, rational};

pub use self::ratio::{ParseRatioError, Ratio};

/// The largest power of ten, up or down, in a number that is read.
const EXPONENT: u32 = 10_000;

/// A rational number from 0 to 1, in lowest terms.
///
/// A probability prints as a fraction, or as a decimal if a precision is given. `{:e}` shows its magnitude, however
/// small.
///
/// ```
/// use rslr::{BigRational, Probability};
///
/// let p = Probability::new(6_u32, 16_u32);
/// assert_eq!(format!("{p} {p:.2} {p:.1e}"), "3/8 0.38 3.8e-1");
/// assert_eq!((p.numerator(), p.denominator()), (&3_u32.into(), &8_u32.into()));
/// assert_eq!(p.to_f64(), 0.375);
/// assert_eq!(BigRational::from(&p), BigRational::new(3.into(), 8.into()));
/// assert_eq!(&p + p.complement(), Probability::ONE);
/// assert_eq!(&p * &p, "0.140625".parse()?);
///
/// let tiny = Probability::new(1_u32, 2_u32).pow(2000);
/// assert_eq!(format!("{tiny:.2e}"), "8.71e-603");
/// # Ok::<(), rslr::ParseProbabilityError>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Probability {
    numerator: BigUint,
    denominator: BigUint,
}

impl Probability {
    /// The probability 0.
    pub const ZERO: Probability = Probability {
        numerator: BigUint::ZERO,
        denominator: BigUint::ONE,
    };
    /// The probability 1.
    pub const ONE: Probability = Probability {
        numerator: BigUint::ONE,
        denominator: BigUint::ONE,
    };

    /// `numerator / denominator`.
    ///
    /// # Panics
    ///
    /// If the denominator is 0, or is less than the numerator.
    #[track_caller]
    pub fn new(numerator: impl Into<BigUint>, denominator: impl Into<BigUint>) -> Probability {
        let (numerator, denominator) = (numerator.into(), denominator.into());
        assert!(
            !denominator.is_zero() && numerator <= denominator,
            "{numerator}/{denominator} is no probability"
        );
        let common = common_factor(&numerator, &denominator);
        Probability {
            numerator: numerator / &common,
            denominator: denominator / &common,
        }
    }

    /// `numerator / 2^coins`.
    pub(crate) fn dyadic(numerator: BigUint, coins: u64) -> Probability {
        let twos = numerator.trailing_zeros().unwrap_or(coins).min(coins);
        Probability {
            numerator: numerator >> twos,
            denominator: BigUint::ONE << (coins - twos),
        }
    }

    /// `numerator / denominator`, where each odd prime of the denominator divides `base`. That is reduced without a
    /// gcd of two long numbers. `before` is told of each step of a gcd, and may stop the work.
    pub(crate) fn over_smooth<E>(
        numerator: BigUint,
        denominator: BigUint,
        base: &BigUint,
        mut before: impl FnMut(GcdStep) -> Result<(), E>,
    ) -> Result<Probability, E> {
        let Some(twos) = numerator.trailing_zeros().min(denominator.trailing_zeros()) else {
            return Ok(Probability::ZERO);
        };
        let (mut numerator, mut denominator) = (numerator >> twos, denominator >> twos);
        let mut gcd = |long: &BigUint, short: &BigUint| match u64::try_from(short) {
            Ok(1) => Ok(BigUint::ONE),
            // This is the usual case, and it copies nothing.
            Ok(word @ 2..) => {
                before(GcdStep::Division(long.bits(), short.bits()))?;
                let digits = long.iter_u64_digits().rev();
                let rest = digits.fold(0, |rest, digit| {
                    (rest << 64 | u128::from(digit)) % u128::from(word)
                });
                Ok(word.gcd(&(rest as u64)).into())
            }
            _ => gcd_in_steps(long.clone(), short.clone(), &mut before),
        };
        loop {
            let common = gcd(&numerator, base)?;
            let mut common = gcd(&denominator, &common)?;
            if common == BigUint::ONE {
                return Ok(Probability {
                    numerator,
                    denominator,
                });
            }
            // A factor may be there many thousands of times.
            while numerator.is_multiple_of(&common) && denominator.is_multiple_of(&common) {
                (numerator, denominator) = (numerator / &common, denominator / &common);
                common = &common * &common;
            }
        }
    }

    /// The numerator, in lowest terms.
    pub fn numerator(&self) -> &BigUint {
        &self.numerator
    }

    /// The denominator, in lowest terms.
    pub fn denominator(&self) -> &BigUint {
        &self.denominator
    }

    /// One minus this probability.
    pub fn complement(&self) -> Probability {
        Probability {
            numerator: &self.denominator - &self.numerator,
            denominator: self.denominator.clone(),
        }
    }

    /// This probability to the power `exponent`: the probability of that many independent successes.
    pub fn pow(&self, exponent: u32) -> Probability {
        Probability {
            numerator: Pow::pow(&self.numerator, exponent),
            denominator: Pow::pow(&self.denominator, exponent),
        }
    }

    /// The nearest `f64`, which is 0 below about 10^-324.
    pub fn to_f64(&self) -> f64 {
        BigRational::from(self)
            .to_f64()
            .expect("the denominator is not 0")
    }

    /// The two numerators over one denominator, and that denominator.
    fn aligned(&self, other: &Probability) -> (BigUint, BigUint, BigUint) {
        let (mine, theirs) = (&self.denominator, &other.denominator);
        if mine == theirs {
            (
                self.numerator.clone(),
                other.numerator.clone(),
                mine.clone(),
            )
        } else if mine.count_ones() == 1 && theirs.count_ones() == 1 {
            let longer = mine.max(theirs);
            (
                &self.numerator << (longer.bits() - mine.bits()),
                &other.numerator << (longer.bits() - theirs.bits()),
                longer.clone(),
            )
        } else {
            (
                &self.numerator * theirs,
                &other.numerator * mine,
                mine * theirs,
            )
        }
    }

    /// The probability of `count` results that each have this one.
    pub(crate) fn repeated(self, count: &BigUint) -> Probability {
        if *count == BigUint::ONE {
            return self;
        }
        Probability::new(self.numerator * count, self.denominator)
    }

    pub(crate) fn midpoint(&self, other: &Probability) -> Probability {
        let (mine, theirs, denominator) = self.aligned(other);
        Probability::new(mine + theirs, denominator << 1)
    }

    /// By how much this is above `other`, or 0.
    pub(crate) fn excess_over(&self, other: &Probability) -> Probability {
        let (mine, theirs, denominator) = self.aligned(other);
        if mine > theirs {
            Probability::new(mine - theirs, denominator)
        } else {
            Probability::ZERO
        }
    }

    /// This as a share of `whole`, which is at least as large and not 0.
    pub(crate) fn share_of(&self, whole: &Probability) -> Probability {
        let (part, whole, _) = self.aligned(whole);
        Probability::new(part, whole)
    }
}

/// The probability of either of two events that exclude each other. It panics if the sum is above 1.
impl Add for &Probability {
    type Output = Probability;

    fn add(self, other: &Probability) -> Probability {
        let (mine, theirs, denominator) = self.aligned(other);
        Probability::new(mine + theirs, denominator)
    }
}

/// The probability of both of two independent events.
impl Mul for &Probability {
    type Output = Probability;

    fn mul(self, other: &Probability) -> Probability {
        Probability::new(
            &self.numerator * &other.numerator,
            &self.denominator * &other.denominator,
        )
    }
}

/// An operator on owned probabilities, its assignment and its fold, from the operator on two references.
macro_rules! forward {
    ($Trait:ident::$method:ident, $Assign:ident::$assign:ident, $Fold:ident::$fold:ident from $start:ident) => {
        forward!($Trait::$method, $Assign::$assign, $Fold::$fold from $start, Probability);
        forward!($Trait::$method, $Assign::$assign, $Fold::$fold from $start, &'a Probability);

        impl $Trait<Probability> for &Probability {
            type Output = Probability;

            fn $method(self, other: Probability) -> Probability {
                self.$method(&other)
            }
        }
    };
    ($Trait:ident::$method:ident, $Assign:ident::$assign:ident, $Fold:ident::$fold:ident from $start:ident, $Other:ty) => {
        impl<'a> $Trait<$Other> for Probability {
            type Output = Probability;

            fn $method(self, other: $Other) -> Probability {
                (&self).$method(other)
            }
        }

        impl<'a> $Assign<$Other> for Probability {
            fn $assign(&mut self, other: $Other) {
                *self = (&*self).$method(other);
            }
        }

        impl<'a> $Fold<$Other> for Probability {
            fn $fold<I: Iterator<Item = $Other>>(terms: I) -> Probability {
                terms.fold(Probability::$start, $Trait::$method)
            }
        }
    };
}

forward!(Add::add, AddAssign::add_assign, Sum::sum from ZERO);
forward!(Mul::mul, MulAssign::mul_assign, Product::product from ONE);

impl Ord for Probability {
    fn cmp(&self, other: &Probability) -> Ordering {
        let (mine, theirs, _) = self.aligned(other);
        mine.cmp(&theirs)
    }
}

impl PartialOrd for Probability {
    fn partial_cmp(&self, other: &Probability) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The gcd, where `denominator` is not 0. Coins make powers of two, for which a shift does all the work.
pub(crate) fn common_factor(numerator: &BigUint, denominator: &BigUint) -> BigUint {
    let (Some(above), Some(below)) = (numerator.trailing_zeros(), denominator.trailing_zeros())
    else {
        return denominator.clone();
    };
    let Ok(odd) = gcd_in_steps::<Infallible>(numerator.clone(), denominator >> below, |_| Ok(()));
    odd << above.min(below)
}

impl From<&Probability> for BigRational {
    fn from(probability: &Probability) -> BigRational {
        rational(&probability.numerator, &probability.denominator)
    }
}

impl From<Probability> for BigRational {
    fn from(probability: Probability) -> BigRational {
        BigRational::from(&probability)
    }
}

impl From<&Probability> for f64 {
    fn from(probability: &Probability) -> f64 {
        probability.to_f64()
    }
}

impl From<Probability> for f64 {
    fn from(probability: Probability) -> f64 {
        probability.to_f64()
    }
}

/// Why a text is not a [`Probability`].
///
/// ```
/// let error: rslr::ParseProbabilityError = "3/2".parse::<rslr::Probability>().unwrap_err();
/// assert!(error.to_string().contains("from 0 to 1"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseProbabilityError;

impl fmt::Display for ParseProbabilityError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a probability is a number from 0 to 1, written like `3/8`, `0.375` or `1e-9`")
    }
}

impl error::Error for ParseProbabilityError {}

impl FromStr for Probability {
    type Err = ParseProbabilityError;

    fn from_str(text: &str) -> Result<Probability, ParseProbabilityError> {
        let (numerator, denominator) = fraction(text)
            .filter(|(above, below)| above <= below)
            .ok_or(ParseProbabilityError)?;
        Ok(Probability::new(numerator, denominator))
    }
}

/// The numerator and the denominator of `3/8`, `0.375` or `1e-9`.
fn fraction(text: &str) -> Option<(BigUint, BigUint)> {
    let number = |digits: &str| {
        digits
            .parse::<BigUint>()
            .ok()
            .filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit()))
    };
    if let Some((above, below)) = text.split_once('/') {
        return number(above).zip(number(below).filter(|below| !below.is_zero()));
    }
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent = exponent
        .parse::<i32>()
        .ok()
        .filter(|exponent| exponent.unsigned_abs() <= EXPONENT)?;
    let (whole, places) = digits.split_once('.').unwrap_or((digits, ""));
    let power = |exponent: i32| Pow::pow(BigUint::from(10_u32), exponent.max(0).unsigned_abs());
    Some((
        number(&format!("{whole}{places}"))? * power(exponent),
        power(-exponent) * Pow::pow(BigUint::from(10_u32), places.len()),
    ))
}
