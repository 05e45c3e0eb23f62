//! `assert!`, `panic!`, `vec!` and their kin.

use proc_macro2::Span;
use syn::Expr as Written;

use super::Inference;
use crate::error::{Error, Result};
use crate::macros;
use crate::tree::{Expr, Kind, Operator};
use crate::types::{Head, Ty};

impl<'a> Inference<'a, '_> {
    pub(super) fn macro_call(
        &mut self,
        callee: &syn::Macro,
        call: &syn::ExprCall,
        span: Span,
    ) -> Result<Expr<'a>> {
        let arguments: Vec<&Written> = call.args.iter().collect();
        self.assume_name(
            &callee.path.segments.iter().collect::<Vec<_>>(),
            &format!("{}!", macros::name(callee)),
        );
        let (condition, message, why) = match (&*macros::name(callee), &arguments[..]) {
            ("vec", [list]) => return self.list(list, true, span),
            ("matches", [test]) => return Ok(self.infer(test, None)),
            ("panic", message) => return Ok(self.panic(message, "explicit panic", span)),
            ("unreachable", message) => {
                return Ok(self.panic(message, "entered unreachable code", span));
            }
            ("todo" | "unimplemented", message) => {
                return Ok(self.panic(message, "not implemented", span));
            }
            ("assert", [condition, message @ ..]) => (
                self.check(condition, &Head::Bool.ty()),
                message,
                "assertion failed",
            ),
            (name @ ("assert_eq" | "assert_ne"), [left, right, message @ ..]) => {
                let (left, right) = (self.operand(left), self.operand(right));
                let (operator, why) = if name == "assert_eq" {
                    (Operator::Eq, "assertion `left == right` failed")
                } else {
                    (Operator::Ne, "assertion `left != right` failed")
                };
                (self.comparison(operator, left, right, span)?, message, why)
            }
            _ => return Err(Error::ill_typed(span, "this macro needs more arguments")),
        };
        let failure = Expr {
            ty: Ty::unit(),
            ..self.panic(message, why, span)
        };
        Ok(Expr::new(
            Kind::If(condition, Expr::unit(span), failure),
            Ty::unit(),
            span,
        ))
    }

    /// A panic, after the arguments of its message are evaluated.
    fn panic(&mut self, message: &[&Written], default: &str, span: Span) -> Expr<'a> {
        let (why, arguments) = match message {
            [
                Written::Lit(syn::ExprLit {
                    lit: syn::Lit::Str(text),
                    ..
                }),
                arguments @ ..,
            ] => (text.value(), arguments),
            _ => (default.into(), message),
        };
        let mut steps: Vec<_> = arguments
            .iter()
            .map(|argument| match argument {
                Written::Assign(named) => self.infer(&named.right, None),
                _ => self.infer(argument, None),
            })
            .collect();
        let ty = self.solution.fresh();
        steps.push(Expr::new(Kind::Panic(why), ty.clone(), span));
        Expr::new(Kind::Sequence(steps), ty, span)
    }
}
