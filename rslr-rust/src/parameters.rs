//! A function's parameters, as its caller sees them.

use proc_macro2::Span;

use crate::error::Located;
use crate::infer::Signature;
use crate::program::{Code, Routine, has, name_of};
use crate::types::{Head, Ty};

pub struct Parameter<'a, 's> {
    pub name: String,
    pub ty: &'s Ty,
    pub span: Span,
    /// A receiver has none.
    pub written: Option<&'a syn::PatType>,
    /// Whether it has `#[size]`.
    pub is_marked: bool,
}

pub fn parameters<'a, 's>(
    routine: Routine<'a>,
    signature: &'s Signature,
) -> impl Iterator<Item = Parameter<'a, 's>> {
    let Code::Function(written, _) = routine.code else {
        unreachable!("a constant is no entry")
    };
    written
        .inputs
        .iter()
        .zip(&signature.parameters)
        .zip(1..)
        .map(move |((input, ty), place)| match input {
            syn::FnArg::Receiver(receiver) => Parameter {
                name: "self".into(),
                ty,
                span: receiver.self_token.span,
                written: None,
                is_marked: false,
            },
            syn::FnArg::Typed(typed) => Parameter {
                name: match &*typed.pat {
                    syn::Pat::Ident(name) => name_of(&name.ident),
                    _ => unused_name(written, place),
                },
                ty,
                span: (&typed.pat).ends().0,
                written: Some(typed),
                is_marked: has(&typed.attrs, "size"),
            },
        })
}

/// The type behind a `&mut`.
pub fn owned(ty: &Ty) -> &Ty {
    if ty.head == Head::Mut {
        &ty.arguments[0]
    } else {
        ty
    }
}

/// A name for a parameter that is a pattern.
fn unused_name(header: &syn::Signature, place: usize) -> String {
    let is_taken = |name: &str| {
        header.inputs.iter().any(|input| {
            matches!(input, syn::FnArg::Typed(typed) if matches!(&*typed.pat, syn::Pat::Ident(own) if own.ident == name))
        })
    };
    let mut name = format!("argument{place}");
    while is_taken(&name) {
        name.push('_');
    }
    name
}
