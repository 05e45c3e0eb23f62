//! Errors as compile errors.

use proc_macro2::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use rslr_core::error::Errors;

use crate::layout::Places;

/// Messages, each with the first and the last token that it points at.
pub struct Rejection(Vec<(String, Span, Span)>);

impl Rejection {
    pub fn new(span: proc_macro::Span, message: String) -> Rejection {
        Rejection(vec![(message, span.into(), span.into())])
    }

    pub fn of(errors: &Errors, places: &Places) -> Rejection {
        let located = errors.iter().map(|error| {
            let (first, last) = places.of(error.labels()[0].span());
            (error.to_string(), first.into(), last.into())
        });
        Rejection(located.collect())
    }

    /// One macro call that reports them all, and stands as well for an item as for an expression.
    ///
    /// `concat!` expands its arguments, and a macro that is given a failed one adds no error of its own.
    pub fn into_call(self) -> TokenStream {
        let errors = self.0.into_iter().map(|(message, first, last)| {
            let mut message = Group::new(Delimiter::Brace, TokenTree::from(Literal::string(&message)).into());
            message.set_span(last);
            quote_spanned!(first=> ::core::compile_error! #message)
        });
        quote!(::core::compile_error! { ::core::concat!(#(#errors),*) })
    }
}
