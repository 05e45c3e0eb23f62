//! The one meaning of each pure operation on words, for folding, for tables and for the interpreter.

use rslr_runtime::word;

/// A pure [`Op`](super::Op), in a flat form that takes one jump to run.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub enum OnWords<'t> {
    Append,
    Drop,
    Low,
    Digit(u32),
    Exceeds(u32),
    Window(u32),
    Equals,
    Select,
    And,
    Or,
    Xor,
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Less,
    Gcd,
    Times(u32),
    Reverse,
    Spread(u32),
    Gather(u32),
    Lookup(&'t [u64]),
}

impl OnWords<'_> {
    /// Its result. The inputs that it lacks may be anything.
    #[inline(always)]
    pub fn apply(self, [x, y, z]: [u64; 3]) -> u64 {
        match self {
            OnWords::Append => word::append(x, y, z),
            OnWords::Drop => word::drop(x, y),
            OnWords::Low => word::low(x, y),
            OnWords::Digit(place) => word::digit(x, place.into()),
            OnWords::Exceeds(length) => word::exceeds(x, length.into()),
            OnWords::Window(length) => word::window(x, length.into()),
            OnWords::Equals => (x == y).into(),
            OnWords::Select => word::select(x, y, z),
            OnWords::And => x & y,
            OnWords::Or => x | y,
            OnWords::Xor => x ^ y,
            OnWords::Add => x.wrapping_add(y),
            OnWords::Sub => x.saturating_sub(y),
            OnWords::Mul => x.wrapping_mul(y),
            OnWords::Div => word::div(x, y),
            OnWords::Rem => word::rem(x, y),
            OnWords::Less => (x < y).into(),
            OnWords::Gcd => word::gcd(x, y),
            OnWords::Times(factor) => x.wrapping_mul(factor.into()),
            OnWords::Reverse => word::reverse(x, y),
            OnWords::Spread(stride) => word::spread(x, stride.into()),
            OnWords::Gather(stride) => word::gather(x, stride.into()),
            OnWords::Lookup(table) => word::lookup(table, x),
        }
    }
}
