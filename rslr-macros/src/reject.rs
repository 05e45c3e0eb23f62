//! Errors as compile errors.

use proc_macro2::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use rslr_core::support::error::{Errors, span_of};

use crate::places::Places;

/// Messages, each with the first and the last token that it points at.
pub struct Rejection(Vec<(String, Span, Span)>);

impl Rejection {
    pub fn new(span: proc_macro::Span, message: String) -> Rejection {
        Rejection(vec![(message, span.into(), span.into())])
    }

    pub fn of(errors: &Errors, places: &Places) -> Rejection {
        let located = errors.iter().map(|error| {
            let (first, last) = places.of(span_of(error));
            (error.to_string(), first.into(), last.into())
        });
        Rejection(located.collect())
    }

    /// The errors as one macro call, which is valid both as an item and as an expression.
    ///
    /// `concat!` expands its arguments, and a macro that is given a failed one adds no error of its own.
    pub fn into_call(self) -> TokenStream {
        match &self.calls()[..] {
            [only] => only.clone(),
            errors => quote!(::core::compile_error! { ::core::concat!(#(#errors),*) }),
        }
    }

    /// The errors as an expression of unknown type, any use of which both rustc and rust-analyzer accept.
    ///
    /// The errors are statements, since rust-analyzer adds one of its own to a `compile_error!` anywhere else.
    pub fn into_expression(self) -> TokenStream {
        let errors = self.calls();
        quote!({ #(#errors)* ::core::option::Option::None.unwrap() })
    }

    /// The errors as a type, any use of which is accepted: an array whose length fails to compile.
    pub fn into_type(self) -> TokenStream {
        let errors = self.calls();
        quote!([(); { #(#errors)* 0 }])
    }

    fn calls(self) -> Vec<TokenStream> {
        let call = |(message, first, last): (String, Span, Span)| {
            let mut message = Group::new(
                Delimiter::Brace,
                TokenTree::from(Literal::string(&message)).into(),
            );
            message.set_span(last);
            quote_spanned!(first=> ::core::compile_error! #message)
        };
        self.0.into_iter().map(call).collect()
    }
}
