//! A `.rs` file, for a caller that has no rustc behind it.

use std::sync::Arc;
use std::thread;

use proc_macro2::{Span, TokenStream, TokenTree};
use rslr_core::support::error::{Diagnostic, ErrorKind, Errors, errors_in};
use rslr_core::support::source::{self, Source, SourceId};
use rslr_runtime::model::Description;
use syn::Item;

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
        let (mut models, mut errors) = (Vec::new(), Vec::new());
        match parsed::<syn::File>(&source.text) {
            Ok(mut file) => search(
                &mut file.items,
                "",
                &Library::default(),
                &mut models,
                &mut errors,
            ),
            Err(error) => errors.push(*error),
        }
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
    Ok(syn::parse2(tokens)?)
}

fn search(
    items: &mut [Item],
    prefix: &str,
    library: &Library,
    models: &mut Vec<(String, Description)>,
    errors: &mut Vec<Error>,
) {
    for item in items.iter_mut().filter(|item| !is_for_tests(of_item(item))) {
        let attribute = of_item(item).iter().find(|attribute| {
            attribute
                .path()
                .segments
                .last()
                .is_some_and(|last| last.ident == "polytime")
        });
        let options = attribute.map(|attribute| {
            Options::parse(
                attribute
                    .meta
                    .require_list()
                    .map(|list| list.tokens.clone())
                    .unwrap_or_default(),
            )
        });
        let prefix = if let Item::Mod(module) = item {
            format!("{prefix}{}::", name_of(&module.ident))
        } else {
            prefix.into()
        };
        match (options, item) {
            (Some(options), item) => match options.and_then(|options| {
                translated(item, &options, library, |_, translation| translation)
            }) {
                Ok(translation) => {
                    models.extend(translation.entries.into_iter().filter_map(|entry| {
                        Some((
                            format!("{prefix}{}", name_of(&entry.name)),
                            entry.description?,
                        ))
                    }));
                    errors.extend(translation.errors);
                }
                Err(error) => errors.push(*error),
            },
            (
                None,
                Item::Mod(syn::ItemMod {
                    content: Some((_, items)),
                    ..
                }),
            ) => search(items, &prefix, library, models, errors),
            (None, _) => {}
        }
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
