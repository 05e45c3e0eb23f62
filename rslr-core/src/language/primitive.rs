//! The functions on numbers that the compiler knows: the operators, and a few items of the library.
//!
//! **The rule.** Each runs in polynomial time, and its result is no longer than its longest non-modal argument plus a
//! polynomial in its modal ones. Its meaning is its namesake in `library/primitives.rslr`, which `expansion` puts in its
//! place.
//!
//! The table below is the one declaration of each. `docs/architecture.md` lists what else a new one needs, and the
//! compiler asks for each match arm among those.

mod declare;
pub mod price;
mod range;

use rslr_runtime::{Nat, nat, word};

use self::Gives::{Count, Digits, Truth};
use self::Lowering::{Call, Draw, Negated, NegatedAndSwapped, OnArray, Swapped};
use self::Notation::{Infix, Path};
use self::Precedence::{And, Comparison, Or, Product, Shift, Sum, Xor};
use self::declare::{never, operations, total};
use self::price::Price;

// Primitive(name, notation, arity, what it gives, how it is lowered)
//     => the operation that it adds: its function in `nat`, its form on words and the work of that, its range, its price;
operations! {
    Mul("mul", Infix("*", Product), 2, Count, Call(Arithmetic::Mul))
        => Mul: mul(read a, read b), u64::checked_mul, 3, range::product, price::product;
    Div("div", Infix("/", Product), 2, Count, Call(Arithmetic::Div))
        => Div: div(read a, read b), total(word::div), 3, range::first, price::quotient;
    Rem("rem", Infix("%", Product), 2, Count, Call(Arithmetic::Rem))
        => Rem: rem(read a, read b), total(word::rem), 3, range::remainder, price::quotient;
    Add("add", Infix("+", Sum), 2, Count, Call(Arithmetic::Add))
        => Add: add(read a, read b), u64::checked_add, 3, range::sum, price::sum;
    Sub("sub", Infix("-", Sum), 2, Count, Call(Arithmetic::Sub))
        => Sub: sub(read a, read b), total(word::sub), 3, range::first, price::difference;
    Shl("shl", Infix("<<", Shift), 2, Digits, Call(Arithmetic::Shl))
        => Shl: shl(take a, read count), never, 3, range::unbounded, price::left_shift;
    Shr("shr", Infix(">>", Shift), 2, Digits, Call(Arithmetic::Shr))
        => Shr: shr(take a, read count), never, 3, range::first, price::right_shift;
    And("and", Infix("&", And), 2, Digits, Call(Arithmetic::And))
        => And: and(read a, read b), total(word::and), 3, range::smaller, price::digitwise;
    Xor("xor", Infix("^", Xor), 2, Digits, Call(Arithmetic::Xor))
        => Xor: xor(take a, take b), total(word::xor), 3, range::longer, price::digitwise;
    Or("or", Infix("|", Or), 2, Digits, Call(Arithmetic::Or))
        => Or: or(take a, take b), total(word::or), 3, range::longer, price::digitwise;
    Eq("eq", Infix("==", Comparison), 2, Truth, Call(Arithmetic::Equal))
        => Equal: equal(read a, read b), total(word::equal), 3, range::truth, price::comparison;
    Ne("ne", Infix("!=", Comparison), 2, Truth, Negated(Arithmetic::Equal));
    Lt("lt", Infix("<", Comparison), 2, Truth, Call(Arithmetic::Less))
        => Less: less(read a, read b), total(word::less), 3, range::truth, price::comparison;
    Le("le", Infix("<=", Comparison), 2, Truth, NegatedAndSwapped(Arithmetic::Less));
    Gt("gt", Infix(">", Comparison), 2, Truth, Swapped(Arithmetic::Less));
    Ge("ge", Infix(">=", Comparison), 2, Truth, Negated(Arithmetic::Less));
    Length("length", Path("bits::length"), 1, Count, Call(Arithmetic::Length))
        => Length: length(read a), never, 3, range::length, price::constant;
    Gcd("gcd", Path("math::gcd"), 2, Count, Call(Arithmetic::Gcd))
        => Gcd: gcd(read a, read b), total(word::gcd), 40, range::larger, price::gcd;
    PowMod("pow_mod", Path("math::pow_mod"), 3, Count, Call(Arithmetic::PowMod))
        => PowMod: pow_mod(read a, read e, read m), never, 3, range::below::<2>, price::power;
    Uniform("uniform", Path("random::uniform"), 1, Count, Draw);
    Get("get", Path("array::get"), 3, Count, OnArray(Arithmetic::Item))
        => Item: item(read array, read width, read index), never, 3, range::item, price::item;
    Set("set", Path("array::set"), 4, Digits, OnArray(Arithmetic::SetItem))
        => SetItem: set_item(take array, read width, read index, read value), never, 3, range::as_long, price::set_item;
    Reverse("reverse", Path("array::reverse"), 2, Digits, OnArray(Arithmetic::ReverseItems))
        => ReverseItems: reverse_items(read array, read width), never, 3, range::as_long, price::reversal;
    // `(a · b + c) mod m` in one step, so that a product of two words needs no room of its own.
    @fused MulAddRem: mul_add_rem(read a, read b, read c, read m), never, 3, range::below::<3>, price::product_modulo;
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
    /// This sign, between its two operands.
    Infix(&'static str, Precedence),
    /// This item of the library, before its operands.
    Path(&'static str),
}

/// What a primitive's result is meant as.
#[derive(Clone, Copy, PartialEq)]
enum Gives {
    /// An ordinary number, which is no ruler.
    Count,
    /// A string of digits.
    Digits,
    /// 0 or 1.
    Truth,
}

/// What a primitive becomes in the intermediate form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lowering {
    /// The operation, on the same operands.
    Call(Arithmetic),
    /// The opposite of the test.
    Negated(Arithmetic),
    /// The test, with its two operands exchanged.
    Swapped(Arithmetic),
    /// The opposite of the test, with its two operands exchanged.
    NegatedAndSwapped(Arithmetic),
    /// The operation, which takes an array and a width where the primitive takes a ruler and an array.
    OnArray(Arithmetic),
    /// A uniform draw. This is the only effect that a primitive can have.
    Draw,
}

/// The first line of a row of the table.
struct Row(&'static str, Notation, usize, Gives, Lowering);

impl Primitive {
    /// The name of the primitive's definition, and of its step in a reduction.
    pub fn name(self) -> &'static str {
        self.row().0
    }

    /// The primitive's sign, or its path in the library.
    pub fn text(self) -> &'static str {
        let (Infix(text, _) | Path(text)) = self.row().1;
        text
    }

    /// How tightly the primitive binds, if it is an operator.
    pub fn precedence(self) -> Option<Precedence> {
        if let Infix(_, precedence) = self.row().1 {
            Some(precedence)
        } else {
            None
        }
    }

    /// How many numbers the primitive takes.
    pub fn arity(self) -> usize {
        self.row().2
    }

    /// Whether the primitive's result is meant by its value, and so is no ruler.
    pub(crate) fn gives_a_count(self) -> bool {
        self.row().3 == Count
    }

    /// What the primitive becomes in the intermediate form.
    pub fn lowering(self) -> Lowering {
        self.row().4
    }

    /// Whether the primitive tosses coins.
    pub fn draws(self) -> bool {
        self.lowering() == Draw
    }
}

/// A set of primitives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Primitives(u64);

impl Primitives {
    /// Whether the set is empty.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The primitives in the set, in the order of the table.
    pub fn iter(self) -> impl Iterator<Item = Primitive> {
        Primitive::all().filter(move |primitive| self.0 >> *primitive as u32 & 1 == 1)
    }

    /// The sign or the path of each primitive in the set.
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
