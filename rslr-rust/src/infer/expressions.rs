//! Expressions that give or name a value.

use proc_macro2::Span;
use syn::Expr as Written;

use super::Inference;
use crate::edits::Edit;
use crate::error::{Error, Located, Result};
use crate::macros::{self, unbracketed};
use crate::program::{Author, member_name};
use crate::tree::{Expr, Kind};
use crate::types::{Head, Ty};

/// The token that stands for an expression, which is the one where rustc places its panics.
pub fn start(mut expr: &Written) -> Span {
    loop {
        expr = match expr {
            Written::Binary(binary) => &binary.left,
            Written::Assign(assignment) => &assignment.left,
            Written::Cast(cast) => &cast.expr,
            Written::Index(index) => &index.expr,
            Written::Field(field) => &field.base,
            Written::Call(call) => &call.func,
            Written::MethodCall(call) => &call.receiver,
            Written::Try(attempt) => &attempt.expr,
            Written::Group(group) => &group.expr,
            Written::Range(syn::ExprRange {
                start: Some(start), ..
            }) => start,
            Written::Paren(inner) => return inner.paren_token.span.open(),
            Written::Block(inner) => return inner.block.brace_token.span.open(),
            Written::Array(array) => return array.bracket_token.span.open(),
            Written::Tuple(tuple) => return tuple.paren_token.span.open(),
            Written::If(choice) => return choice.if_token.span,
            Written::Match(choice) => return choice.match_token.span,
            Written::ForLoop(repeat) => return repeat.for_token.span,
            Written::While(repeat) => return repeat.while_token.span,
            Written::Loop(repeat) => return repeat.loop_token.span,
            Written::Closure(closure) => return closure.inputs_begin.span,
            Written::Unary(unary) => return (&unary.op).ends().0,
            Written::Reference(reference) => return reference.and_token.span,
            other => return other.ends().0,
        };
    }
}

