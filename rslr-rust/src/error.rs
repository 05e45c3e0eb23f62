//! Why a function is rejected.

use proc_macro2::Span;
use quote::ToTokens;
use rslr_core::support::error::ErrorKind;

/// An error at Rust's tokens.
#[derive(Clone, Debug)]
pub struct Error {
    /// Its kind.
    pub kind: ErrorKind,
    /// What is wrong.
    pub message: String,
    /// The first and the last token that it is about.
    pub tokens: (Span, Span),
    /// Other places that explain it.
    pub labels: Vec<(Span, String)>,
    /// The way out.
    pub help: Option<String>,
}

pub(crate) type Result<T> = std::result::Result<T, Box<Error>>;

/// Tokens that an error can point at.
pub(crate) trait Located {
    fn ends(self) -> (Span, Span);
}

impl Located for Span {
    fn ends(self) -> (Span, Span) {
        (self, self)
    }
}

impl<T: ToTokens> Located for &T {
    fn ends(self) -> (Span, Span) {
        let mut spans = self.to_token_stream().into_iter().map(|token| token.span());
        let first = spans.next().unwrap_or_else(Span::call_site);
        (first, spans.last().unwrap_or(first))
    }
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, at: impl Located, message: impl Into<String>) -> Box<Error> {
        Box::new(Error {
            kind,
            message: message.into(),
            tokens: at.ends(),
            labels: Vec::new(),
            help: None,
        })
    }

    /// For Rust that is valid, but that has no model.
    pub(crate) fn outside(at: impl Located, what: &str, help: &str) -> Box<Error> {
        Error::new(
            ErrorKind::Subset,
            at,
            format!("{what} is outside the subset of `polytime`"),
        )
        .help(help)
    }

    pub(crate) fn ill_typed(at: impl Located, message: impl Into<String>) -> Box<Error> {
        Error::new(ErrorKind::Type, at, message)
    }

    pub(crate) fn help(mut self: Box<Self>, help: impl Into<String>) -> Box<Error> {
        self.help = Some(help.into());
        self
    }

    pub(crate) fn label(mut self: Box<Self>, span: Span, text: impl Into<String>) -> Box<Error> {
        self.labels.push((span, text.into()));
        self
    }
}

impl From<syn::Error> for Box<Error> {
    fn from(error: syn::Error) -> Self {
        Error::new(ErrorKind::Syntax, error.span(), error.to_string())
    }
}

/// A count with its noun, as in "1 field" and "2 fields".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
