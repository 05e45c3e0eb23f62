//! Makes the edits to the user's functions, and removes our attributes from them.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, BinOp, Expr, parse_quote};

use super::confirm::confirmations;
use crate::edits::{Edit, Node};
use crate::macros::{self, unbracketed};
use crate::translate::Translation;
use crate::types::Int;

pub struct Rewriter<'r> {
    pub krate: &'r TokenStream,
    pub translation: &'r Translation,
}

fn remove(attributes: &mut Vec<Attribute>, name: &str) {
    attributes.retain(|attribute| !attribute.path().is_ident(name));
}

/// A span that lints take for the macro's, and that panics place at the user's token.
fn generated_at(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

impl Rewriter<'_> {
    fn function(
        &mut self,
        attributes: &mut Vec<Attribute>,
        signature: &mut syn::Signature,
        body: &mut syn::Block,
    ) {
        remove(attributes, "max_degree");
        self.visit_block_mut(body);
        for input in &mut signature.inputs {
            if let syn::FnArg::Typed(parameter) = input {
                remove(&mut parameter.attrs, "size");
            }
        }
        let assumptions = self
            .translation
            .assumptions
            .get(&Node::of(&signature.ident));
        let checks = assumptions.and_then(|assumptions| confirmations(assumptions, self.krate));
        body.stmts.splice(
            ..0,
            checks.map(|checks| syn::Stmt::Item(syn::Item::Verbatim(checks))),
        );
    }

    fn edited(&self, expr: &Expr, edit: Edit, int: Int) -> Option<TokenStream> {
        let span = generated_at(match expr {
            Expr::MethodCall(call) => call.method.span(),
            _ => crate::infer::start(expr),
        });
        let (krate, ty) = (self.krate, format_ident!("{}", int.name()));
        // A call is placed where its path starts.
        let krate: TokenStream = krate
            .clone()
            .into_iter()
            .map(|mut token| {
                token.set_span(token.span().located_at(span));
                token
            })
            .collect();
        let (checked, ty) = (
            quote_spanned!(span=> #krate::__private::polytime::checked),
            quote!(::core::primitive::#ty),
        );
        let function = |name: &str| {
            let name = syn::Ident::new(name, span);
            quote_spanned!(span=> #checked::#name::<#ty>)
        };
        Some(match (edit, expr) {
            (Edit::Ascribe, _) => quote_spanned!(span=> ::core::convert::identity::<#ty>(#expr)),
            (Edit::Counted, _) => quote_spanned!(span=> #checked::counted::<#ty>(#expr)),
            (Edit::Checked(name), Expr::Binary(binary)) => {
                let (function, left, right) =
                    (function(name), &binary.left, unbracketed(&binary.right));
                if matches!(
                    binary.op,
                    BinOp::AddAssign(_)
                        | BinOp::SubAssign(_)
                        | BinOp::MulAssign(_)
                        | BinOp::ShlAssign(_)
                        | BinOp::ShrAssign(_)
                ) {
                    // As in Rust, the right side is evaluated before the place.
                    quote_spanned!(span=> #checked::assign(#checked::value(#right), &mut #left, |place, value| #function(place, value)))
                } else {
                    let left = unbracketed(left);
                    quote_spanned!(span=> #function(#left, #right))
                }
            }
            (Edit::Checked(name), Expr::Unary(unary)) => {
                let (function, operand) = (function(name), unbracketed(&unary.expr));
                quote_spanned!(span=> #function(#operand))
            }
            (Edit::Checked(name), Expr::MethodCall(call)) => {
                let (function, receiver, arguments) =
                    (function(name), &call.receiver, call.args.iter());
                // A method takes its receiver through any number of references.
                let receiver = if matches!(name, "sum" | "product") {
                    let receiver = unbracketed(receiver);
                    quote!(#receiver)
                } else {
                    quote_spanned!(span=> &#receiver)
                };
                quote_spanned!(span=> #function(#receiver #(, #arguments)*))
            }
            (Edit::Checked(name), _) => function(name),
            (Edit::Suffix | Edit::AtMost, _) => return None,
        })
    }

    /// The loop without its `#[at_most]`, and with a counter if it is to have one.
    fn limit(&self, expr: &mut Expr, int: Option<Int>) {
        let (Expr::While(syn::ExprWhile { attrs, body, .. })
        | Expr::Loop(syn::ExprLoop { attrs, body, .. })
        | Expr::ForLoop(syn::ExprForLoop { attrs, body, .. })) = expr
        else {
            return;
        };
        let count = attrs.iter().find_map(macros::count_of).cloned();
        remove(attrs, "at_most");
        let (Some(count), Some(int)) = (count, int) else {
            return;
        };
        let (krate, ty, left) = (
            self.krate,
            format_ident!("{}", int.name()),
            syn::Ident::new("rounds_left", Span::mixed_site()),
        );
        let rounds = std::mem::take(&mut body.stmts);
        body.stmts = [parse_quote!(#krate::__private::polytime::checked::spend_round(&mut #left);)]
            .into_iter()
            .chain(rounds)
            .collect();
        *expr = parse_quote!({ let mut #left: ::core::primitive::#ty = #krate::__private::polytime::checked::value(#count); #expr });
    }
}

impl VisitMut for Rewriter<'_> {
    fn visit_item_fn_mut(&mut self, function: &mut syn::ItemFn) {
        self.function(&mut function.attrs, &mut function.sig, &mut function.block);
    }

    fn visit_impl_item_fn_mut(&mut self, method: &mut syn::ImplItemFn) {
        self.function(&mut method.attrs, &mut method.sig, &mut method.block);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        let edits = self
            .translation
            .edits
            .get(&Node::of(expr))
            .map_or(&[][..], Vec::as_slice);
        rslr_core::support::stack::grow(|| visit_mut::visit_expr_mut(self, expr));
        if let Expr::Call(call) = expr
            && let Some(closed) = macros::close(call)
        {
            *expr = Expr::Macro(closed);
        }
        self.limit(
            expr,
            edits
                .iter()
                .find(|(edit, _)| *edit == Edit::AtMost)
                .map(|(_, int)| *int),
        );
        for &(edit, int) in edits {
            if let Expr::Lit(syn::ExprLit {
                lit: syn::Lit::Int(number),
                ..
            }) = expr
                && number.suffix().is_empty()
            {
                *number = syn::LitInt::new(
                    &format!("{}_{}", number.token(), int.name()),
                    generated_at(number.span()),
                );
            } else if let Some(tokens) = self.edited(expr, edit, int) {
                *expr = Expr::Verbatim(tokens);
            }
        }
    }
}
