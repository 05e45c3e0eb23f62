//! A function's parameters, as its caller sees them.

use proc_macro2::Span;

use crate::error::Located;
use crate::infer::{Signature, Solution};
use crate::program::{Code, Program, Routine, has, name_of};
use crate::types::{Head, Int, Ty};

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
        .map(|((input, ty), place)| match input {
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
                    _ => format!("argument{place}"),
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

/// A function that calls this one on arrays and small counts, for the error of a claim about all its inputs.
pub fn wrapper(program: &Program<'_>, routine: Routine<'_>, signature: &Signature) -> String {
    let show = |ty: &Ty| Solution::new(program).show(ty, program);
    let (mut taken, mut passed, mut changed) = (Vec::new(), Vec::new(), Vec::new());
    for Parameter {
        name,
        ty,
        written,
        is_marked,
        ..
    } in parameters(routine, signature)
    {
        let (inner, is_mutable) = (owned(ty), ty.head == Head::Mut);
        let is_shared = written.is_some_and(|typed| matches!(*typed.ty, syn::Type::Reference(_)));
        let borrow = if is_mutable {
            "&mut "
        } else if is_shared {
            "&"
        } else {
            ""
        };
        let array = || Head::Array(3).of(inner.arguments.iter().cloned());
        let (ty, argument) = match inner.head {
            Head::Generator => {
                taken.push("rng: &mut impl Rng".to_owned());
                passed.push("rng".to_owned());
                continue;
            }
            Head::Str => {
                passed.push("\"abc\"".to_owned());
                continue;
            }
            Head::Slice => (array(), name.clone()),
            Head::Vec => (array(), format!("{name}.to_vec()")),
            head if is_marked || matches!(head, Head::Big | Head::Int(Int::USIZE)) => (
                Head::Int(Int::U8).ty(),
                format!("{}::from({name} % 4)", show(inner)),
            ),
            _ => (inner.clone(), name.clone()),
        };
        let is_changed = is_mutable && argument == name;
        taken.push(format!(
            "{}{name}: {}",
            if is_changed { "mut " } else { "" },
            show(&ty)
        ));
        passed.push(format!("{borrow}{argument}"));
        changed.extend(is_changed.then_some((name, ty)));
    }
    let call = format!("{}({})", routine.name, passed.join(", "));
    let (body, result) = match changed.first() {
        Some((name, ty)) if signature.result == Ty::unit() => (format!("{call}; {name}"), ty),
        _ => (call, &signature.result),
    };
    format!(
        "pub fn small_{}({}) -> {} {{ {body} }}",
        name_of(routine.name),
        taken.join(", "),
        show(result)
    )
}
