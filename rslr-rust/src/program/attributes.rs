//! Rust's attributes, and ours.

use syn::punctuated::Punctuated;
use syn::{Attribute, Path, Token};

use crate::error::{Error, Result};

/// Attributes that do not change what code does.
const INERT: [&str; 15] = [
    "allow",
    "cold",
    "default",
    "deny",
    "deprecated",
    "derive",
    "doc",
    "expect",
    "forbid",
    "inline",
    "must_use",
    "non_exhaustive",
    "repr",
    "track_caller",
    "warn",
];

pub fn has(attributes: &[Attribute], name: &str) -> bool {
    attributes
        .iter()
        .any(|attribute| attribute.path().is_ident(name))
}

pub fn is_for_tests(attributes: &[Attribute]) -> bool {
    let is_cfg_test = |attribute: &Attribute| {
        attribute.path().is_ident("cfg")
            && attribute
                .parse_args::<syn::Ident>()
                .is_ok_and(|condition| condition == "test")
    };
    has(attributes, "test") || attributes.iter().any(is_cfg_test)
}

pub fn max_degree(attributes: &[Attribute]) -> Result<Option<usize>> {
    let cap = attributes
        .iter()
        .find(|attribute| attribute.path().is_ident("max_degree"));
    Ok(cap
        .map(|cap| cap.parse_args::<syn::LitInt>()?.base10_parse())
        .transpose()?)
}

pub(super) fn derives(attributes: &[Attribute]) -> Vec<String> {
    let lists = attributes
        .iter()
        .filter(|attribute| attribute.path().is_ident("derive"));
    let paths = lists
        .filter_map(|list| {
            list.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated)
                .ok()
        })
        .flatten();
    paths
        .filter_map(|path| Some(path.segments.last()?.ident.to_string()))
        .collect()
}

/// Rejects an attribute that could remove or rewrite code after the model is made.
pub(super) fn admit(attribute: &Attribute) -> Result<()> {
    let first = attribute
        .path()
        .segments
        .first()
        .map(|segment| segment.ident.to_string())
        .unwrap_or_default();
    match &*first {
        "at_most" | "max_degree" | "size" | "clippy" | "rustfmt" => Ok(()),
        name if INERT.contains(&name) => Ok(()),
        _ => Err(Error::outside(
            attribute,
            "an attribute that may change the code",
            "put it above `#[polytime]`, on the whole item",
        )),
    }
}

/// Every attribute inside `item` that [`admit`] rejects.
pub fn inadmissible(item: &mut syn::Item) -> Vec<Error> {
    use syn::visit_mut::{self, VisitMut};
    struct Search(Vec<Error>);
    impl VisitMut for Search {
        fn visit_attribute_mut(&mut self, attribute: &mut Attribute) {
            self.0.extend(admit(attribute).err().map(|error| *error));
        }
        fn visit_item_mut(&mut self, item: &mut syn::Item) {
            if !is_for_tests(of_item(item)) {
                visit_mut::visit_item_mut(self, item);
            }
        }
        fn visit_impl_item_fn_mut(&mut self, method: &mut syn::ImplItemFn) {
            if !is_for_tests(&method.attrs) {
                visit_mut::visit_impl_item_fn_mut(self, method);
            }
        }
        fn visit_expr_mut(&mut self, expr: &mut syn::Expr) {
            rslr_core::support::stack::grow(|| visit_mut::visit_expr_mut(self, expr));
        }
    }
    let mut search = Search(Vec::new());
    // The item's own attributes decide on it as a whole.
    match item {
        syn::Item::Fn(function) => {
            search.visit_signature_mut(&mut function.sig);
            search.visit_block_mut(&mut function.block);
        }
        syn::Item::Mod(module) => module
            .content
            .iter_mut()
            .flat_map(|(_, items)| items)
            .for_each(|item| search.visit_item_mut(item)),
        _ => {}
    }
    search.0
}

pub fn of_item(item: &syn::Item) -> &[Attribute] {
    macro_rules! attributes {
        ($($kind:ident)*) => { match item { $(syn::Item::$kind(item) => &item.attrs,)* _ => &[] } };
    }
    attributes!(Const Enum Fn Impl Macro Mod Static Struct Trait Type Use)
}
