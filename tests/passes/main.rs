//! The intermediate form: each pass by its text before and after, and the verifier.

mod headers;
mod programs;
mod text;
mod verifier;
