//! Recursive descent over the token list, with one method for each line of the grammar.
//!
//! An error abandons the current item. Parsing resumes at the next one, and the broken item keeps its name, so
//! that its uses bring no further errors.

mod attributes;
mod endings;
mod formula;
mod habits;
mod item;
mod machine;
mod scope;
mod term;
mod types;

use std::sync::Arc;

pub(crate) use self::formula::BRACKETS_IN_TEMPLATES;
pub(crate) use self::habits::NO_NEGATIVES;
use self::scope::Scope;
use super::ast::{Name, Part, Path};
use super::token::{Kind, RESERVED, Token};
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::limits;
use crate::support::source::{Source, Span};
use crate::support::spelling::Spelling;
use crate::support::stack::grow;

/// A source that is parsed one item at a time, since what `<` means after a name depends on the items before it.
pub(crate) struct Reader {
    source: Arc<Source>,
    tokens: Vec<Token>,
    /// For each token, whether an item starts there.
    starts_item: Vec<bool>,
    at: usize,
    /// Whether the source has `#![allow(warnings)]`.
    pub allows_warnings: bool,
    /// Whether a syntax error may have swallowed a final term.
    pub cut_short: bool,
    /// Each `>` that ends a template's arguments but is spaced like an operator, with the later `>` that is spaced like
    /// an end, as in `any<die > 2> k`.
    pub swapped_closers: Vec<[Span; 2]>,
}

/// Whether the item of this name is a template, if there is such an item.
pub(crate) type Templates<'a> = &'a dyn Fn(&Path) -> Option<bool>;

impl Reader {
    /// A reader of `tokens`, which come from `source`.
    pub fn new(mut tokens: Vec<Token>, source: Arc<Source>) -> Reader {
        let allows_warnings = tokens
            .extract_if(.., |token| token.kind == Kind::AllowWarnings)
            .count()
            > 0;
        let (tokens, starts_item) = attributes::find_items(tokens);
        Reader {
            source,
            tokens,
            starts_item,
            at: 0,
            allows_warnings,
            cut_short: false,
            swapped_closers: Vec::new(),
        }
    }

    /// The name of every `def`, parsed yet or not.
    pub fn defs(&self) -> impl DoubleEndedIterator<Item = Name> {
        self.tokens
            .windows(2)
            .filter_map(|pair| match (&pair[0].kind, &pair[1].kind) {
                (Kind::Symbol("def"), Kind::Name(text)) => Some(Name {
                    text: text.clone(),
                    span: pair[1].span,
                }),
                _ => None,
            })
    }

    /// The next item or the final term, unless the text is at its end.
    pub fn next(&mut self, templates: Templates<'_>, errors: &mut Vec<Diagnostic>) -> Option<Part> {
        let mut parser = Parser {
            tokens: &self.tokens,
            starts_item: &self.starts_item,
            text: &self.source.text,
            spelling: self.source.spelling,
            at: self.at,
            room: if self.source.generated {
                usize::MAX
            } else {
                limits::NESTING
            },
            scope: Scope::new(templates),
            term_end: None,
            cut_short: self.cut_short,
            swapped_closers: &mut self.swapped_closers,
            errors,
        };
        let part = (*parser.peek() != Kind::End).then(|| parser.part());
        (self.at, self.cut_short) = (parser.at, parser.cut_short);
        part
    }
}

/// Marks a failure whose error has already been reported.
struct Reported;

type Parsed<T> = Result<T, Reported>;

