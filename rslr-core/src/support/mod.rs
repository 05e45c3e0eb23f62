//! What every stage needs, and that knows nothing of the calculus: texts, errors, limits and deep recursion.

pub mod budget;
pub mod error;
pub mod file;
pub mod index;
pub mod limits;
pub mod source;
pub mod spelling;
pub mod stack;
