//! What an operation will take where that depends on how its numbers lie in memory, for a run that pays ahead.
//!
//! Work is in units of about a nanosecond.

use super::Nat;
use super::arithmetic::{clamp, top_of_difference, top_of_sum};
use super::array::{locate, place};

/// The work of going on to the chunk below.
const HOP: usize = 30;

/// How often `cached` can be doubled within `count`. With each, fewer of so many things are found in the cache.
#[inline]
pub fn doublings(cached: usize, count: usize) -> usize {
    (count / cached).checked_ilog2().unwrap_or(0) as usize
}

/// The work of going through its digits once. A number that has often forked is in many small chunks.
pub fn of_reading(x: &Nat) -> usize {
    3 * x.rest.len() + HOP * x.rest.last_chunk().map_or(0, |chunk| chunk.depth)
}

/// The work of getting past its last `count` digits. A word or a chunk that is far from the end is seldom in the cache.
pub fn of_reaching(x: &Nat, count: u64) -> usize {
    let skipped = (count / 64).min(x.rest.len() as u64) as usize;
    let hops = x.rest.chunks_from_end().take_while(|chunk| chunk.start > x.rest.len() - skipped).count();
    hops.saturating_mul(HOP + 5 * doublings(1 << 12, hops)) + 20 * doublings(1 << 15, skipped)
}

/// The work of getting to the item at `index`.
pub fn of_finding(array: &Nat, width: &Nat, index: &Nat) -> usize {
    let width = clamp(width);
    place(array, width, index).map_or(0, |place| of_reaching(array, place + width))
}

/// Whether to set the item at `index` makes a new array.
pub fn setting_copies(array: &Nat, width: &Nat, index: &Nat) -> bool {
    let width = clamp(width);
    place(array, width, index)
        .is_some_and(|place| width > 64 || array.rest.copies_to_flip(locate(array, place, width).0))
}

/// Whether `a + b` goes through all of the longer one.
pub fn adding_copies(a: &Nat, b: &Nat) -> bool {
    if a.bits() < b.bits() { top_of_sum(b, a) } else { top_of_sum(a, b) }.is_none()
}

/// Whether `a − b` goes through all of `a`.
pub fn subtracting_copies(a: &Nat, b: &Nat) -> bool {
    a.bits() >= b.bits() && top_of_difference(a, b).is_none()
}
