//! `for`, `while` and `loop`.

use proc_macro2::Span;
use rslr_core::support::error::ErrorKind;
use syn::Expr as Written;

use super::control::label_of;
use super::{ExitKind, Inference};
use crate::edits::Edit;
use crate::error::{Error, Result};
use crate::tree::{Count, Expr, Kind};
use crate::types::{Head, Ty};

impl<'a> Inference<'a, '_> {
    pub(super) fn while_loop(
        &mut self,
        node: &Written,
        repeat: &syn::ExprWhile,
        span: Span,
    ) -> Result<Expr<'a>> {
        let boolean = Head::Bool.ty();
        let count = self
            .at_most(node, &repeat.attrs)?
            .map_or(Count::Inferred, Count::AtMost);
        Ok(self.exit(
            ExitKind::Loop,
            label_of(repeat.label.as_ref()),
            Ty::unit(),
            |this| {
                this.scoped(|this| {
                    let condition = this.check(&repeat.cond, &boolean);
                    Expr::new(
                        Kind::Loop {
                            count,
                            condition,
                            body: this.round(repeat.label.as_ref(), &repeat.body),
                        },
                        Ty::unit(),
                        span,
                    )
                })
            },
        ))
    }

    pub(super) fn endless_loop(
        &mut self,
        node: &Written,
        repeat: &syn::ExprLoop,
        span: Span,
    ) -> Result<Expr<'a>> {
        let boolean = Head::Bool.ty();
        let count = self
            .at_most(node, &repeat.attrs)?
            .map(Count::AtMost)
            .unwrap_or_else(|| {
                let error = Error::new(
                    ErrorKind::Unbounded,
                    span,
                    "this `loop` has no bound on its rounds",
                );
                self.errors.push(*error.help(
                    "write `#[at_most(n)]` above it, to panic in place of starting round n + 1",
                ));
                Count::Inferred
            });
        let ty = self.solution.fresh();
        Ok(self.exit(
            ExitKind::Loop,
            label_of(repeat.label.as_ref()),
            ty.clone(),
            |this| {
                let body = this.round(repeat.label.as_ref(), &repeat.body);
                let endless = Expr::new(
                    Kind::Loop {
                        count,
                        condition: Expr::number(1, boolean, span),
                        body,
                    },
                    Ty::unit(),
                    span,
                );
                Expr::new(
                    Kind::Sequence(vec![
                        endless,
                        Expr::new(Kind::Panic(String::new()), ty.clone(), span),
                    ]),
                    ty,
                    span,
                )
            },
        ))
    }

    fn round(&mut self, label: Option<&syn::Label>, body: &syn::Block) -> Expr<'a> {
        self.exit(ExitKind::Round, label_of(label), Ty::unit(), |this| {
            this.checked_block(body, &Ty::unit())
        })
    }

    /// The count in a loop's `#[at_most(…)]`.
    fn at_most(
        &mut self,
        node: &Written,
        attributes: &[syn::Attribute],
    ) -> Result<Option<Expr<'a>>> {
        let Some(attribute) = attributes
            .iter()
            .find(|attribute| attribute.path().is_ident("at_most"))
        else {
            return Ok(None);
        };
        let written = crate::macros::count_of(attribute).ok_or_else(|| {
            Error::new(
                ErrorKind::Syntax,
                attribute,
                "write the count in brackets: `#[at_most(n)]`",
            )
        })?;
        let count = self.operand(written);
        if let Kind::Number(_) = *count.kind {
            self.solution.unify(&count.ty, &Ty::usize());
        }
        let integer = self.solution.fresh_integer();
        self.unify(&count.ty, &integer, written)?;
        self.edit(node, Edit::AtMost, &count.ty);
        Ok(Some(count))
    }

    /// A `for` asks its iterator for one step in each round. The step hands its item, if it has one, to the body.
    pub(super) fn for_loop(&mut self, repeat: &syn::ExprForLoop, span: Span) -> Result<Expr<'a>> {
        if crate::program::has(&repeat.attrs, "at_most") {
            return Err(Error::outside(
                span,
                "`#[at_most]` on a `for`",
                "bound its iterator with `take`, or write a `while`",
            ));
        }
        let item = self.solution.fresh();
        let source = self.check(&repeat.expr, &self.builtin("Iter", [item.clone()]));
        let (pattern, iterator) = self.temporary(self.builtin("Iter", [item.clone()]), span);
        let [steps, more, next] = ["steps", "more", "next"].map(|name| {
            self.field(iterator.clone(), name, span)
                .expect("an iterator has the field")
        });
        let rounds = self.exit(
            ExitKind::Loop,
            label_of(repeat.label.as_ref()),
            Ty::unit(),
            |this| {
                this.scoped(|this| {
                    let parameters = vec![this.irrefutable(&repeat.pat, &item)];
                    let body = this.round(repeat.label.as_ref(), &repeat.body);
                    let take = Expr::closure(
                        parameters,
                        body,
                        Ty::function([item.clone()], Ty::unit()),
                        span,
                    );
                    let condition = Expr::new(Kind::Call(more, Vec::new()), Head::Bool.ty(), span);
                    let body = Expr::new(Kind::Call(next, vec![take]), Ty::unit(), span);
                    Expr::new(
                        Kind::Loop {
                            count: Count::Steps(steps),
                            condition,
                            body,
                        },
                        Ty::unit(),
                        span,
                    )
                })
            },
        );
        Ok(Expr::new(
            Kind::Sequence(vec![
                Expr::new(Kind::Let(pattern, source), Head::Bool.ty(), span),
                rounds,
            ]),
            Ty::unit(),
            span,
        ))
    }
}
