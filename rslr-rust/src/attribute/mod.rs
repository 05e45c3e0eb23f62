//! The expansion of `#[polytime]`: the user's item with its edits, and a module with a `MODEL` for each function.

mod confirm;
mod model;
mod rewrite;

use std::collections::HashMap;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use rslr_core::support::error::ErrorKind;
use syn::Item;
use syn::visit_mut::VisitMut;

use self::confirm::confirmations;
use self::rewrite::Rewriter;
use crate::error::Error;
use crate::program::Library;
use crate::unit::{Options, members, translated};

/// Expands the attribute, whose brackets hold `options`.
pub fn expand(options: TokenStream, tokens: TokenStream) -> TokenStream {
    // rustc reports the syntax error itself, and an editor can still complete inside the item.
    let Ok(item) = syn::parse2::<Item>(tokens.clone()) else {
        return tokens;
    };
    // The edits name nodes by address, so the item must not move.
    let mut item = Box::new(item);
    let (options, mut errors) = Options::parse(options).map_or_else(
        |error| (Options::default(), vec![*error]),
        |options| (options, Vec::new()),
    );
    let krate = options
        .krate
        .as_ref()
        .map_or_else(|| quote!(::rslr), ToTokens::to_token_stream);
    let functions: Vec<(syn::Visibility, syn::Ident)> = members(&item)
        .unwrap_or_default()
        .iter()
        .filter_map(|member| match member {
            Item::Fn(function) if !crate::program::is_for_tests(&function.attrs) => {
                Some((function.vis.clone(), function.sig.ident.clone()))
            }
            _ => None,
        })
        .collect();
    let mut rewriter = Rewriter {
        krate: &krate,
        edits: HashMap::new(),
        confirmations: HashMap::new(),
    };
    let models = translated(
        &mut item,
        &options,
        &Library::default(),
        |program, mut translation| {
            let models = model::items(program, &translation, &functions, &krate);
            errors.append(&mut translation.errors);
            // A rejected function is left as it is, so that only its real errors show.
            if errors.is_empty() {
                rewriter.edits = translation.edits;
                rewriter.confirmations = translation
                    .assumptions
                    .iter()
                    .map(|(&node, (names, methods))| {
                        (node, confirmations(program, names, methods, &krate))
                    })
                    .collect();
            }
            models
        },
    );
    let models = models.unwrap_or_else(|error| {
        errors.push(*error);
        TokenStream::new()
    });
    rewriter.visit_item_mut(&mut item);
    let errors = errors.iter().map(compile_error);
    if let Item::Mod(syn::ItemMod {
        content: Some((_, items)),
        ..
    }) = &mut *item
    {
        items.push(Item::Verbatim(models));
        return quote!(#item #(#errors)*);
    }
    quote!(#item #models #(#errors)*)
}

/// A stable macro has one span for an error, so other places are told in words.
fn compile_error(error: &Error) -> TokenStream {
    let mut text = format!("rslr[{}]: {}", error.kind, error.message);
    for (span, label) in &error.labels {
        text += &format!(
            "\nnote: at {}:{}, {label}",
            span.start().line,
            span.start().column + 1
        );
    }
    text.extend(error.help.iter().map(|help| format!("\nhelp: {help}")));
    if error.kind == ErrorKind::Type {
        text +=
            "\nnote: if rustc finds no fault here, the code is outside the subset of `polytime`";
    }
    let ends = [error.tokens.0, error.tokens.1].map(|span: Span| syn::Ident::new("end", span));
    syn::Error::new_spanned(quote!(#(#ends)*), text).into_compile_error()
}
