//! The limits of the translation. `docs/limits.md` states them.

use rslr_core::support::error::ErrorKind;

use crate::error::{Error, Located};

/// Tokens in a file or in an argument of the command.
pub const TOKENS: usize = 100_000;
/// Numbers, lists and records in an argument of the command.
pub const ARGUMENT_PARTS: usize = 1_000_000;
/// Expressions, patterns or types inside one another.
pub const NESTING: usize = 256;
/// Expressions inside one another, once calls are written out.
pub const INLINED_NESTING: usize = 1024;
/// Expressions and statements of one function, once calls are written out.
pub const STEPS: usize = 200_000;
/// Statements that the search for bounds visits. It goes over a loop twice, so loops in loops multiply.
pub const BOUNDING_STEPS: usize = 5_000_000;
/// Patterns that the check of one `match` visits. That can be exponential, as it is in rustc.
pub const COVERAGE_STEPS: usize = 5_000_000;
/// Paths through the body of a `while` whose bound is inferred.
pub const PATHS: usize = 2048;
/// Parts of one type, with the fields of its structs and enums.
pub const TYPE_PARTS: usize = 1024;
/// Variants of an enum, since a tag is a byte.
pub const VARIANTS: usize = 256;
/// The degree of a bound.
pub const DEGREE: usize = 32;
/// The terms of a bound.
pub const TERMS: usize = 512;

pub(crate) fn passed(at: impl Located, limit: usize, what: &str) -> Box<Error> {
    Error::new(
        ErrorKind::Limit,
        at,
        format!("this passes the limit of {limit} {what}"),
    )
}
