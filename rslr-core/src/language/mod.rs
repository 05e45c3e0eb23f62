//! What RSLR is made of, apart from any one program: its types, its primitives and its standard library.

pub mod library;
pub mod primitive;
pub mod types;
