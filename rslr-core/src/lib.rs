//! The compiler of RSLR. Depend on the `rslr` crate, which re-exports what is meant for users. This crate's own
//! interface is internal to the `rslr` crates, and changes with them.
//!
//! A program flows one way:
//!
//! ```text
//! text ─ syntax ─ check → tree ─┬─ ir         what the macro writes and the engine runs
//!                               ├─ analysis   the polynomials, and the lints
//!                               └─ expansion  the same program with no primitive
//! ```
//!
//! Every stage builds on `language`, which has the types, the primitives and the library, and on `support`.

pub mod analysis;
pub mod check;
pub mod expansion;
pub mod ir;
pub mod language;
pub mod support;
pub mod syntax;
pub mod tree;
