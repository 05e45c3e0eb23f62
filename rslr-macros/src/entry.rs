//! Where a program meets Rust: its tuples, and its constant.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use rslr_core::check::entry_error;
use rslr_core::ir::FunctionId;
use rslr_core::language::types::Type;
use rslr_core::support::error::{Diagnostic, ErrorKind};
use rslr_core::tree::{DefId, Module};
use rslr_runtime::bounds::{self, Bounds};

use crate::code::{function_name, tuple};
use crate::names::can_name_function;

/// The longest tuple that the runtime converts.
const MAX_PARTS: usize = 16;
/// The deepest tuple whose traits rustc works out within its default recursion limit.
const MAX_DEPTH: usize = 32;

/// Why Rust cannot call an entry, if it cannot.
pub fn error(module: &Module, id: DefId) -> Option<Diagnostic> {
    fn fits(ty: &Type, parts: usize, depth: usize) -> bool {
        ty.leaves() == 1
            || depth > 0
                && ty.parts().len() <= parts
                && ty.parts().iter().all(|part| fits(part, parts, depth - 1))
    }
    let def = &module[id];
    let (arguments, result) = def.ty.uncurried();
    if entry_error(module, id).is_some() {
        None
    } else if module.final_term.is_none() && !can_name_function(&def.name) {
        let message = format!("`{}` cannot name a Rust function", def.name);
        Some(
            Diagnostic::new(
                ErrorKind::Entry,
                message,
                def.span,
                "a `pub def` becomes one",
            )
            .help("rename it, or remove the `pub`"),
        )
    } else if arguments.len() > MAX_PARTS
        || !arguments
            .iter()
            .all(|(_, ty)| fits(ty, MAX_PARTS, MAX_DEPTH))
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

pub struct Export<'m> {
    pub module: &'m Module,
    pub def: DefId,
    /// The index of this export among the entries.
    pub index: usize,
    pub bounds: &'m Bounds,
}

impl<'m> Export<'m> {
    pub fn all(module: &'m Module, entries: &'m [(DefId, Bounds)]) -> Vec<Export<'m>> {
        let export = |(index, (def, bounds)): (usize, &'m (DefId, Bounds))| Export {
            module,
            def: *def,
            index,
            bounds,
        };
        entries.iter().enumerate().map(export).collect()
    }

    pub fn constant(&self) -> Ident {
        format_ident!("PROGRAM_{}", self.index)
    }

    /// The constant, inside the generated module.
    pub fn program(&self) -> TokenStream {
        let item = self.def.index();
        let (constant, function) = (self.constant(), function_name(FunctionId::new(self.index)));
        let (parameters, results) = self.variables();
        let (mut next_parameter, mut next_result) = (parameters.iter(), results.iter());
        let pattern = self.arguments(&mut || quote_next(&mut next_parameter));
        let (flat_results, result) = (
            tuple(results.iter().map(|result| quote!(#result))),
            nested(self.ty().uncurried().1, &mut || {
                quote_next(&mut next_result)
            }),
        );
        let [takes, gives] = self.rust_types(&quote!(Nat));

        let names = self.bounds.arguments();
        let leaves = self
            .ty()
            .uncurried()
            .0
            .into_iter()
            .map(|(_, ty)| ty.leaves());
        let bounds = bounds::encode(self.bounds)
            .into_iter()
            .map(Literal::u64_unsuffixed);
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
                program(code, ROOM, entry)
            };
        }
    }

    fn ty(&self) -> &Type {
        &self.module[self.def].ty
    }

    /// A variable for each number that the entry takes, and one for each number that it gives.
    fn variables(&self) -> (Vec<Ident>, Vec<Ident>) {
        let (arguments, result) = self.ty().uncurried();
        let names = |prefix: &str, count: usize| {
            (0..count)
                .map(|index| format_ident!("{prefix}{index}"))
                .collect()
        };
        (
            names(
                "argument",
                arguments.iter().map(|(_, ty)| ty.leaves()).sum(),
            ),
            names("result", result.leaves()),
        )
    }

    /// The Rust types of the entry's arguments and of its result, with `nat` for each number.
    pub fn rust_types(&self, nat: &TokenStream) -> [TokenStream; 2] {
        [
            self.arguments(&mut || nat.clone()),
            nested(self.ty().uncurried().1, &mut || nat.clone()),
        ]
    }

    fn arguments(&self, leaf: &mut dyn FnMut() -> TokenStream) -> TokenStream {
        tuple(
            self.ty()
                .uncurried()
                .0
                .into_iter()
                .map(|(_, ty)| nested(ty, leaf)),
        )
    }
}

fn quote_next<'i>(names: &mut impl Iterator<Item = &'i Ident>) -> TokenStream {
    let name = names.next();
    quote!(#name)
}

/// A base type's shape as Rust tuples, with `leaf` for each number.
fn nested(ty: &Type, leaf: &mut dyn FnMut() -> TokenStream) -> TokenStream {
    if ty.leaves() == 1 {
        leaf()
    } else {
        tuple(ty.parts().into_iter().map(|part| nested(part, leaf)))
    }
}
