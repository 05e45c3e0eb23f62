//! Warnings as rustc's own. Stable Rust has one way for a macro to raise any: to use an item that is deprecated.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use rslr_core::support::error::{Warning, span_of_warning};

use crate::places::Places;

pub fn warnings(warnings: &[Warning], places: &Places) -> TokenStream {
    let item = |warning: &Warning| {
        let span = span_of_warning(warning);
        // Where rustc can point at the token, it shows the excerpt itself.
        let note = if places.has_token_at(span) {
            warning.message().to_owned()
        } else {
            warning
                .to_string()
                .trim_start_matches("warning: ")
                .to_owned()
        };
        let used = quote_spanned!(Span::call_site().located_at(places.of(span).0.into())=> Ruler);
        // To set the level of `warnings` is what keeps a `deny(warnings)` further out from making this an error.
        // The lint is not `deprecated` itself, since a crate may forbid that.
        quote! {
            #[warn(warnings, deprecated_in_future)]
            const _: () = {
                #[deprecated(since = "TBD", note = #note)]
                struct Ruler;
                let _ = #used;
            };
        }
    };
    warnings.iter().map(item).collect()
}
