//! The flat token list that every kind of input becomes.

use std::sync::Arc;

use num_bigint::BigUint;

use crate::support::source::Span;

/// Words that are not names. `S0`, `S1`, `P` and `rand` are the constants.
pub(crate) const RESERVED: [&str; 24] = [
    "fn",
    "let",
    "in",
    "case",
    "zero",
    "even",
    "odd",
    "if",
    "then",
    "else",
    "recursion",
    "fst",
    "snd",
    "def",
    "type",
    "pub",
    "use",
    "enum",
    "switch",
    "machine",
    "S0",
    "S1",
    "P",
    "rand",
];

/// The words that start an item.
pub const ITEM_KEYWORDS: [&str; 6] = ["pub", "def", "type", "enum", "machine", "use"];

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Name(String),
    Numeral(Arc<BigUint>),
    String(String),
    Doc(String),
    /// `#![allow(warnings)]`
    AllowWarnings,
    /// `#[name …]`. With `is_comment` it is `#[doc = …]`, which is how Rust hands on a doc comment.
    Attribute {
        name: String,
        is_comment: bool,
    },
    /// The brackets of `pub(…)`.
    Restriction,
    /// A reserved word or a sign, in ASCII where it has that spelling: `λ` is `fn`, and `→` is `->`.
    Symbol(&'static str),
    /// Text that the lexer has already reported.
    Invalid,
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}
