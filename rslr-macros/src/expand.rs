//! The driver: read, check, compile, write.

use std::path::PathBuf;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rslr_core::bounds::Bounds;
use rslr_core::check::{Outcome, check, no_final_term};
use rslr_core::checked::{DefId, Module, Printer};
use rslr_core::ir::{self, Purpose};

use crate::code;
use crate::entry::{self, Export};
use crate::input::Input;
use crate::layout::Places;
use crate::reject::Rejection;

type Read = fn(proc_macro::TokenStream) -> Result<Input, Rejection>;

pub fn expand(tokens: proc_macro::TokenStream, read: Read) -> proc_macro::TokenStream {
    let mut tokens = tokens.into_iter();
    let krate = TokenStream::from(tokens.next().into_iter().collect::<proc_macro::TokenStream>());
    // rustc may itself be on a grown stack, whose end this crate's copy of `stacker` would not know.
    let output = stacker::grow(8 << 20, || match read(tokens.collect()) {
        Ok(input) => program(&krate, input),
        Err(rejection) => rejection.into_call(),
    });
    output.into()
}

fn program(krate: &TokenStream, Input { source, imports, places, lone_name }: Input) -> TokenStream {
    let mut outcome = check(source, &imports);
    let entries = entries(&mut outcome, lone_name);
    let files: Vec<PathBuf> =
        imports.file.into_iter().map(|(file, _)| file).chain(outcome.files.clone()).collect();
    let broken = std::mem::take(&mut outcome.broken_exports);
    match outcome.finish() {
        (module, None) => accepted(krate, &module, &entries, &places, &files),
        (module, Some(errors)) => {
            let defs = entries.iter().map(|&def| (module[def].name.clone(), module[def].span));
            let names = defs.chain(broken).filter(|_| module.final_term.is_none());
            entry::placeholders(names.collect(), &places, Rejection::of(&errors, &places).into_call())
        }
    }
}

/// What Rust will call: the final term, or else every `pub def`. Adds the errors of those that it cannot.
fn entries(outcome: &mut Outcome, lone_name: Option<String>) -> Vec<DefId> {
    let Outcome { module, diagnostics, cut_short, .. } = outcome;
    if let Some(name) = lone_name {
        let help = format!(
            "if `{name}` is a Rust variable: the macro takes the program itself, as a literal. For text that is known only at run time, use `rslr::compile({name})`"
        );
        *diagnostics = diagnostics.drain(..).map(|error| error.help(&help)).collect();
    }
    if module.sources[0].text.trim().is_empty() {
        diagnostics.push(no_final_term(module));
    }
    let entries: Vec<DefId> = match module.final_term {
        Some(def) => vec![def],
        None => module.items.iter().copied().filter(|&def| module[def].public).collect(),
    };
    // Where a syntax error may hide a final term, a `pub def` need not be an entry.
    if module.final_term.is_some() || !*cut_short {
        diagnostics.extend(entries.iter().filter_map(|&def| entry::error(module, def)));
    }
    entries
}

fn accepted(
    krate: &TokenStream,
    module: &Module,
    entries: &[DefId],
    places: &Places,
    files: &[PathBuf],
) -> TokenStream {
    let paths = files.iter().map(|file| file.to_string_lossy());
    // To name a file here is what makes Cargo rebuild when it changes.
    let dependencies = quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*);
    let Some(&first) = entries.first() else {
        return dependencies;
    };

    let code = code::functions(&ir::Program::new(module, entries, Purpose::Sampling));
    let (text, printed) = (Printer::items(module, entries), module.reachable(entries));
    let exports: Vec<Export<'_>> = (entries.iter().zip(Bounds::of(module, entries)).enumerate())
        .map(|(index, (&def, bounds))| Export {
            module,
            def,
            index,
            item: printed.partition_point(|earlier| *earlier < def),
            bounds,
        })
        .collect();
    let programs = exports.iter().map(Export::program);
    // In a module of its own, the code sees none of the caller's names.
    let contents = quote! {
        use #krate::__private::*;
        #dependencies
        static SOURCE: Embedded = Embedded::new(#text);
        #(#programs)*
        #code
    };

    if module.final_term.is_some() {
        let constant = exports[0].constant();
        return quote!({ mod __rslr { #contents } __rslr::#constant });
    }
    let home = format_ident!("__rslr_{}", entry::ascii_name(&module[first].name));
    let functions = exports.iter().map(|export| export.function(krate, &home, places));
    quote!(mod #home { #contents } #(#functions)*)
}
