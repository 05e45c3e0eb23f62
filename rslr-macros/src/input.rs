//! The three ways to give a program: bare tokens, a string, and a file. All three become one text.

use std::env;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use proc_macro::{Delimiter, Span, TokenStream, TokenTree};
use rslr_core::check::Imports;
use rslr_core::support::error::{Diagnostic, ErrorKind};
use rslr_core::support::file;
use rslr_core::support::source::{self, Source};

use crate::layout;
use crate::places::Places;
use crate::reject::Rejection;

pub struct Input {
    pub source: Source,
    pub imports: Imports,
    pub places: Places,
    /// The name, if the whole input is one: it may be a Rust variable that was meant to hold the text.
    pub lone_name: Option<String>,
}

impl Input {
    pub fn inline(tokens: TokenStream) -> Result<Input, Rejection> {
        let imports = Imports {
            folder: Some(crate_folder()),
            ..Imports::default()
        };
        let parts = unwrapped(tokens.clone());
        if let Some((text, span)) = string(&parts) {
            return Ok(Input {
                source: Source::new("<string>", &text),
                imports,
                places: Places::whole(span),
                lone_name: None,
            });
        }
        if let Some(span) = computed_text(&parts) {
            return Err(not_a_literal(
                span,
                "the program",
                "write it between the brackets, or use `include_rslr!(\"path\")` for a file",
            ));
        }
        let (source, places) = layout::text_of(tokens);
        let lone_name = if let [TokenTree::Ident(name)] = &parts[..] {
            Some(name.to_string())
        } else {
            None
        };
        Ok(Input {
            source,
            imports,
            places,
            lone_name,
        })
    }

    pub fn included(tokens: TokenStream) -> Result<Input, Rejection> {
        let parts = unwrapped(tokens);
        let Some((path, span)) = string(&parts) else {
            let span = parts.first().map_or_else(Span::call_site, TokenTree::span);
            return Err(not_a_literal(
                span,
                "the path",
                "write `include_rslr!(\"programs/name.rslr\")`, from the folder of Cargo.toml",
            ));
        };
        let file = crate_folder().join(&path);
        let text = file::read(&file).map_err(|cause| {
            unreadable(
                file::unreadable(&cause, &path, source::Span::default()),
                span,
            )
        })?;
        let imports = Imports::of_file(&file, Path::new(&path));
        Ok(Input {
            source: Source::new(path, &text),
            imports,
            places: Places::whole(span),
            lone_name: None,
        })
    }
}

fn crate_folder() -> PathBuf {
    env::var_os("CARGO_MANIFEST_DIR")
        .map(PathBuf::from)
        .or_else(|| env::current_dir().ok())
        .unwrap_or_default()
}

/// The tokens without the invisible groups that `macro_rules` puts round them, and without a trailing comma.
fn unwrapped(tokens: TokenStream) -> Vec<TokenTree> {
    let mut parts: Vec<TokenTree> = tokens.into_iter().collect();
    loop {
        parts.pop_if(|last| matches!(last, TokenTree::Punct(comma) if comma.as_char() == ','));
        match &parts[..] {
            [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => {
                parts = group.stream().into_iter().collect()
            }
            _ => return parts,
        }
    }
}

fn string(parts: &[TokenTree]) -> Option<(String, Span)> {
    let [literal @ TokenTree::Literal(_)] = parts else {
        return None;
    };
    syn::parse::<syn::LitStr>(literal.clone().into())
        .ok()
        .map(|text| (text.value(), literal.span()))
}

/// Where the input is `&text` or a call such as `concat!(…)`, which no program starts with.
fn computed_text(parts: &[TokenTree]) -> Option<Span> {
    match parts {
        [TokenTree::Punct(sign), ..] if sign.as_char() == '&' => Some(sign.span()),
        [
            TokenTree::Ident(name),
            TokenTree::Punct(sign),
            TokenTree::Group(_),
        ] if sign.as_char() == '!' => Some(name.span()),
        _ => None,
    }
}

fn not_a_literal(span: Span, what: &str, help: &str) -> Rejection {
    Rejection::new(
        span,
        format!(
            "rslr[{}]: {what} must be a literal: a macro cannot see the value of a Rust variable or expression\n\
             help: {help}\nhelp: for text that is known only at run time, use `rslr::compile`",
            ErrorKind::Syntax
        ),
    )
}

fn unreadable(diagnostic: Diagnostic, span: Span) -> Rejection {
    let error = diagnostic.resolve(&[Arc::new(Source::new("", ""))]);
    let note = if error.kind() == ErrorKind::Name {
        "\nnote: the path starts at the folder of the crate's Cargo.toml"
    } else {
        ""
    };
    Rejection::new(
        span,
        format!("rslr[{}]: {}{note}", error.kind(), error.message()),
    )
}
