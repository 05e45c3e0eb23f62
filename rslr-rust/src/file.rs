//! A `.rs` file, for a caller that has no rustc behind it.

use std::sync::Arc;
use std::thread;

use proc_macro2::{Span, TokenStream, TokenTree};
use rslr_core::support::error::{Diagnostic, ErrorKind, Errors, errors_in};
use rslr_core::support::source::{self, Source, SourceId};
use rslr_runtime::model::Description;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Item, Meta, Token};

use crate::error::{Error, Result};
use crate::limits;
use crate::program::{Library, is_for_tests, name_of, of_item};
use crate::unit::{Options, translated};

/// syn reads nested code by recursion, so this is the room for [`limits::TOKENS`] of them. Only what is used is mapped.
const STACK: usize = 1 << 31;

/// The models of the functions in a file that have the attribute, each under its path, as in `stream::reservoir`.
pub fn translate_file(
    name: &str,
    text: &str,
) -> std::result::Result<Vec<(String, Description)>, Errors> {
    let source = Arc::new(Source::new(name, text));
    let work = || {
        let mut search = Search {
            library: &Library::default(),
            prefix: String::new(),
            models: Vec::new(),
            errors: Vec::new(),
        };
        match parsed::<syn::File>(&source.text) {
            Ok(mut file) => search.visit_file_mut(&mut file),
            Err(error) => search.errors.push(*error),
        }
        let Search { models, errors, .. } = search;
        (
            models,
            errors
                .iter()
                .take(rslr_core::support::limits::ERRORS)
                .map(diagnostic)
                .collect::<Vec<_>>(),
        )
    };
    let (models, errors) = with_stack(work);
    if errors.is_empty() {
        Ok(models)
    } else {
        Err(errors_in(source, errors))
    }
}

/// Runs `work` on a thread of its own, which also frees the text that proc-macro2 keeps for its spans.
pub(crate) fn with_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    thread::scope(|scope| {
        match thread::Builder::new()
            .stack_size(STACK)
            .spawn_scoped(scope, &work)
        {
            Ok(worker) => worker
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}

pub(crate) fn parsed<T: syn::parse::Parse>(text: &str) -> Result<T> {
    let tokens: TokenStream = text.parse().map_err(|error: proc_macro2::LexError| {
        Error::new(
            ErrorKind::Syntax,
            error.span(),
            "these are no tokens of Rust, or a bracket has no partner",
        )
    })?;
    let (mut pending, mut count) = (vec![(tokens.clone(), 0)], 0);
    while let Some((stream, depth)) = pending.pop() {
        for token in stream {
            count += 1;
            match token {
                _ if count > limits::TOKENS => {
                    return Err(limits::passed(token.span(), limits::TOKENS, "tokens"));
                }
                _ if depth > limits::NESTING => {
                    return Err(limits::passed(
                        token.span(),
                        limits::NESTING,
                        "brackets inside one another",
                    ));
                }
                TokenTree::Group(group) => pending.push((group.stream(), depth + 1)),
                _ => {}
            }
        }
    }
    syn::parse2(tokens.clone()).map_err(|error| {
        // The token that stands in place of a `;` is mostly on the next line.
        let is_missing = error.to_string().ends_with("expected `;`");
        match token_before(tokens, error.span()).filter(|_| is_missing) {
            Some(last) => Error::new(ErrorKind::Syntax, last, "expected `;` after this"),
            None => error.into(),
        }
    })
}

/// The last token or bracket that ends before `place` starts.
fn token_before(tokens: TokenStream, place: Span) -> Option<Span> {
    let is_earlier = |token: &TokenTree| token.span().start() < place.start();
    match tokens.into_iter().take_while(is_earlier).last()? {
        TokenTree::Group(group) if place.start() < group.span().end() => {
            token_before(group.stream(), place)
        }
        TokenTree::Group(group) => Some(group.span_close()),
        token => Some(token.span()),
    }
}

/// Finds the attribute wherever it stands, so that no function that has it goes unchecked.
struct Search<'l> {
    library: &'l Library,
    /// The path of the module or the function that is being searched.
    prefix: String,
    models: Vec<(String, Description)>,
    errors: Vec<Error>,
}

/// What is in the brackets of the attribute, if it is among these. It may be inside a `cfg_attr`.
fn options_in(attributes: &[Attribute]) -> Option<TokenStream> {
    let mut pending: Vec<Meta> = attributes.iter().map(|one| one.meta.clone()).collect();
    while let Some(meta) = pending.pop() {
        let list = meta.require_list().ok();
        if meta
            .path()
            .segments
            .last()
            .is_some_and(|last| last.ident == "polytime")
        {
            return Some(list.map(|list| list.tokens.clone()).unwrap_or_default());
        } else if meta.path().is_ident("cfg_attr") {
            let inner = list.and_then(|list| {
                list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated)
                    .ok()
            });
            pending.extend(inner.into_iter().flatten().skip(1));
        }
    }
    None
}

