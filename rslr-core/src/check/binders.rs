//! `λ`, `let` and patterns: what brings a variable into scope, and with which aspect.

use super::Checker;
use super::expectation::{Expectation, Role};
use super::usage::{Cause, Demand, Origin};
use crate::language::types::{Aspect, Shape, Type};
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::source::Span;
use crate::support::stack::grow;
use crate::syntax::Side;
use crate::syntax::ast::{Binder, Pattern, PatternKind, Term};
use crate::tree::{ExprId, Form, Var, Variable};

type Bindings = Vec<(Var, ExprId)>;

impl Checker<'_> {
    /// A `λ` for each of the `binders`, round what `body` gives. That comes with its type, which may be a declared one.
    pub(super) fn lambda(
        &mut self,
        binders: &[Binder],
        expectation: Expectation,
        span: Span,
        body: impl FnOnce(&mut Self, Expectation) -> (ExprId, Type),
    ) -> (ExprId, Type) {
        let Some((binder, rest)) = binders.split_first() else {
            return body(self, expectation);
        };
        let (given, expected) = match expectation.expected.as_ref().map(Type::shape) {
            Some(Shape::Arrow(aspect, argument, result)) => {
                (Some((*aspect, argument.clone())), Some(result.clone()))
            }
            // Whoever expects no function here will say so.
            Some(_) => (
                Some((Aspect::Modal, Type::unknown())),
                Some(Type::unknown()),
            ),
            None => (None, None),
        };
        let (role, next_role) = match expectation.role {
            Some((role, 0)) => (Some(role), Some((Role::BoxFree, 0))),
            later => (None, later.map(|(role, free)| (role, free - 1))),
        };
        let (aspect, ty, cause) = match (&binder.declared, given) {
            // Where the expected type asks for a non-modal binder, to declare it modal would be no way out.
            (Some((aspect, written)), Some((Aspect::NonModal, _))) => {
                (*aspect, self.ty(written), Cause::Expected)
            }
            (Some((aspect, written)), _) => (*aspect, self.ty(written), Cause::Declared),
            (None, Some((aspect, ty))) => (aspect, ty, Cause::Expected),
            (None, None) => {
                self.report(self.untyped_binder(&binder.pattern));
                (Aspect::Modal, Type::unknown(), Cause::Declared)
            }
        };
        // A binder with an error is modal inside and non-modal outside, which both let everything pass.
        let mut outer_aspect = if ty.is_unknown() {
            Aspect::NonModal
        } else {
            aspect
        };
        if let (Some(role), Some((Aspect::Modal, written))) = (role, &binder.declared) {
            // Inside, the variable stays as declared, and outside the function passes: this is the one error.
            outer_aspect = Aspect::NonModal;
            if !ty.is_unknown() {
                self.report(self.modal_binder(&binder.pattern, written.span, role));
            }
        }
        let depth = self.scope.len();
        let mut parts = Vec::new();
        let var = self.bind(
            &binder.pattern,
            aspect,
            ty.clone(),
            role.map_or(cause, Cause::Role),
            &mut parts,
        );
        let (inner, result) = grow(|| {
            self.lambda(
                rest,
                Expectation {
                    expected,
                    role: next_role,
                },
                span,
                body,
            )
        });
        self.leave(depth);
        let inner = if parts.is_empty() {
            inner
        } else {
            self.add(Form::Let(parts, inner), result.clone(), span)
        };
        let ty = self.within_limit(Type::arrow(outer_aspect, ty, result), binder.pattern.span);
        (self.add(Form::Lambda(var, inner), ty.clone(), span), ty)
    }

    pub(super) fn lets(
        &mut self,
        bindings: &[(Binder, Term)],
        body: &Term,
        expectation: Expectation,
        span: Span,
    ) -> ExprId {
        let depth = self.scope.len();
        let mut checked = Bindings::new();
        for (binder, bound) in bindings {
            let (expr, aspect, ty, cause) = self.let_bound(binder, bound);
            let mut parts = Vec::new();
            checked.push((
                self.bind(&binder.pattern, aspect, ty, cause, &mut parts),
                expr,
            ));
            checked.append(&mut parts);
        }
        let (body, ty) = self.infer_with_type(body, expectation);
        self.leave(depth);
        self.add(Form::Let(checked, body), ty, span)
    }

    fn let_bound(&mut self, binder: &Binder, bound: &Term) -> (ExprId, Aspect, Type, Cause) {
        let mark = self.mark();
        let Some((aspect, written)) = &binder.declared else {
            let (expr, ty) = self.infer_with_type(bound, Expectation::default());
            return match self.first_non_modal(mark) {
                Some(source) => (expr, Aspect::NonModal, ty, Cause::ComputedFrom(source)),
                None => (expr, Aspect::Modal, ty, Cause::Declared),
            };
        };
        let ty = self.ty(written);
        let expr = self.check(bound, &ty, |_| {
            (written.span, "the type is declared here".into())
        });
        if *aspect == Aspect::Modal && !ty.is_unknown() {
            self.require_modal(&[mark.until(self)], &Demand::Let(written.span));
        }
        (expr, *aspect, ty, Cause::Declared)
    }

    /// Brings a pattern's names into scope. A tuple is a variable, whose projections go to `parts`.
    fn bind(
        &mut self,
        pattern: &Pattern,
        aspect: Aspect,
        ty: Type,
        cause: Cause,
        parts: &mut Bindings,
    ) -> Var {
        let whole = self.declare(pattern_text(pattern), aspect, ty, pattern.span, cause);
        let PatternKind::Tuple(patterns) = &*pattern.kind else {
            return whole;
        };
        let mut rest = whole;
        for (index, part) in patterns[..patterns.len() - 1].iter().enumerate() {
            let (first, second) = self.halves(rest, whole, patterns.len(), pattern.span);
            let mut take = |checker: &mut Self, side: Side, pattern: Option<&Pattern>, ty: Type| {
                let mut inner = Vec::new();
                let var = match pattern {
                    Some(pattern) => grow(|| checker.bind(pattern, aspect, ty, cause, &mut inner)),
                    None => checker.declare("(…)".into(), aspect, ty, part.span, cause),
                };
                let (pair, ty) = (
                    checker.variable(rest, part.span),
                    checker.module()[var].ty.clone(),
                );
                parts.push((var, checker.add(Form::Project(side, pair), ty, part.span)));
                parts.append(&mut inner);
                var
            };
            take(self, Side::First, Some(part), first);
            rest = take(
                self,
                Side::Second,
                patterns.last().filter(|_| index + 2 == patterns.len()),
                second,
            );
        }
        whole
    }

    /// The types of the two halves of `pair`, which is what is left of `whole`.
    fn halves(&mut self, pair: Var, whole: Var, wanted: usize, span: Span) -> (Type, Type) {
        match self.module()[pair].ty.shape() {
            Shape::Product(first, second) => return (first.clone(), second.clone()),
            Shape::Unknown => {}
            _ => {
                let label = format!(
                    "the value has type {}",
                    self.quoted(&self.module()[whole].ty)
                );
                self.report(Diagnostic::new(
                    ErrorKind::Type,
                    format!("this pattern needs a tuple of {wanted} parts"),
                    span,
                    label,
                ));
            }
        }
        (self.unknown_type(), Type::unknown())
    }

    pub(super) fn declare(
        &mut self,
        name: String,
        aspect: Aspect,
        ty: Type,
        span: Span,
        cause: Cause,
    ) -> Var {
        let var = self.shared.module.variables.push(Variable {
            name: name.clone(),
            aspect,
            ty,
            binder: span,
        });
        self.locals.entry(name).or_default().push(var);
        self.scope.push(var);
        self.shared.origins.insert(var, Origin::new(cause));
        // A template's parameter is no variable to an editor.
        let is_shown = span.is_in_program() && !matches!(cause, Cause::Template);
        self.shared
            .occurrences
            .extend(is_shown.then_some((var, span)));
        var
    }

    /// Ends the scope of all variables but the first `depth`.
    pub(super) fn leave(&mut self, depth: usize) {
        for var in self.scope.drain(depth..) {
            self.locals
                .get_mut(&self.shared.module[var].name)
                .and_then(Vec::pop);
        }
    }
}

/// A pattern as text. Tuples inside a tuple are left out, which keeps the text short.
pub(super) fn pattern_text(pattern: &Pattern) -> String {
    fn shallow(pattern: &Pattern) -> &str {
        match &*pattern.kind {
            PatternKind::Name(name) => name,
            PatternKind::Wildcard => "_",
            PatternKind::Tuple(_) => "(…)",
        }
    }
    match &*pattern.kind {
        PatternKind::Tuple(parts) => {
            format!(
                "({})",
                parts.iter().map(shallow).collect::<Vec<_>>().join(", ")
            )
        }
        _ => shallow(pattern).to_owned(),
    }
}
