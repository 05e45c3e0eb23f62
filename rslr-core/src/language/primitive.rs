//! The functions on numbers that the compiler knows: the operators, and a few items of the library.
//!
//! Each runs in polynomial time, and its result is no longer than its longest non-modal argument plus a polynomial in
//! its modal ones. Its meaning is its namesake in `library/primitives.rslr`, which `expansion` puts in its place.

/// A primitive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Primitive {
    Mul,
    Div,
    Rem,
    Add,
    Sub,
    Shl,
    Shr,
    And,
    Xor,
    Or,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    Length,
    Gcd,
    PowMod,
    Uniform,
    Get,
    Set,
    Reverse,
}

/// How tightly an operator binds, from the loosest. These are Rust's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    OrElse,
    AndAlso,
    Comparison,
    Or,
    Xor,
    And,
    Shift,
    Sum,
    Product,
}

/// How a primitive is written.
#[derive(Clone, Copy)]
enum Notation {
    Between(Precedence),
    /// Before this many arguments.
    Before(usize),
}

/// In the order of [`Primitive`]: each one with its name, its text and its notation.
const TABLE: [(Primitive, &str, &str, Notation); 23] = [
    (Primitive::Mul, "mul", "*", Notation::Between(Precedence::Product)),
    (Primitive::Div, "div", "/", Notation::Between(Precedence::Product)),
    (Primitive::Rem, "rem", "%", Notation::Between(Precedence::Product)),
    (Primitive::Add, "add", "+", Notation::Between(Precedence::Sum)),
    (Primitive::Sub, "sub", "-", Notation::Between(Precedence::Sum)),
    (Primitive::Shl, "shl", "<<", Notation::Between(Precedence::Shift)),
    (Primitive::Shr, "shr", ">>", Notation::Between(Precedence::Shift)),
    (Primitive::And, "and", "&", Notation::Between(Precedence::And)),
    (Primitive::Xor, "xor", "^", Notation::Between(Precedence::Xor)),
    (Primitive::Or, "or", "|", Notation::Between(Precedence::Or)),
    (Primitive::Eq, "eq", "==", Notation::Between(Precedence::Comparison)),
    (Primitive::Ne, "ne", "!=", Notation::Between(Precedence::Comparison)),
    (Primitive::Lt, "lt", "<", Notation::Between(Precedence::Comparison)),
    (Primitive::Le, "le", "<=", Notation::Between(Precedence::Comparison)),
    (Primitive::Gt, "gt", ">", Notation::Between(Precedence::Comparison)),
    (Primitive::Ge, "ge", ">=", Notation::Between(Precedence::Comparison)),
    (Primitive::Length, "length", "bits::length", Notation::Before(1)),
    (Primitive::Gcd, "gcd", "math::gcd", Notation::Before(2)),
    (Primitive::PowMod, "pow_mod", "math::pow_mod", Notation::Before(3)),
    (Primitive::Uniform, "uniform", "random::uniform", Notation::Before(1)),
    (Primitive::Get, "get", "array::get", Notation::Before(3)),
    (Primitive::Set, "set", "array::set", Notation::Before(4)),
    (Primitive::Reverse, "reverse", "array::reverse", Notation::Before(2)),
];

impl Primitive {
    /// Every primitive.
    pub fn all() -> impl Iterator<Item = Primitive> {
        TABLE.into_iter().map(|(primitive, ..)| primitive)
    }

    /// The name of its definition, and of its step in a reduction.
    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    /// Its sign, or its path in the library.
    pub fn text(self) -> &'static str {
        TABLE[self as usize].2
    }

    /// How many numbers it takes.
    pub fn arity(self) -> usize {
        if let Notation::Before(arity) = TABLE[self as usize].3 { arity } else { 2 }
    }

    /// Whether its result is meant by its value, and so is no ruler.
    pub(crate) fn gives_a_count(self) -> bool {
        use Primitive::{Add, Div, Gcd, Get, Length, Mul, PowMod, Rem, Sub, Uniform};
        matches!(self, Add | Sub | Mul | Div | Rem | Gcd | PowMod | Uniform | Get | Length)
    }

    /// Only an operator has one.
    pub fn precedence(self) -> Option<Precedence> {
        if let Notation::Between(precedence) = TABLE[self as usize].3 { Some(precedence) } else { None }
    }
}

/// A set of primitives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Primitives(u32);

impl Primitives {
    /// Whether it has none.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Its members, in order.
    pub fn iter(self) -> impl Iterator<Item = Primitive> {
        Primitive::all().filter(move |primitive| self.0 >> *primitive as u32 & 1 == 1)
    }

    /// How its members are written.
    pub fn texts(self) -> Vec<&'static str> {
        self.iter().map(Primitive::text).collect()
    }

    pub(crate) fn insert(&mut self, primitive: Primitive) {
        self.0 |= 1 << primitive as u32;
    }

    pub(crate) fn extend(&mut self, others: Primitives) {
        self.0 |= others.0;
    }
}
