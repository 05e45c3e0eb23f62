//! Rust tokens in, Rust tokens out. Depend on the `rslr` crate, whose `rslr!` and `include_rslr!` call these with
//! `$crate` and then the user's tokens.

mod code;
mod compile;
mod entry;
mod expand;
mod functions;
mod input;
mod layout;
mod names;
mod places;
mod reject;
mod room;
mod warn;

use proc_macro::TokenStream;

/// See `rslr::rslr!`.
#[proc_macro]
pub fn rslr(tokens: TokenStream) -> TokenStream {
    expand::expand(tokens, input::Input::inline)
}

/// See `rslr::include_rslr!`.
#[proc_macro]
pub fn include_rslr(tokens: TokenStream) -> TokenStream {
    expand::expand(tokens, input::Input::included)
}

#[cfg(feature = "polytime")]
#[proc_macro_attribute]
pub fn polytime(options: TokenStream, item: TokenStream) -> TokenStream {
    rslr_rust::expand(options.into(), item.into()).into()
}
