//! From text to the surface tree: one lexer and one parser, for both spellings and every kind of input.

mod lex;
mod numeral;
mod parse;
mod spelling;
mod token;
pub(crate) mod tree;

pub(crate) use lex::lex;
pub use numeral::{ParseNumeralError, parse_numeral};
pub(crate) use parse::parse;
pub use spelling::Spelling;
pub use token::ITEM_KEYWORDS;
pub(crate) use token::{Kind, is_plain_name};
pub use tree::{Attribute, Constant, ForRust, Side};
