//! The largest result of each operation, from the largest value of each input. `None` is for what may not fit a word.

use rslr_runtime::word;

/// Gives the largest value of the input at an index.
type Max<'m> = &'m dyn Fn(usize) -> Option<u64>;

fn least(left: Option<u64>, right: Option<u64>) -> Option<u64> {
    left.into_iter().chain(right).min()
}

pub(super) fn unbounded(_: Max<'_>) -> Option<u64> {
    None
}

pub(super) fn truth(_: Max<'_>) -> Option<u64> {
    Some(1)
}

pub(super) fn first(max: Max<'_>) -> Option<u64> {
    max(0)
}

pub(super) fn sum(max: Max<'_>) -> Option<u64> {
    max(0)?.checked_add(max(1)?)
}

pub(super) fn product(max: Max<'_>) -> Option<u64> {
    max(0)?.checked_mul(max(1)?)
}

pub(super) fn below<const MODULUS: usize>(max: Max<'_>) -> Option<u64> {
    max(MODULUS).map(|modulus| modulus.saturating_sub(1))
}

pub(super) fn remainder(max: Max<'_>) -> Option<u64> {
    least(max(0), below::<1>(max))
}

pub(super) fn smaller(max: Max<'_>) -> Option<u64> {
    least(max(0), max(1))
}

pub(super) fn larger(max: Max<'_>) -> Option<u64> {
    Some(max(0)?.max(max(1)?))
}

/// Any number that is as long as the longer input.
pub(super) fn longer(max: Max<'_>) -> Option<u64> {
    Some(word::ones(word::length(larger(max)?)))
}

/// Any number that is as long as the first input.
pub(super) fn as_long(max: Max<'_>) -> Option<u64> {
    Some(word::ones(word::length(max(0)?)))
}

pub(super) fn length(max: Max<'_>) -> Option<u64> {
    Some(max(0).map_or(u64::MAX, word::length))
}

pub(super) fn item(max: Max<'_>) -> Option<u64> {
    least(max(0), max(1).filter(|width| *width <= 64).map(word::ones))
}