impl<'a> Inference<'a, '_> {
    /// The expression. `hint` is the type that is probably wanted, from which a closure learns its parameters' types.
    pub(super) fn infer(&mut self, written: &Written, hint: Option<&Ty>) -> Expr<'a> {
        let span = start(written);
        self.nested(span, |this| this.expression(written, hint, span))
            .unwrap_or_else(|error| self.broken(*error))
    }

    pub(super) fn check(&mut self, written: &Written, expected: &Ty) -> Expr<'a> {
        let expr = self.infer(written, Some(expected));
        self.note_iteration(written, &expr.ty, expected);
        self.coerce(expr, expected, written)
            .unwrap_or_else(|error| self.broken(*error))
    }

    pub(super) fn coerce_or_report(&mut self, expr: Expr<'a>, expected: &Ty) -> Expr<'a> {
        let span = expr.span;
        self.coerce(expr, expected, span)
            .unwrap_or_else(|error| self.broken(*error))
    }

    pub(super) fn coerce(
        &mut self,
        mut expr: Expr<'a>,
        expected: &Ty,
        at: impl Located,
    ) -> Result<Expr<'a>> {
        let wanted = self.solution.shallow(expected);
        if self.builtin_name(&wanted) == "Iter" && !self.solution.is_open(&expr.ty) {
            expr = self.iterator(expr)?;
        } else if wanted.head == Head::Mut {
            while self.head(&expr.ty) == Head::Mut
                && self.head(&self.solution.shallow(&expr.ty).arguments[0]) == Head::Mut
                && self.head(&wanted.arguments[0]) != Head::Mut
                && !self.solution.is_open(&wanted.arguments[0])
            {
                expr = self.deref(expr);
            }
        } else if !self.solution.is_open(&wanted) {
            expr = self.peeled(expr);
        }
        self.unify(&expr.ty, expected, at)?;
        Ok(expr)
    }

    /// `*expr`
    pub(super) fn deref(&self, expr: Expr<'a>) -> Expr<'a> {
        let (ty, span) = (self.solution.shallow(&expr.ty), expr.span);
        if ty.head == Head::Mut {
            Expr::new(Kind::Deref(expr), ty.arguments[0].clone(), span)
        } else {
            expr
        }
    }

    /// What is behind any `&mut`s.
    pub(super) fn peeled(&self, mut expr: Expr<'a>) -> Expr<'a> {
        while self.head(&expr.ty) == Head::Mut {
            expr = self.deref(expr);
        }
        expr
    }

    pub(super) fn operand(&mut self, written: &Written) -> Expr<'a> {
        let expr = self.infer(written, None);
        self.peeled(expr)
    }

    fn expression(&mut self, node: &Written, hint: Option<&Ty>, span: Span) -> Result<Expr<'a>> {
        let (kind, ty) = match node {
            Written::Paren(inner) => return Ok(self.infer(&inner.expr, hint)),
            Written::Group(inner) => return Ok(self.infer(&inner.expr, hint)),
            Written::Lit(literal) => {
                let expr = self.literal(&literal.lit)?;
                if matches!(literal.lit, syn::Lit::Int(_)) {
                    self.edit(node, Edit::Suffix, &expr.ty);
                }
                return Ok(expr);
            }
            Written::Path(path) => return self.path(node, path, span),
            Written::Tuple(tuple) => {
                let parts: Vec<_> = tuple
                    .elems
                    .iter()
                    .map(|part| self.infer(part, None))
                    .collect();
                let ty = Head::Tuple.of(parts.iter().map(|part| part.ty.clone()));
                if !self
                    .solution
                    .fits(&ty, None, &mut { crate::limits::TYPE_PARTS })
                {
                    return Err(crate::limits::passed(
                        span,
                        crate::limits::TYPE_PARTS,
                        "parts in a type",
                    ));
                }
                (
                    Kind::Construct {
                        rank: 0,
                        fields: parts.into_iter().enumerate().collect(),
                        base: None,
                    },
                    ty,
                )
            }
            Written::Array(_) | Written::Repeat(_) => return self.list(node, false, span),
            Written::Struct(literal) => return self.struct_literal(literal, span),
            Written::Range(range) => return self.range(range, span),
            Written::Field(field) => {
                let base = self.operand(&field.base);
                return self.field(base, &member_name(&field.member), (&field.member).ends().0);
            }
            Written::Index(index) => return self.index(index, span),
            Written::Reference(reference) => {
                let target = self.infer(
                    &reference.expr,
                    hint.filter(|hint| self.head(hint) != Head::Mut),
                );
                let is_mutable = reference.mutability.is_some();
                let target = if is_mutable {
                    target
                } else {
                    self.peeled(target)
                };
                let ty = if is_mutable {
                    Head::Mut.of([target.ty.clone()])
                } else {
                    target.ty.clone()
                };
                (Kind::Borrow(target, is_mutable), ty)
            }
            Written::Unary(unary) => return self.unary(node, unary, span),
            Written::Binary(binary) => return self.binary(node, binary, span),
            Written::Cast(cast) => return self.cast(cast, span),
            Written::Assign(assignment) => {
                return self.assignment(&assignment.left, &assignment.right, span);
            }
            Written::Call(call) => {
                return match macros::opened(call) {
                    Some(name) => self.macro_call(name, call, span),
                    None => self.call(call, hint, span),
                };
            }
            Written::MethodCall(call) => return self.method_call(node, call, hint),
            Written::Closure(closure) => return self.closure(closure, hint, span),
            Written::Macro(call) => {
                return Err(Error::outside(
                    &call.mac.path,
                    "this macro, or this way to call it,",
                    "the macros are `assert!`, `assert_eq!`, `assert_ne!`, `panic!`, `unreachable!`, `matches!` and `vec!`. To print, return the value and print it in the caller",
                ));
            }
            Written::Unsafe(block) => {
                return Err(Error::outside(
                    &block.unsafe_token,
                    "`unsafe`",
                    "write it in safe Rust",
                ));
            }
            _ => return self.control(node, hint, span),
        };
        Ok(Expr::new(kind, ty, span))
    }

    /// The index and the type of the field `name` of one variant.
    pub(super) fn field_of(
        &mut self,
        ty: &Ty,
        rank: usize,
        name: &str,
        at: Span,
    ) -> Result<(usize, Ty)> {
        let index = match ty.head {
            Head::Tuple => name
                .parse()
                .ok()
                .filter(|&index: &usize| index < ty.arguments.len()),
            Head::Adt(adt) => self.program.adts[adt].variants[rank]
                .field_names()
                .iter()
                .position(|field| field == name),
            _ => None,
        };
        let index = index.ok_or_else(|| {
            Error::ill_typed(at, format!("`{}` has no field `{name}`", self.show(ty)))
        })?;
        Ok((index, self.fields(ty, rank)?.swap_remove(index)))
    }

    pub(super) fn field(&mut self, base: Expr<'a>, name: &str, at: Span) -> Result<Expr<'a>> {
        let (ty, span) = (self.known(&base.ty, at)?, base.span);
        if matches!(ty.head, Head::Adt(adt) if self.program.adts[adt].is_enum) {
            return Err(Error::ill_typed(
                at,
                format!("`{}` has no field `{name}`", self.show(&ty)),
            ));
        }
        let (index, ty) = self.field_of(&ty, 0, name, at)?;
        Ok(Expr::new(Kind::Field(base, index), ty, span))
    }

    /// Whether an index is a range, whose ends are then `usize`s.
    pub(super) fn is_window(&mut self, index: &Expr<'a>) -> Result<bool> {
        if !self.builtin_name(&index.ty).starts_with("Range") {
            return Ok(false);
        }
        for end in &*self.solution.shallow(&index.ty).arguments {
            self.unify(end, &Ty::usize(), index.span)?;
        }
        Ok(true)
    }

    fn index(&mut self, written: &syn::ExprIndex, span: Span) -> Result<Expr<'a>> {
        let base = self.operand(&written.expr);
        let ty = self.known(&base.ty, &*written.expr)?;
        if ty.head == Head::Str {
            return Err(Error::outside(
                written,
                "a slice of a `&str`",
                "index its `as_bytes()`",
            ));
        }
        let item = ty.item().ok_or_else(|| {
            Error::ill_typed(
                &*written.expr,
                format!("`{}` cannot be indexed", self.show(&ty)),
            )
        })?;
        let index = self.infer(&written.index, None);
        if !self.is_window(&index)? {
            let index = self.coerce(index, &Ty::usize(), &*written.index)?;
            return Ok(Expr::new(Kind::Index(base, index), item, span));
        }

        let (pattern, length) = self.temporary(Ty::usize(), span);
        let body = self.call_method(
            index,
            "window",
            vec![length],
            written.bracket_token.span.open(),
        )?;
        let window = Expr::closure(vec![pattern], body, Ty::unit(), span);
        Ok(Expr::new(
            Kind::Window(base, window),
            Head::Slice.of([item]),
            span,
        ))
    }

    /// Records that `written`, of type `found`, is iterated if an iterator is `wanted`.
    pub(super) fn note_iteration(&mut self, written: &Written, found: &Ty, wanted: &Ty) {
        if self.builtin_name(found) == "RangeFrom" && self.builtin_name(wanted) == "Iter" {
            let item = self.solution.shallow(found).arguments[0].clone();
            self.edit(unbracketed(written), Edit::Counted, &item);
        }
    }

    pub(super) fn is_users(&self) -> bool {
        self.scope.author == Author::User
    }
}
