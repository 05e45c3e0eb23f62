//! Rust's names for what a program defines.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Ident, Span};
use quote::format_ident;
use rslr_core::tree::Module;

pub fn can_name_function(name: &str) -> bool {
    !["self", "Self", "super", "crate", "_"].contains(&name)
        && !name.contains(['\'', '₀', '₁', '₂'])
}

/// A keyword becomes a raw identifier, where Rust has one.
pub fn rust_name(name: &str, span: Span) -> Option<Ident> {
    can_name_function(name).then(|| Ident::new_raw(name, span))
}

/// A name for what one call of the macro keeps beside its functions, which no other call in its scope has.
pub fn private_name(prefix: &str, module: &Module) -> Ident {
    let mut hasher = DefaultHasher::new();
    module.sources[0].text.hash(&mut hasher);
    format_ident!("{prefix}{:016x}", hasher.finish())
}
