//! Operators, by precedence climbing.

use super::{Parsed, Parser};
use crate::language::primitive::{Precedence, Primitive};
use crate::support::error::Diagnostic;
use crate::support::stack::grow;
use crate::syntax::ast::{Operator, Term, TermKind};
use crate::syntax::token::Kind;

pub(crate) const BRACKETS_IN_TEMPLATES: &str =
    "among a template's arguments, an operator with `>` in it needs brackets: `f<fn x. (x >> 1)>`";

impl Operator {
    fn precedence(self) -> Precedence {
        match self {
            Operator::Primitive(primitive) => {
                primitive.precedence().expect("it was read from its sign")
            }
            Operator::AndAlso => Precedence::AndAlso,
            Operator::OrElse => Precedence::OrElse,
        }
    }
}

impl Parser<'_> {
    /// `formula ::= operand (operator operand)*`, as far as the operators bind tighter than `outer`.
    pub(super) fn formula(&mut self, outer: Option<Precedence>) -> Parsed<Term> {
        let (start, room) = (self.span(), self.room);
        let mut left = self.operand()?;
        let mut previous = None;
        while let Some((operator, tokens)) = self
            .operator()
            .filter(|(operator, _)| Some(operator.precedence()) > outer)
        {
            let precedence = operator.precedence();
            if precedence == Precedence::Comparison && previous == Some(precedence) {
                return self.fail(self.chained(&left));
            }
            self.descend()?;
            let first = self.span();
            self.at += tokens;
            let sign = self.since(first);
            let right = grow(|| self.formula(Some(precedence)))?;
            left = self.term_since(start, TermKind::Operation(operator, sign, [left, right]));
            previous = Some(precedence);
        }
        self.room = room;
        Ok(left)
    }

    /// `operand ::= ! operand | let … | case … | if … | switch … | application`
    fn operand(&mut self) -> Parsed<Term> {
        let start = self.span();
        let kind = match self.symbol() {
            "!" => {
                self.advance();
                TermKind::Not(self.nested(Self::operand)?)
            }
            "let" => self.lets()?,
            "case" | "case_" => self.case()?,
            "if" => self.conditional()?,
            "switch" => self.switch()?,
            _ => return self.application(),
        };
        Ok(self.term_since(start, kind))
    }

    /// The operator that comes next, and how many tokens it has.
    fn operator(&self) -> Option<(Operator, usize)> {
        let touching = self
            .tokens
            .get(self.at + 1)
            .filter(|next| next.span.start == self.span().end);
        let (sign, tokens) = match (self.symbol(), touching.map(|next| &next.kind)) {
            (">", _) if self.scope.is_in_template => return None,
            (">", Some(Kind::Symbol(">"))) => (">>", 2),
            (">", Some(Kind::Symbol("="))) => (">=", 2),
            ("=", Some(Kind::Symbol("="))) => ("==", 2),
            ("&&", _) => return Some((Operator::AndAlso, 1)),
            ("||", _) => return Some((Operator::OrElse, 1)),
            ("", _) => return None,
            (sign, _) => (sign, 1),
        };
        Some((
            Operator::Primitive(Primitive::all().find(|primitive| primitive.text() == sign)?),
            tokens,
        ))
    }

    /// The error of a comparison that follows the comparison `first`.
    fn chained(&self, first: &Term) -> Diagnostic {
        let error = self.error("comparisons do not chain", "this is the second");
        let TermKind::Operation(operator, sign, [left, _]) = &*first.kind else {
            return error;
        };
        let error = error
            .label(*sign, "this is the first")
            .help("write `a < b && b < c`");
        match &*left.kind {
            TermKind::Name(path, _)
                if *operator == Operator::Primitive(Primitive::Lt) && self.symbol() == ">" =>
            {
                error.note(format!(
                    "`{}` is not a template, so the `<` after it compares",
                    path.name.text
                ))
            }
            _ if self.scope.may_have_closed_early() => error.help(BRACKETS_IN_TEMPLATES),
            _ => error,
        }
    }
}
