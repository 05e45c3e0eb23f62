//! Whether a call is within its budget, by its bound alone.

use alloc::vec::Vec;

use num_bigint::BigUint;

use crate::bounds::Bounds;
use crate::{Nat, RunError};

/// The length of each argument, which is that of its longest number. `leaves` says how many of the `numbers` each
/// argument holds.
pub fn lengths(numbers: &[Nat], leaves: impl Iterator<Item = usize>) -> Vec<u64> {
    let mut numbers = numbers.iter();
    leaves
        .map(|leaves| {
            numbers
                .by_ref()
                .take(leaves)
                .map(Nat::bits)
                .max()
                .unwrap_or(0)
        })
        .collect()
}

/// What a budget counts: the unrollings and the arithmetic.
pub fn cost(bounds: &Bounds, lengths: &[u64]) -> BigUint {
    bounds.unrollings().at(lengths) + bounds.arithmetic().at(lengths)
}

/// Admits a call that costs at most `bound`.
///
/// # Errors
///
/// If `bound` is above `budget`.
pub fn afford(bound: BigUint, budget: u64) -> Result<(), RunError> {
    if bound > budget.into() {
        Err(RunError::OverBudget { bound, budget })
    } else {
        Ok(())
    }
}
