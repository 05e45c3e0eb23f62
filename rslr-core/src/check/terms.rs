//! The typing rules, with one match arm for each.

use std::sync::Arc;

use num_bigint::BigUint;

use super::Checker;
use super::names::Meaning;
use super::place::Place;
use super::usage::{Demand, Repeater};
use crate::language::types::{Aspect, Shape, Type};
use crate::support::budget;
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::source::Span;
use crate::support::stack::grow;
use crate::syntax::ast::{Path, Term, TermKind};
use crate::syntax::{Constant, Side, is_decimal_from_3};
use crate::tree::{Def, DefId, Expr, Form, Operation, Test};

/// A term with its least type.
pub(super) type Typed = (Expr, Type);

impl Checker<'_> {
    pub(super) fn infer(&mut self, term: &Term, place: Place) -> Typed {
        budget::spend(300);
        if self.must_stop(term.span) {
            return self.unknown();
        }
        grow(|| match &*term.kind {
            // T-Var-Aff
            TermKind::Name(path, arguments) => self.name(path, arguments, term.span),
            // T-Const-Aff
            TermKind::Numeral(value) => self.written_numeral(value, term.span),
            TermKind::Constant(Constant::Rand) => (Expr::new(Form::Constant(Constant::Rand)), Type::NAT),
            TermKind::Constant(constant) => {
                (Expr::new(Form::Constant(*constant)), Type::arrow(Aspect::NonModal, Type::NAT, Type::NAT))
            }
            // T-Arr-I
            TermKind::Lambda(binders, body) => {
                self.lambda(binders, place, |checker, place| checker.infer(body, place))
            }
            // T-Arr-E
            TermKind::Apply(function, arguments) => self.apply(function, arguments, &place),
            TermKind::Let(bindings, body) => self.lets(bindings, body, place),
            // T-Case
            TermKind::Case { annotation, subject, branches } => {
                self.branch(Test::Case, annotation.as_ref(), subject, branches, place)
            }
            TermKind::If { subject, branches } => self.branch(Test::If, None, subject, branches, place),
            TermKind::Switch { subject, keys, branches } => self.switch(subject, keys, branches, place),
            // T-Rec
            TermKind::Recursion { keyword, annotation, subject, base, step } => {
                self.recursion(*keyword, annotation.as_ref(), [subject, base, step], place)
            }
            TermKind::Tuple(parts) => self.tuple(parts, term.span),
            TermKind::Project(side, pair) => self.project(*side, pair),
            TermKind::Operation(..) | TermKind::Not(_) => self.bounded_formula(term),
            TermKind::Invalid => self.unknown(),
        })
    }

    /// T-Sub. `reason` is the place that asks for `expected`, and what to say of it.
    pub(super) fn check(
        &mut self,
        term: &Term,
        expected: &Type,
        reason: impl FnOnce(&Self) -> (Span, String),
    ) -> Expr {
        let (expr, found) = self.infer(term, Place::expecting(expected));
        if !found.is_subtype_of(expected) {
            let (span, why) = reason(self);
            self.report(self.mismatch(term.span, &found, expected).label(span, why));
        }
        expr
    }

    fn written_numeral(&mut self, value: &Arc<BigUint>, span: Span) -> Typed {
        if self.may_warn_of(span) && is_decimal_from_3(self.module().excerpt(span)) {
            self.shared.module.suspects.decimals.push((value.clone(), span));
        }
        numeral(value.clone())
    }

    /// Whether a user wrote this, in a file that may be quoted.
    pub(super) fn may_warn_of(&self, span: Span) -> bool {
        let source = &self.module().sources[span.source as usize];
        self.library.is_none() && !source.generated && source.concealed_by.is_none()
    }

    fn note_if_count(&mut self, def: DefId, span: Span) {
        let Def { name, span: home, .. } = &self.module()[def];
        let is_in = |module: &str| self.shared.library_sources.get(module) == Some(&home.source);
        let ruler = match name.as_str() {
            "len" if is_in("bytes") => "`bytes::ruler a`",
            "len" if is_in("array") => "`array::ruler w a`",
            "length" if is_in("bits") => "the number itself",
            _ => return,
        };
        if self.may_warn_of(span) {
            self.shared.module.suspects.counts.push((span, ruler));
        }
    }

    /// A stand-in for a term whose error is already reported.
    pub(super) fn unknown(&mut self) -> Typed {
        (Expr::new(Form::Numeral(Arc::default())), self.unknown_type())
    }

    fn name(&mut self, path: &Path, arguments: &[Term], span: Span) -> Typed {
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
            _ if wanted != arguments.len() => self.unknown_with(arguments),
            Meaning::Local(var) => (Expr::new(self.use_variable(var, span)), self.module()[var].ty.clone()),
            Meaning::Def(def) => self.instantiate(def, arguments, path.name.span),
            Meaning::EnumName(index) => numeral(Arc::new(BigUint::ONE << index)),
            Meaning::Truth(truth) => numeral(Arc::new(truth.into())),
            Meaning::Broken => self.unknown_with(arguments),
        }
    }

    /// Finds the errors in the arguments of something unknown.
    pub(super) fn unknown_with<'t>(&mut self, arguments: impl IntoIterator<Item = &'t Term>) -> Typed {
        for argument in arguments {
            self.infer(argument, Place::expecting(&Type::unknown()));
        }
        self.unknown()
    }

    fn instantiate(&mut self, def: DefId, arguments: &[Term], span: Span) -> Typed {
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
        self.note_if_count(def, span);
        (Expr::new(Form::Def(def, checked, span)), self.module()[def].ty.clone())
    }

    fn apply(&mut self, function: &Term, arguments: &[Term], place: &Place) -> Typed {
        if let Some(typed) = self.library_primitive(function, arguments) {
            return typed;
        }
        let role = place.role.map(|(role, free)| (role, free + arguments.len()));
        let earlier_errors = self.shared.errors.len();
        let (head, whole) = self.infer(function, Place { expected: None, role });
        let (mut ty, mut checked, mut modal) = (whole.clone(), Vec::new(), Vec::new());
        for (index, argument) in arguments.iter().enumerate() {
            let Shape::Arrow(aspect, expected, result) = ty.shape() else {
                // After a part of the wrong shape, a spare argument is most likely its own, for want of brackets.
                let follows_mistake =
                    self.shared.errors[earlier_errors..].iter().any(|error| error.kind() == ErrorKind::Type);
                if !ty.is_unknown() && !follows_mistake {
                    self.report(self.not_a_function(function.span, &whole, index, argument.span));
                }
                ty = self.unknown_with(&arguments[index..]).1;
                break;
            };
            let mark = self.mark();
            checked.push(self.check(argument, expected, |checker| (function.span, checker.has_type(&whole))));
            if *aspect == Aspect::Modal {
                modal.push(mark.until(self));
            }
            ty = result.clone();
        }
        self.require_modal(&modal, &Demand::Argument(function.span, &whole));
        let primitive =
            if let Form::Def(def, ..) = head.form() { self.module()[*def].stands_for } else { None };
        match primitive.filter(|primitive| primitive.arity() == checked.len()) {
            Some(primitive) => (self.operation(Operation::new(primitive, checked, function.span)), ty),
            None => (Expr::new(Form::Apply(head, checked)), ty),
        }
    }

    fn tuple(&mut self, parts: &[Term], span: Span) -> Typed {
        let (mut exprs, mut types) = (Vec::new(), Vec::new());
        for part in parts {
            let (expr, ty) = self.infer(part, Place::expecting(&Type::NAT));
            exprs.push(expr);
            types.push((ty, part.span));
        }
        (Expr::new(Form::Tuple(exprs)), self.product(types, span))
    }

    fn project(&mut self, side: Side, pair: &Term) -> Typed {
        let (expr, ty) = self.infer(pair, Place::expecting(&Type::NAT));
        match ty.shape() {
            Shape::Product(first, second) => {
                return (Expr::new(Form::Project(side, expr)), side.pick(first, second).clone());
            }
            Shape::Unknown => {}
            _ => {
                let message = format!("`{}` takes a pair", side.spelled(self.spelling));
                self.report(Diagnostic::new(ErrorKind::Type, message, pair.span, self.has_type(&ty)));
            }
        }
        self.unknown()
    }
}

pub(super) fn numeral(value: Arc<BigUint>) -> Typed {
    (Expr::new(Form::Numeral(value)), Type::NAT)
}
