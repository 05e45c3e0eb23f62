//! Every relation here can grow exponentially, so each runs on a budget.

use std::{error, fmt};

use num_bigint::BigUint;
use rslr_runtime::RunError;

/// How much work a relation may do: a unit for each rule that it applies, and for each node that it builds or keeps for
/// printing. No single term may have more nodes than the budget has units.
///
/// ```
/// use rslr::semantics::{Budget, Relation, SemanticsError, Term};
///
/// let term = Term::parse("random::digits 0xffff_ffff")?;
/// let outcomes = term.outcomes(Relation::Reduction, Budget::new(10_000));
/// assert_eq!(outcomes, Err(SemanticsError::OverBudget { limit: 10_000 }));
/// assert_eq!(Budget::default().limit(), 5_000_000);
/// # Ok::<(), rslr::Errors>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget(u64);

impl Budget {
    /// A budget of `limit` units.
    pub const fn new(limit: u64) -> Budget {
        Budget(limit)
    }

    /// The number of units.
    pub const fn limit(self) -> u64 {
        self.0
    }
}

impl Default for Budget {
    fn default() -> Budget {
        Budget(5_000_000)
    }
}

/// Why a relation gave nothing.
///
/// ```
/// use rslr::semantics::{Budget, Relation, SemanticsError, Term};
///
/// let error = Term::parse("rand")?.evaluate(Relation::Nf, [], Budget::default()).unwrap_err();
/// assert_eq!(error, SemanticsError::OutOfCoins { given: 0 });
/// # Ok::<(), rslr::Errors>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SemanticsError {
    /// The [`Budget`] is spent.
    OverBudget {
        /// How many units the budget had.
        limit: u64,
    },
    /// More coins are needed than were given.
    OutOfCoins {
        /// How many coins were given.
        given: u64,
    },
    /// A distribution was conditioned on an event of probability 0.
    ImpossibleCondition,
    /// The relation or the application is not defined for a term of this type or form. The string says why.
    Undefined(String),
}

impl fmt::Display for SemanticsError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SemanticsError::OverBudget { limit } => {
                write!(
                    f,
                    "the work passes the limit of its budget, {limit} rules and nodes"
                )
            }
            SemanticsError::OutOfCoins { given } => {
                write!(
                    f,
                    "the coins ran out: the term needs more than the {given} given"
                )
            }
            SemanticsError::ImpossibleCondition => RunError::ImpossibleCondition.fmt(f),
            SemanticsError::Undefined(cause) => f.write_str(cause),
        }
    }
}

impl error::Error for SemanticsError {}

pub(super) type Result<T> = std::result::Result<T, SemanticsError>;

/// What is left of a budget.
pub(super) struct Fuel {
    limit: u64,
    left: u64,
}

impl Fuel {
    pub fn new(budget: Budget) -> Fuel {
        Fuel {
            limit: budget.0,
            left: budget.0,
        }
    }

    pub fn spend(&mut self, units: u64) -> Result<()> {
        self.left = self
            .left
            .checked_sub(units)
            .ok_or(SemanticsError::OverBudget { limit: self.limit })?;
        Ok(())
    }

    /// Fails if a term of this many `nodes` is too large for the budget. Shared subterms are cheap to build, but each
    /// copy counts once the term is printed or searched.
    pub fn admit(&self, nodes: u64) -> Result<()> {
        if nodes > self.limit {
            Err(SemanticsError::OverBudget { limit: self.limit })
        } else {
            Ok(())
        }
    }

    /// The number of a draw's outcomes, unless the budget could not go through them.
    pub fn admit_count(&self, outcomes: &BigUint) -> Result<u64> {
        let count = u64::try_from(outcomes).unwrap_or(u64::MAX);
        self.admit(count).map(|()| count)
    }
}
