//! Why a model gave no answer.

use alloc::string::String;
use core::{error, fmt};

use rslr_runtime::model::Panic;

use crate::{Probability, RunError};

/// Why a [`Model`](crate::Model) gave no answer.
///
/// ```
/// use rand::{Rng, RngExt};
///
/// #[rslr::polytime]
/// fn share(rng: &mut impl Rng) -> u8 { 12 / rng.random_range(0..4) }
///
/// let Err(rslr::ModelError::Panics { panic, probability }) = share::MODEL.distribution(()) else { unreachable!() };
/// assert_eq!((panic.why(), &*probability.to_string()), ("attempt to divide by zero", "1/4"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModelError {
    /// The function can panic on these arguments.
    Panics {
        /// The likeliest panic.
        panic: Panic,
        /// Its probability.
        probability: Probability,
    },
    /// A loop of the model outlasted its bound, which is a fault in the translation.
    WrongBound,
    /// A [`Claim`](crate::Claim) cannot be made of these functions. The text says why, and may have several lines.
    Claim(String),
    /// The model's run passed a limit.
    Run(RunError),
}

impl From<RunError> for ModelError {
    fn from(error: RunError) -> ModelError {
        ModelError::Run(error)
    }
}

impl fmt::Display for ModelError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ModelError::Panics { panic, probability } => write!(f, "{panic}, with probability {probability}; `outcomes` lists the panics beside the results"),
            ModelError::WrongBound => f.write_str("a loop outlasted its bound: this is a fault in rslr's translation, and not in your code"),
            ModelError::Claim(why) => f.write_str(why),
            ModelError::Run(error) => error.fmt(f),
        }
    }
}

impl error::Error for ModelError {}
