//! How much of its operands an operation will go through, so that a metered run can pay before the operation starts.

use super::Nat;
use super::arithmetic::{clamp, top_of_difference, top_of_sum};
use super::array::{locate, place};

/// How many chunks lie between the end of `x` and its last so many `digits`.
pub fn chunks_within(x: &Nat, digits: u64) -> u64 {
    let skipped = (digits / 64).min(x.rest.len() as u64) as usize;
    x.rest
        .chunks_from_end()
        .take_while(|chunk| chunk.start > x.rest.len() - skipped)
        .count() as u64
}

/// The digits of the item at `index` and of all after it, or 0 if there is no such item.
pub fn digits_from_item(array: &Nat, width: &Nat, index: &Nat) -> u64 {
    let width = clamp(width);
    place(array, width, index).map_or(0, |place| place + width)
}

/// Whether to set the item at `index` makes a new array.
pub fn setting_copies(array: &Nat, width: &Nat, index: &Nat) -> bool {
    let width = clamp(width);
    place(array, width, index)
        .is_some_and(|place| width > 64 || array.rest.copies_to_flip(locate(array, place, width).0))
}

/// Whether `a + b` goes through all of the longer one.
pub fn adding_copies(a: &Nat, b: &Nat) -> bool {
    if a.bits() < b.bits() {
        top_of_sum(b, a)
    } else {
        top_of_sum(a, b)
    }
    .is_none()
}

/// Whether `a − b` goes through all of `a`.
pub fn subtracting_copies(a: &Nat, b: &Nat) -> bool {
    a.bits() >= b.bits() && top_of_difference(a, b).is_none()
}
