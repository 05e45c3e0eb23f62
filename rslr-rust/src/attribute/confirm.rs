//! Code that is never run, and that compiles only if each name means what the translation took it for.

use std::collections::HashSet;

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::model::{name_of, standard_type};
use crate::edits::{Assumption, MethodUse, NEW_VARIABLE};
use crate::program::{Author, Program};
use crate::types::{Head, Int, Ty};

pub fn confirmations(
    program: &Program<'_>,
    names: &[Assumption],
    methods: &[MethodUse],
    krate: &TokenStream,
) -> TokenStream {
    let mut seen = HashSet::new();
    let names = names
        .iter()
        .filter(|name| seen.insert((&name.written, &name.meaning)))
        .filter_map(|name| confirmation(name, krate));
    let mut seen = HashSet::new();
    let methods = methods
        .iter()
        .filter(|method| seen.insert((method.name.to_string(), &method.owner)))
        .filter_map(|method| probe(program, method, krate));
    quote! {
        #[allow(warnings, unused, clippy::all, clippy::pedantic)]
        const _: () = {
            fn rslr_took_this_name_for_the_standard_one(rng: &mut impl #krate::rand::Rng, items: &mut [::core::primitive::u8]) { #(#names)* #(#methods)* }
        };
    }
}

/// Calls that are ambiguous if a trait in scope has a method that would come before the one that was found.
fn probe(
    program: &Program<'_>,
    MethodUse {
        name,
        owner,
        earlier,
    }: &MethodUse,
    krate: &TokenStream,
) -> Option<TokenStream> {
    let receivers = [quote!(), quote!(&), quote!(&mut)]
        .into_iter()
        .take(*earlier);
    // A slice has no size, so it is never the receiver itself.
    let receivers: Vec<_> = receivers
        .skip(usize::from(owner.head == Head::Slice))
        .collect();
    let owner = spelled(program, owner, krate).filter(|_| !receivers.is_empty())?;
    Some(
        quote_spanned! {Span::call_site().located_at(name.span())=> {
            trait TheStandardMethod: ::core::marker::Sized { fn #name(self) {} }
            impl<T> TheStandardMethod for T {}
            #(|receiver: #receivers #owner| receiver.#name();)*
        }},
    )
}

/// The type as Rust writes it, but for its shared references, which the translation does not keep.
fn spelled(program: &Program<'_>, ty: &Ty, krate: &TokenStream) -> Option<TokenStream> {
    let part = |ty: &Ty| {
        let reference = matches!(ty.head, Head::Slice | Head::Str).then(|| quote!(&));
        spelled(program, ty, krate).map(|ty| quote!(#reference #ty))
    };
    let parts = ty.arguments.iter().map(part).collect::<Option<Vec<_>>>()?;
    match ty.head {
        Head::Slice => Some(quote!([#(#parts)*])),
        Head::Str => Some(quote!(::core::primitive::str)),
        Head::Adt(adt) if program.adts[adt].author == Author::User => {
            let name = name_of(&program.adts[adt]);
            Some(quote!(#name<#(#parts),*>))
        }
        head => standard_type(program, head, &parts, krate),
    }
}

/// A glob import makes a macro's name ambiguous if another macro has it.
fn macro_confirmation(
    written: &TokenStream,
    name: &str,
    span: Span,
    krate: &TokenStream,
) -> TokenStream {
    let arguments = match name {
        "vec" => quote!(()),
        "assert" => quote!(true),
        "assert_eq" | "assert_ne" | "matches" => quote!((), ()),
        // `core` and `std` each have their own `panic!`, and any that does not return will do.
        _ => return quote_spanned!(span=> let _: fn() -> ! = || #written!();),
    };
    quote_spanned!(span=> { use #krate::__private::polytime::macros::*; let _ = #written!(#arguments); })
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
    let span = Span::call_site().located_at(*span);
    if let Some(name) = meaning.strip_suffix('!') {
        return Some(macro_confirmation(&written, name, span, krate));
    }
    let (name, byte) = (format_ident!("{meaning}"), quote!(::core::primitive::u8));
    let member = |arguments: TokenStream, home: TokenStream, item: TokenStream| quote_spanned!(span=> #krate::__private::polytime::checked::same(<#byte as #written #arguments>::#item, <#byte as #home::#name #arguments>::#item););
    let ty = |arguments: TokenStream, home: TokenStream| quote_spanned!(span=> let _: ::core::marker::PhantomData<#written #arguments> = ::core::marker::PhantomData::<#home::#name #arguments>;);
    let value = |arguments: TokenStream, home: TokenStream| quote_spanned!(span=> #krate::__private::polytime::checked::same(#written #arguments, #home::#name #arguments););
    // With rand's trait in scope, a method of the same name from any other trait is ambiguous.
    let method = |of: TokenStream, call: TokenStream| quote_spanned!(span=> { use #krate::rand::#of as _; let _ = #call; });
    Some(match &**meaning {
        NEW_VARIABLE => quote_spanned!(span=> { let #written = (); }),
        "from_fn" => value(
            quote!(::<#byte, 1, fn(::core::primitive::usize) -> #byte>),
            quote!(::core::array),
        ),
        "Vec" | "VecDeque" => ty(quote!(<#byte>), quote!(#krate::__private::polytime)),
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
        "once" | "repeat" | "repeat_n" => value(quote!(::<#byte>), quote!(::core::iter)),
        "repeat_with" => value(quote!(::<#byte, fn() -> #byte>), quote!(::core::iter)),
        "Clone" => member(quote!(), quote!(::core::clone), quote!(clone)),
        "Default" => member(quote!(), quote!(::core::default), quote!(default)),
        "Into" => member(quote!(<#byte>), quote!(::core::convert), quote!(into)),
        "Ord" => member(quote!(), quote!(::core::cmp), quote!(cmp)),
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
