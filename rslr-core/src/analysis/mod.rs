//! What is learnt of a checked program without running it.

pub mod bounds;
pub mod lint;