impl Search<'_> {
    fn translate(&mut self, item: &mut Item, options: TokenStream) -> Result<()> {
        let options = Options {
            is_standalone: true,
            ..Options::parse(options)?
        };
        let translation = translated(item, &options, self.library, |_, translation| translation)?;
        for entry in translation.entries {
            let path = format!("{}{}", self.prefix, name_of(&entry.name));
            self.models
                .extend(entry.description.map(|description| (path, description)));
        }
        self.errors.extend(translation.errors);
        Ok(())
    }

    fn refuse_method(&mut self, attributes: &[Attribute], name: &syn::Ident) {
        if options_in(attributes).is_some() {
            let help = "put the attribute on a module that holds the type and its `impl`";
            self.errors
                .push(*Error::outside(name, "the attribute on a method", help));
        }
    }
}

impl VisitMut for Search<'_> {
    fn visit_item_mut(&mut self, item: &mut Item) {
        if is_for_tests(of_item(item)) {
            return;
        }
        let (outer, options) = (self.prefix.len(), options_in(of_item(item)));
        match (&*item, &options) {
            (Item::Mod(module), _) => self.prefix += &format!("{}::", name_of(&module.ident)),
            (Item::Fn(function), None) => {
                self.prefix += &format!("{}::", name_of(&function.sig.ident))
            }
            _ => {}
        }
        match options.map(|options| self.translate(item, options)) {
            Some(outcome) => self.errors.extend(outcome.err().map(|error| *error)),
            None => visit_mut::visit_item_mut(self, item),
        }
        self.prefix.truncate(outer);
    }

    fn visit_impl_item_fn_mut(&mut self, method: &mut syn::ImplItemFn) {
        self.refuse_method(&method.attrs, &method.sig.ident);
        visit_mut::visit_impl_item_fn_mut(self, method);
    }

    fn visit_trait_item_fn_mut(&mut self, method: &mut syn::TraitItemFn) {
        self.refuse_method(&method.attrs, &method.sig.ident);
        visit_mut::visit_trait_item_fn_mut(self, method);
    }
}

fn diagnostic(error: &Error) -> Diagnostic {
    let span = |first: Span, last: Span| {
        let [start, end] = [first.byte_range().start, last.byte_range().end]
            .map(|offset| u32::try_from(offset).unwrap_or(0));
        source::Span {
            source: SourceId::PROGRAM,
            start,
            end: end.max(start),
        }
    };
    let place = span(error.tokens.0, error.tokens.1);
    let (own, others): (Vec<_>, Vec<_>) = error
        .labels
        .iter()
        .partition(|(at, _)| span(*at, *at) == place);
    let diagnostic = Diagnostic::new(
        error.kind,
        &error.message,
        place,
        own.first().map_or("here", |(_, text)| text),
    );
    let diagnostic = others.iter().fold(diagnostic, |diagnostic, (at, text)| {
        diagnostic.label(span(*at, *at), text)
    });
    error.help.iter().fold(diagnostic, Diagnostic::help)
}
