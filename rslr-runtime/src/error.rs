//! Why a run gave no result.

use alloc::string::String;
use core::time::Duration;
use core::{error, fmt};

use num_bigint::BigUint;

/// Why a well-typed program gave no result.
///
/// ```
/// use rslr::{RunError, rslr};
///
/// let error = rslr!((rand, rand)).replay([true], ()).unwrap_err();
/// assert_eq!(error, RunError::OutOfCoins { given: 1 });
/// assert_eq!(error.to_string(), "the coins ran out: the run needs more than the 1 given");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RunError {
    /// The arguments of a `Compiled` program are wrong in number or in shape. The string says how.
    Arguments(String),
    /// A `Compiled` program was used as a decider, but gives a tuple.
    NotADecider,
    /// A distribution was conditioned on an event of probability 0.
    ImpossibleCondition,
    /// No input of a claim meets its conditions.
    NoInput,
    /// A replay needs more coins than it was given.
    OutOfCoins {
        /// How many coins the replay was given.
        given: u64,
    },
    /// The bound on a call's unrollings is above its budget, so it was not started. A budget counts each digit of
    /// arithmetic as one more unrolling.
    OverBudget {
        /// The bound on unrollings and arithmetic, for the call's arguments.
        bound: BigUint,
        /// The budget that the bound exceeds.
        budget: u64,
    },
    /// An exact distribution has too many distinct states at once.
    TooManyStates {
        /// The most states that were allowed.
        limit: usize,
    },
    /// A run or an exact distribution needs too much memory.
    TooMuchMemory {
        /// The limit, in bytes.
        limit: usize,
    },
    /// A run or an exact distribution takes too much work.
    TooMuchWork {
        /// The limit, in the units of `Limits::work`.
        limit: u64,
    },
    /// A run or an exact distribution takes too long.
    TooMuchTime {
        /// The time that was allowed.
        limit: Duration,
    },
    /// Turning the program into code takes more work than is allowed for a text of its length.
    TooLarge {
        /// The limit, in units of work.
        limit: u64,
    },
    /// The callback of `Limits::on_progress` said to stop.
    Cancelled,
}

const WAYS_OUT: &str = "for an exact answer, `Limits::on_refusal` tells where the states peak, and `estimate` samples instead. Or raise";

impl fmt::Display for RunError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            RunError::Arguments(cause) => f.write_str(cause),
            RunError::NotADecider => {
                f.write_str("a decider gives one number, but this program gives a tuple")
            }
            RunError::ImpossibleCondition => {
                f.write_str("the condition is impossible: its probability is 0")
            }
            RunError::NoInput => {
                f.write_str("no input meets the conditions, so there is nothing to claim")
            }
            RunError::OutOfCoins { given } => {
                write!(
                    f,
                    "the coins ran out: the run needs more than the {given} given"
                )
            }
            RunError::OverBudget { bound, budget } if bound.bits() > 128 => {
                write!(
                    f,
                    "the run could take over 2^{} unrollings, and the budget is {budget}",
                    bound.bits() - 1
                )
            }
            RunError::OverBudget { bound, budget } => {
                write!(
                    f,
                    "the run could take {bound} unrollings, and the budget is {budget}"
                )
            }
            RunError::TooManyStates { limit } => {
                write!(
                    f,
                    "the distribution passes the limit of {limit} states: {WAYS_OUT} `Limits::states`"
                )
            }
            RunError::TooMuchMemory { limit } => {
                write!(
                    f,
                    "the program passes the limit of {limit} bytes of memory: {WAYS_OUT} `Limits::bytes`"
                )
            }
            RunError::TooMuchWork { limit } => {
                write!(
                    f,
                    "the program passes the limit of {limit} units of work: {WAYS_OUT} `Limits::work`"
                )
            }
            RunError::TooMuchTime { limit } => {
                write!(
                    f,
                    "the program passes the limit of {limit:?}: {WAYS_OUT} `Limits::time`"
                )
            }
            RunError::TooLarge { limit } => write!(
                f,
                "turning the program into code passes the limit of {limit} units of work for a text of this length: \
                 a branch, a loop or a call costs as much as its tuple is wide, so use narrower ones"
            ),
            RunError::Cancelled => f.write_str("the work was cancelled"),
        }
    }
}

impl error::Error for RunError {}
