//! Passes that keep a function's meaning, and make it shorter.

mod copies;
mod counted;
mod liveness;

pub use self::liveness::{Liveness, Vars};
use crate::ir::Function;

/// Who reads the simplified function.
#[derive(Clone, Copy, PartialEq)]
pub enum Reader {
    /// They need all that has a cost in Rust, and all that only informs them.
    Bounds,
    /// It needs only what decides the result.
    Model,
}

pub fn simplify(function: &mut Function, reader: Reader) -> Liveness {
    copies::propagate(function, reader);
    if reader == Reader::Model {
        // The search wants no dead statement between those that it looks for.
        liveness::sweep(function, reader);
        counted::count(function);
    }
    liveness::sweep(function, reader)
}
