//! The constant `MODEL`, and what lets it take and give the module's types.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rslr_runtime::model::{Description, Polynomial, Record, Shape, terms_of};

use crate::infer::field_types;
use crate::program::{Adt, Author, Program};
use crate::translate::{Entry, Translation};
use crate::types::{AdtId, Head, Ty};

/// The most parts in a tuple for which Rust's library has its traits.
const TUPLE_PARTS: usize = 12;

pub fn items(
    program: &Program<'_>,
    translation: &Translation,
    functions: &[(syn::Visibility, syn::Ident)],
    krate: &TokenStream,
) -> TokenStream {
    let (mut adts, mut items) = (BTreeSet::new(), TokenStream::new());
    for (visibility, name) in functions {
        let Some(entry) = translation.entries.iter().find(|entry| entry.name == *name) else {
            continue;
        };
        let mut used = adts.clone();
        if let Some(constant) = constant(program, entry, &mut used, krate) {
            let about = format!("What rslr has proved of the function `{name}`.");
            items.extend(quote!(#[doc = #about] #[allow(dead_code, non_snake_case, unreachable_pub)] #visibility mod #name { #constant }));
            adts = used;
        }
    }
    items.extend(
        adts.into_iter()
            .map(|adt| conversions(&program.adts[adt], krate)),
    );
    items
}

fn constant(
    program: &Program<'_>,
    Entry {
        interface,
        description,
        ..
    }: &Entry,
    adts: &mut BTreeSet<AdtId>,
    krate: &TokenStream,
) -> Option<TokenStream> {
    let arguments = if let [only] = &interface.parameters[..] {
        only.clone()
    } else {
        Head::Tuple.of(interface.parameters.iter().cloned())
    };
    let [arguments, result] =
        [&arguments, &interface.result].map(|ty| owned(program, ty, adts, krate));
    let (arguments, result) = (arguments?, result?);
    let Some(description) = description else {
        return Some(
            quote!(#[doc = "The function is rejected."] pub const MODEL: #krate::Model<#arguments, #result> = #krate::__private::polytime::model(|| ::core::unreachable!(), || ::core::unreachable!());),
        );
    };
    let bounds = &description.bounds;
    let about = format!(
        "The function's model, in RSLR.\n\n```text\nrounds     ≤ {}\ndraws      ≤ {}\narithmetic ≤ {}\n```",
        bounds.rounds(),
        bounds.draws(),
        bounds.arithmetic()
    );
    let description = described(description);
    Some(quote! {
        #[doc = #about]
        #[allow(clippy::type_complexity, clippy::unreadable_literal)]
        pub const MODEL: #krate::Model<#arguments, #result> = {
            use #krate::__private::polytime::*;
            static CELL: ModelCell = ModelCell::new();
            model(|| &CELL, || #description)
        };
    })
}

/// The type that owns a value of `ty`. There is none if one of the module's types in it holds a reference.
fn owned(
    program: &Program<'_>,
    ty: &Ty,
    adts: &mut BTreeSet<AdtId>,
    krate: &TokenStream,
) -> Option<TokenStream> {
    let arguments = ty
        .arguments
        .iter()
        .map(|argument| owned(program, argument, adts, krate))
        .collect::<Option<Vec<_>>>()?;
    match ty.head {
        Head::Str => Some(quote!(#krate::__private::polytime::String)),
        Head::Slice => standard_type(program, Head::Vec, &arguments, krate),
        Head::Tuple if arguments.len() > TUPLE_PARTS => None,
        Head::Adt(id) if program.adts[id].author == Author::User => {
            let adt = Some(&program.adts[id]).filter(|adt| !holds_references(adt))?;
            if adts.insert(id) {
                for field in (0..adt.variants.len())
                    .flat_map(|rank| field_types(program, ty, rank).unwrap_or_default())
                {
                    owned(program, &field, adts, krate)?;
                }
            }
            let name = name_of(adt);
            Some(quote!(super::#name<#(#arguments),*>))
        }
        head => standard_type(program, head, &arguments, krate),
    }
}

/// One of Rust's own types that has a size, by a path that nothing can shadow.
pub(super) fn standard_type(
    program: &Program<'_>,
    head: Head,
    arguments: &[TokenStream],
    krate: &TokenStream,
) -> Option<TokenStream> {
    Some(match head {
        Head::Int(int) => {
            let name = format_ident!("{}", int.name());
            quote!(::core::primitive::#name)
        }
        Head::Bool => quote!(::core::primitive::bool),
        Head::Char => quote!(::core::primitive::char),
        Head::Big => quote!(#krate::BigUint),
        Head::Tuple => quote!((#(#arguments,)*)),
        Head::Vec => quote!(#krate::__private::polytime::Vec<#(#arguments)*>),
        Head::Array(length) => {
            let length = proc_macro2::Literal::u64_unsuffixed(length);
            quote!([#(#arguments)*; #length])
        }
        Head::Adt(id) => {
            let home = match &*program.adts[id].name {
                "Option" => quote!(::core::option),
                "Result" => quote!(::core::result),
                "Ordering" => quote!(::core::cmp),
                "Range" | "RangeInclusive" => quote!(::core::ops),
                _ => return None,
            };
            let name = name_of(&program.adts[id]);
            quote!(#home::#name<#(#arguments),*>)
        }
        _ => return None,
    })
}

pub(super) fn name_of(adt: &Adt<'_>) -> syn::Ident {
    syn::Ident::new_raw(
        &adt.name,
        proc_macro2::Span::call_site().located_at(adt.span),
    )
}

fn holds_references(adt: &Adt<'_>) -> bool {
    let fields = adt
        .variants
        .iter()
        .flat_map(|variant| variant.fields)
        .map(|field| &field.ty);
    adt.generics.lifetimes().next().is_some() || quote!(#(#fields)*).to_string().contains('&')
}

fn conversions(adt: &Adt<'_>, krate: &TokenStream) -> TokenStream {
    let (name, home) = (name_of(adt), quote!(#krate::__private::polytime));
    let mut generics = adt.generics.clone();
    generics
        .type_params_mut()
        .for_each(|parameter| parameter.bounds.push(syn::parse_quote!(#home::Plain)));
    let (parameters, arguments, conditions) = generics.split_for_impl();
    let (to_datum, from_datum): (Vec<_>, Vec<_>) = adt.variants.iter().enumerate().map(|(rank, variant)| {
        let (members, indices): (Vec<_>, Vec<_>) = variant.fields.members().zip(0_usize..).unzip();
        let fields: Vec<_> = indices.iter().map(|index| format_ident!("field{index}", span = proc_macro2::Span::mixed_site())).collect();
        let (variant, parts) = (variant.name, quote!([#(#home::Plain::to_datum(#fields)),*].into()));
        let (path, datum) = if adt.is_enum { (quote!(Self::#variant), quote!(Variant(#rank, #parts))) } else { (quote!(Self), quote!(Parts(#parts))) };
        (quote!(#path { #(#members: ref #fields),* } => #home::Datum::#datum), quote!(#rank => #path { #(#members: #home::Plain::from_datum(&datum.parts()[#indices])),* }))
    }).unzip();
    quote! {
        #[automatically_derived]
        impl #parameters #krate::Argument<Self> for #name #arguments #conditions {
            fn into_argument(self) -> Self { self }
        }

        #[automatically_derived]
        #[allow(clippy::all, clippy::pedantic)]
        impl #parameters #home::Plain for #name #arguments #conditions {
            fn to_datum(&self) -> #home::Datum { match *self { #(#to_datum,)* } }
            fn from_datum(datum: &#home::Datum) -> Self { match datum.variant() { #(#from_datum,)* _ => ::core::unreachable!() } }
        }
    }
}

fn described(
    Description {
        name,
        text,
        parameters,
        names,
        wrapper,
        result,
        sizes,
        rulers,
        capacity,
        panics,
        bounds,
        lines,
        variables,
    }: &Description,
) -> TokenStream {
    let (parameters, result) = (parameters.iter().map(shape), shape(result));
    let capacity = capacity
        .as_ref()
        .map(polynomial)
        .map_or_else(|| quote!(None), |capacity| quote!(Some(#capacity)));
    let wrapper = wrapper
        .as_ref()
        .map_or_else(|| quote!(None), |text| quote!(Some(#text.into())));
    let panics = panics.iter().map(|panic| {
        let (line, column, why) = (panic.line(), panic.column(), panic.why());
        quote!((#line, #column, #why))
    });
    let bounds = [bounds.rounds(), bounds.draws(), bounds.arithmetic()].map(polynomial);
    let lines = lines.iter().map(|(own, rust)| quote!((#own, #rust)));
    let variables = variables.iter().map(|(own, rust)| quote!((#own, #rust)));
    quote!(Description {
        name: #name.into(), text: #text.into(), parameters: [#(#parameters),*].into(), names: [#(#names.into()),*].into(),
        wrapper: #wrapper,
        result: #result, sizes: [#(#sizes),*].into(), rulers: [#(#rulers),*].into(),
        capacity: #capacity, panics: panics(&[#(#panics),*]), bounds: model_bounds([#(#bounds),*]),
        lines: [#(#lines),*].into(), variables: variables(&[#(#variables),*]),
    })
}

fn polynomial(polynomial: &Polynomial) -> TokenStream {
    let (sizes, terms) = (
        polynomial.sizes(),
        terms_of(polynomial)
            .iter()
            .map(|(coefficient, factors)| quote!((#coefficient, &[#(#factors),*]))),
    );
    quote!(written_polynomial(&[#(#sizes),*], &[#(#terms),*]))
}

fn shape(of: &Shape) -> TokenStream {
    let record = |Record { name, fields }: &Record| {
        let fields = fields.iter().map(|(name, field)| {
            let field = shape(field);
            quote!((#name.into(), #field))
        });
        quote!(Record { name: #name.into(), fields: [#(#fields),*].into() })
    };
    match of {
        Shape::Unsigned(bits) => quote!(Shape::Unsigned(#bits)),
        Shape::Signed(bits) => quote!(Shape::Signed(#bits)),
        Shape::Bool => quote!(Shape::Bool),
        Shape::Char => quote!(Shape::Char),
        Shape::Big => quote!(Shape::Big),
        Shape::Text => quote!(Shape::Text),
        Shape::List(item, length) => {
            let (item, length) = (
                shape(item),
                length.map_or_else(|| quote!(None), |length| quote!(Some(#length))),
            );
            quote!(Shape::List(#item.into(), #length))
        }
        Shape::Record(fields) => {
            let fields = record(fields);
            quote!(Shape::Record(#fields))
        }
        Shape::Enum(variants) => {
            let variants = variants.iter().map(record);
            quote!(Shape::Enum([#(#variants),*].into()))
        }
    }
}
