//! The Rust function for each `pub def`, and what stands in for it in a program with errors.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rslr_core::support::source;
use rslr_core::syntax::{Attribute, RustAttributes};
use rslr_core::tree::Module;

use crate::entry::Export;
use crate::names::rust_name;
use crate::places::Places;

pub struct Functions<'a> {
    pub krate: &'a TokenStream,
    pub module: &'a Module,
    pub places: &'a Places,
}

impl Functions<'_> {
    /// The function that gives `body`, with the type and the bounds in its documentation.
    pub fn function(&self, export: &Export<'_>, body: &TokenStream) -> TokenStream {
        let (def, krate) = (&self.module[export.def], self.krate);
        let ty = def.ty.text(self.module.sources[0].spelling);
        let summary = format!("\n```text\n{}: {ty}\n\n{}\n```", def.name, export.bounds);
        let [takes, gives] = export.rust_types(&quote!(#krate::Nat));
        let heading = self.heading(&def.name, def.span, &def.rust, &summary);
        quote!(#heading -> #krate::Program<#takes, #gives> { #body })
    }

    /// A function that gives the type `rejected`, so that its callers bring no errors of their own.
    pub fn placeholder(
        &self,
        name: &str,
        span: source::Span,
        rust: &RustAttributes,
        rejected: &Ident,
    ) -> TokenStream {
        let heading = self.heading(name, span, rust, "");
        heading
            .map(|heading| quote!(#heading -> #rejected { loop {} }))
            .unwrap_or_default()
    }

    /// The Rust function's attributes and signature, up to the arrow. `None` if `name` cannot be a Rust identifier.
    fn heading(
        &self,
        name: &str,
        span: source::Span,
        rust: &RustAttributes,
        summary: &str,
    ) -> Option<TokenStream> {
        let name = rust_name(name, self.places.of(span).0.into())?;
        let attributes = rust.attributes.iter().map(|attribute| match attribute {
            Attribute::Doc(line) => quote!([doc = #line]),
            Attribute::Bracketed { span, .. } => self.places.rust(self.module, *span),
        });
        // As rustdoc takes off only the indent that all lines share, these lines start with a space too.
        let summary = summary.lines().map(|line| format!(" {line}"));
        let has_must_use = rust
            .attributes
            .iter()
            .any(|attribute| attribute.name() == "must_use");
        let must_use = (!has_must_use).then(|| quote!(#[must_use]));
        let restriction = rust
            .restriction
            .map(|span| self.places.rust(self.module, span));
        Some(quote! {
            #(# #attributes)*
            #(#[doc = #summary])*
            #must_use
            pub #restriction const fn #name()
        })
    }
}
