//! The names in `programs.rslr` that take one number.

pub const UNARY: [&str; 17] = [
    "coins",
    "ones",
    "copy",
    "shorten",
    "gray",
    "scrambler",
    "modulo_five",
    "extractor",
    "walk",
    "count",
    "nested",
    "chain",
    "guarded",
    "higher",
    "prefix",
    "varying",
    "counter",
];
