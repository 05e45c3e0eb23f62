//! The macros of the subset, with their arguments parsed.
//!
//! [`Opener`] turns `assert!(a, b)` into a call whose callee is the empty macro, so that its arguments are nodes of the
//! tree like any others. [`close`] turns it back.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ExprCall, ExprMacro, Macro, Pat, Stmt, Token};

const LISTS: [&str; 7] = [
    "assert",
    "assert_eq",
    "assert_ne",
    "panic",
    "unreachable",
    "todo",
    "unimplemented",
];

/// The name of a macro that may be the standard library's.
pub fn name(call: &Macro) -> String {
    let mut names = call
        .path
        .segments
        .iter()
        .map(|segment| segment.ident.to_string());
    let last = names.next_back().unwrap_or_default();
    if names.all(|name| matches!(&*name, "std" | "core" | "alloc")) {
        last
    } else {
        String::new()
    }
}

/// The macro of a call that [`Opener`] made.
pub fn opened(call: &ExprCall) -> Option<&Macro> {
    match &*call.func {
        Expr::Macro(callee) if callee.mac.tokens.is_empty() => Some(&callee.mac),
        _ => None,
    }
}

fn arguments(call: &Macro) -> Option<Punctuated<Expr, Token![,]>> {
    let tokens = &call.tokens;
    let as_match = |input: ParseStream<'_>| {
        let subject: Expr = input.parse()?;
        input.parse::<Token![,]>()?;
        let pattern = Pat::parse_multi_with_leading_vert(input)?;
        let guard = input
            .parse::<Option<Token![if]>>()?
            .map(|_| input.parse::<Expr>())
            .transpose()?
            .into_iter();
        input.parse::<Option<Token![,]>>()?;
        Ok(quote!(match (#subject) { #pattern #(if #guard)* => true, _ => false }))
    };
    let list = match &*name(call) {
        "vec" => quote!([#tokens]),
        "matches" => as_match.parse2(tokens.clone()).ok()?,
        name if LISTS.contains(&name) => tokens.clone(),
        _ => return None,
    };
    Punctuated::parse_terminated.parse2(list).ok()
}

/// The count of an `#[at_most(…)]` that [`Opener`] has parsed.
pub fn count_of(attribute: &syn::Attribute) -> Option<&Expr> {
    attribute
        .meta
        .require_name_value()
        .ok()
        .filter(|pair| pair.path.is_ident("at_most"))
        .map(|pair| &pair.value)
}

/// Parses the arguments of each macro of the subset, and of each `#[at_most(…)]`.
pub struct Opener;

impl VisitMut for Opener {
    fn visit_attribute_mut(&mut self, attribute: &mut syn::Attribute) {
        if attribute.path().is_ident("at_most")
            && let Ok(mut value) = attribute.parse_args::<Expr>()
        {
            self.visit_expr_mut(&mut value);
            attribute.meta = syn::Meta::NameValue(syn::MetaNameValue {
                path: attribute.path().clone(),
                eq_token: Default::default(),
                value,
            });
        }
    }

    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        if let Stmt::Macro(call) = statement {
            let expr = Expr::Macro(ExprMacro {
                attrs: call.attrs.clone(),
                mac: call.mac.clone(),
            });
            *statement = Stmt::Expr(expr, call.semi_token);
        }
        visit_mut::visit_stmt_mut(self, statement);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if let Expr::Macro(call) = expr
            && let Some(args) = arguments(&call.mac)
        {
            let mac = Macro {
                tokens: TokenStream::new(),
                ..call.mac.clone()
            };
            let func = Box::new(Expr::Macro(ExprMacro {
                attrs: Vec::new(),
                mac,
            }));
            *expr = Expr::Call(ExprCall {
                attrs: call.attrs.clone(),
                func,
                paren_token: Default::default(),
                args,
            });
        }
        rslr_core::support::stack::grow(|| match expr {
            // Its callee is an empty macro, which would be opened again and again.
            Expr::Call(call) if opened(call).is_some() => call
                .args
                .iter_mut()
                .for_each(|argument| self.visit_expr_mut(argument)),
            _ => visit_mut::visit_expr_mut(self, expr),
        });
    }
}

/// The macro call that `call` was opened from, with the arguments as they are now.
pub fn close(call: &ExprCall) -> Option<ExprMacro> {
    let mac = opened(call)?;
    let tokens = match (&*name(mac), call.args.first()) {
        ("vec", Some(Expr::Array(array))) => array.elems.to_token_stream(),
        ("vec", Some(Expr::Repeat(syn::ExprRepeat { expr, len, .. }))) => quote!(#expr; #len),
        ("matches", Some(Expr::Match(syn::ExprMatch { expr, arms, .. }))) => {
            let (subject, pattern) = (unbracketed(expr), &arms[0].pat);
            quote!(#subject, #pattern)
        }
        _ => call.args.to_token_stream(),
    };
    Some(ExprMacro {
        attrs: call.attrs.clone(),
        mac: Macro {
            tokens,
            ..mac.clone()
        },
    })
}

/// The expression inside any brackets.
pub fn unbracketed(expr: &Expr) -> &Expr {
    match expr {
        Expr::Paren(inner) => unbracketed(&inner.expr),
        Expr::Group(inner) => unbracketed(&inner.expr),
        _ => expr,
    }
}
