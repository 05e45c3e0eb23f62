//! A value as a row of numbers, its *leaves*.
//!
//! An integer is one leaf, in two's complement. A record is its fields' leaves, and an enum is its tag and then the
//! leaves of every variant. A list is its length, and then one RSLR array for each leaf of its items.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint};

use super::TooLarge;
use super::shape::{Datum, Record, Shape};

const TAG_BITS: u64 = 8;
const LENGTH_BITS: u64 = 64;
static BYTE: Shape = Shape::Unsigned(8);

pub(super) fn ones(count: u64) -> BigUint {
    (BigUint::ONE << count) - 1_u8
}

/// Shapes that are encoded alike.
enum Layout<'a> {
    /// It has this many bits, or else as many as the capacity.
    Number(Option<u64>),
    List(&'a Shape),
    Record(&'a Record),
    Enum(&'a [Record]),
}

impl Record {
    /// The fields' shapes.
    pub fn shapes(&self) -> impl Iterator<Item = &Shape> {
        self.fields.iter().map(|(_, shape)| shape)
    }

    fn decode(&self, leaves: &mut dyn Iterator<Item = BigUint>, capacity: u64) -> Vec<Datum> {
        self.shapes()
            .map(|shape| shape.decode(leaves, capacity))
            .collect()
    }
}

impl Shape {
    fn layout(&self) -> Layout<'_> {
        match self {
            Shape::Unsigned(bits) | Shape::Signed(bits) => Layout::Number(Some((*bits).into())),
            Shape::Bool => Layout::Number(Some(1)),
            Shape::Char => Layout::Number(Some(32)),
            Shape::Big => Layout::Number(None),
            Shape::Text => Layout::List(&BYTE),
            Shape::List(item, _) => Layout::List(item),
            Shape::Record(record) => Layout::Record(record),
            Shape::Enum(variants) => Layout::Enum(variants),
        }
    }

    /// How many digits each leaf takes as an item of an array.
    pub fn widths(&self, capacity: u64) -> Vec<u64> {
        let of_record = |record: &Record| -> Vec<u64> {
            record
                .shapes()
                .flat_map(|shape| shape.widths(capacity))
                .collect()
        };
        match self.layout() {
            Layout::Number(bits) => vec![bits.unwrap_or(capacity + 1)],
            Layout::List(item) => {
                let arrays = item
                    .widths(capacity)
                    .into_iter()
                    .map(|width| width.saturating_mul(capacity).saturating_add(1));
                [LENGTH_BITS].into_iter().chain(arrays).collect()
            }
            Layout::Record(record) => of_record(record),
            Layout::Enum(variants) => [TAG_BITS]
                .into_iter()
                .chain(variants.iter().flat_map(of_record))
                .collect(),
        }
    }

    /// One entry for each leaf of a tag and its variants. Those of the other variants are the default.
    fn spread<T: Default + Clone, E>(
        variants: &[Record],
        datum: &Datum,
        tag: T,
        of_field: impl Fn(&Shape, &Datum) -> Result<Vec<T>, E>,
    ) -> Result<Vec<T>, E> {
        let mut leaves = vec![tag];
        for (rank, variant) in variants.iter().enumerate() {
            for (index, shape) in variant.shapes().enumerate() {
                leaves.extend(if rank == datum.variant() {
                    of_field(shape, &datum.parts()[index])?
                } else {
                    vec![T::default(); shape.widths(0).len()]
                });
            }
        }
        Ok(leaves)
    }

    /// For each leaf, the largest magnitude that it holds, or for a `BigUint` the most digits.
    pub(super) fn magnitudes(&self, datum: &Datum) -> Vec<u128> {
        match self.layout() {
            Layout::Number(None) => vec![datum.number().bits().into()],
            Layout::Number(Some(_)) => {
                vec![datum.number().magnitude().try_into().unwrap_or(u128::MAX)]
            }
            Layout::List(item) => {
                let mut largest = vec![0; self.widths(0).len()];
                largest[0] = datum.parts().len() as u128;
                for part in datum.parts() {
                    for (most, magnitude) in largest[1..].iter_mut().zip(item.magnitudes(part)) {
                        *most = magnitude.max(*most);
                    }
                }
                largest
            }
            Layout::Record(record) => record
                .shapes()
                .zip(datum.parts())
                .flat_map(|(shape, part)| shape.magnitudes(part))
                .collect(),
            Layout::Enum(variants) => {
                let Ok(largest) = Shape::spread::<_, core::convert::Infallible>(
                    variants,
                    datum,
                    0,
                    |shape, part| Ok(shape.magnitudes(part)),
                );
                largest
            }
        }
    }

    pub(super) fn encode(&self, datum: &Datum, capacity: u64) -> Result<Vec<BigUint>, TooLarge> {
        match self.layout() {
            Layout::Number(None) => Ok(vec![datum.number().into_parts().1]),
            Layout::Number(Some(bits)) => Ok(vec![
                (datum.number() & BigInt::from(ones(bits))).into_parts().1,
            ]),
            Layout::List(item) => {
                let items = datum
                    .parts()
                    .iter()
                    .map(|part| item.encode(part, capacity))
                    .collect::<Result<Vec<_>, _>>()?;
                let mut leaves = vec![items.len().into()];
                for (leaf, width) in item.widths(capacity).into_iter().enumerate() {
                    let digits = width
                        .checked_mul(items.len() as u64)
                        .filter(|&digits| digits <= TooLarge::DIGITS)
                        .ok_or(TooLarge)?;
                    leaves.push(BigUint::ONE << digits | joined(&items, leaf, width));
                }
                Ok(leaves)
            }
            Layout::Record(record) => {
                let fields = record
                    .shapes()
                    .zip(datum.parts())
                    .map(|(shape, part)| shape.encode(part, capacity));
                Ok(fields.collect::<Result<Vec<_>, _>>()?.concat())
            }
            Layout::Enum(variants) => {
                Shape::spread(variants, datum, datum.variant().into(), |shape, part| {
                    shape.encode(part, capacity)
                })
            }
        }
    }

    /// The value that the next `leaves` stand for.
    pub fn decode(&self, leaves: &mut dyn Iterator<Item = BigUint>, capacity: u64) -> Datum {
        let mut next = || leaves.next().unwrap_or_default();
        match (self, self.layout()) {
            (&Shape::Signed(bits), _) => {
                let sign = BigInt::from(1) << (bits - 1);
                Datum::Number((BigInt::from(next()) ^ &sign) - &sign)
            }
            (_, Layout::Number(_)) => Datum::Number(next().into()),
            (_, Layout::List(item)) => {
                let length = usize::try_from(next()).unwrap_or(0);
                let mut items = vec![Vec::new(); length];
                item.widths(capacity)
                    .into_iter()
                    .for_each(|width| split(next(), width, &mut items));
                Datum::Parts(
                    items
                        .into_iter()
                        .map(|leaves| item.decode(&mut leaves.into_iter(), capacity))
                        .collect(),
                )
            }
            (_, Layout::Record(record)) => Datum::Parts(record.decode(leaves, capacity)),
            (_, Layout::Enum(variants)) => {
                let rank = usize::try_from(next()).unwrap_or(0);
                let all: Vec<_> = variants
                    .iter()
                    .map(|variant| variant.decode(leaves, capacity))
                    .collect();
                Datum::Variant(rank, all.into_iter().nth(rank).unwrap_or_default())
            }
        }
    }
}

/// One leaf of all `items`, side by side. Halving keeps this from being quadratic.
fn joined(items: &[Vec<BigUint>], leaf: usize, width: u64) -> BigUint {
    match items {
        [] => BigUint::ZERO,
        [only] => only[leaf].clone(),
        _ => {
            let (front, back) = items.split_at(items.len() / 2);
            joined(front, leaf, width) << (width * back.len() as u64) | joined(back, leaf, width)
        }
    }
}

/// The inverse of [`joined`]. It adds one leaf to each item.
fn split(array: BigUint, width: u64, items: &mut [Vec<BigUint>]) {
    match items {
        [] => {}
        [only] => only.push(array & ones(width)),
        _ => {
            let (front, back) = items.split_at_mut(items.len() / 2);
            let digits = width * back.len() as u64;
            split(&array >> digits, width, front);
            split(array & ones(digits), width, back);
        }
    }
}
