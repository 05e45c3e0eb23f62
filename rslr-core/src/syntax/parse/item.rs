//! Programs and items, and the way on after an error.

use super::{Parsed, Parser, Reported};
use crate::support::error::{Diagnostic, ErrorKind};
use crate::syntax::ast::{Attributes, Def, Item, ItemKind, Name, Part, Term, TermKind, Use};
use crate::syntax::token::{ITEM_KEYWORDS, Kind, Token};

impl Parser<'_> {
    /// The next piece of `program ::= item* term?`
    pub(super) fn part(&mut self) -> Part {
        let mut attributes = self.attributes();
        if !ITEM_KEYWORDS.contains(&self.symbol()) {
            return self.final_term(attributes);
        }
        let (first, public) = (self.at, self.eat("pub"));
        if public && matches!(self.peek(), Kind::Restriction | Kind::Invalid) {
            attributes.rust.restriction = (*self.peek() == Kind::Restriction).then(|| self.span());
            self.advance();
        }
        let start = self.at;
        let kind = self.item(public).unwrap_or_else(|Reported| {
            self.cut_short = !self.skip_item(first, start);
            self.broken_item(start)
        });
        if matches!(kind, ItemKind::Enum(..) | ItemKind::Machine(_)) && self.symbol() == ";" {
            self.errors
                .push(self.error("an item that ends in `}` takes no `;`", "remove this"));
            self.advance();
        }
        Part::Item(Item {
            attributes,
            public,
            kind,
        })
    }

    fn final_term(&mut self, attributes: Attributes) -> Part {
        let (start, span) = (self.at, self.span());
        if let Ok(term) = self.term().and_then(|term| self.end(&term).map(|()| term)) {
            return Part::FinalTerm(attributes, term);
        }
        let ended = self.skip_item(start, start);
        let has_semicolon = self.tokens[start..self.at]
            .iter()
            .any(|token| token.kind == Kind::Symbol(";"));
        if has_semicolon || ended && *self.peek() != Kind::End {
            // It may be an item whose keyword is misspelt or missing.
            self.cut_short = true;
            return Part::Item(Item {
                attributes,
                public: false,
                kind: self.broken_item(start),
            });
        }
        Part::FinalTerm(attributes, self.term_since(span, TermKind::Invalid))
    }

    fn end(&mut self, term: &Term) -> Parsed<()> {
        let could_start_a_def = matches!(*term.kind, TermKind::Name(..) | TermKind::Apply(..));
        let error = self.expected("the end of the program");
        match self.symbol() {
            _ if *self.peek() == Kind::End => Ok(()),
            ";" => self.fail(error.help("the final term takes no `;`")),
            "=" | ":" if could_start_a_def => {
                self.fail(error.help("a definition starts with `def`: `def name (x: N) = …;`"))
            }
            keyword if ITEM_KEYWORDS.contains(&keyword) => {
                self.fail(error.help("items come before the final term"))
            }
            _ => self.fail(error),
        }
    }

    fn item(&mut self, public: bool) -> Parsed<ItemKind> {
        if self.eat("def") {
            self.def().map(ItemKind::Def)
        } else if self.eat("type") {
            let name = self.type_name()?;
            self.expect("=")?;
            let ty = self.ty()?;
            self.end_with(";", self.at, None)?;
            Ok(ItemKind::Type(name, ty))
        } else if self.eat("enum") {
            Ok(ItemKind::Enum(
                self.type_name()?,
                self.list("{", "}", Self::name)?,
            ))
        } else if self.eat("machine") {
            self.machine().map(ItemKind::Machine)
        } else if !public && self.eat("use") {
            let import = self.import()?;
            self.end_with(";", self.at, None)?;
            Ok(ItemKind::Use(import))
        } else {
            self.refuse_rust_function()?;
            self.fail(self.expected("`def`, `type`, `enum` or `machine`"))
        }
    }

    fn def(&mut self) -> Parsed<Def> {
        const FORM: &str = "a `def` reads `def name (x: N) (y: N) = …;`, or with its result's type `def name (x: N): N = …;`";
        let (start, name) = (self.at - 1, self.name()?);
        let parameter = |parser: &mut Self| {
            let name = parser.name()?;
            parser.expect_in(
                ":",
                "a template's parameter has a type: `def twice<f: N -> N> …`",
            )?;
            Ok((name, parser.ty()?))
        };
        let template = if self.symbol() == "<" {
            self.list("<", ">", parameter)?
        } else {
            Vec::new()
        };
        let mut binders = Vec::new();
        while self.at_pattern() {
            binders.push(self.param()?);
        }
        let result = if self.eat(":") {
            Some(self.ty()?)
        } else {
            None
        };
        self.expect_in("=", FORM)?;
        template
            .iter()
            .for_each(|(name, _): &(Name, _)| self.scope.declare(&name.text));
        binders
            .iter()
            .for_each(|binder| self.scope.bind(&binder.pattern));
        let body = self.term()?;
        self.end_with(";", start, Some(FORM))?;
        Ok(Def {
            name,
            template,
            binders,
            result,
            body,
        })
    }

    fn type_name(&mut self) -> Parsed<Name> {
        let name = self.name()?;
        if !name.text.starts_with(char::is_uppercase) {
            let message = format!("`{}` cannot name a type", name.text);
            self.errors.push(Diagnostic::new(
                ErrorKind::Syntax,
                message,
                name.span,
                "a type's name starts with a capital",
            ));
        }
        Ok(name)
    }

    /// `string | name :: (* | name | { name , … })`
    fn import(&mut self) -> Parsed<Use> {
        if let Kind::String(path) = self.peek() {
            return Ok(Use::File(Name {
                text: path.clone(),
                span: self.advance(),
            }));
        }
        let module = self.name()?;
        self.expect_in(
            "::",
            "an import reads `use unary::*;`, `use unary::{add, mult};` or `use \"file.rslr\";`",
        )?;
        Ok(match self.symbol() {
            "*" => {
                self.advance();
                Use::All(module)
            }
            "{" => Use::Some(module, self.list("{", "}", Self::name)?),
            _ => Use::Some(module, vec![self.name()?]),
        })
    }

    /// Moves past the broken item that began at `first`, and has its keyword at `start`. Says whether its end was found.
    fn skip_item(&mut self, first: usize, start: usize) -> bool {
        let failed_at = self.at;
        let braced = matches!(self.tokens[start].kind, Kind::Symbol("enum" | "machine"));
        let has_let = self.tokens[start..failed_at]
            .iter()
            .any(|token| token.kind == Kind::Symbol("let"));
        let mut next_stop = self.at;
        while *self.peek() != Kind::End {
            if self.at > first && self.starts_item[self.at] {
                return true;
            }
            let symbol = self.symbol();
            self.advance();
            // Rust's `let x = …;` is a common mistake, and that `;` does not end the item.
            let mistake = has_let && self.at == failed_at + 1;
            if symbol == if braced { "}" } else { ";" } && !mistake {
                // If another `;` comes before the next item, this was not the item's end.
                next_stop = self.next_stop(next_stop.max(self.at));
                if self.tokens[next_stop].kind != Kind::Symbol(";") {
                    return true;
                }
            }
        }
        false
    }

    /// The place of the first `;`, item or end, from `place` on.
    fn next_stop(&self, place: usize) -> usize {
        let stops = |token: &Token| matches!(token.kind, Kind::Symbol(symbol) if symbol == ";" || ITEM_KEYWORDS.contains(&symbol));
        self.tokens[place..]
            .iter()
            .position(stops)
            .map_or(self.tokens.len() - 1, |distance| place + distance)
    }

    /// What the tokens since `start` may have meant to define.
    fn broken_item(&self, start: usize) -> ItemKind {
        let tokens = &self.tokens[start..self.at.max(start + 1)];
        let mut names = tokens.iter().filter_map(|token| match &token.kind {
            Kind::Name(text) => Some(Name {
                text: text.clone(),
                span: token.span,
            }),
            _ => None,
        });
        ItemKind::Broken(
            match (&tokens[0].kind, tokens.get(1).map(|token| &token.kind)) {
                (Kind::Symbol("use"), _) => return ItemKind::Use(Use::Broken),
                (Kind::Symbol("enum"), _) => names.collect(),
                (Kind::Symbol("machine"), _) => {
                    let halts = |name: &Name| Name {
                        text: format!("{}_halts", name.text),
                        span: name.span,
                    };
                    names
                        .next()
                        .map_or(Vec::new(), |name| vec![halts(&name), name])
                }
                (Kind::Symbol("def" | "type"), Some(Kind::Name(_))) => names.take(1).collect(),
                (Kind::Symbol("def" | "type"), _) => Vec::new(),
                _ => names.take(2).collect(),
            },
        )
    }
}
