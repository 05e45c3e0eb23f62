//! The compiler of RSLR. Depend on the `rslr` crate, which re-exports what is meant for users: this crate's own
//! interface serves its siblings, and changes with them.
//!
//! A program flows one way:
//!
//! ```text
//! text ─ syntax → surface tree ─ check → checked tree ─┬─ ir         what the macro writes and the engine runs
//!                                                      ├─ bounds     the polynomials
//!                                                      ├─ expansion  the same program with no primitive
//!                                                      └─ rulers     numerals of which only the length is read
//! ```

pub mod bounds;
pub mod check;
pub mod checked;
pub mod effort;
pub mod error;
pub mod expansion;
pub mod file;
pub mod highlight;
pub mod ir;
pub mod library;
pub mod limits;
pub mod primitive;
pub mod rulers;
pub mod slips;
pub mod source;
pub mod spelling;
pub mod stack;
pub mod syntax;
pub mod types;
