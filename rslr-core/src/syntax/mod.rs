//! From text to the surface tree: one lexer and one parser, for both spellings and every kind of input.

pub(crate) mod ast;
mod lex;
mod parse;
mod token;

pub use ast::{Attribute, Constant, RustAttributes, Side};
pub use lex::{is_decimal_from_3, lex, string_length};
pub(crate) use lex::{is_plain_name, names_warnings};
pub(crate) use parse::{BRACKETS_IN_TEMPLATES, NO_NEGATIVES, Reader};
pub use token::{ITEM_KEYWORDS, Kind, Token};
