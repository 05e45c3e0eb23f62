//! From a program's text back to the Rust tokens that it came from.

use proc_macro::{Group, Span};
use proc_macro2::{TokenStream, TokenTree};
use rslr_core::support::source;
use rslr_core::tree::Module;

/// Maps offsets in a program's text to Rust tokens. Both lists are in the order of the text, and hold the offset at
/// which each member starts.
pub struct Places {
    tokens: Vec<(usize, Span)>,
    /// The brackets of attributes and visibilities, whose contents are Rust.
    rust: Vec<(usize, Group)>,
    whole: Span,
}

impl Places {
    /// Maps the whole text to one `span`. This is for a string or a file, inside which stable Rust has no spans.
    pub fn whole(span: Span) -> Places {
        Places {
            tokens: Vec::new(),
            rust: Vec::new(),
            whole: span,
        }
    }

    pub fn add_token(&mut self, start: usize, span: Span) {
        self.tokens.push((start, span));
    }

    pub fn add_rust(&mut self, start: usize, group: Group) {
        self.rust.push((start, group));
    }

    pub fn has_token_at(&self, span: source::Span) -> bool {
        span.is_in_program() && !self.tokens.is_empty()
    }

    /// The spans of the first and the last token of a piece of text.
    pub fn of(&self, span: source::Span) -> (Span, Span) {
        let at = |offset: u32| {
            let index = self
                .tokens
                .partition_point(|(start, _)| *start <= offset as usize)
                .checked_sub(1);
            index
                .filter(|_| span.is_in_program())
                .map_or(self.whole, |index| self.tokens[index].1)
        };
        (
            at(span.start),
            at(span.end.saturating_sub(1).max(span.start)),
        )
    }

    /// The Rust in the brackets that end `span`: the user's own tokens, where there are any.
    pub fn rust(&self, module: &Module, span: source::Span) -> TokenStream {
        let index = self
            .rust
            .partition_point(|(start, _)| *start < span.start as usize);
        if let Some((_, group)) = self.rust.get(index) {
            return proc_macro::TokenStream::from(proc_macro::TokenTree::from(group.clone()))
                .into();
        }
        let text = module.excerpt(span);
        match text
            .parse::<TokenStream>()
            .ok()
            .and_then(|tokens| tokens.into_iter().last())
        {
            Some(group @ TokenTree::Group(_)) => group.into(),
            _ => {
                let message = format!("rslr[syntax]: Rust cannot read `{}`", text.escape_debug());
                quote::quote!([doc = ::core::compile_error!(#message)])
            }
        }
    }
}
