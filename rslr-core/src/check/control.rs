//! T-Case and T-Rec: the two rules whose type `A` holds no `□`.

use super::Checker;
use super::expectation::{Expectation, Role};
use super::usage::{Cause, Demand, Repeater};
use crate::language::types::{Aspect, Type};
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::source::Span;
use crate::syntax::ast::{self, Term, TermKind};
use crate::tree::{ExprId, Form, Test};

/// The `A` of a rule, and where it came from.
struct Fixed {
    ty: Type,
    span: Span,
}

impl Checker<'_> {
    pub(super) fn branch(
        &mut self,
        test: Test,
        annotation: Option<&ast::Type>,
        subject: &Term,
        branches: &[Term],
        expectation: Expectation,
        span: Span,
    ) -> ExprId {
        let mut fixed = annotation.map(|written| self.annotation(written));
        let subject = self.subject(subject);
        let branches = branches
            .iter()
            .map(|branch| self.box_free_term(branch, &mut fixed, &expectation))
            .collect();
        let ty = fixed.expect("the first branch fixes the type").ty;
        self.add(
            Form::Branch {
                test,
                subject,
                branches,
            },
            ty,
            span,
        )
    }

    pub(super) fn switch(
        &mut self,
        subject: &Term,
        keys: &[Term],
        branches: &[Term],
        expectation: Expectation,
        span: Span,
    ) -> ExprId {
        if let [only] = branches {
            // With no key there is no `if`, so the type may hold a `□`.
            let (depth, binder, subject) = (self.scope.len(), subject.span, self.subject(subject));
            let unused = self.declare(
                "_".into(),
                Aspect::NonModal,
                Type::NAT,
                binder,
                Cause::Declared,
            );
            self.leave(depth);
            let (body, ty) = self.infer_with_type(only, expectation);
            return self.add(Form::Let(vec![(unused, subject)], body), ty, span);
        }
        let keys = keys.iter().map(|key| self.key(key)).collect();
        self.branch(
            Test::Switch(keys),
            None,
            subject,
            branches,
            expectation,
            span,
        )
    }

    /// `if subject then … else …`, for the terms that the checker makes itself.
    pub(super) fn conditional(
        &mut self,
        subject: ExprId,
        branches: [ExprId; 2],
        span: Span,
    ) -> ExprId {
        let ty = self.module().ty(branches[0]).clone();
        self.add(
            Form::Branch {
                test: Test::If,
                subject,
                branches: branches.into(),
            },
            ty,
            span,
        )
    }

    fn key(&mut self, key: &Term) -> ExprId {
        if matches!(*key.kind, TermKind::Numeral(_) | TermKind::Name(..)) {
            let expr = self.infer(key, Expectation::default());
            if self.module()[expr].as_numeral().is_some() {
                return expr;
            }
        }
        let error = Diagnostic::new(
            ErrorKind::Type,
            "a key is a numeral or a name of an `enum`",
            key.span,
            "this is neither",
        );
        self.report(
            error
                .help("to compare with a number that is computed, write `if x == y then … else …`"),
        );
        self.unknown(key.span)
    }

    pub(super) fn recursion(
        &mut self,
        keyword: Span,
        annotation: Option<&ast::Type>,
        [subject, base, step]: [&Term; 3],
        expectation: Expectation,
        span: Span,
    ) -> ExprId {
        let mut fixed = annotation.map(|written| self.annotation(written));

        if let Some(error) = self.misordered_recursion(subject, base, step) {
            self.report(error);
            return self.unknown_with([subject, base, step], span);
        }
        let mark = self.mark();
        let subject = self.subject(subject);
        self.require_modal(&[mark.until(self)], &Demand::Subject);

        let base = self.box_free_term(base, &mut fixed, &expectation);
        let Fixed { ty, span: fixed_at } = fixed.expect("the base fixes the type");

        let expected = Type::arrow(
            Aspect::Modal,
            Type::NAT,
            Type::arrow(Aspect::NonModal, ty.clone(), ty.clone()),
        );
        let role = ty.is_box_free().then_some((Role::Accumulator, 1));
        let (mark, step_span) = (self.mark(), step.span);
        let (step, found) = self.infer_with_type(
            step,
            Expectation {
                expected: Some(expected.clone()),
                role,
            },
        );
        if !found.is_subtype_of(&expected) {
            self.report(
                self.wrong_step(step_span, &found, &expected)
                    .label(fixed_at, self.fixes_type(&ty)),
            );
        }
        self.forbid_functions(mark, step_span, Repeater::Step);

        self.add(
            Form::Recursion {
                subject,
                base,
                step,
                keyword,
            },
            ty,
            span,
        )
    }

    fn subject(&mut self, subject: &Term) -> ExprId {
        let (expr, found) = self.infer_with_type(subject, Expectation::expecting(&Type::NAT));
        if !found.is_subtype_of(&Type::NAT) {
            self.report(self.mismatch(subject.span, &found, &Type::NAT));
        }
        expr
    }

    fn annotation(&mut self, written: &ast::Type) -> Fixed {
        let ty = self.ty(written);
        if !ty.is_box_free() {
            self.report(
                self.not_box_free(written.span, &ty)
                    .help(format!("write {}", self.quoted(&ty.box_free()))),
            );
        }
        Fixed {
            ty,
            span: written.span,
        }
    }

    /// Checks a branch or a base at `A`. If `A` is not fixed yet, it is the □-free type of this term's shape.
    fn box_free_term(
        &mut self,
        term: &Term,
        fixed: &mut Option<Fixed>,
        expectation: &Expectation,
    ) -> ExprId {
        let expected = fixed
            .as_ref()
            .map(|fixed| fixed.ty.clone())
            .or_else(|| expectation.expected.as_ref().map(Type::box_free));
        let role = expected
            .as_ref()
            .is_none_or(Type::is_box_free)
            .then_some((Role::BoxFree, 0));
        let (expr, found) = self.infer_with_type(term, Expectation { expected, role });
        let Fixed { ty, span } = fixed.get_or_insert_with(|| Fixed {
            ty: found.box_free(),
            span: term.span,
        });
        if !found.has_shape_of(ty) {
            self.report(
                self.mismatch(term.span, &found, ty)
                    .label(*span, self.fixes_type(ty)),
            );
        } else if !found.is_subtype_of(ty) {
            self.report(self.not_box_free(term.span, &found).help(
                "apply the function to its modal arguments first, in the branch or the base itself",
            ));
        }
        expr
    }

    fn fixes_type(&self, ty: &Type) -> String {
        format!("this sets the type to {}", self.quoted(ty))
    }
}
