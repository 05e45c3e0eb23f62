//! All values of a function's parameters, as inputs of a comparison: one for each integer and each tag.
//!
//! Where several settings of the inputs stand for one value, the first of them has zeros in place of what is unused.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use rslr_runtime::model::{Datum, Shape};

use crate::BigUint;

/// The most binary digits in the parameters, with the room that an array inside an array takes.
pub const DIGITS: u64 = 1 << 14;

const CHAR_DIGITS: u64 = 21;

pub enum Unfit {
    /// The parameters have more than [`DIGITS`].
    TooWide,
    /// One of them has no value.
    Empty,
}

pub struct Inputs {
    /// The name and the digits of each.
    pub all: Vec<(String, u64)>,
    /// The longest array inside an array.
    pub capacity: u64,
}

fn tag_digits(variants: usize) -> u64 {
    (usize::BITS - variants.saturating_sub(1).leading_zeros()).into()
}

/// The leaves that a model gives the fields of a variant that the value is not.
fn blank(shape: &Shape) -> Vec<&'static str> {
    match shape {
        Shape::List(item, _) => [vec!["0"], vec!["1"; item.widths(0).len()]].concat(),
        Shape::Record(record) => record.shapes().flat_map(blank).collect(),
        Shape::Enum(variants) => ["0"]
            .into_iter()
            .chain(
                variants
                    .iter()
                    .flat_map(|variant| variant.shapes())
                    .flat_map(blank),
            )
            .collect(),
        _ => vec!["0"],
    }
}

/// The terms side by side, each in `width` digits. Halving keeps the brackets shallow.
fn joined(terms: &[String], width: u64) -> String {
    let (front, back) = terms.split_at(terms.len() / 2);
    if front.is_empty() {
        return back.concat();
    }
    format!(
        "({} << {} | {})",
        joined(front, width),
        width * back.len() as u64,
        joined(back, width)
    )
}

impl Inputs {
    fn add(&mut self, name: Option<&str>, digits: u64) -> Result<String, Unfit> {
        if self
            .all
            .iter()
            .map(|(_, digits)| digits.max(&1))
            .sum::<u64>()
            + digits
            > DIGITS
        {
            return Err(Unfit::TooWide);
        }
        let name = name.map_or_else(|| format!("rslr_input{}", self.all.len()), str::to_string);
        self.all.push((name.clone(), digits));
        Ok(name)
    }

    /// The term for each leaf of a value of this shape. An unsigned integer or a `bool` takes the `name`, if there is one.
    pub fn leaves(&mut self, shape: &Shape, name: Option<&str>) -> Result<Vec<String>, Unfit> {
        Ok(match shape {
            Shape::Unsigned(bits) => vec![self.add(name, (*bits).into())?],
            Shape::Signed(bits) => vec![self.add(None, (*bits).into())?],
            Shape::Bool => vec![self.add(name, 1)?],
            Shape::Char => {
                let code = self.add(None, CHAR_DIGITS)?;
                vec![format!(
                    "(if {code} >> 11 == 27 || {code} > 0x10ffff then 0 else {code})"
                )]
            }
            Shape::List(item, Some(length)) if *length <= DIGITS => {
                let items = (0..*length)
                    .map(|_| self.leaves(item, None))
                    .collect::<Result<Vec<_>, _>>()?;
                let mut leaves = vec![length.to_string()];
                for (leaf, width) in item.widths(self.capacity).into_iter().enumerate() {
                    if width.saturating_mul(*length) > DIGITS {
                        return Err(Unfit::TooWide);
                    }
                    let terms = items.iter().map(|item| item[leaf].clone());
                    leaves.push(joined(
                        &["1".into()].into_iter().chain(terms).collect::<Vec<_>>(),
                        width,
                    ));
                }
                leaves
            }
            Shape::Record(record) => record
                .shapes()
                .map(|field| self.leaves(field, None))
                .collect::<Result<Vec<_>, _>>()?
                .concat(),
            Shape::Enum(variants) if !variants.is_empty() => {
                let tag = format!(
                    "(math::min {} {})",
                    self.add(None, tag_digits(variants.len()))?,
                    variants.len() - 1
                );
                let mut leaves = vec![tag.clone()];
                for (rank, variant) in variants.iter().enumerate() {
                    for field in variant.shapes() {
                        let pairs = self.leaves(field, None)?.into_iter().zip(blank(field));
                        leaves.extend(pairs.map(|(own, blank)| {
                            format!("(if {tag} == {rank} then {own} else {blank})")
                        }));
                    }
                }
                leaves
            }
            Shape::Enum(_) => return Err(Unfit::Empty),
            Shape::Big | Shape::Text | Shape::List(..) => return Err(Unfit::TooWide),
        })
    }
}

/// The value that the next `inputs` stand for.
pub fn datum(shape: &Shape, inputs: &mut dyn Iterator<Item = BigUint>) -> Datum {
    match shape {
        Shape::List(item, length) => Datum::Parts(
            (0..length.unwrap_or(0))
                .map(|_| datum(item, inputs))
                .collect(),
        ),
        Shape::Record(record) => {
            Datum::Parts(record.shapes().map(|field| datum(field, inputs)).collect())
        }
        Shape::Enum(variants) => {
            let tag = inputs.next().and_then(|tag| usize::try_from(tag).ok());
            let rank = tag.unwrap_or(0).min(variants.len() - 1);
            let mut all: Vec<Vec<Datum>> = variants
                .iter()
                .map(|variant| variant.shapes().map(|field| datum(field, inputs)).collect())
                .collect();
            Datum::Variant(rank, all.swap_remove(rank))
        }
        _ => shape.decode(inputs, 0),
    }
}
