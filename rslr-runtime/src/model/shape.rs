//! Rust's values and types, as data.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use num_bigint::BigInt;

/// A value. Two of one shape are ordered as Rust's derived `Ord` orders them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Datum {
    /// An integer, a `bool` or a `char`.
    Number(BigInt),
    /// The items of a vector, the bytes of a text, or the fields of a tuple or a struct.
    Parts(Vec<Datum>),
    /// An enum's variant, by its rank among the discriminants, and its fields.
    Variant(usize, Vec<Datum>),
}

impl Datum {
    /// The number, which is 0 for any other datum.
    pub fn number(&self) -> BigInt {
        match self {
            Datum::Number(number) => number.clone(),
            Datum::Parts(_) | Datum::Variant(..) => BigInt::ZERO,
        }
    }

    /// The items or the fields. A number has none.
    pub fn parts(&self) -> &[Datum] {
        match self {
            Datum::Number(_) => &[],
            Datum::Parts(parts) | Datum::Variant(_, parts) => parts,
        }
    }

    /// The variant's rank, which is 0 for any other datum.
    pub fn variant(&self) -> usize {
        if let Datum::Variant(rank, _) = self {
            *rank
        } else {
            0
        }
    }
}

/// A type.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    /// An unsigned integer with this many bits.
    Unsigned(u32),
    /// A signed integer with this many bits.
    Signed(u32),
    /// `bool`
    Bool,
    /// `char`
    Char,
    /// `BigUint`
    Big,
    /// `&str`
    Text,
    /// A slice or a vector, or with a length an array.
    List(Box<Shape>, Option<u64>),
    /// A tuple or a struct.
    Record(Record),
    /// An enum's variants, in the order of their discriminants.
    Enum(Vec<Record>),
}

/// A tuple, a struct or a variant.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Record {
    /// The name. A tuple's is empty, and a range's is `..` or `..=`.
    pub name: String,
    /// Each field with its name, which is a numeral for a positional one.
    pub fields: Vec<(String, Shape)>,
}

impl Record {
    /// Whether the fields have no names of their own.
    pub fn is_positional(&self) -> bool {
        self.fields.first().is_none_or(|(name, _)| name == "0")
    }

    fn write(&self, parts: &[Datum], f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = self
            .fields
            .iter()
            .zip(parts)
            .map(|((name, shape), part)| (name, shape.show(part)));
        if self.name.starts_with("..") {
            let ends: Vec<_> = fields.map(|(_, end)| end).collect();
            write!(f, "{:?}{}{:?}", ends[0], self.name, ends[1])
        } else if self.name.is_empty() && parts.is_empty() {
            f.write_str("()")
        } else if self.is_positional() {
            let mut tuple = f.debug_tuple(&self.name);
            fields.by_ref().for_each(|(_, part)| _ = tuple.field(&part));
            tuple.finish()
        } else {
            let mut record = f.debug_struct(&self.name);
            fields.for_each(|(name, part)| _ = record.field(name, &part));
            record.finish()
        }
    }
}

impl Shape {
    /// A datum of this shape, which prints as the value's derived `Debug` does.
    pub fn show<'a>(&'a self, datum: &'a Datum) -> impl fmt::Debug + 'a {
        Shown(self, datum)
    }
}

struct Shown<'a>(&'a Shape, &'a Datum);

impl fmt::Debug for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Shown(shape, datum) = *self;
        match shape {
            Shape::Unsigned(_) | Shape::Signed(_) | Shape::Big => write!(f, "{}", datum.number()),
            Shape::Bool => write!(f, "{}", datum.number() != BigInt::ZERO),
            Shape::Char => write!(f, "{:?}", datum.character()),
            Shape::Text => write!(f, "{:?}", datum.text()),
            Shape::List(item, _) => f
                .debug_list()
                .entries(datum.parts().iter().map(|part| Shown(item, part)))
                .finish(),
            Shape::Record(record) => record.write(datum.parts(), f),
            Shape::Enum(variants) => variants[datum.variant()].write(datum.parts(), f),
        }
    }
}

impl Datum {
    pub(super) fn character(&self) -> char {
        u32::try_from(self.number())
            .ok()
            .and_then(char::from_u32)
            .unwrap_or_default()
    }

    pub(super) fn text(&self) -> String {
        let bytes: Vec<u8> = self
            .parts()
            .iter()
            .filter_map(|byte| byte.number().try_into().ok())
            .collect();
        String::from_utf8_lossy(&bytes).into()
    }
}

/// The type as Rust writes it, with a slice as a `Vec`. An enum, whose own name is not kept, shows its variants.
impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fields = |record: &Record| {
            let each: Vec<String> = record.shapes().map(Shape::to_string).collect();
            match (&record.name, each.join(", ")) {
                (name, list) if list.is_empty() && !name.is_empty() => name.clone(),
                (name, list) => format!("{name}({list})"),
            }
        };
        match self {
            Shape::Unsigned(bits) => write!(f, "u{bits}"),
            Shape::Signed(bits) => write!(f, "i{bits}"),
            Shape::Bool => f.write_str("bool"),
            Shape::Char => f.write_str("char"),
            Shape::Big => f.write_str("BigUint"),
            Shape::Text => f.write_str("&str"),
            Shape::List(item, Some(length)) => write!(f, "[{item}; {length}]"),
            Shape::List(item, None) => write!(f, "Vec<{item}>"),
            Shape::Record(record) => f.write_str(&fields(record)),
            Shape::Enum(variants) => {
                f.write_str(&variants.iter().map(fields).collect::<Vec<_>>().join(" | "))
            }
        }
    }
}
