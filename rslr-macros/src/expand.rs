//! The driver: read, check, compile, write.

use std::path::PathBuf;

use proc_macro2::TokenStream;
use quote::quote;
use rslr_core::check::{Outcome, check, idle_attributes, no_final_term};
use rslr_core::checked::{DefId, Module, Printer};
use rslr_core::effort::{self, Spent};
use rslr_core::error::{Diagnostic, ErrorKind, Errors};
use rslr_core::ir::{self, Purpose};
use rslr_core::source::Span;
use rslr_core::syntax::{ForRust, ITEM_KEYWORDS};

use crate::code;
use crate::entry::{self, Export};
use crate::functions::Functions;
use crate::input::Input;
use crate::names::private_name;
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
    let lowered = outcome.diagnostics.is_empty().then(|| lower(&outcome.module, &entries));
    let lowered = lowered.and_then(|lowered| lowered.map_err(|error| outcome.diagnostics.push(*error)).ok());
    let (module, errors) = outcome.finish();
    let functions = Functions { krate, module: &module, places: &places };
    match lowered {
        Some(lowered) => accepted(&functions, &entries, &lowered, &files),
        None => rejected(&functions, &broken, &errors.expect("there is an error where there is no code")),
    }
}

/// The code of the entries, and the text that is left beside it.
struct Lowered {
    program: ir::Program,
    text: String,
}

fn lower(module: &Module, entries: &[DefId]) -> Result<Lowered, Box<Diagnostic>> {
    let lowered = effort::within(module.budget.for_lowering(), || {
        let text = Printer::items(module, entries)?;
        Ok(Lowered { program: ir::Program::new(module, entries, Purpose::Sampling)?, text })
    });
    lowered.map_err(|Spent| {
        let span = entries.last().map(|&entry| module[entry].span).unwrap_or_default();
        let error =
            Diagnostic::new(ErrorKind::Limit, ir::too_large(module.budget.total), span, "with this entry");
        error.help(ir::TOO_LARGE_HELP).into()
    })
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
        Some(def) => {
            let why = "with a final term, the call is one expression";
            diagnostics
                .extend(public_defs(module).flat_map(|def| idle_attributes(&module[def].for_rust, why)));
            vec![def]
        }
        None => public_defs(module).collect(),
    };
    // Where a syntax error may hide a final term, a `pub def` need not be an entry.
    if module.final_term.is_some() || !*cut_short {
        diagnostics.extend(entries.iter().filter_map(|&def| entry::error(module, def)));
    }
    entries
}

fn public_defs(module: &Module) -> impl Iterator<Item = DefId> {
    module.items.iter().copied().filter(|&def| module[def].public)
}

fn accepted(
    functions: &Functions<'_>,
    entries: &[DefId],
    lowered: &Lowered,
    files: &[PathBuf],
) -> TokenStream {
    let Functions { krate, module, .. } = *functions;
    let paths = files.iter().map(|file| file.to_string_lossy());
    // To name a file here is what makes Cargo rebuild when it changes.
    let dependencies = quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*);
    if entries.is_empty() {
        return dependencies;
    }

    let code = code::functions(&lowered.program);
    let (text, printed) = (&lowered.text, module.reachable(entries));
    let exports = Export::all(module, entries);
    let programs =
        exports.iter().map(|export| export.program(printed.partition_point(|def| *def < export.def)));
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
    let home = private_name("__rslr_", module);
    let functions = exports.iter().map(|export| {
        let constant = export.constant();
        functions.function(export, &quote!(#home::#constant))
    });
    quote!(mod #home { #contents } #(#functions)*)
}

/// The errors, and every function that the call would have given, so that an editor goes on knowing them.
fn rejected(functions: &Functions<'_>, unparsed: &[(String, Span)], errors: &Errors) -> TokenStream {
    let module = functions.module;
    let errors = Rejection::of(errors, functions.places);
    if is_expression(module) {
        return errors.into_expression();
    }
    let (sound, broken): (Vec<DefId>, Vec<DefId>) =
        public_defs(module).partition(|&def| !module[def].broken && entry::error(module, def).is_none());
    if sound.len() + broken.len() + unparsed.len() == 0 {
        return errors.into_call();
    }
    let (rejected, plain) = (private_name("Rejected", module), ForRust::default());
    let broken = broken.iter().map(|&def| (&module[def].name, module[def].span, &module[def].for_rust));
    let placeholders = broken
        .chain(unparsed.iter().map(|(name, span)| (name, *span, &plain)))
        .map(|(name, span, for_rust)| functions.placeholder(name, span, for_rust, &rejected));
    let exports = Export::all(module, &sound);
    let sound = exports.iter().map(|export| functions.function(export, &quote!(loop {})));
    let errors = errors.into_type();
    quote!(type #rejected = #errors; #(#placeholders)* #(#sound)*)
}

/// Whether there is a final term, and it is not just the first letters of another item.
fn is_expression(module: &Module) -> bool {
    module.final_term.is_some_and(|def| {
        let text = module.excerpt(module[def].span);
        !module[def].broken || !ITEM_KEYWORDS.iter().any(|word| word.starts_with(text))
    })
}
