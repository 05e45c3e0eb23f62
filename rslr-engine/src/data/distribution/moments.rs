//! Mean, variance, expectations and quantiles.

use std::borrow::Borrow;

use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use rslr_runtime::Nat;
use rslr_runtime::nat::rational;

use super::Distribution;
use crate::data::probability::{Probability, common_factor};

/// A number that [`Distribution::expectation`] can average: an integer, a `bool`, a [`Nat`], a `BigUint`, a
/// [`Probability`] or a `BigRational`, or a reference to one.
///
/// ```
/// use rslr::IntoRational;
///
/// assert_eq!(((-3).into_rational() + true.into_rational()).to_string(), "-2");
/// ```
pub trait IntoRational {
    /// This number as a `BigRational`.
    fn into_rational(self) -> BigRational;
}

macro_rules! into_rational {
    ($($($number:ty),* => |$value:ident| $rational:expr;)*) => {$($(
        impl IntoRational for $number {
            fn into_rational(self) -> BigRational {
                let $value = self;
                $rational
            }
        }
    )*)*};
}

into_rational! {
    BigRational => |number| number;
    Nat, Probability => |number| number.into();
    BigUint => |number| rational(&number, &BigUint::ONE);
    bool, u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize => |integer| BigRational::from_integer(integer.into());
}

impl<T: IntoRational + Clone> IntoRational for &T {
    fn into_rational(self) -> BigRational {
        self.clone().into_rational()
    }
}

impl<T> Distribution<T> {
    /// The expected value of a function of the result.
    ///
    /// ```
    /// let two_digits = rslr::rslr!(random::digits).distribution(0b11)?;
    /// assert_eq!(two_digits.expectation(|n| n * n).to_string(), "7/2");
    /// assert_eq!(two_digits.expectation(|n| rslr::BigRational::from(n + 1).recip()).to_string(), "25/48");
    /// # Ok::<(), rslr::RunError>(())
    /// ```
    pub fn expectation<'d, R: IntoRational>(
        &'d self,
        mut function: impl FnMut(&'d T) -> R,
    ) -> BigRational {
        // A sum of rationals takes a gcd for each term, so whole terms are summed over one denominator.
        let common = self.common_denominator();
        let (mut wholes, mut others) = (BigRational::zero().to_integer(), BigRational::zero());
        for (value, probability) in self {
            let (ways, _) = rational(&ways(probability, &common), &BigUint::ONE).into_raw();
            match function(value).into_rational() {
                whole if whole.is_integer() => wholes += whole.numer() * ways,
                other => others += other * ways,
            }
        }
        let (numerator, denominator) = others.into_raw();
        let (common, _) = rational(&common, &BigUint::ONE).into_raw();
        reduced(BigRational::new_raw(
            numerator + wholes * &denominator,
            denominator * common,
        ))
    }

    /// The least result `r` for which the probability of a result of at most `r` reaches `level`. At 1/2 that is the
    /// median.
    ///
    /// ```
    /// use rslr::Probability;
    ///
    /// let three_digits = rslr::rslr!(random::digits).distribution(0b111)?;
    /// assert_eq!(*three_digits.quantile(Probability::new(1_u32, 2_u32)), 3);
    /// assert_eq!(*three_digits.quantile(Probability::ONE), 7);
    /// # Ok::<(), rslr::RunError>(())
    /// ```
    pub fn quantile(&self, level: impl Borrow<Probability>) -> &T {
        let mut so_far = Probability::ZERO;
        let reaches_level = |(_, probability): &(&T, &Probability)| {
            so_far += *probability;
            so_far >= *level.borrow()
        };
        self.iter()
            .find(reaches_level)
            .expect("the probabilities add up to 1")
            .0
    }

    /// Each result with the probabilities of one that is at most it, and of one that is at least it.
    ///
    /// ```
    /// let two_digits = rslr::rslr!(random::digits).distribution(0b11)?;
    /// let (result, [at_most, at_least]) = two_digits.cumulative().nth(1).unwrap();
    /// assert_eq!(format!("{result}: {at_most}, {at_least}"), "1: 1/2, 3/4");
    /// # Ok::<(), rslr::RunError>(())
    /// ```
    pub fn cumulative(&self) -> impl Iterator<Item = (&T, [Probability; 2])> {
        self.cumulative_where(|_| true)
    }

