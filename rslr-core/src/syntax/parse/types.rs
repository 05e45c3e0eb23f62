//! Types, patterns and binders.

use super::{Parsed, Parser};
use crate::language::types::Aspect;
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::source::Span;
use crate::support::stack::Deep;
use crate::syntax::ast::{Binder, Pattern, PatternKind, Type, TypeKind};
use crate::syntax::token::Kind;

impl Parser<'_> {
    /// `type ::= aspect? product → type | product`
    pub(super) fn ty(&mut self) -> Parsed<Type> {
        self.nested(|parser| {
            let start = parser.span();
            let aspect = parser.aspect()?;
            let argument = parser.product()?;
            if parser.eat("->") {
                let kind =
                    TypeKind::Arrow(aspect.unwrap_or(Aspect::NonModal), argument, parser.ty()?);
                Ok(parser.type_since(start, kind))
            } else if aspect.is_some() {
                let error = Diagnostic::new(
                    ErrorKind::Syntax,
                    "an aspect marks an argument, and this is none",
                    start,
                    "no arrow follows",
                );
                parser.errors.push(
                    error.help("remove the mark: only binders and the left of an arrow have one"),
                );
                Ok(argument)
            } else {
                Ok(argument)
            }
        })
    }

    fn aspect(&mut self) -> Parsed<Option<Aspect>> {
        Ok(if self.eat("□") {
            Some(Aspect::Modal)
        } else if self.eat("■") {
            Some(Aspect::NonModal)
        } else if self.eat("[") {
            self.expect_in("]", "the modal aspect is written `[]`, as in `[]N`")?;
            Some(Aspect::Modal)
        } else {
            None
        })
    }

    /// `product ::= tatom (× tatom)*`
    fn product(&mut self) -> Parsed<Type> {
        let start = self.span();
        let mut parts = vec![self.type_atom()?];
        while self.eat("*") {
            parts.push(self.type_atom()?);
        }
        Ok(if parts.len() == 1 {
            parts.remove(0)
        } else {
            self.type_since(start, TypeKind::Product(parts))
        })
    }

    /// `tatom ::= Name | ( type )`
    pub(super) fn type_atom(&mut self) -> Parsed<Type> {
        let start = self.span();
        if self.eat("(") {
            let inner = self.ty()?;
            if self.symbol() == "," {
                let form = format!(
                    "the type of a pair is written `N {} N`",
                    self.spelling.pick("×", "*")
                );
                return self.fail(self.expected("`)`").help(form));
            }
            self.close(start, ")")?;
            Ok(Type {
                span: self.since(start),
                ..inner
            })
        } else if let Kind::Name(_) = self.peek() {
            let kind = TypeKind::Name(self.path()?);
            Ok(self.type_since(start, kind))
        } else {
            self.fail(self.expected("a type"))
        }
    }

    /// `declared ::= aspect product | type`
    fn declared(&mut self) -> Parsed<(Aspect, Type)> {
        let start = self.span();
        let Some(aspect) = self.aspect()? else {
            return Ok((Aspect::NonModal, self.ty()?));
        };
        let mark = self.excerpt(self.since(start));
        let ty = self.product()?;
        if !self.eat("->") {
            return Ok((
                aspect,
                Type {
                    span: self.since(start),
                    ..ty
                },
            ));
        }
        self.ty()?;
        let (span, arrow) = (self.since(start), self.excerpt(self.since(ty.span)));
        self.errors.push(
            Diagnostic::new(
                ErrorKind::Syntax,
                format!("this `{mark}` could mark the variable or its argument"),
                span,
                "this reads two ways",
            )
            .help(format!("to mark the variable, write `{mark}({arrow})`"))
            .help(format!(
                "to mark the function's argument, write `({mark}{arrow})`"
            )),
        );
        Ok((Aspect::Modal, self.type_since(start, TypeKind::Invalid)))
    }

    fn type_since(&self, start: Span, kind: TypeKind) -> Type {
        Type {
            kind: Deep::new(kind),
            span: self.since(start),
        }
    }

    /// `pattern (: declared)?`
    pub(super) fn binder(&mut self) -> Parsed<Binder> {
        let pattern = self.pattern()?;
        Ok(Binder {
            pattern,
            declared: if self.eat(":") {
                Some(self.declared()?)
            } else {
                None
            },
        })
    }

    pub(super) fn at_pattern(&self) -> bool {
        matches!(self.peek(), Kind::Name(_) | Kind::Symbol("_" | "(" | "⟨"))
    }

    /// `param ::= pattern | ( pattern : declared )`
    pub(super) fn param(&mut self) -> Parsed<Binder> {
        let (start, opening) = (self.at, self.span());
        if self.eat("(") {
            let binder = self.binder()?;
            if binder.declared.is_some() {
                if self.symbol() == "," {
                    let error = self.expected("`)`");
                    return self
                        .fail(error.help("each parameter has its own brackets: `(x: N) (y: N)`"));
                }
                self.close(opening, ")")?;
                return Ok(binder);
            }
            self.at = start;
        }
        Ok(Binder {
            pattern: self.pattern()?,
            declared: None,
        })
    }

    /// `pattern ::= name | _ | ( pattern , … )`
    fn pattern(&mut self) -> Parsed<Pattern> {
        let start = self.span();
        let kind = match self.peek() {
            Kind::Name(_) => PatternKind::Name(self.name()?.text),
            Kind::Symbol("_") => {
                self.advance();
                PatternKind::Wildcard
            }
            Kind::Symbol("(" | "⟨") => match self.nested(|parser| parser.tuple(Self::pattern))? {
                mut parts if parts.len() == 1 => return Ok(parts.remove(0)),
                parts => PatternKind::Tuple(parts),
            },
            _ => return self.fail(self.expected_name("a name, `_` or a tuple of them")),
        };
        Ok(Pattern {
            kind: Deep::new(kind),
            span: self.since(start),
        })
    }
}
