//! What a program may not exceed. Each is an `rslr[limit]` error, and is listed in `docs/limits.md`.

/// Bytes in one file or string.
pub const SOURCE_BYTES: usize = 4 << 20;
/// Tokens in one file or string.
pub const TOKENS: usize = 250_000;
/// Terms, types or patterns inside one another. A row of `let`s is one level, and each operator in a row is another.
pub const NESTING: usize = 2048;
/// Binary digits that one `52ones` writes, or one `<<` appends. It is what a file could hold in hexadecimal.
pub const LITERAL_DIGITS: u64 = 1 << 24;
/// Arrows, products and `N`s in one type. Aliases and pairs can double a type on every line.
pub const TYPE_SIZE: usize = 4096;
/// Names in one `enum`, and states of one machine. The last takes as many digits.
pub const ENUM_NAMES: usize = 4096;
/// Symbols of one machine.
pub const MACHINE_SYMBOLS: usize = 256;
/// The degree of a machine's `time`.
pub const TIME_DEGREE: usize = 64;
/// Files that import one another in a row.
pub const IMPORT_DEPTH: usize = 128;
/// Errors reported at once.
pub const ERRORS: usize = 200;
