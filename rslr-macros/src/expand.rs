//! The driver: read, compile, write.

use proc_macro2::TokenStream;
use quote::quote;
use rslr_core::support::source::Source;
use rslr_core::support::stack::on_deep_stack;
use rslr_core::syntax::RustAttributes;
use rslr_core::tree::Recording;

use crate::compile::{Accepted, Rejected, compile};
use crate::entry::Export;
use crate::functions::Functions;
use crate::input::Input;
use crate::names::private_name;
use crate::reject::Rejection;
use crate::{code, warn};

type Read = fn(proc_macro::TokenStream) -> Result<Input, Rejection>;

pub fn expand(tokens: proc_macro::TokenStream, read: Read) -> proc_macro::TokenStream {
    let mut tokens = tokens.into_iter();
    let krate = TokenStream::from(
        tokens
            .next()
            .into_iter()
            .collect::<proc_macro::TokenStream>(),
    );
    read(tokens.collect())
        .map_or_else(Rejection::into_call, |input| program(&krate, input))
        .into()
}

fn program(
    krate: &TokenStream,
    Input {
        source,
        imports,
        places,
        lone_name,
    }: Input,
) -> TokenStream {
    let compilation = on_deep_stack(|| compile(source, imports, lone_name));
    let functions = Functions {
        krate,
        module: &compilation.module,
        places: &places,
    };
    let exports = Export::all(&compilation.module, &compilation.entries);
    let output = match &compilation.verdict {
        Ok(lowered) => accepted(&functions, &exports, lowered),
        Err(errors) => rejected(&functions, &exports, errors),
    };
    // Trees are as deep to drop as they were to build.
    on_deep_stack(|| drop(compilation));
    output
}

fn accepted(functions: &Functions<'_>, exports: &[Export<'_>], accepted: &Accepted) -> TokenStream {
    let Functions { krate, module, .. } = *functions;
    let Accepted {
        code,
        room,
        files,
        warnings,
    } = accepted;
    let paths = files.iter().map(|file| file.to_string_lossy());
    // To name a file here is what makes Cargo rebuild when it changes.
    let dependencies =
        quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*);
    let warnings = warn::warnings(warnings, functions.places);
    if exports.is_empty() {
        return quote!(#dependencies #warnings);
    }

    let code = code::functions(code);
    let programs = exports.iter().map(Export::program);
    let Recording { texts, imports } = &module.recording;
    let texts = texts.iter().map(|source| {
        let Source { name, text, .. } = &**source;
        quote!((#name, #text))
    });
    // In a module of its own, the code sees none of the caller's names.
    let contents = quote! {
        use #krate::__private::*;
        #dependencies
        #warnings
        const ROOM: usize = #room;
        static SOURCE: Embedded = Embedded::new(&[#(#texts),*], &[#(#imports),*]);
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
fn rejected(functions: &Functions<'_>, sound: &[Export<'_>], rejected: &Rejected) -> TokenStream {
    let module = functions.module;
    let Rejected {
        errors,
        is_expression,
        broken,
        unparsed,
    } = rejected;
    let errors = Rejection::of(errors, functions.places);
    if *is_expression {
        return errors.into_expression();
    } else if sound.len() + broken.len() + unparsed.len() == 0 {
        return errors.into_call();
    }
    let (rejected, plain) = (private_name("Rejected", module), RustAttributes::default());
    let broken = broken
        .iter()
        .map(|&def| (&module[def].name, module[def].span, &module[def].rust));
    let placeholders = broken
        .chain(unparsed.iter().map(|(name, span)| (name, *span, &plain)))
        .map(|(name, span, rust)| functions.placeholder(name, span, rust, &rejected));
    let sound = sound
        .iter()
        .map(|export| functions.function(export, &quote!(loop {})));
    let errors = errors.into_type();
    quote!(type #rejected = #errors; #(#placeholders)* #(#sound)*)
}
