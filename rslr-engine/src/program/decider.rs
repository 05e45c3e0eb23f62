//! The paper's last section: programs that decide a language, and accept by returning 0.

use rslr_runtime::{Nat, RunError};

use crate::data::probability::Probability;
use crate::{Arguments, Compiled, Distribution};

impl Distribution<Nat> {
    /// The probability that a decider accepts, which is that of the result 0.
    ///
    /// ```
    /// let decider = rslr::rslr!(rand).distribution(())?;
    /// assert_eq!(decider.acceptance().to_string(), "1/2");
    /// assert!(decider.accepts_by_majority());
    /// # Ok::<(), rslr::RunError>(())
    /// ```
    pub fn acceptance(&self) -> Probability {
        self.probability(0)
    }

    /// The verdict by majority, which defines the languages of PP. A tie accepts.
    pub fn accepts_by_majority(&self) -> bool {
        let acceptance = self.acceptance();
        acceptance >= acceptance.complement()
    }
}

/// The input on which a decider is likeliest to be wrong, among those that were tried.
///
/// This says nothing of other inputs. Whether a program recognises a language at all is undecidable.
///
/// ```
/// use rslr::{Probability, rslr};
///
/// // Accepts every even number, and an odd one only if two coins come up 0.
/// let even = rslr!(fn x: N. logic::and (bits::low x) (logic::or rand rand));
/// let worst = even.worst_error(0..10_u32, |x| x % 2 == 0)?.unwrap();
/// assert_eq!((worst.input, worst.error.to_string()), (1, "1/4".to_owned()));
/// assert!(even.recognises(0..10_u32, |x| x % 2 == 0, &Probability::new(1_u32, 3_u32))?);
///
/// let loaded = rslr::compile(&even.compiled().to_string())?;
/// assert_eq!(loaded.worst_error(0..10_u32, |x| x % 2 == 0)?, Some(worst));
/// assert!(!loaded.recognises(0..10_u32, |x| x % 2 == 0, &"1/4".parse()?)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WorstError<I> {
    /// The first input on which the probability of error is greatest.
    pub input: I,
    /// The probability of the wrong verdict on that input.
    pub error: Probability,
}

/// The worst error of the decider that has this `distribution` on each input.
///
/// # Errors
///
/// The first error that `distribution` returns.
pub fn worst_error<I: Clone>(
    inputs: impl IntoIterator<Item = I>,
    mut in_language: impl FnMut(&I) -> bool,
    distribution: impl Fn(I) -> Result<Distribution<Nat>, RunError>,
) -> Result<Option<WorstError<I>>, RunError> {
    let mut worst: Option<WorstError<I>> = None;
    for input in inputs {
        let acceptance = distribution(input.clone())?.acceptance();
        let error = if in_language(&input) {
            acceptance.complement()
        } else {
            acceptance
        };
        if worst.as_ref().is_none_or(|worst| error > worst.error) {
            worst = Some(WorstError { input, error });
        }
    }
    Ok(worst)
}

impl Compiled {
    /// The program's worst probability of error as a decider of `in_language`, on the given inputs only. The result is
    /// `None` if there are no inputs.
    ///
    /// # Errors
    ///
    /// If the distribution on some input exceeds the default limits, an input does not fit the program's type, or the
    /// program gives a tuple.
    pub fn worst_error<I: Arguments + Clone>(
        &self,
        inputs: impl IntoIterator<Item = I>,
        in_language: impl FnMut(&I) -> bool,
    ) -> Result<Option<WorstError<I>>, RunError> {
        worst_error(inputs, in_language, |input| {
            self.distribution(input)?
                .numbers()
                .ok_or(RunError::NotADecider)
        })
    }

    /// Whether the program decides `in_language` with a probability of error strictly below `epsilon`, on the given
    /// inputs only.
    ///
    /// # Errors
    ///
    /// In the same cases as [`worst_error`](Self::worst_error).
    pub fn recognises<I: Arguments + Clone>(
        &self,
        inputs: impl IntoIterator<Item = I>,
        in_language: impl FnMut(&I) -> bool,
        epsilon: &Probability,
    ) -> Result<bool, RunError> {
        Ok(self
            .worst_error(inputs, in_language)?
            .is_none_or(|worst| worst.error < *epsilon))
    }
}
