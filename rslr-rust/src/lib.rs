//! Translates Rust functions to RSLR. Depend on the `rslr` crate, whose `#[polytime]` calls this. This crate's own
//! interface is internal to the `rslr` crates, and changes with them.
//!
//! A function flows one way:
//!
//! ```text
//! syn's tree ─ program ─ infer → tree ─ reduce → ir ─ simplify ─ bound ─ write → RSLR ─ the checker
//! ```
//!
//! `translate` drives that. `attribute` serves the macro, and `file` and `arguments` serve the command.

mod arguments;
mod attribute;
mod bound;
mod coverage;
mod edits;
mod error;
mod file;
mod infer;
mod ir;
mod limits;
mod linear;
mod macros;
mod parameters;
mod program;
mod reduce;
mod simplify;
mod translate;
mod tree;
mod types;
mod unit;
mod wrapper;
mod write;

pub use self::arguments::parse_argument;
pub use self::attribute::expand;
pub use self::file::translate_file;
