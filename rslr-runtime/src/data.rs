//! Rust's tuples and integers as a program's arguments and results.

use alloc::borrow::ToOwned;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Ordering;

use num_bigint::BigUint;

use crate::Nat;

/// What a `Program` takes and gives: [`Nat`], `()`, and tuples of these.
///
/// ```
/// use rslr::{Data, Nat, Program, rslr};
///
/// fn outcomes<B: Data + Ord>(program: Program<(), B>) -> usize {
///     program.distribution(()).unwrap().len()
/// }
/// assert_eq!(outcomes(rslr!((rand, rand))), 4);
/// ```
pub trait Data: sealed::Numbers {}

mod sealed {
    use crate::Nat;

    pub trait Numbers: Sized {
        /// Visits the numbers from left to right.
        fn visit(&self, visit: &mut impl FnMut(&Nat));

        /// Takes its numbers from `next`, from left to right.
        fn build(next: &mut impl FnMut() -> Nat) -> Self;
    }
}

/// What may be passed where a program takes a `T`.
///
/// For a [`Nat`], pass any unsigned integer, `bool`, `Nat`, `&Nat`, `BigUint` or `&BigUint`. An `i32` works too, since
/// that is the type of a bare literal, but a negative one panics. A slice of bytes is passed as
/// [the array of those bytes](Nat::from_bytes). For a tuple, pass a tuple of such arguments.
///
/// ```
/// use rslr::{BigUint, rslr};
///
/// let swap = rslr!(fn (a: N) ((b, c): N * N). (c, b, a));
/// let result = swap.replay([], (7, (true, &BigUint::from(9_u32))))?;
/// assert_eq!(format!("{result:?}"), "(9, 1, 7)");
/// assert_eq!(rslr!(bytes::reverse).replay([], b"abc")?.to_bytes(), b"cba");
/// # Ok::<(), rslr::RunError>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "a program that takes `{T}` cannot be given `{Self}`",
    note = "pass `()` for no argument, a number for one, and a tuple for several",
    note = "a number is an unsigned integer, `bool`, `Nat`, `&Nat`, `BigUint` or `&BigUint`, and an array is a `&[u8]`"
)]
pub trait Argument<T> {
    /// Converts this value to the type that the program takes.
    fn into_argument(self) -> T;
}

impl Data for Nat {}

impl sealed::Numbers for Nat {
    fn visit(&self, visit: &mut impl FnMut(&Nat)) {
        visit(self);
    }

    fn build(next: &mut impl FnMut() -> Nat) -> Nat {
        next()
    }
}

macro_rules! numbers {
    ($($number:ty => |$value:ident| $nat:expr,)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Argument<Nat> for $number {
            #[inline]
            #[track_caller]
            fn into_argument(self) -> Nat {
                let $value = self;
                $nat
            }
        }
    )*};
    ($($number:ty),*) => {
        numbers!($($number => |value| value.into(),)*);
    };
}

numbers!(bool, u8, u16, u32, u64, u128, usize, BigUint, &BigUint);
numbers! {
    Nat => |nat| nat,
    &Nat => |nat| nat.clone(),
    &[u8] => |bytes| Nat::from_bytes(bytes),
    &Vec<u8> => |bytes| Nat::from_bytes(bytes),
    Vec<u8> => |bytes| Nat::from_bytes(&bytes),
    i32 => |literal| {
        assert!(literal >= 0, "the argument {literal} is negative, but a program takes natural numbers");
        literal.unsigned_abs().into()
    },
}

#[diagnostic::do_not_recommend]
impl<const LENGTH: usize> Argument<Nat> for &[u8; LENGTH] {
    fn into_argument(self) -> Nat {
        Nat::from_bytes(self)
    }
}

#[diagnostic::do_not_recommend]
impl<const LENGTH: usize> Argument<Nat> for [u8; LENGTH] {
    fn into_argument(self) -> Nat {
        Nat::from_bytes(&self)
    }
}

/// Makes a type an argument of itself. This is for the types that a distribution is commonly mapped to, so that
/// `probability` accepts a result of such a type.
macro_rules! as_it_is {
    ($($result:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'a> Argument<$result> for $result {
            fn into_argument(self) -> $result {
                self
            }
        }
    )*};
}

as_it_is!(
    bool,
    char,
    u8,
    u16,
    u32,
    u64,
    u128,
    usize,
    i8,
    i16,
    i32,
    i64,
    i128,
    isize,
    BigUint,
    Ordering,
    String,
    &'a str
);

#[diagnostic::do_not_recommend]
impl Argument<String> for &str {
    fn into_argument(self) -> String {
        self.to_owned()
    }
}

#[diagnostic::do_not_recommend]
impl<T> Argument<Option<T>> for Option<T> {
    fn into_argument(self) -> Option<T> {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<T, E> Argument<Result<T, E>> for Result<T, E> {
    fn into_argument(self) -> Result<T, E> {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<T, const LENGTH: usize> Argument<[T; LENGTH]> for [T; LENGTH] {
    fn into_argument(self) -> [T; LENGTH] {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<T> Argument<Vec<T>> for Vec<T> {
    fn into_argument(self) -> Vec<T> {
        self
    }
}

macro_rules! tuple {
    ($($Part:ident $Given:ident $index:tt),*) => {
        impl<$($Part: Data),*> Data for ($($Part,)*) {}

        impl<$($Part: Data),*> sealed::Numbers for ($($Part,)*) {
            fn visit(&self, _visit: &mut impl FnMut(&Nat)) {
                $(self.$index.visit(_visit);)*
            }

            #[allow(clippy::unused_unit)]
            fn build(_next: &mut impl FnMut() -> Nat) -> Self {
                ($($Part::build(_next),)*)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($Part, $Given: Argument<$Part>),*> Argument<($($Part,)*)> for ($($Given,)*) {
            #[inline]
            #[track_caller]
            #[allow(clippy::unused_unit)]
            fn into_argument(self) -> ($($Part,)*) {
                ($(self.$index.into_argument(),)*)
            }
        }
    };
}

/// Calls a macro for each length of tuple that converts, with two type names and an index for each part.
#[macro_export]
macro_rules! for_each_tuple {
    ($each:ident) => {
        $each!();
        $crate::for_each_tuple!($each [P0 G0 0, P1 G1 1] P2 G2 2 P3 G3 3 P4 G4 4 P5 G5 5 P6 G6 6 P7 G7 7 P8 G8 8
            P9 G9 9 P10 G10 10 P11 G11 11 P12 G12 12 P13 G13 13 P14 G14 14 P15 G15 15);
    };
    ($each:ident [$($done:tt)*]) => { $each!($($done)*); };
    ($each:ident [$($done:tt)*] $Part:ident $Given:ident $index:tt $($rest:tt)*) => {
        $each!($($done)*);
        $crate::for_each_tuple!($each [$($done)*, $Part $Given $index] $($rest)*);
    };
}

for_each_tuple!(tuple);