    /// Those for the results at some indices alone, since bringing each to lowest terms takes long.
    pub(super) fn cumulative_where(
        &self,
        is_wanted: impl Fn(usize) -> bool,
    ) -> impl Iterator<Item = (&T, [Probability; 2])> {
        let (common, mut so_far) = (self.common_denominator(), BigUint::ZERO);
        self.iter()
            .enumerate()
            .filter_map(move |(index, (value, probability))| {
                let at_least = is_wanted(index).then(|| &common - &so_far);
                so_far += ways(probability, &common);
                let at_least = at_least?;
                Some((
                    value,
                    [so_far.clone(), at_least].map(|ways| Probability::new(ways, common.clone())),
                ))
            })
    }

    /// The mean of a `number` for each result, as a fraction in lowest terms.
    pub(super) fn mean_of(&self, number: impl Fn(&T) -> BigUint) -> (BigUint, BigUint) {
        let common = self.common_denominator();
        let sum: BigUint = self
            .iter()
            .map(|(value, probability)| ways(probability, &common) * number(value))
            .sum();
        let factor = common_factor(&sum, &common);
        (divided(&sum, &factor), divided(&common, &factor))
    }

    fn common_denominator(&self) -> BigUint {
        self.iter().fold(
            BigUint::ONE,
            |multiple, (_, probability)| match probability.denominator() {
                own if *own == multiple => multiple,
                own => divided(own, &common_factor(&multiple, own)) * multiple,
            },
        )
    }
}

impl<T: IntoRational + Clone> Distribution<T> {
    /// The expected value.
    ///
    /// ```
    /// let two_digits = rslr::rslr!(random::digits).distribution(0b11)?;
    /// assert_eq!(two_digits.mean().to_string(), "3/2");
    /// assert_eq!(two_digits.variance().to_string(), "5/4");
    /// assert_eq!(two_digits.map(|n| if n.is_zero() { -4 } else { 1 }).mean().to_string(), "-1/4");
    /// # Ok::<(), rslr::RunError>(())
    /// ```
    pub fn mean(&self) -> BigRational {
        self.expectation(|number| number)
    }

    /// The square root of the [`variance`](Self::variance), as nearly as an `f64` holds it.
    ///
    /// ```
    /// assert_eq!(rslr::rslr!(rand).distribution(())?.standard_deviation(), 0.5);
    /// assert_eq!(rslr::rslr!(rand << 601).distribution(())?.standard_deviation(), 600_f64.exp2());
    /// # Ok::<(), rslr::RunError>(())
    /// ```
    pub fn standard_deviation(&self) -> f64 {
        // A variance can be outside the range of `f64` where its root is not, so the root is taken near 1.
        let (mut above, mut below) = self.variance().into_raw();
        let half = (i128::from(above.bits()) - i128::from(below.bits())) / 2;
        *(if half > 0 { &mut below } else { &mut above }) <<= 2 * half.unsigned_abs();
        let root = BigRational::new_raw(above, below)
            .to_f64()
            .map_or(f64::NAN, f64::sqrt);
        let factor = (half as f64 / 2.0).floor();
        root * factor.exp2() * (half as f64 - factor).exp2()
    }

    /// The expected square of the distance from the [`mean`](Self::mean).
    pub fn variance(&self) -> BigRational {
        let (mean, below_mean) = self.mean().pow(2).into_raw();
        let (square, below_square) = self
            .expectation(|number| number.into_rational().pow(2))
            .into_raw();
        reduced(BigRational::new_raw(
            square * &below_mean - mean * &below_square,
            below_square * below_mean,
        ))
    }
}

/// The fraction in lowest terms. `BigRational`'s own way is slow on long numbers.
fn reduced(fraction: BigRational) -> BigRational {
    let [numerator, denominator] = magnitudes(&fraction);
    let factor = common_factor(&numerator, &denominator);
    let magnitude = rational(
        &divided(&numerator, &factor),
        &divided(&denominator, &factor),
    );
    if fraction.is_negative() {
        -magnitude
    } else {
        magnitude
    }
}

/// The numerator of `probability` over a multiple of its denominator.
fn ways(probability: &Probability, multiple: &BigUint) -> BigUint {
    let factor = divided(multiple, probability.denominator());
    if factor.count_ones() == 1 {
        probability.numerator() << (factor.bits() - 1)
    } else {
        probability.numerator() * factor
    }
}

/// An exact quotient. Coins make powers of two, for which a shift does all the work.
fn divided(multiple: &BigUint, divisor: &BigUint) -> BigUint {
    let twos = divisor.trailing_zeros().unwrap_or(0);
    (multiple >> twos) / (divisor >> twos)
}

/// The numerator and the denominator, without the sign.
pub(super) fn magnitudes(fraction: &BigRational) -> [BigUint; 2] {
    [fraction.numer(), fraction.denom()].map(|part| BigUint::from_bytes_le(&part.to_bytes_le().1))
}
