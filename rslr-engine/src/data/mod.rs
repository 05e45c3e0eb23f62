//! What goes into a run and what comes out of one: values, types, probabilities and distributions.

pub mod amplify;
pub mod distribution;
pub mod estimate;
pub mod probability;
pub mod ty;
pub mod value;
