//! Terms.

use num_bigint::BigUint;
use rslr_runtime::Nat;

use super::{Parsed, Parser};
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::source::Span;
use crate::support::stack::Deep;
use crate::syntax::ast::{Constant, Side, Term, TermKind, Type};
use crate::syntax::token::Kind;

const LET: &str = "a `let` reads `let x = … in …`";
const CASE: &str = "a `case` has three branches, in this order: `case t zero … even … odd …`";
const ARRAY: &str = "`[3, 1]` is an array of bytes. To add an item that is computed, write `bytes::push a x`, and for \
    wider items `array::push 16ones a x`";
const IF: &str = "an `if` reads `if t then … else …`";
const SWITCH: &str =
    "a `switch` reads `switch t { 1 => …, 2 => …, _ => … }`, and ends in the arm for `_`";

impl Parser<'_> {
    pub(super) fn term(&mut self) -> Parsed<Term> {
        let term = self.nested(|parser| {
            if parser.symbol() != "fn" {
                return parser.formula(None);
            }
            let start = parser.span();
            let kind = parser.lambda()?;
            Ok(parser.term_since(start, kind))
        })?;
        self.term_end = Some(self.at);
        Ok(term)
    }

    /// `λ pattern : declared . term | λ param+ . term`
    fn lambda(&mut self) -> Parsed<TermKind> {
        self.refuse_rust_function()?;
        self.advance();
        let start = self.at;
        let mut binders = vec![self.param()?];
        if self.symbol() == ":" && binders[0].declared.is_none() {
            self.at = start;
            binders[0] = self.binder()?;
        } else {
            while self.at_pattern() {
                binders.push(self.param()?);
            }
        }
        let lambda = self.spelling.lambda();
        self.expect_in(
            ".",
            &format!(
                "a function reads `{lambda}x: N. …`, or with several arguments `{lambda}(x: N) (y: N). …`"
            ),
        )?;
        let depth = self.scope.depth();
        binders
            .iter()
            .for_each(|binder| self.scope.bind(&binder.pattern));
        let body = self.term()?;
        self.scope.leave(depth);
        Ok(TermKind::Lambda(binders, body))
    }

    /// A whole row of `let`s, which is one level of nesting however long it is.
    pub(super) fn lets(&mut self) -> Parsed<TermKind> {
        let (mut bindings, depth) = (Vec::new(), self.scope.depth());
        while self.eat("let") {
            let start = self.at - 1;
            self.refuse_rust_mut()?;
            let binder = self.binder()?;
            self.expect_in("=", LET)?;
            let bound = self.term()?;
            self.scope.bind(&binder.pattern);
            bindings.push((binder, bound));
            self.end_with("in", start, Some(LET))?;
        }
        let body = self.term()?;
        self.scope.leave(depth);
        Ok(TermKind::Let(bindings, body))
    }

    pub(super) fn case(&mut self) -> Parsed<TermKind> {
        let annotation = self.annotated_keyword()?;
        let subject = self.term()?;
        let branches = [
            self.after("zero", CASE)?,
            self.after("even", CASE)?,
            self.after("odd", CASE)?,
        ];
        Ok(TermKind::Case {
            annotation,
            subject,
            branches,
        })
    }

    pub(super) fn conditional(&mut self) -> Parsed<TermKind> {
        let subject = self.after("if", IF)?;
        Ok(TermKind::If {
            subject,
            branches: [self.after("then", IF)?, self.after("else", IF)?],
        })
    }

    pub(super) fn switch(&mut self) -> Parsed<TermKind> {
        let subject = self.after("switch", SWITCH)?;
        self.expect_in("{", SWITCH)?;
        self.enclosed(false, |parser| parser.arms(subject))
    }

    fn arms(&mut self, subject: Term) -> Parsed<TermKind> {
        let (mut keys, mut branches) = (Vec::new(), Vec::new());
        while !self.eat("_") {
            if !self.at_atom() {
                return self.fail(self.expected("a key or `_`").help(SWITCH));
            }
            keys.push(self.atom()?);
            branches.push(self.after("=>", SWITCH)?);
            if self.symbol() != "}" {
                self.expect_in(",", SWITCH)?;
            }
        }
        branches.push(self.after("=>", SWITCH)?);
        self.eat(",");
        self.expect_in("}", SWITCH)?;
        Ok(TermKind::Switch {
            subject,
            keys,
            branches,
        })
    }

    fn after(&mut self, keyword: &str, form: &str) -> Parsed<Term> {
        self.expect_in(keyword, form)?;
        self.term()
    }

    /// Takes `case` or `recursion`, and its `_ tatom` if it has one.
    fn annotated_keyword(&mut self) -> Parsed<Option<Type>> {
        let joined = self.symbol().ends_with('_');
        self.advance();
        Ok(if joined || self.eat("_") {
            Some(self.type_atom()?)
        } else {
            None
        })
    }

    /// `head atom*`
    pub(super) fn application(&mut self) -> Parsed<Term> {
        let head = self.head()?;
        let mut arguments = Vec::new();
        while self.at_atom() || self.symbol() == "fn" {
            arguments.push(self.argument()?);
        }
        if matches!(
            self.symbol(),
            "let"
                | "case"
                | "case_"
                | "if"
                | "switch"
                | "recursion"
                | "recursion_"
                | "fst"
                | "snd"
                | "!"
        ) {
            let keyword = self.excerpt(self.span());
            let message = format!("`{keyword}` cannot start an argument");
            let error = match self.line_end_before(self.at) {
                Some(end) => Diagnostic::new(
                    ErrorKind::Syntax,
                    message,
                    end,
                    "an `in` or a `;` may be missing after this",
                )
                .label(self.span(), "this follows a complete term"),
                None => self.error(message, "this follows a complete term"),
            };
            return self.fail(error.help(format!("put an argument in brackets, as in `f ({keyword} …)`, or add the `in` or `;` that is missing before it")));
        }
        Ok(if arguments.is_empty() {
            head
        } else {
            self.term_since(head.span, TermKind::Apply(head, arguments))
        })
    }

    /// `head ::= atom | recursion(_ tatom)? atom atom atom | fst atom | snd atom`
    fn head(&mut self) -> Parsed<Term> {
        let start = self.span();
        let kind = match self.symbol() {
            "recursion" | "recursion_" => {
                let annotation = self.annotated_keyword()?;
                let mut part = |name: &str| {
                    if self.at_atom() || (name == "step" && self.symbol() == "fn") {
                        return self.argument();
                    }
                    let error = self.expected(&format!("the recursion's {name}"));
                    self.fail(error.help(
                        "it reads `recursion subject base step`; a part of several words needs brackets",
                    ))
                };
                let (subject, base, step) = (part("subject")?, part("base")?, part("step")?);
                TermKind::Recursion {
                    keyword: start,
                    annotation,
                    subject,
                    base,
                    step,
                }
            }
            projection @ ("fst" | "snd") => {
                self.advance();
                TermKind::Project(
                    if projection == "fst" {
                        Side::First
                    } else {
                        Side::Second
                    },
                    self.atom()?,
                )
            }
            _ => return self.atom(),
        };
        Ok(self.term_since(start, kind))
    }

    /// An atom, or a bare `λ`, which reaches to the end and so is the last.
    fn argument(&mut self) -> Parsed<Term> {
        if self.symbol() == "fn" {
            self.term()
        } else {
            self.atom()
        }
    }

    fn at_atom(&self) -> bool {
        matches!(
            self.peek(),
            Kind::Name(_)
                | Kind::Numeral(_)
                | Kind::String(_)
                | Kind::Symbol("S0" | "S1" | "P" | "rand" | "(" | "⟨" | "[")
        )
    }

    /// `atom ::= (name ::)? name (< term , … >)? | numeral | string | [ numeral , … ] | S0 | S1 | P | rand | ( term , … )`
    fn atom(&mut self) -> Parsed<Term> {
        let start = self.span();
        let kind = match self.peek() {
            Kind::Name(_) => {
                let path = self.path()?;
                self.refuse_rust_keyword(&path)?;
                let arguments = self.template_arguments(&path)?;
                TermKind::Name(path, arguments)
            }
            Kind::Symbol("[") => array(&self.bytes()?),
            Kind::Symbol("(") if *self.peek_after(1) == Kind::Symbol(")") => {
                return self.fail(self.error("there is no empty tuple", "here").help(
                    "what takes no arguments takes no brackets: write `rand`, not `rand()`",
                ));
            }
            Kind::Symbol("(" | "⟨") => {
                match self.enclosed(false, |parser| parser.tuple(Self::term))? {
                    mut parts if parts.len() == 1 => return Ok(parts.remove(0)),
                    parts => TermKind::Tuple(parts),
                }
            }
            single => {
                self.refuse_decimal_fraction()?;
                let kind = match single {
                    Kind::Numeral(value) => TermKind::Numeral(value.clone()),
                    Kind::String(text) => array(text.as_bytes()),
                    Kind::Symbol("S0") => TermKind::Constant(Constant::S0),
                    Kind::Symbol("S1") => TermKind::Constant(Constant::S1),
                    Kind::Symbol("P") => TermKind::Constant(Constant::P),
                    Kind::Symbol("rand") => TermKind::Constant(Constant::Rand),
                    _ => return self.fail(self.expected("a term")),
                };
                self.advance();
                kind
            }
        };
        Ok(self.term_since(start, kind))
    }

    /// `[ numeral , … ]`
    fn bytes(&mut self) -> Parsed<Vec<u8>> {
        if *self.peek_after(1) == Kind::Symbol("]") {
            self.at += 2;
            return Ok(Vec::new());
        }
        self.list("[", "]", |parser| {
            let byte = if let Kind::Numeral(value) = parser.peek() {
                u8::try_from(&**value).ok()
            } else {
                None
            };
            let Some(byte) = byte else {
                return parser.fail(parser.expected("a numeral below 256").help(ARRAY));
            };
            parser.advance();
            Ok(byte)
        })
    }

    pub(super) fn term_since(&self, start: Span, kind: TermKind) -> Term {
        Term {
            kind: Deep::new(kind),
            span: self.since(start),
        }
    }
}

fn array(bytes: &[u8]) -> TermKind {
    TermKind::Numeral(BigUint::from(Nat::from_bytes(bytes)).into())
}
