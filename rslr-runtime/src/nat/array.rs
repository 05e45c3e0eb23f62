//! Numbers as arrays: a mark, and then the digits of each item, from the first.
//!
//! The last item is the number's last digits. The mark is what stands before the first: a 1 in an array that was
//! written as one, and otherwise up to as many digits as an item has. So every number is some array, and 0 is empty.

use alloc::vec::Vec;

use super::arithmetic::{and, clamp, shl, xor};
use super::rest::Rest;
use super::{Nat, append, append_many, drop_any, from_result, from_word, limbs, low, to_word};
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

    /// The array of these bytes, which the language writes as `[3, 1]` or `"text"`: a 1, and then eight binary digits
    /// for each byte, from the first. So `[3]` is `0b1_00000011`.
    ///
    /// ```
    /// use rslr::Nat;
    ///
    /// assert_eq!(Nat::from_bytes(&[3, 1]), 0x1_03_01);
    /// assert_eq!(Nat::from_bytes(b"\0text").to_bytes(), b"\0text");
    /// ```
    pub fn from_bytes(bytes: &[u8]) -> Nat {
        let (words, last) = bytes.as_chunks::<8>();
        let array = marked(1, words.iter().copied().map(u64::from_be_bytes).collect());
        last.iter()
            .fold(array, |array, byte| append(array, (*byte).into(), 8))
    }

    /// The items of this number as an array of bytes, as `bytes::get` reads them. Every number is some array: the
    /// leading one to eight digits only mark where the array starts, and 0 is the empty array.
    ///
    /// ```
    /// assert_eq!(rslr::Nat::from(0x1_03_01_u32).to_bytes(), [3, 1]);
    /// assert_eq!(rslr::Nat::from(0xff_07_u32).to_bytes(), [7]);
    /// assert!(rslr::Nat::ZERO.to_bytes().is_empty());
    /// ```
    pub fn to_bytes(&self) -> Vec<u8> {
        let limbs: Vec<[u8; 8]> = limbs::all(self).into_iter().map(u64::to_le_bytes).collect();
        let mut bytes = limbs.into_flattened();
        bytes.truncate(items(self, 8) as usize);
        bytes.reverse();
        bytes
    }
}

/// `mark`, which is not 0, and then the digits of these `words`.
fn marked(mark: u64, mut words: Vec<u64>) -> Nat {
    if words.is_empty() {
        return from_word(mark);
    }
    let (fill, mut top) = (word::length(mark), mark);
    for word in &mut words {
        (*word, top) = (top << (64 - fill) | *word >> fill, *word & word::ones(fill));
    }
    Nat {
        top,
        fill,
        rest: Rest::from_words(words.into_iter()),
    }
}

#[inline(always)]
fn items(array: &Nat, width: u64) -> u64 {
    word::div(array.bits().saturating_sub(1), width)
}

/// How many digits come after the item at `index`, if there is one.
#[inline(always)]
pub(super) fn place(array: &Nat, width: u64, index: &Nat) -> Option<u64> {
    Some(
        items(array, width)
            .checked_sub(clamp(index))?
            .checked_sub(1)?
            * width,
    )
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

/// [`item`], for a `width` of at most 64.
#[inline(always)]
pub fn word_item(array: &Nat, width: u64, index: u64) -> u64 {
    place(array, width, &from_result(index)).map_or(0, |place| short_item(array, place, width))
}

#[inline(always)]
fn short_item(array: &Nat, place: u64, width: u64) -> u64 {
    let (index, after) = locate(array, place, width);
    let word = |index: usize| {
        array
            .rest
            .get(index)
            .unwrap_or(array.top << (64 - array.fill))
    };
    word::low(
        ((u128::from(word(index)) << 64 | u128::from(word(index + 1))) >> after) as u64,
        width,
    )
}

/// The index of the word in which an item starts, and how many digits of that word and the next come after the item.
/// The top counts as one more word, filled up with zeros.
#[inline(always)]
pub(super) fn locate(array: &Nat, place: u64, width: u64) -> (usize, u64) {
    let before = 64 * array.rest.len() as u64 + array.fill - place - width;
    ((before / 64) as usize, 128 - before % 64 - width)
}

#[inline(never)]
fn long_item(array: Nat, place: u64, width: u64) -> Nat {
    and(&drop_any(array, place), &Nat::ones(width))
}

/// The array with the last digits of `value` at `index`. Where it has no other owner, short items change in place.
#[inline(always)]
pub fn set_item(mut array: Nat, width: &Nat, index: &Nat, value: &Nat) -> Nat {
    let width = clamp(width);
    let Some(place) = place(&array, width, index) else {
        return array;
    };
    if width > 64 {
        return set_long_item(array, place, width, value.clone());
    }
    let value = to_word(value).unwrap_or_else(|| low(value, 64));
    set_short_item(&mut array, place, width, value);
    array
}

/// [`set_item`] in place, for a `width` of at most 64.
#[inline(always)]
pub fn set_word_item(array: &mut Nat, width: u64, index: u64, value: u64) {
    if let Some(place) = place(array, width, &from_result(index)) {
        set_short_item(array, place, width, value);
    }
}

#[inline(always)]
fn set_short_item(array: &mut Nat, place: u64, width: u64, value: u64) {
    let flipped = short_item(array, place, width) ^ word::low(value, width);
    let (index, after) = locate(array, place, width);
    let flipped = u128::from(flipped) << after;
    let digits = [(flipped >> 64) as u64, flipped as u64];
    if let Some(of_top) = digits.get(array.rest.len() - index) {
        array.top ^= of_top >> (64 - array.fill);
    }
    if index < array.rest.len() {
        array.rest.flip(index, digits);
    }
}

#[inline(never)]
fn set_long_item(array: Nat, place: u64, width: u64, value: Nat) -> Nat {
    let flipped = xor(
        long_item(array.clone(), place, width),
        and(&value, &Nat::ones(width)),
    );
    xor(array, shl(flipped, &from_word(place)))
}

/// The array with its items in the opposite order, after the same mark.
pub fn reverse_items(array: &Nat, width: &Nat) -> Nat {
    let width = clamp(width);
    let count = items(array, width);
    if let Some(mut rest) = to_word(array) {
        return from_word(
            (0..count).fold(word::drop(rest, count * width), |reversed, _| {
                let item = word::low(rest, width);
                rest >>= width;
                reversed << width | item
            }),
        );
    }
    let mark = drop_any(array.clone(), count * width);
    if width == 8 && count >= 8 {
        let mut words = limbs::last(array, (count / 8) as usize);
        words.iter_mut().for_each(|word| *word = word.swap_bytes());
        let first_items =
            (0..count % 8).map(|index| short_item(array, (count / 8 * 8 + index) * 8, 8));
        return first_items.fold(marked(clamp(&mark), words), |reversed, item| {
            append(reversed, item, 8)
        });
    }
    let limbs = limbs::all(array);
    let digits = |place: u64, length: u64| {
        let limb = |index: u64| u128::from(limbs.get(index as usize).copied().unwrap_or(0));
        word::low(
            ((limb(place / 64 + 1) << 64 | limb(place / 64)) >> (place % 64)) as u64,
            length,
        )
    };
    (1..=count).fold(mark, |reversed, index| {
        let mut end = index * width;
        word::lengths(width, 64).fold(reversed, |reversed, length| {
            end -= length;
            append_many(reversed, digits(end, length), length)
        })
    })
}
