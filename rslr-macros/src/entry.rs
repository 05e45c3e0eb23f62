//! Where a program meets Rust: its tuples, its constant, and the function for a `pub def`.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};
use rslr_core::bounds::Bounds;
use rslr_core::check::entry_error;
use rslr_core::checked::{DefId, Module};
use rslr_core::error::{Diagnostic, ErrorKind};
use rslr_core::source;
use rslr_core::types::Type;

use crate::code::{function_name, tuple};
use crate::layout::Places;

/// The longest tuple that the runtime converts.
const MAX_PARTS: usize = 16;
/// The deepest tuple whose traits rustc works out within its default recursion limit.
const MAX_DEPTH: usize = 32;

/// Why Rust cannot call `def`, if it cannot.
pub fn error(module: &Module, id: DefId) -> Option<Diagnostic> {
    fn fits(ty: &Type, parts: usize, depth: usize) -> bool {
        ty.leaves() == 1
            || depth > 0
                && ty.parts().len() <= parts
                && ty.parts().iter().all(|part| fits(part, parts, depth - 1))
    }
    let def = &module[id];
    let (arguments, result) = def.ty.uncurried();
    if let Some(error) = entry_error(module, id) {
        Some(error)
    } else if module.final_term.is_none() && rust_name(&def.name, Span::call_site()).is_none() {
        let message = format!("`{}` cannot name a Rust function", def.name);
        Some(
            Diagnostic::new(ErrorKind::Entry, message, def.span, "a `pub def` becomes one")
                .help("rename it, or remove the `pub`"),
        )
    } else if arguments.len() > MAX_PARTS
        || !arguments.iter().all(|(_, ty)| fits(ty, MAX_PARTS, MAX_DEPTH))
        || !fits(result, usize::MAX, MAX_DEPTH)
    {
        let limits = format!(
            "the limits are {MAX_PARTS} arguments, {MAX_PARTS} parts in an argument's tuple, and tuples {MAX_DEPTH} deep"
        );
        Some(
            Diagnostic::new(
                ErrorKind::Limit,
                "this entry's type is too large for Rust's tuples",
                def.span,
                limits,
            )
            .help("group the numbers into smaller tuples"),
        )
    } else {
        None
    }
}

/// A keyword becomes a raw identifier, where Rust has one.
fn rust_name(name: &str, span: Span) -> Option<Ident> {
    let is_valid =
        !["self", "Self", "super", "crate", "_"].contains(&name) && !name.contains(['\'', '₀', '₁', '₂']);
    is_valid.then(|| Ident::new_raw(name, span))
}

/// A name that no lint objects to, and that differs where `name` does.
pub fn ascii_name(name: &str) -> String {
    name.chars()
        .map(
            |c| {
                if matches!(c, 'a'..='y' | '0'..='9') {
                    c.to_string()
                } else {
                    format!("z{:x}z", u32::from(c))
                }
            },
        )
        .collect()
}

pub struct Export<'m> {
    pub module: &'m Module,
    pub def: DefId,
    /// Its place among the entries.
    pub index: usize,
    /// Its place in the embedded text.
    pub item: usize,
    pub bounds: Bounds,
}

