//! Between Rust's values and [`Datum`].

use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::{Range, RangeInclusive};

use num_bigint::BigUint;

use super::shape::Datum;

/// A type that a model can take and give. `#[polytime]` implements it for the structs and enums of its module.
pub trait Plain: Sized {
    /// The value as data.
    fn to_datum(&self) -> Datum;
    /// The value of a datum that has this type's shape.
    fn from_datum(datum: &Datum) -> Self;
}

macro_rules! numbers {
    ($($number:ty)*) => {$(
        impl Plain for $number {
            fn to_datum(&self) -> Datum { Datum::Number(self.clone().into()) }
            fn from_datum(datum: &Datum) -> Self { datum.number().try_into().expect("a model keeps each number within its type") }
        }
    )*};
}
numbers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize BigUint);

impl Plain for bool {
    fn to_datum(&self) -> Datum {
        u8::from(*self).to_datum()
    }
    fn from_datum(datum: &Datum) -> Self {
        u8::from_datum(datum) != 0
    }
}

impl Plain for char {
    fn to_datum(&self) -> Datum {
        u32::from(*self).to_datum()
    }
    fn from_datum(datum: &Datum) -> Self {
        datum.character()
    }
}

impl Plain for String {
    fn to_datum(&self) -> Datum {
        self.as_bytes().to_vec().to_datum()
    }
    fn from_datum(datum: &Datum) -> Self {
        datum.text()
    }
}

impl<T: Plain> Plain for Vec<T> {
    fn to_datum(&self) -> Datum {
        Datum::Parts(self.iter().map(T::to_datum).collect())
    }
    fn from_datum(datum: &Datum) -> Self {
        datum.parts().iter().map(T::from_datum).collect()
    }
}

impl<T: Plain> Plain for VecDeque<T> {
    fn to_datum(&self) -> Datum {
        Datum::Parts(self.iter().map(T::to_datum).collect())
    }

    fn from_datum(datum: &Datum) -> Self {
        Vec::from_datum(datum).into()
    }
}

impl<T: Plain, const LENGTH: usize> Plain for [T; LENGTH] {
    fn to_datum(&self) -> Datum {
        Datum::Parts(self.iter().map(T::to_datum).collect())
    }
    fn from_datum(datum: &Datum) -> Self {
        core::array::from_fn(|index| T::from_datum(&datum.parts()[index]))
    }
}

impl<T: Plain> Plain for Option<T> {
    fn to_datum(&self) -> Datum {
        Datum::Variant(
            self.is_some().into(),
            self.iter().map(T::to_datum).collect(),
        )
    }
    fn from_datum(datum: &Datum) -> Self {
        datum.parts().first().map(T::from_datum)
    }
}

impl<T: Plain, E: Plain> Plain for Result<T, E> {
    fn to_datum(&self) -> Datum {
        Datum::Variant(
            self.is_err().into(),
            vec![self.as_ref().map_or_else(E::to_datum, T::to_datum)],
        )
    }
    fn from_datum(datum: &Datum) -> Self {
        let field = &datum.parts()[0];
        if datum.variant() == 0 {
            Ok(T::from_datum(field))
        } else {
            Err(E::from_datum(field))
        }
    }
}

impl Plain for Ordering {
    fn to_datum(&self) -> Datum {
        Datum::Variant((*self as isize + 1).unsigned_abs(), Vec::new())
    }
    fn from_datum(datum: &Datum) -> Self {
        datum.variant().cmp(&1)
    }
}

impl<T: Plain> Plain for Range<T> {
    fn to_datum(&self) -> Datum {
        Datum::Parts(vec![self.start.to_datum(), self.end.to_datum()])
    }
    fn from_datum(datum: &Datum) -> Self {
        let [start, end] = Plain::from_datum(datum);
        start..end
    }
}

impl<T: Plain> Plain for RangeInclusive<T> {
    fn to_datum(&self) -> Datum {
        Datum::Parts(vec![self.start().to_datum(), self.end().to_datum()])
    }
    fn from_datum(datum: &Datum) -> Self {
        let [start, end] = Plain::from_datum(datum);
        start..=end
    }
}

impl Plain for () {
    fn to_datum(&self) -> Datum {
        Datum::Parts(Vec::new())
    }
    fn from_datum(_: &Datum) -> Self {}
}

macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($part:ident $index:tt)*] $next:ident $place:tt $($rest:tt)*) => {
        impl<$($part: Plain,)* $next: Plain> Plain for ($($part,)* $next,) {
            fn to_datum(&self) -> Datum { Datum::Parts(vec![$(self.$index.to_datum(),)* self.$place.to_datum()]) }
            fn from_datum(datum: &Datum) -> Self { ($($part::from_datum(&datum.parts()[$index]),)* $next::from_datum(&datum.parts()[$place]),) }
        }
        tuples!([$($part $index)* $next $place] $($rest)*);
    };
}
tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);
