//! One item that has the attribute, ready to be translated.

use proc_macro2::{Span, TokenStream};
use syn::Item;
use syn::parse::Parser;
use syn::visit_mut::VisitMut;

use crate::error::{Error, Result};
use crate::macros;
use crate::program::{Library, Program, inadmissible};
use crate::translate::{Translation, translate};

/// What stands in the attribute's brackets, and who reads it.
#[derive(Default)]
pub struct Options {
    pub max_degree: Option<usize>,
    pub krate: Option<syn::Path>,
    /// Whether no rustc checks the item too.
    pub is_standalone: bool,
}

impl Options {
    pub fn parse(tokens: TokenStream) -> Result<Options> {
        let mut options = Options::default();
        let parser = syn::meta::parser(|option| {
            if option.path.is_ident("max_degree") {
                options.max_degree = Some(option.value()?.parse::<syn::LitInt>()?.base10_parse()?);
            } else if option.path.is_ident("crate") {
                options.krate = Some(option.value()?.parse()?);
            } else {
                return Err(option.error("the options are `max_degree = k` and `crate = path`"));
            }
            Ok(())
        });
        parser.parse2(tokens)?;
        Ok(options)
    }
}

/// The items that the attribute covers: a module's, or the one function.
pub fn members(item: &Item) -> Result<&[Item]> {
    match item {
        Item::Fn(_) => Ok(std::slice::from_ref(item)),
        Item::Mod(syn::ItemMod {
            content: Some((_, items)),
            ..
        }) => Ok(items),
        _ => Err(Error::outside(
            Span::call_site(),
            "this item",
            "put the attribute on a function, or on a module whose items stand in braces",
        )),
    }
}

/// Translates the item, and hands its program and its translation to `finish`.
///
/// It leaves the item with its macros [opened](macros::Opener), and the translation's edits refer to that tree.
pub fn translated<T>(
    item: &mut Item,
    options: &Options,
    library: &Library,
    finish: impl FnOnce(&Program<'_>, Translation) -> T,
) -> Result<T> {
    members(item)?;
    macros::Opener.visit_item_mut(item);
    let mut errors = inadmissible(item);
    let items = members(item)?;
    let program = Program::new(items, library, options.is_standalone, &mut errors);
    let is_top = |routine: &crate::program::Routine<'_>| {
        items.iter().any(|item| matches!(item, Item::Fn(function) if std::ptr::eq(&function.sig.ident, routine.name)))
    };
    let translation = translate(
        &program,
        options.max_degree,
        matches!(item, Item::Mod(_)),
        is_top,
        errors,
    );
    Ok(finish(&program, translation))
}