impl Export<'_> {
    pub fn constant(&self) -> Ident {
        format_ident!("PROGRAM_{}", self.index)
    }

    /// The constant, inside the generated module.
    pub fn program(&self) -> TokenStream {
        let (constant, function, item) = (self.constant(), function_name(self.index), self.item);
        let (parameters, results) = self.variables();
        let (mut next_parameter, mut next_result) = (parameters.iter(), results.iter());
        let pattern = self.arguments(&mut || quote_next(&mut next_parameter));
        let (flat_results, result) = (
            tuple(results.iter().map(|result| quote!(#result))),
            nested(self.ty().uncurried().1, &mut || quote_next(&mut next_result)),
        );
        let [takes, gives] = self.rust_types(&quote!(Nat));

        let names = self.bounds.arguments();
        let leaves = self.ty().uncurried().0.into_iter().map(|(_, ty)| ty.leaves());
        let bounds = self.bounds.encode().into_iter().map(Literal::u64_unsuffixed);
        quote! {
            pub(super) const #constant: Program<#takes, #gives> = {
                fn code(coins: &mut Coins<'_>, #pattern: #takes) -> #gives {
                    let #flat_results = #function(coins, #(#parameters),*);
                    #result
                }
                fn entry() -> &'static Entry {
                    static ENTRY: Entry = Entry::new(&SOURCE, #item, &[#(#names),*], &[#(#leaves),*], &[#(#bounds),*]);
                    &ENTRY
                }
                Program::new(code, ROOM, entry)
            };
        }
    }

    /// The function for a `pub def`, whose constant is in the module `home`.
    pub fn function(&self, krate: &TokenStream, home: &Ident, places: &Places) -> TokenStream {
        let def = &self.module[self.def];
        let name = rust_name(&def.name, places.of(def.span).0.into());
        let (docs, constant) = (&def.docs, self.constant());
        let spelling = self.module.sources[0].spelling;
        // As rustdoc takes off only the indent that all lines share, these lines start with a space too.
        let summary = format!("```text\n{}: {}\n\n{}\n```", def.name, def.ty.spelled(spelling), self.bounds);
        let summary = summary.lines().map(|line| format!(" {line}"));
        let [takes, gives] = self.rust_types(&quote!(#krate::Nat));
        quote! {
            #(#[doc = #docs])*
            #[doc = ""]
            #(#[doc = #summary])*
            #[must_use]
            pub const fn #name() -> #krate::Program<#takes, #gives> {
                #home::#constant
            }
        }
    }

    fn ty(&self) -> &Type {
        &self.module[self.def].ty
    }

    /// A name for each number that it takes, and for each that it gives.
    fn variables(&self) -> (Vec<Ident>, Vec<Ident>) {
        let (arguments, result) = self.ty().uncurried();
        let names =
            |prefix: &str, count: usize| (0..count).map(|index| format_ident!("{prefix}{index}")).collect();
        (
            names("argument", arguments.iter().map(|(_, ty)| ty.leaves()).sum()),
            names("result", result.leaves()),
        )
    }

    fn rust_types(&self, nat: &TokenStream) -> [TokenStream; 2] {
        [self.arguments(&mut || nat.clone()), nested(self.ty().uncurried().1, &mut || nat.clone())]
    }

    fn arguments(&self, leaf: &mut dyn FnMut() -> TokenStream) -> TokenStream {
        tuple(self.ty().uncurried().0.into_iter().map(|(_, ty)| nested(ty, leaf)))
    }
}

fn quote_next<'i>(names: &mut impl Iterator<Item = &'i Ident>) -> TokenStream {
    let name = names.next();
    quote!(#name)
}

/// A base type's shape as Rust tuples, with `leaf` for each number.
fn nested(ty: &Type, leaf: &mut dyn FnMut() -> TokenStream) -> TokenStream {
    if ty.leaves() == 1 { leaf() } else { tuple(ty.parts().into_iter().map(|part| nested(part, leaf))) }
}

/// The `errors`, with a function for each of the `names`, so that their callers bring no errors of their own.
pub fn placeholders(names: Vec<(String, source::Span)>, places: &Places, errors: TokenStream) -> TokenStream {
    let Some((first, _)) = names.first() else { return errors };
    let rejected = format_ident!("Rejected{}", ascii_name(first));
    let names = names.iter().filter_map(|(name, span)| rust_name(name, places.of(*span).0.into()));
    let functions = names.map(|name| quote!(pub const fn #name() -> #rejected { loop {} }));
    // An array whose length failed has rustc's error type, of which any use is let through.
    quote!(type #rejected = [(); #errors]; #(#functions)*)
}
