//! Arguments and results of programs whose type is known only at run time.

mod parse;

use std::fmt;

use num_bigint::BigUint;
use rslr_core::language::types::{Shape, Type};
use rslr_core::support::stack::grow;
use rslr_runtime::{Argument, Nat};

pub use self::parse::ParseValueError;
pub(crate) use self::parse::parse;

/// A number or a tuple, as a [`Compiled`](crate::Compiled) program takes and gives it.
///
/// In a result, a product that nests to the right is one flat tuple: `N × (N × N)` is a tuple of three. An argument may
/// be flat or nested. A value parses from the text that it prints as, and from the language's other literals: `52ones`,
/// `true`, `[3, 1]`, `"text"`.
///
/// ```
/// use rslr::{Nat, Value};
///
/// let result = rslr::compile("fn x: N. (x, (S1 x, 0))")?.replay([], 2)?;
/// assert_eq!(result.to_string(), "(2, 5, 0)");
/// let Value::Tuple(parts) = &result else { unreachable!() };
/// assert_eq!(parts[1].as_nat(), Some(&Nat::from(5_u32)));
/// assert_eq!(format!("{result:#b}"), "(0b10, 0b101, 0b0)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    /// A number.
    Nat(Nat),
    /// A tuple.
    Tuple(Vec<Value>),
}

impl Value {
    /// The number, unless this is a tuple.
    pub fn as_nat(&self) -> Option<&Nat> {
        if let Value::Nat(nat) = self {
            Some(nat)
        } else {
            None
        }
    }

    /// The value of type `ty` whose numbers come from `next`, from left to right.
    pub(crate) fn build(ty: &Type, next: &mut impl FnMut() -> Nat) -> Value {
        match ty.shape() {
            Shape::Product(..) => Value::Tuple(
                ty.parts()
                    .into_iter()
                    .map(|part| grow(|| Value::build(part, next)))
                    .collect(),
            ),
            _ => Value::Nat(next()),
        }
    }

    /// Adds this value's numbers to `numbers`, and says whether the value has type `ty`.
    pub(crate) fn flatten(&self, mut ty: &Type, numbers: &mut Vec<Nat>) -> bool {
        let parts = match self {
            Value::Nat(nat) => {
                numbers.push(nat.clone());
                return matches!(ty.shape(), Shape::Nat);
            }
            Value::Tuple(parts) => parts,
        };
        let Some((last, leading @ [_, ..])) = parts.split_last() else {
            return false;
        };
        for part in leading {
            match ty.shape() {
                Shape::Product(first, rest) if grow(|| part.flatten(first, numbers)) => ty = rest,
                _ => return false,
            }
        }
        grow(|| last.flatten(ty, numbers))
    }

    fn write(
        &self,
        f: &mut fmt::Formatter<'_>,
        number: fn(&Nat, &mut fmt::Formatter<'_>) -> fmt::Result,
    ) -> fmt::Result {
        let parts = match self {
            Value::Nat(nat) => return number(nat, f),
            Value::Tuple(parts) => parts,
        };
        f.write_str("(")?;
        for (index, part) in parts.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { ", " })?;
            grow(|| part.write(f, number))?;
        }
        f.write_str(")")
    }
}

macro_rules! format_each_number {
    ($($format:ident),*) => {$(
        impl fmt::$format for Value {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.write(f, <Nat as fmt::$format>::fmt)
            }
        }
    )*};
}

format_each_number!(Display, Debug, Binary, LowerHex);

impl From<Nat> for Value {
    fn from(nat: Nat) -> Value {
        Value::Nat(nat)
    }
}

#[diagnostic::do_not_recommend]
impl Argument<Value> for Value {
    fn into_argument(self) -> Value {
        self
    }
}

#[diagnostic::do_not_recommend]
impl Argument<Value> for &Value {
    fn into_argument(self) -> Value {
        self.clone()
    }
}

macro_rules! numbers {
    ($($number:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Argument<Value> for $number {
            #[track_caller]
            fn into_argument(self) -> Value {
                Value::Nat(self.into_argument())
            }
        }
    )*};
}

numbers!(
    bool,
    u8,
    u16,
    u32,
    u64,
    u128,
    usize,
    i32,
    Nat,
    &Nat,
    BigUint,
    &BigUint,
    &[u8]
);

#[diagnostic::do_not_recommend]
impl<const LENGTH: usize> Argument<Value> for &[u8; LENGTH] {
    fn into_argument(self) -> Value {
        Nat::from_bytes(self).into()
    }
}

// A `Vec` of bytes is no argument, or `vec![]` would have no type.
#[diagnostic::do_not_recommend]
impl<const LENGTH: usize> Argument<Value> for [u8; LENGTH] {
    fn into_argument(self) -> Value {
        Nat::from_bytes(&self).into()
    }
}

macro_rules! tuple {
    ($($Part:ident $Given:ident $index:tt),*) => {
        #[diagnostic::do_not_recommend]
        impl<$($Given: Argument<Value>),*> Argument<Value> for ($($Given,)*) {
            #[track_caller]
            fn into_argument(self) -> Value {
                Value::Tuple(vec![$(self.$index.into_argument()),*])
            }
        }
    };
}

rslr_runtime::for_each_tuple!(tuple);

/// The arguments of a [`Compiled`](crate::Compiled) program: `()`, one number, a tuple of several, or a list of
/// [`Value`]s with one for each argument.
///
/// ```
/// use rslr::{Nat, Value};
///
/// let add = rslr::compile("unary::add")?;
/// let list: Vec<Value> = [1_u32, 3].map(|n| Nat::from(n).into()).to_vec();
/// assert_eq!(add.replay([], list)?, add.replay([], (1, 3))?);
/// assert_eq!(rslr::compile("bytes::len")?.replay([], [7_u8, 7])?, rslr::compile("2")?.replay([], vec![])?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Arguments: sealed::IntoValues {}

impl<T: sealed::IntoValues> Arguments for T {}

mod sealed {
    pub trait IntoValues {
        /// One value for each argument that is given, to a program that takes `arity` of them.
        fn into_values(self, arity: usize) -> Vec<super::Value>;
    }
}

impl<T: Argument<Value>> sealed::IntoValues for T {
    #[track_caller]
    fn into_values(self, arity: usize) -> Vec<Value> {
        match self.into_argument() {
            Value::Tuple(parts) if arity != 1 || parts.is_empty() => parts,
            single => vec![single],
        }
    }
}

impl sealed::IntoValues for Vec<Value> {
    fn into_values(self, _: usize) -> Vec<Value> {
        self
    }
}

impl sealed::IntoValues for &Vec<Value> {
    fn into_values(self, _: usize) -> Vec<Value> {
        self.clone()
    }
}

impl sealed::IntoValues for &[Value] {
    fn into_values(self, _: usize) -> Vec<Value> {
        self.to_vec()
    }
}