struct Parser<'a> {
    tokens: &'a [Token],
    starts_item: &'a [bool],
    text: &'a str,
    spelling: Spelling,
    at: usize,
    /// How many more levels may open.
    room: usize,
    scope: Scope<'a>,
    /// The place after the latest whole term.
    term_end: Option<usize>,
    cut_short: bool,
    swapped_closers: &'a mut Vec<[Span; 2]>,
    errors: &'a mut Vec<Diagnostic>,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &'a Kind {
        self.peek_after(0)
    }

    fn peek_after(&self, skipped: usize) -> &'a Kind {
        self.tokens
            .get(self.at + skipped)
            .map_or(&Kind::End, |token| &token.kind)
    }

    fn span(&self) -> Span {
        self.tokens[self.at].span
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at.saturating_sub(1)].span)
    }

    fn advance(&mut self) -> Span {
        let span = self.span();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        span
    }

    /// The next token if it is a symbol, and the empty string otherwise.
    fn symbol(&self) -> &'static str {
        if let Kind::Symbol(symbol) = self.peek() {
            symbol
        } else {
            ""
        }
    }

    fn eat(&mut self, symbol: &str) -> bool {
        let found = self.symbol() == symbol;
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, symbol: &str) -> Parsed<()> {
        if self.eat(symbol) {
            Ok(())
        } else {
            self.fail(self.expected(&format!("`{symbol}`")))
        }
    }

    /// Like [`Self::expect`], and on failure shows the whole `form`.
    fn expect_in(&mut self, symbol: &str, form: &str) -> Parsed<()> {
        if self.eat(symbol) {
            Ok(())
        } else {
            self.fail(self.expected(&format!("`{symbol}`")).help(form))
        }
    }

    fn expected(&self, wanted: &str) -> Diagnostic {
        let found = match self.peek() {
            Kind::End => "the end of the program".to_owned(),
            Kind::Doc(_)
            | Kind::Attribute {
                is_comment: true, ..
            } => "a doc comment".to_owned(),
            Kind::String(_) => "a string".to_owned(),
            _ => format!("`{}`", self.excerpt(self.span())),
        };
        let error = self.error(
            format!("expected {wanted}, found {found}"),
            format!("expected {wanted}"),
        );
        match self.symbol() {
            ">" | "=" if self.scope.may_have_closed_early() => error.help(BRACKETS_IN_TEMPLATES),
            "=" if self.term_end == Some(self.at) => error.help("to compare, write `==`"),
            "." if matches!(
                (self.peek_after(1), self.peek_after(2)),
                (Kind::Name(_), Kind::Symbol("("))
            ) =>
            {
                error.help("there are no methods: for `a.len()`, write `bytes::len a`")
            }
            "-" if wanted == "a term" => error.help(NO_NEGATIVES),
            _ => error,
        }
    }

    fn error(&self, message: impl Into<String>, label: impl Into<String>) -> Diagnostic {
        Diagnostic::new(ErrorKind::Syntax, message, self.span(), label)
    }

    fn excerpt(&self, span: Span) -> String {
        let text = self.text.get(span.range()).unwrap_or_default();
        match text.char_indices().nth(60) {
            Some((cut, _)) => format!("{}…", &text[..cut]),
            None => text.to_owned(),
        }
    }

    fn fail<T>(&mut self, error: Diagnostic) -> Parsed<T> {
        if *self.peek() != Kind::Invalid {
            self.errors.push(error);
        }
        Err(Reported)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let room = self.room;
        let parsed = self.descend().and_then(|()| grow(|| parse(self)));
        self.room = room;
        parsed
    }

    /// Opens a level, which lasts to the end of the enclosing [`Self::nested`].
    fn descend(&mut self) -> Parsed<()> {
        if self.room == 0 {
            let message = format!(
                "the program nests deeper than the limit of {} levels",
                limits::NESTING
            );
            let error = Diagnostic::new(ErrorKind::Limit, message, self.span(), "this is too deep");
            return self.fail(error.help("give the inner parts names, with `let` or `def`"));
        }
        self.room -= 1;
        Ok(())
    }

    fn name(&mut self) -> Parsed<Name> {
        match self.peek() {
            Kind::Name(text) => Ok(Name {
                text: text.clone(),
                span: self.advance(),
            }),
            _ => self.fail(self.expected_name("a name")),
        }
    }

    fn expected_name(&self, wanted: &str) -> Diagnostic {
        let error = self.expected(wanted);
        if RESERVED.contains(&self.symbol()) {
            error.note("it is a reserved word, so it cannot be a name")
        } else {
            error
        }
    }

    fn path(&mut self) -> Parsed<Path> {
        let first = self.name()?;
        Ok(if self.eat("::") {
            Path {
                module: Some(first),
                name: self.name()?,
            }
        } else {
            Path {
                module: None,
                name: first,
            }
        })
    }

    /// `open element , … ,? close`, with at least one element.
    fn list<T>(
        &mut self,
        open: &str,
        close: &str,
        mut element: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let opening = self.span();
        self.expect(open)?;
        let mut elements = vec![element(self)?];
        while self.eat(",") && self.symbol() != close {
            elements.push(element(self)?);
        }
        self.close(opening, close)?;
        Ok(elements)
    }

    /// A list in round or angle brackets.
    fn tuple<T>(&mut self, element: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        if self.symbol() == "⟨" {
            self.list("⟨", "⟩", element)
        } else {
            self.list("(", ")", element)
        }
    }

    fn close(&mut self, opening: Span, close: &str) -> Parsed<()> {
        if self.eat(close) {
            return Ok(());
        }
        self.fail(
            self.expected(&format!("`{close}`"))
                .label(opening, "to close this"),
        )
    }
}
