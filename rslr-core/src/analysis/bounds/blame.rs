//! The places that a degree error points at.

use super::polynomial::Polynomial;
use crate::support::source::Span;

/// A place in the program that contributes to a leading term of a bound.
#[derive(Clone, Debug)]
pub(super) struct Blame {
    pub span: Span,
    pub culprit: Culprit,
    /// How much the place contributes. This is left out inside a summarised `def`, whose symbols mean nothing to its
    /// caller.
    pub amount: Option<Polynomial>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Culprit {
    /// A recursion with a subject of this length.
    Recursion,
    /// A call with this many unrollings.
    Call,
    /// What gives a number of this length.
    Growth,
    /// A primitive, or a call of some, that works through this many digits.
    Arithmetic,
}
