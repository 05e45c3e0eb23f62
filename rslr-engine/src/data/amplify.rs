//! The exact error of a majority of independent runs.

use std::{error, fmt};

use num_bigint::BigUint;

use crate::data::probability::Probability;

/// The most binary digits in a denominator here. The work grows as their square.
const MAX_BITS: u64 = 1 << 19;

/// Why [`majority_error`] or [`runs_needed`] has no answer.
///
/// ```
/// use rslr::{AmplificationError, runs_needed};
///
/// assert_eq!(runs_needed(&"1/2".parse()?, &"1/3".parse()?), Err(AmplificationError::Unreachable));
/// # Ok::<(), rslr::ParseProbabilityError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AmplificationError {
    /// No number of runs is enough: one run's error is at least 1/2, or the wanted error is 0.
    Unreachable,
    /// The exact answer would have more than 2^19 binary digits.
    TooManyRuns {
        /// The most runs for which an exact answer can be computed, at this probability of error.
        limit: u64,
    },
}

impl fmt::Display for AmplificationError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            AmplificationError::Unreachable => f.write_str(
                "no number of runs is enough: a majority needs an error below 1/2, and never makes it 0",
            ),
            AmplificationError::TooManyRuns { limit } => {
                write!(f, "the exact error is worked out up to a limit of {limit} runs")
            }
        }
    }
}

impl error::Error for AmplificationError {}

/// The probability that the majority of `runs` independent runs is wrong, if each run is wrong with probability
/// `error`.
///
/// A tie counts as wrong. That is right for an input outside the language, since a tie accepts. For an input in the
/// language, the error is `majority_error(&error.complement(), runs)?.complement()`.
///
/// ```
/// let third = "1/3".parse()?;
/// assert_eq!(rslr::majority_error(&third, 3)?.to_string(), "7/27");
/// assert_eq!(rslr::runs_needed(&third, &"0.01".parse()?)?, 47);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If `runs` is too large for an exact answer.
pub fn majority_error(error: &Probability, runs: u64) -> Result<Probability, AmplificationError> {
    if runs == 0 || error.denominator() == &BigUint::ONE {
        return Ok(if runs == 0 {
            Probability::ONE
        } else {
            error.clone()
        });
    }
    let mut majority = Majority::new(error);
    majority.admit(runs)?;
    while majority.runs + 2 <= runs {
        majority.add_two_runs();
    }
    let wrong = if majority.runs == runs {
        majority.wrong
    } else {
        majority.wrong * error.denominator() + majority.half_of_a_tie
    };
    Probability::over_smooth(
        wrong,
        num_traits::Pow::pow(error.denominator(), runs),
        error.denominator(),
        |_| Ok(()),
    )
}

/// The least number of runs whose majority has an error of at most `wanted`. See [`majority_error`] for an example.
///
/// # Errors
///
/// If no number of runs is enough, or the number is too large for an exact answer.
pub fn runs_needed(error: &Probability, wanted: &Probability) -> Result<u64, AmplificationError> {
    if error > wanted && (*error >= error.complement() || *wanted == Probability::ZERO) {
        return Err(AmplificationError::Unreachable);
    }
    // An even number of runs is never better than one run fewer.
    let (mut majority, square) = (Majority::new(error), error.denominator().pow(2));
    let mut allowed = wanted.numerator() * error.denominator();
    // Lengths settle most comparisons without a product.
    while majority.wrong.bits() + wanted.denominator().bits() > allowed.bits() + 2
        && *error != Probability::ZERO
        || &majority.wrong * wanted.denominator() > allowed
    {
        majority.admit(majority.runs + 2)?;
        majority.add_two_runs();
        allowed *= &square;
    }
    Ok(majority.runs)
}

/// An odd number of runs, each of which is wrong in `p` ways and right in `q`.
struct Majority {
    p: BigUint,
    q: BigUint,
    runs: u64,
    /// The ways in which most of them are wrong.
    wrong: BigUint,
    /// Half of the ways in which they and one more run tie: `C(runs, (runs + 1) / 2) · (pq)^((runs + 1) / 2)`.
    half_of_a_tie: BigUint,
}

impl Majority {
    fn new(error: &Probability) -> Majority {
        let (p, q) = (
            error.numerator().clone(),
            error.denominator() - error.numerator(),
        );
        Majority {
            runs: 1,
            wrong: p.clone(),
            half_of_a_tie: &p * &q,
            p,
            q,
        }
    }

    fn admit(&self, runs: u64) -> Result<(), AmplificationError> {
        let limit = (MAX_BITS / (&self.p + &self.q).bits()).max(1);
        if runs > limit {
            Err(AmplificationError::TooManyRuns { limit })
        } else {
            Ok(())
        }
    }

    /// Adds two runs. The verdict changes only where the margin was one, and both new runs go against it.
    fn add_two_runs(&mut self) {
        let Majority {
            p,
            q,
            runs,
            wrong,
            half_of_a_tie,
        } = self;
        *wrong = &*wrong * (&*p + &*q).pow(2) + &*half_of_a_tie * &*p - &*half_of_a_tie * &*q;
        *runs += 2;
        *half_of_a_tie = &*half_of_a_tie * (&*p * &*q * (2 * *runs)) / runs.div_ceil(2);
    }
}
