//! The factor e^ε of a claim of differential privacy.

use std::cmp::Reverse;
use std::str::FromStr;
use std::{error, fmt};

use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::Zero;

use super::{Probability, fraction};

/// The greatest ε. A ratio far beyond it would only make each fraction long.
const EPSILON: u32 = 1000;
/// The binary places of the ratio for an ε, and those with which it is worked out.
const PLACES: u32 = 64;
const WORKING_PLACES: u32 = 128;

/// A rational number of at least 1, by which two probabilities may differ before the rest counts towards δ.
///
/// ```
/// use rslr::Ratio;
///
/// assert_eq!("1.5".parse::<Ratio>()?.to_string(), "3/2");
/// assert!(Ratio::of_epsilon(0.69)? < "2".parse()? && Ratio::of_epsilon("7/10")? > "2".parse()?);
/// assert!("0.5".parse::<Ratio>().is_err());
/// # Ok::<(), rslr::ParseRatioError>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ratio {
    reciprocal: Reverse<Probability>,
}

/// Why a text is not a [`Ratio`], or not an ε. See [`Ratio`] for an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseRatioError(&'static str);

impl Ratio {
    fn new(numerator: BigUint, denominator: BigUint) -> Ratio {
        Ratio {
            reciprocal: Reverse(Probability::new(denominator, numerator)),
        }
    }

    /// A ratio that is never above e^`epsilon`, and within a factor of 1 + 2^−63 of it. So its δ errs only upwards.
    ///
    /// # Errors
    ///
    /// If `epsilon` does not print as a decimal or a fraction from 0 to 1,000.
    pub fn of_epsilon(epsilon: impl fmt::Display) -> Result<Ratio, ParseRatioError> {
        let (above, below) = fraction(&epsilon.to_string())
            .filter(|(above, below)| *above <= below * EPSILON)
            .ok_or(ParseRatioError(
                "ε is a number from 0 to 1000, written like `1`, `0.5` or `1/3`",
            ))?;
        // Each term of the series is rounded down, and so is their sum.
        let (mut term, mut sum, mut index) = (BigUint::ONE << WORKING_PLACES, BigUint::ZERO, 0_u32);
        while !term.is_zero() {
            sum += &term;
            index += 1;
            term = term * &above / (&below * index);
        }
        Ok(Ratio::new(
            sum >> (WORKING_PLACES - PLACES),
            BigUint::ONE << PLACES,
        ))
    }

    /// By how much `more` is above this many times `less`, or 0.
    pub(crate) fn excess(&self, more: &Probability, less: &Probability) -> Probability {
        let Probability {
            numerator: below,
            denominator: above,
        } = &self.reciprocal.0;
        let (more, less, common) = more.aligned(less);
        match (more * below, less * above) {
            (more, allowed) if more > allowed => Probability::new(more - allowed, common * below),
            _ => Probability::ZERO,
        }
    }
}

impl FromStr for Ratio {
    type Err = ParseRatioError;

    fn from_str(text: &str) -> Result<Ratio, ParseRatioError> {
        let (above, below) = fraction(text)
            .filter(|(above, below)| above >= below)
            .ok_or(ParseRatioError(
                "a ratio is a number of at least 1, written like `2`, `1.5` or `4/3`",
            ))?;
        Ok(Ratio::new(above, below))
    }
}

impl From<&Ratio> for BigRational {
    fn from(ratio: &Ratio) -> BigRational {
        BigRational::from(&ratio.reciprocal.0).recip()
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        BigRational::from(self).fmt(f)
    }
}

impl fmt::Debug for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for ParseRatioError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl error::Error for ParseRatioError {}
