//! Code that is never run, and that compiles only if each name means what the translation took it for.

use std::collections::HashSet;

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use crate::edits::{Assumption, NEW_VARIABLE};
use crate::types::Int;

pub fn confirmations(assumptions: &[Assumption], krate: &TokenStream) -> Option<TokenStream> {
    let mut seen = HashSet::new();
    let checks: Vec<TokenStream> = assumptions
        .iter()
        .filter(|assumption| seen.insert((&assumption.written, &assumption.meaning)))
        .filter_map(|assumption| confirmation(assumption, krate))
        .collect();
    (!checks.is_empty()).then(|| quote! {
        #[allow(warnings, unused, clippy::all, clippy::pedantic)]
        const _: () = {
            fn rslr_took_this_name_for_the_standard_one(rng: &mut impl #krate::rand::Rng, items: &mut [::core::primitive::u8]) { #(#checks)* }
        };
    })
}

fn confirmation(
    Assumption {
        written,
        meaning,
        span,
    }: &Assumption,
    krate: &TokenStream,
) -> Option<TokenStream> {
    let respan = |mut token: proc_macro2::TokenTree| {
        token.set_span(*span);
        token
    };
    let written: TokenStream = written
        .parse::<TokenStream>()
        .ok()?
        .into_iter()
        .map(respan)
        .collect();
    let (span, name, byte) = (
        Span::call_site().located_at(*span),
        format_ident!("{meaning}"),
        quote!(::core::primitive::u8),
    );
    let ty = |arguments: TokenStream, home: TokenStream| quote_spanned!(span=> let _: ::core::marker::PhantomData<#written #arguments> = ::core::marker::PhantomData::<#home::#name #arguments>;);
    let value = |arguments: TokenStream, home: TokenStream| quote_spanned!(span=> #krate::__private::polytime::checked::same(#written #arguments, #home::#name #arguments););
    // With rand's trait in scope, a method of the same name from any other trait is ambiguous.
    let method = |of: TokenStream, call: TokenStream| quote_spanned!(span=> { use #krate::rand::#of as _; let _ = #call; });
    Some(match &**meaning {
        NEW_VARIABLE => quote_spanned!(span=> { let #written = (); }),
        "Vec" => ty(quote!(<#byte>), quote!(#krate::__private::polytime)),
        "BigUint" => ty(quote!(), quote!(#krate)),
        "Option" => ty(quote!(<#byte>), quote!(::core::option)),
        "Result" => ty(quote!(<#byte, #byte>), quote!(::core::result)),
        "Ordering" => ty(quote!(), quote!(::core::cmp)),
        "Range" | "RangeInclusive" => ty(quote!(<#byte>), quote!(::core::ops)),
        "Some" | "None" => value(quote!(::<#byte>), quote!(::core::option::Option)),
        "Ok" | "Err" => value(quote!(::<#byte, #byte>), quote!(::core::result::Result)),
        "Less" | "Equal" | "Greater" => value(quote!(), quote!(::core::cmp::Ordering)),
        "min" | "max" => value(quote!(::<#byte>), quote!(::core::cmp)),
        "swap" | "take" | "replace" => value(quote!(::<#byte>), quote!(::core::mem)),
        "random" => method(quote!(RngExt), quote!(rng.#written::<#byte>())),
        "random_range" => method(quote!(RngExt), quote!(rng.#written(0..1_u8))),
        "random_ratio" => method(quote!(RngExt), quote!(rng.#written(1, 2))),
        "random_bool" => method(quote!(RngExt), quote!(rng.#written(0.5))),
        "choose" => method(quote!(seq::IndexedRandom), quote!(items.#written(rng))),
        "shuffle" => method(quote!(seq::SliceRandom), quote!(items.#written(rng))),
        primitive
            if Int::named(primitive).is_some() || matches!(primitive, "bool" | "char" | "str") =>
        {
            ty(quote!(), quote!(::core::primitive))
        }
        _ => return None,
    })
}
