//! Numbers as arrays: a mark, and then the digits of each item, from the first.
//!
//! The last item is the number's last digits. The mark is what stands before the first: a 1 in an array that was
//! written as one, and otherwise up to as many digits as an item has. So every number is some array, and 0 is empty.

use alloc::vec::Vec;

use super::arithmetic::{and, clamp, shl, xor};
use super::{Nat, append_many, drop_any, from_word, limbs, low, to_word};
use crate::word;

impl Nat {
    /// The ruler of `count` ones, which the language writes as `52ones`.
    ///
    /// ```
    /// assert_eq!(rslr::Nat::ones(4), 0b1111);
    /// assert_eq!(rslr::Nat::ones(1000).bits(), 1000);
    /// ```
    pub fn ones(count: u64) -> Nat {
        if count <= 64 {
            return from_word(word::ones(count));
        }
        let limbs: Vec<u64> = word::lengths(count, 64).map(word::ones).collect();
        limbs::number(&limbs)
    }

    /// The array of these bytes, which the language writes as `[3, 1]` or `"text"`: a 1, and then eight digits for
    /// each, from the first.
    ///
    /// ```
    /// use rslr::Nat;
    ///
    /// assert_eq!(Nat::from_bytes(&[3, 1]), 0x1_03_01);
    /// assert_eq!(Nat::from_bytes(b"\0text").to_bytes(), b"\0text");
    /// ```
    pub fn from_bytes(bytes: &[u8]) -> Nat {
        marked(1, bytes)
    }

    /// The items of this number as an array of bytes, as `bytes::get` reads them. Every number is some array: its first
    /// one to eight digits are no item, and 0 is empty.
    ///
    /// ```
    /// assert_eq!(rslr::Nat::from(0x1_03_01_u32).to_bytes(), [3, 1]);
    /// assert_eq!(rslr::Nat::from(0xff_07_u32).to_bytes(), [7]);
    /// assert!(rslr::Nat::ZERO.to_bytes().is_empty());
    /// ```
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = bytes_from_last(self);
        bytes.reverse();
        bytes
    }
}

fn marked(mark: u64, bytes: &[u8]) -> Nat {
    let (first, whole) = bytes.as_rchunks::<8>();
    let highest = first.iter().fold(mark, |limb, byte| limb << 8 | u64::from(*byte));
    if whole.is_empty() {
        return from_word(highest);
    }
    let limbs: Vec<u64> = whole.iter().rev().map(|limb| u64::from_be_bytes(*limb)).chain([highest]).collect();
    limbs::number(&limbs)
}

fn bytes_from_last(array: &Nat) -> Vec<u8> {
    let limbs: Vec<[u8; 8]> = limbs::all(array).into_iter().map(u64::to_le_bytes).collect();
    let mut bytes = limbs.into_flattened();
    bytes.truncate(items(array, 8) as usize);
    bytes
}

#[inline(always)]
fn items(array: &Nat, width: u64) -> u64 {
    word::div(array.bits().saturating_sub(1), width)
}

/// How many digits come after the item at `index`, if there is one.
#[inline(always)]
fn place(array: &Nat, width: u64, index: &Nat) -> Option<u64> {
    Some(items(array, width).checked_sub(clamp(index))?.checked_sub(1)? * width)
}

/// The item at `index`, or 0 past the end.
#[inline(always)]
pub fn item(array: &Nat, width: &Nat, index: &Nat) -> Nat {
    let width = clamp(width);
    match place(array, width, index) {
        None => Nat::ZERO,
        Some(place) if width <= 64 => from_word(short_item(array, place, width)),
        Some(place) => long_item(array.clone(), place, width),
    }
}

#[inline(always)]
fn short_item(array: &Nat, place: u64, width: u64) -> u64 {
    let (skipped, offset) = locate(array, place);
    let reaches_next = offset + width > word_length(array, skipped);
    let higher = if reaches_next { array.rest.word_from_end(skipped) } else { 0 };
    let lower = skipped.checked_sub(1).map_or(array.top, |deeper| array.rest.word_from_end(deeper));
    word::low(word::append(higher, lower >> offset, word_length(array, skipped) - offset), width)
}

/// The word that holds the digit at `place`, counted from the top as 0, and the digit's place in that word.
#[inline(always)]
fn locate(array: &Nat, place: u64) -> (u64, u64) {
    place.checked_sub(array.fill).map_or((0, place), |deeper| (1 + deeper / 64, deeper % 64))
}

#[inline(always)]
fn word_length(array: &Nat, skipped: u64) -> u64 {
    if skipped == 0 { array.fill } else { 64 }
}

#[inline(never)]
fn long_item(array: Nat, place: u64, width: u64) -> Nat {
    and(&drop_any(array, place), &Nat::ones(width))
}

/// The array with the last digits of `value` at `index`. Where it has no other owner, short items change in place.
#[inline(always)]
pub fn set_item(mut array: Nat, width: &Nat, index: &Nat, value: &Nat) -> Nat {
    let width = clamp(width);
    let Some(place) = place(&array, width, index) else { return array };
    if width > 64 {
        return set_long_item(array, place, width, value.clone());
    }
    let flipped =
        short_item(&array, place, width) ^ word::low(to_word(value).unwrap_or_else(|| low(value, 64)), width);
    let (skipped, offset) = locate(&array, place);
    let length = word_length(&array, skipped);
    let lower = word::low(flipped << offset, length);
    match skipped.checked_sub(1) {
        None => array.top ^= lower,
        Some(deeper) => array.rest.flip(deeper as usize, lower),
    }
    if let higher @ 1.. = word::drop(flipped, length - offset) {
        array.rest.flip(skipped as usize, higher);
    }
    array
}

#[inline(never)]
fn set_long_item(array: Nat, place: u64, width: u64, value: Nat) -> Nat {
    let flipped = xor(long_item(array.clone(), place, width), and(&value, &Nat::ones(width)));
    xor(array, shl(flipped, &from_word(place)))
}

/// The array with its items in the opposite order, after the same mark.
pub fn reverse_items(array: &Nat, width: &Nat) -> Nat {
    let width = clamp(width);
    let count = items(array, width);
    let mark = drop_any(array.clone(), count * width);
    if width == 8 {
        return marked(clamp(&mark), &bytes_from_last(array));
    }
    let limbs = limbs::all(array);
    let digits = |place: u64, length: u64| {
        let limb = |index: u64| u128::from(limbs.get(index as usize).copied().unwrap_or(0));
        word::low(((limb(place / 64 + 1) << 64 | limb(place / 64)) >> (place % 64)) as u64, length)
    };
    (1..=count).fold(mark, |reversed, index| {
        let mut end = index * width;
        word::lengths(width, 64).fold(reversed, |reversed, length| {
            end -= length;
            append_many(reversed, digits(end, length), length)
        })
    })
}
