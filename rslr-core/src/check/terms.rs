//! The typing rules, with one match arm for each.

use std::sync::Arc;

use num_bigint::BigUint;

use super::Checker;
use super::expectation::Expectation;
use super::usage::{Demand, Repeater};
use crate::language::library;
use crate::language::types::{Aspect, Shape, Type};
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::source::Span;
use crate::support::stack::grow;
use crate::syntax::ast::{Path, Term, TermKind};
use crate::syntax::{Constant, Side};
use crate::tree::scope::Meaning;
use crate::tree::{DefId, ExprId, Form, Operation, Test, Var};

impl Checker<'_> {
    /// Adds `term` to the module, with its least type.
    pub(super) fn infer(&mut self, term: &Term, expectation: Expectation) -> ExprId {
        let span = term.span;
        if self.must_stop(span, 0) {
            return self.unknown(span);
        }
        grow(|| match &*term.kind {
            // T-Var-Aff
            TermKind::Name(path, arguments) => self.name(path, arguments, span),
            // T-Const-Aff
            TermKind::Numeral(value) => self.numeral(value.clone(), span),
            TermKind::Constant(Constant::Rand) => {
                self.add(Form::Constant(Constant::Rand), Type::NAT, span)
            }
            TermKind::Constant(constant) => self.add(
                Form::Constant(*constant),
                Type::arrow(Aspect::NonModal, Type::NAT, Type::NAT),
                span,
            ),
            // T-Arr-I
            TermKind::Lambda(binders, body) => {
                self.lambda(binders, expectation, span, |checker, expectation| {
                    checker.infer_with_type(body, expectation)
                })
                .0
            }
            // T-Arr-E
            TermKind::Apply(function, arguments) => {
                self.apply(function, arguments, &expectation, span)
            }
            TermKind::Let(bindings, body) => self.lets(bindings, body, expectation, span),
            // T-Case
            TermKind::Case {
                annotation,
                subject,
                branches,
            } => self.branch(
                Test::Case,
                annotation.as_ref(),
                subject,
                branches,
                expectation,
                span,
            ),
            TermKind::If { subject, branches } => {
                self.branch(Test::If, None, subject, branches, expectation, span)
            }
            TermKind::Switch {
                subject,
                keys,
                branches,
            } => self.switch(subject, keys, branches, expectation, span),
            // T-Rec
            TermKind::Recursion {
                keyword,
                annotation,
                subject,
                base,
                step,
            } => self.recursion(
                *keyword,
                annotation.as_ref(),
                [subject, base, step],
                expectation,
                span,
            ),
            TermKind::Tuple(parts) => self.tuple(parts, span),
            TermKind::Project(side, pair) => self.project(*side, pair, span),
            TermKind::Operation(..) | TermKind::Not(_) => self.bounded_formula(term),
            TermKind::Invalid => self.unknown(span),
        })
    }

    pub(super) fn infer_with_type(
        &mut self,
        term: &Term,
        expectation: Expectation,
    ) -> (ExprId, Type) {
        let expr = self.infer(term, expectation);
        (expr, self.module().ty(expr).clone())
    }

    pub(super) fn numeral(&mut self, value: impl Into<Arc<BigUint>>, span: Span) -> ExprId {
        self.add(Form::Numeral(value.into()), Type::NAT, span)
    }

    pub(super) fn bit(&mut self, value: bool, span: Span) -> ExprId {
        self.numeral(BigUint::from(value), span)
    }

    pub(super) fn variable(&mut self, var: Var, span: Span) -> ExprId {
        self.add(Form::Var(var), self.module()[var].ty.clone(), span)
    }

    /// T-Sub. `reason` is the place that asks for `expected`, and what to say of it.
    pub(super) fn check(
        &mut self,
        term: &Term,
        expected: &Type,
        reason: impl FnOnce(&Self) -> (Span, String),
    ) -> ExprId {
        let (expr, found) = self.infer_with_type(term, Expectation::expecting(expected));
        if !found.is_subtype_of(expected) {
            let (span, why) = reason(self);
            self.report(self.mismatch(term.span, &found, expected).label(span, why));
        }
        expr
    }

    /// A stand-in for a term whose error is already reported.
    pub(super) fn unknown(&mut self, span: Span) -> ExprId {
        let ty = self.unknown_type();
        self.add(Form::Numeral(Arc::default()), ty, span)
    }

    fn name(&mut self, path: &Path, arguments: &[Term], span: Span) -> ExprId {
        let meaning = self.value_named(path);
        let wanted = match meaning {
            Meaning::Def(def) => self.module()[def].template.len(),
            Meaning::Broken => arguments.len(),
            _ => 0,
        };
        if wanted != arguments.len() {
            self.report(self.wrong_template_arguments(path, span, wanted, arguments.len()));
        }
        match meaning {
            _ if wanted != arguments.len() => self.unknown_with(arguments, span),
            Meaning::Local(var) => {
                let form = self.use_variable(var, span);
                self.add(form, self.module()[var].ty.clone(), span)
            }
            Meaning::Def(def) => self.instantiate(def, arguments, path.name.span, span),
            Meaning::EnumName(index) => self.numeral(BigUint::ONE << index, span),
            Meaning::Truth(truth) => self.bit(truth, span),
            Meaning::Broken => self.unknown_with(arguments, span),
        }
    }

    /// Finds the errors in the arguments of something unknown.
    pub(super) fn unknown_with<'t>(
        &mut self,
        arguments: impl IntoIterator<Item = &'t Term>,
        span: Span,
    ) -> ExprId {
        for argument in arguments {
            self.infer(argument, Expectation::expecting(&Type::unknown()));
        }
        self.unknown(span)
    }

    /// A mention of `def`, whose name stands at `span` and which is `whole` with its template's arguments.
    fn instantiate(&mut self, def: DefId, arguments: &[Term], span: Span, whole: Span) -> ExprId {
        self.broken |= self.module()[def].broken;
        self.primitives.extend(self.shared.module[def].primitives);
        let mut checked = Vec::new();
        for (index, argument) in arguments.iter().enumerate() {
            let parameter = self.module()[def].template[index];
            let (expected, mark) = (self.module()[parameter].ty.clone(), self.mark());
            let outer = self.template_argument.replace((argument.span, span));
            checked.push(self.check(argument, &expected, |checker| {
                (
                    span,
                    format!(
                        "its parameter `{}` has type {}",
                        checker.module()[parameter].name,
                        checker.quoted(&expected)
                    ),
                )
            }));
            self.template_argument = outer;
            self.forbid_functions(mark, argument.span, Repeater::Template);
            self.require_modal(&[mark.until(self)], &Demand::TemplateArgument(span));
        }

        self.add(
            Form::Def(def, checked, span),
            self.module()[def].ty.clone(),
            whole,
        )
    }

    fn apply(
        &mut self,
        function: &Term,
        arguments: &[Term],
        expectation: &Expectation,
        span: Span,
    ) -> ExprId {
        if let Some(operation) = self.library_primitive(function, arguments, span) {
            return operation;
        }
        let role = expectation
            .role
            .map(|(role, free)| (role, free + arguments.len()));
        let earlier_errors = self.shared.errors.len();
        let (head, whole) = self.infer_with_type(
            function,
            Expectation {
                expected: None,
                role,
            },
        );
        let (mut ty, mut checked, mut modal) = (whole.clone(), Vec::new(), Vec::new());
        for (index, argument) in arguments.iter().enumerate() {
            let Shape::Arrow(aspect, expected, result) = ty.shape() else {
                // After a part of the wrong shape, a spare argument is most likely its own, for want of brackets.
                let follows_mistake = self.shared.errors[earlier_errors..]
                    .iter()
                    .any(|error| error.kind() == ErrorKind::Type);
                if !ty.is_unknown() && !follows_mistake {
                    self.report(self.not_a_function(function.span, &whole, index, argument.span));
                }
                self.unknown_with(&arguments[index..], span);
                ty = Type::unknown();
                break;
            };
            let mark = self.mark();
            checked.push(self.check(argument, expected, |checker| {
                (function.span, checker.has_type(&whole))
            }));
            if *aspect == Aspect::Modal {
                modal.push(mark.until(self));
            }
            ty = result.clone();
        }
        self.require_modal(&modal, &Demand::Argument(function.span, &whole));
        // A full call of an item such as `math::gcd` is that primitive.
        let primitive = match self.module()[head] {
            Form::Def(def, ..) => self.module()[def]
                .library
                .and_then(|module| library::primitive(module, &self.module()[def].name)),
            _ => None,
        };
        match primitive.filter(|primitive| primitive.arity() == checked.len() && ty.is_known()) {
            Some(primitive) => {
                self.operation(Operation::new(primitive, checked, function.span), span)
            }
            None => self.add(Form::Apply(head, checked), ty, span),
        }
    }

    fn tuple(&mut self, parts: &[Term], span: Span) -> ExprId {
        let (mut exprs, mut types) = (Vec::new(), Vec::new());
        for part in parts {
            let (expr, ty) = self.infer_with_type(part, Expectation::expecting(&Type::NAT));
            exprs.push(expr);
            types.push((ty, part.span));
        }
        let ty = self.product(types, span);
        self.add(Form::Tuple(exprs), ty, span)
    }

    fn project(&mut self, side: Side, pair: &Term, span: Span) -> ExprId {
        let (expr, ty) = self.infer_with_type(pair, Expectation::expecting(&Type::NAT));
        match ty.shape() {
            Shape::Product(first, second) => {
                return self.add(
                    Form::Project(side, expr),
                    side.pick(first, second).clone(),
                    span,
                );
            }
            Shape::Unknown => {}
            _ => {
                let message = format!("`{}` takes a pair", side.spelled(self.spelling));
                self.report(Diagnostic::new(
                    ErrorKind::Type,
                    message,
                    pair.span,
                    self.has_type(&ty),
                ));
            }
        }
        self.unknown(span)
    }
}
