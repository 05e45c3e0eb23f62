//! Makes the edits to the user's functions, and removes our attributes from them.

use std::collections::HashMap;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, BinOp, Expr, parse_quote};

use crate::edits::{Edit, Node};
use crate::macros::{self, unbracketed};
use crate::types::Int;

pub struct Rewriter<'r> {
    pub krate: &'r TokenStream,
    pub edits: HashMap<Node, Vec<(Edit, Int)>>,
    /// For each function, by the node of its name, the item that confirms its names.
    pub confirmations: HashMap<Node, TokenStream>,
}

fn remove(attributes: &mut Vec<Attribute>, name: &str) {
    attributes.retain(|attribute| !attribute.path().is_ident(name));
}

/// A span at the user's token that lints take for the macro's.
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
        let checks = self.confirmations.remove(&Node::of(&signature.ident));
        body.stmts.splice(
            ..0,
            checks.map(|checks| syn::Stmt::Item(syn::Item::Verbatim(checks))),
        );
    }

    fn edited(&self, expr: &Expr, edit: Edit, int: Int) -> Option<TokenStream> {
        let at = match expr {
            Expr::MethodCall(call) => call.method.span(),
            _ => crate::infer::start(expr),
        };
        let (span, krate, ty) = (
            generated_at(at),
            self.krate,
            format_ident!("{}", int.name()),
        );
        let (checked, ty) = (
            quote!(#krate::__private::polytime::checked),
            quote!(::core::primitive::#ty),
        );
        // A panic is placed at the attribute, unless the call's path and brackets seem to be the user's own.
        let function = |name: &str| -> TokenStream {
            let name = format_ident!("{name}");
            let path = quote!(#checked::#name::<#ty>).into_iter();
            path.map(|mut token| {
                if token.to_string() != "$crate" {
                    token.set_span(at);
                }
                token
            })
            .collect()
        };
        let call = |name: &str, arguments: TokenStream| {
            let function = function(name);
            quote_spanned!(at=> #function(#arguments))
        };
        Some(match (edit, expr) {
            (Edit::Ascribe, _) => quote_spanned!(span=> ::core::convert::identity::<#ty>(#expr)),
            (Edit::Value, _) => quote_spanned!(span=> #checked::value(&#expr)),
            (Edit::OneByOne, _) => {
                let items = unbracketed(expr);
                quote_spanned!(span=> #checked::OneByOne(#items))
            }
            (Edit::Counted, _) => quote_spanned!(span=> #checked::counted::<#ty>(#expr)),
            (Edit::Checked(name), Expr::Binary(binary)) => {
                let (left, right) = (&binary.left, unbracketed(&binary.right));
                if matches!(
                    binary.op,
                    BinOp::AddAssign(_)
                        | BinOp::SubAssign(_)
                        | BinOp::MulAssign(_)
                        | BinOp::ShlAssign(_)
                        | BinOp::ShrAssign(_)
                ) {
                    let combined = call(name, quote_spanned!(span=> place, value));
                    quote_spanned!(span=> #checked::assign(#checked::value(#right), &mut #left, |place, value| #combined))
                } else {
                    let left = unbracketed(left);
                    call(name, quote!(#left, #right))
                }
            }
            (Edit::Checked(name), Expr::Unary(unary)) => {
                call(name, unbracketed(&unary.expr).to_token_stream())
            }
            (Edit::Checked(name @ ("sum" | "product")), Expr::MethodCall(method)) => {
                call(name, unbracketed(&method.receiver).to_token_stream())
            }
            (Edit::Checked(name), Expr::MethodCall(method)) => {
                // A method takes its receiver through any number of references.
                let (receiver, arguments) = (&method.receiver, method.args.iter());
                call(name, quote_spanned!(span=> &#receiver #(, #arguments)*))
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
        let edits = self.edits.remove(&Node::of(expr)).unwrap_or_default();
        rslr_core::support::stack::grow(|| visit_mut::visit_expr_mut(self, expr));
        if let Expr::Call(call) = expr
            && let Some(closed) = macros::close(call)
        {
            *expr = Expr::Macro(closed);
        }
        // rustc forgets the invisible brackets round a macro's fragment once they have passed through here.
        if let Expr::Group(group) = expr
            && !matches!(*group.expr, Expr::Lit(_) | Expr::Path(_))
        {
            *expr = Expr::Paren(syn::ExprParen {
                attrs: group.attrs.clone(),
                paren_token: syn::token::Paren(generated_at(group.group_token.span)),
                expr: group.expr.clone(),
            });
        }
        self.limit(
            expr,
            edits
                .iter()
                .find(|(edit, _)| *edit == Edit::AtMost)
                .map(|(_, int)| *int),
        );
        for (edit, int) in edits {
            if let Expr::Lit(syn::ExprLit {
                lit: syn::Lit::Int(number),
                ..
            }) = expr
                && edit == Edit::Suffix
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
