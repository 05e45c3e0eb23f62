//! Types, as the translation sees them.
//!
//! A shared reference is the value that it points to, since nothing can change while the reference lives. So there is
//! no type for one, and `&`, with its coercions, needs no rule.

use std::rc::Rc;

use num_bigint::BigInt;

/// One of Rust's integer types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Int {
    pub(crate) bits: u32,
    pub(crate) is_signed: bool,
    /// Whether it is `usize` or `isize`, which have 64 bits but are types of their own.
    pub(crate) is_size: bool,
}

impl Int {
    pub(crate) const BOOL: Int = Int::unsigned(1);
    pub(crate) const U8: Int = Int::unsigned(8);
    pub(crate) const U32: Int = Int::unsigned(32);
    pub(crate) const I32: Int = Int {
        is_signed: true,
        ..Int::U32
    };
    pub(crate) const USIZE: Int = Int {
        is_size: true,
        ..Int::unsigned(64)
    };

    pub(crate) const fn unsigned(bits: u32) -> Int {
        Int {
            bits,
            is_signed: false,
            is_size: false,
        }
    }

    pub(crate) fn named(name: &str) -> Option<Int> {
        let (sign, width) = name
            .split_at_checked(1)
            .filter(|(sign, _)| matches!(*sign, "i" | "u"))?;
        let int = match width {
            "size" => Int::USIZE,
            "8" | "16" | "32" | "64" | "128" => Int::unsigned(width.parse().ok()?),
            _ => return None,
        };
        Some(Int {
            is_signed: sign == "i",
            ..int
        })
    }

    /// The name, such as `u8`.
    pub fn name(self) -> String {
        let sign = if self.is_signed { 'i' } else { 'u' };
        if self.is_size {
            format!("{sign}size")
        } else {
            format!("{sign}{}", self.bits)
        }
    }

    pub(crate) fn least(self) -> BigInt {
        if self.is_signed {
            BigInt::from(-1) << (self.bits - 1)
        } else {
            BigInt::ZERO
        }
    }

    pub(crate) fn greatest(self) -> BigInt {
        self.least() + self.mask()
    }

    pub(crate) fn mask(self) -> BigInt {
        (BigInt::from(1) << self.bits) - 1
    }

    pub(crate) fn holds(self, number: &BigInt) -> bool {
        (self.least()..=self.greatest()).contains(number)
    }

    pub(crate) fn wrap(self, number: BigInt) -> BigInt {
        ((number - self.least()) & self.mask()) + self.least()
    }
}

/// A struct or an enum, by its index in the program.
pub type AdtId = usize;

/// A type's constructor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// A type that inference has yet to find.
    Unknown(usize),
    Int(Int),
    Bool,
    Char,
    Big,
    Str,
    Generator,
    Tuple,
    /// A list of any kind. It unifies with a vector and with an array, which stands in for unsizing.
    Slice,
    Vec,
    Array(u64),
    Mut,
    Adt(AdtId),
    /// The arguments are the parameters, and then the result.
    Function,
}

/// A type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ty {
    pub head: Head,
    pub arguments: Rc<[Ty]>,
}

impl Head {
    pub fn of(self, arguments: impl IntoIterator<Item = Ty>) -> Ty {
        Ty {
            head: self,
            arguments: arguments.into_iter().collect(),
        }
    }

    pub fn ty(self) -> Ty {
        self.of([])
    }

    pub fn is_list(self) -> bool {
        matches!(self, Head::Slice | Head::Vec | Head::Array(_))
    }

    pub fn is_scalar(self) -> bool {
        matches!(self, Head::Int(_) | Head::Bool | Head::Char | Head::Big)
    }
}

impl Ty {
    pub fn unit() -> Ty {
        Head::Tuple.ty()
    }

    pub fn usize() -> Ty {
        Head::Int(Int::USIZE).ty()
    }

    pub fn function(parameters: impl IntoIterator<Item = Ty>, result: Ty) -> Ty {
        Head::Function.of(parameters.into_iter().chain([result]))
    }

    /// The items' type, for a list or a text.
    pub fn item(&self) -> Option<Ty> {
        match self.head {
            Head::Str => Some(Head::Int(Int::U8).ty()),
            head => head.is_list().then(|| self.arguments[0].clone()),
        }
    }

    pub fn mentions(&self, wanted: &dyn Fn(Head) -> bool) -> bool {
        wanted(self.head)
            || self
                .arguments
                .iter()
                .any(|argument| argument.mentions(wanted))
    }
}
