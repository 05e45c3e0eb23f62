//! Blocks, branches and the ways out of them.

use proc_macro2::Span;
use rslr_core::support::error::ErrorKind;
use syn::{Expr as Written, Stmt};

use super::{Exit, ExitKind, Inference};
use crate::error::{Error, Result};
use crate::tree::{Arm, Expr, Kind, Pattern};
use crate::types::{Head, Ty};

pub(super) fn label_of(label: Option<&syn::Label>) -> Option<String> {
    label.map(|label| label.name.to_string())
}

impl<'a> Inference<'a, '_> {
    pub(super) fn control(
        &mut self,
        node: &Written,
        hint: Option<&Ty>,
        span: Span,
    ) -> Result<Expr<'a>> {
        let boolean = Head::Bool.ty();
        match node {
            Written::Block(syn::ExprBlock {
                label: None, block, ..
            }) => Ok(self.block(block, hint, false)),
            Written::Block(labelled) => {
                let ty = self.solution.fresh();
                Ok(self.exit(
                    ExitKind::Block,
                    label_of(labelled.label.as_ref()),
                    ty.clone(),
                    |this| this.checked_block(&labelled.block, &ty),
                ))
            }
            Written::If(choice) => {
                let ty = if choice.else_branch.is_some() {
                    self.solution.fresh()
                } else {
                    Ty::unit()
                };
                let (condition, yes) = self.scoped(|this| {
                    (
                        this.check(&choice.cond, &boolean),
                        this.checked_block(&choice.then_branch, &ty),
                    )
                });
                let no = choice
                    .else_branch
                    .as_ref()
                    .map_or_else(|| Expr::unit(span), |(_, no)| self.check(no, &ty));
                Ok(Expr::new(Kind::If(condition, yes, no), ty, span))
            }
            Written::Let(test) => {
                let value = self.infer(&test.expr, None);
                Ok(Expr::new(
                    Kind::Let(self.pattern(&test.pat, &value.ty), value),
                    boolean,
                    span,
                ))
            }
            Written::Match(choice) => {
                let (subject, ty) = (self.infer(&choice.expr, None), self.solution.fresh());
                let arms: Vec<_> = choice
                    .arms
                    .iter()
                    .flat_map(|arm| self.scoped(|this| this.arms(arm, &subject.ty, &ty)))
                    .collect();
                let unguarded = arms.iter().filter(|arm| arm.guard.is_none());
                self.must_cover(unguarded.map(|arm| &arm.pattern), &subject.ty, span);
                Ok(Expr::new(Kind::Match(subject, arms), ty, span))
            }
            Written::ForLoop(repeat) => self.for_loop(repeat, span),
            Written::While(repeat) => self.while_loop(node, repeat, span),
            Written::Loop(repeat) => self.endless_loop(node, repeat, span),
            Written::Break(leave) => self.leave(
                &[ExitKind::Loop, ExitKind::Block],
                leave.label.as_ref(),
                leave.expr.as_deref(),
                span,
            ),
            Written::Continue(leave) => {
                self.leave(&[ExitKind::Round], leave.label.as_ref(), None, span)
            }
            Written::Return(leave) => {
                self.leave(&[ExitKind::Function], None, leave.expr.as_deref(), span)
            }
            Written::Try(attempt) => self.attempt(attempt),
            _ => Err(Error::outside(
                node,
                "this expression",
                "the manual's page on `polytime` lists what a function may use",
            )),
        }
    }

    pub(super) fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let variables = self.variables.len();
        let result = work(self);
        self.variables.truncate(variables);
        result
    }

    /// What `work` makes, as something that can be left.
    pub(super) fn exit(
        &mut self,
        kind: ExitKind,
        label: Option<String>,
        ty: Ty,
        work: impl FnOnce(&mut Self) -> Expr<'a>,
    ) -> Expr<'a> {
        let target = self.next_number();
        self.exits.push(Exit {
            kind,
            label,
            target,
            ty: ty.clone(),
            is_used: false,
        });
        let body = work(self);
        let span = body.span;
        if self.exits.pop().is_some_and(|exit| exit.is_used) {
            Expr::new(Kind::Labelled(target, body), ty, span)
        } else {
            body
        }
    }

    fn target(
        &mut self,
        kinds: &[ExitKind],
        label: Option<&syn::Lifetime>,
        span: Span,
    ) -> Result<(usize, Ty)> {
        let label = label.map(ToString::to_string);
        let fits = |exit: &&mut Exit| {
            kinds.contains(&exit.kind)
                && if label.is_some() {
                    exit.label == label
                } else {
                    exit.kind != ExitKind::Block
                }
        };
        let exit = self.exits.iter_mut().rev().find(fits).ok_or_else(|| {
            Error::new(
                ErrorKind::Name,
                span,
                "there is nothing here for this to leave",
            )
        })?;
        exit.is_used = true;
        Ok((exit.target, exit.ty.clone()))
    }

    fn leave(
        &mut self,
        kinds: &[ExitKind],
        label: Option<&syn::Lifetime>,
        value: Option<&Written>,
        span: Span,
    ) -> Result<Expr<'a>> {
        let (target, ty) = self.target(kinds, label, span)?;
        let value = match value {
            Some(value) => self.check(value, &ty),
            None => self.coerce(Expr::unit(span), &ty, span)?,
        };
        Ok(Expr::new(
            Kind::Break(target, value),
            self.solution.fresh(),
            span,
        ))
    }

    /// `value?`
    fn attempt(&mut self, attempt: &syn::ExprTry) -> Result<Expr<'a>> {
        let span = attempt.question_token.span;
        let subject = self.operand(&attempt.expr);
        let ty = self.known(&subject.ty, span)?;
        let (good, bad) = match self.builtin_name(&ty) {
            "Option" => (1, 0),
            "Result" => (0, 1),
            _ => {
                return Err(Error::ill_typed(
                    span,
                    format!(
                        "`?` needs an `Option` or a `Result`, and this is `{}`",
                        self.show(&ty)
                    ),
                ));
            }
        };
        let (target, result) = self.target(&[ExitKind::Function], None, span)?;
        let returned = ty.head.of([self.solution.fresh()]
            .into_iter()
            .chain(ty.arguments[1..].iter().cloned()));
        self.unify(&returned, &result, span)?;
        let (pattern, value) = self.temporary(ty.arguments[0].clone(), span);
        let (cause_patterns, causes): (Vec<_>, Vec<_>) = ty.arguments[1..]
            .iter()
            .map(|cause| self.temporary(cause.clone(), span))
            .map(|(pattern, cause)| ((0, pattern), (0, cause)))
            .unzip();
        let failure = Expr::new(
            Kind::Construct {
                rank: bad,
                fields: causes,
                base: None,
            },
            result,
            span,
        );
        let arms = vec![
            Arm {
                pattern: Pattern::Fields(Some(bad), cause_patterns),
                guard: None,
                body: Expr::new(Kind::Break(target, failure), value.ty.clone(), span),
            },
            Arm {
                pattern: Pattern::Fields(Some(good), vec![(0, pattern)]),
                guard: None,
                body: value,
            },
        ];
        Ok(Expr::new(
            Kind::Match(subject, arms),
            ty.arguments[0].clone(),
            span,
        ))
    }

    /// One arm. A guard is tried for each alternative that matches, so each of those becomes an arm.
    fn arms(&mut self, arm: &syn::Arm, subject: &Ty, result: &Ty) -> Vec<Arm<'a>> {
        let (written, guard) = match &arm.pat {
            syn::Pat::Guard(guarded) => (&*guarded.pat, Some(&*guarded.guard)),
            plain => (plain, None),
        };
        let pattern = self.pattern(written, subject);
        let guard = guard.map(|guard| self.check(guard, &Head::Bool.ty()));
        let body = self.check(&arm.body, result);
        let patterns = if guard.is_some() {
            self.alternatives(pattern, written)
        } else {
            vec![pattern]
        };
        patterns
            .into_iter()
            .map(|pattern| Arm {
                pattern,
                guard: guard.clone(),
                body: body.clone(),
            })
            .collect()
    }

    pub(super) fn checked_block(&mut self, block: &syn::Block, expected: &Ty) -> Expr<'a> {
        let body = self.block(block, Some(expected), false);
        self.coerce_or_report(body, expected)
    }

    /// A block. Only one that `is_body` of a function may declare items.
    pub(super) fn block(
        &mut self,
        block: &syn::Block,
        hint: Option<&Ty>,
        is_body: bool,
    ) -> Expr<'a> {
        self.scoped(|this| {
            let (mut steps, mut value) = (Vec::new(), None);
            for (index, statement) in block.stmts.iter().enumerate() {
                match statement {
                    Stmt::Expr(tail, None) if index + 1 == block.stmts.len() => {
                        value = Some(this.infer(tail, hint))
                    }
                    Stmt::Expr(step, _) => steps.push(this.infer(step, None)),
                    Stmt::Local(local) => steps.push(this.declaration(local)),
                    Stmt::Item(_) if is_body => {}
                    _ => steps.push(this.broken(*Error::outside(
                        statement,
                        "an item inside a block",
                        "move it to the top of the function",
                    ))),
                }
            }
            let end = block.brace_token.span.close();
            let value = value.unwrap_or_else(|| Expr {
                ty: if steps.iter().any(Expr::diverges) {
                    this.solution.fresh()
                } else {
                    Ty::unit()
                },
                ..Expr::unit(end)
            });
            let (ty, span) = (value.ty.clone(), value.span);
            steps.push(value);
            Expr::new(Kind::Sequence(steps), ty, span)
        })
    }

    fn declaration(&mut self, local: &syn::Local) -> Expr<'a> {
        let (span, boolean) = (local.let_token.span, Head::Bool.ty());
        let (written, ty) = match &local.pat {
            syn::Pat::Type(typed) => (
                &*typed.pat,
                self.ty(&typed.ty)
                    .unwrap_or_else(|error| self.broken(*error).ty),
            ),
            plain => (plain, self.solution.fresh()),
        };
        let Some(init) = &local.init else {
            return Expr::new(Kind::Declare(self.pattern(written, &ty)), Ty::unit(), span);
        };
        let value = self.check(&init.expr, &ty);
        let otherwise = init
            .diverge
            .as_ref()
            .map(|(_, otherwise)| self.check(otherwise, &Ty::unit()));
        let pattern = match otherwise {
            Some(_) => self.pattern(written, &ty),
            None => self.irrefutable(written, &ty),
        };
        let test = Expr::new(Kind::Let(pattern, value), boolean, span);
        match otherwise {
            Some(otherwise) => Expr::new(
                Kind::If(test, Expr::unit(span), otherwise),
                Ty::unit(),
                span,
            ),
            None => test,
        }
    }
}
