//! The ways from text to a checked program at run time.

pub mod compiler;
pub mod definitions;
pub mod embedding;
