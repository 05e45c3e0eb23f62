//! Written types to checked ones.

use super::Checker;
use crate::language::types::Type;
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::limits;
use crate::support::source::Span;
use crate::support::stack::grow;
use crate::syntax::ast::{self, TypeKind};

impl Checker<'_> {
    pub(super) fn ty(&mut self, written: &ast::Type) -> Type {
        if self.must_stop(written.span, 0) {
            return Type::unknown();
        }
        let ty = grow(|| match &*written.kind {
            TypeKind::Name(path) => self.type_named(path),
            TypeKind::Product(parts) => {
                let parts = parts
                    .iter()
                    .map(|part| (self.ty(part), part.span))
                    .collect();
                self.product(parts, written.span)
            }
            TypeKind::Arrow(aspect, argument, result) => {
                Type::arrow(*aspect, self.ty(argument), self.ty(result))
            }
            TypeKind::Invalid => self.unknown_type(),
        });
        self.within_limit(ty, written.span)
    }

    /// `G × F`, where both are base types.
    pub(super) fn product(&mut self, parts: Vec<(Type, Span)>, span: Span) -> Type {
        let base = |(part, span): (Type, Span)| {
            if !part.is_function() {
                return part;
            }
            self.report(
                Diagnostic::new(
                    ErrorKind::Type,
                    "a tuple cannot hold a function",
                    span,
                    self.has_type(&part),
                )
                .note("a tuple may be copied, and a function may not")
                .help("pass the function as an argument of its own"),
            );
            Type::unknown()
        };
        let product = Type::product(parts.into_iter().map(base).collect());
        self.within_limit(product, span)
    }

    pub(super) fn within_limit(&mut self, ty: Type, span: Span) -> Type {
        if ty.size() <= limits::TYPE_SIZE {
            return ty;
        }
        let message = format!(
            "a type is larger than the limit of {} arrows, products and `N`s",
            limits::TYPE_SIZE
        );
        self.report(Diagnostic::new(
            ErrorKind::Limit,
            message,
            span,
            "the type of this",
        ));
        Type::unknown()
    }

    /// The type of something whose error is already reported.
    pub(super) fn unknown_type(&mut self) -> Type {
        self.broken = true;
        Type::unknown()
    }

    /// The type in backticks and in the user's spelling.
    pub(super) fn quoted(&self, ty: &Type) -> String {
        format!("`{}`", ty.text(self.spelling))
    }

    pub(super) fn has_type(&self, ty: &Type) -> String {
        format!("this has type {}", self.quoted(ty))
    }
}
