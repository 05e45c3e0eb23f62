//! What stands before an item, and the doc comments that stand anywhere else.

use super::{Parsed, Parser};
use crate::syntax::ast::{Attribute, Attributes};
use crate::syntax::token::{ITEM_KEYWORDS, Kind, Token};

const FORM: &str = "the attributes are `#[max_degree(k)]`, where `k` is a numeral, and those that Rust has built in \
    for a function, such as `cfg`, `deprecated`, `allow` and `doc`";

/// The tokens of `#[max_degree(k)]`.
const CAP_TOKENS: usize = 7;

/// The `tokens` without the doc comments that belong to no item, and for each whether an item starts there.
pub(super) fn find_items(tokens: Vec<Token>) -> (Vec<Token>, Vec<bool>) {
    let (mut kept, mut starts): (Vec<Token>, Vec<bool>) = (Vec::new(), Vec::new());
    for token in tokens.into_iter().rev() {
        let item_after = |skipped: usize| starts.iter().rev().nth(skipped) == Some(&true);
        let starts_item = match token.kind {
            Kind::Doc(_)
            | Kind::Attribute {
                is_comment: true, ..
            } if !item_after(0) => continue,
            Kind::Doc(_) | Kind::Attribute { .. } => item_after(0),
            Kind::Symbol("#") => item_after(CAP_TOKENS - 1),
            // A reserved word that was meant as a name is no new item: a name or a string follows a true one.
            Kind::Symbol(keyword) if ITEM_KEYWORDS.contains(&keyword) => matches!(
                kept.last().map(|next| &next.kind),
                Some(
                    Kind::Name(_)
                        | Kind::String(_)
                        | Kind::Restriction
                        | Kind::Symbol("def" | "type" | "enum" | "machine")
                )
            ),
            _ => false,
        };
        kept.push(token);
        starts.push(starts_item);
    }
    kept.reverse();
    starts.reverse();
    (kept, starts)
}

impl Parser<'_> {
    pub(super) fn attributes(&mut self) -> Attributes {
        let mut attributes = Attributes::default();
        loop {
            let attribute = match self.peek() {
                Kind::Doc(line) => Attribute::Doc(line.clone()),
                Kind::Attribute { name, is_comment } => Attribute::Bracketed {
                    name: name.clone(),
                    is_comment: *is_comment,
                    span: self.span(),
                },
                Kind::Symbol("#") => {
                    if self.cap(&mut attributes).is_err() {
                        self.skip_attribute();
                    }
                    continue;
                }
                _ => return attributes,
            };
            let known = || {
                Attribute::HARMLESS
                    .into_iter()
                    .chain(Attribute::FOR_FUNCTIONS)
            };
            if known().any(|name| name == attribute.name()) {
                attributes.rust.attributes.push(attribute);
            } else {
                let error = self.error("this attribute is not understood", "here");
                self.errors.push(
                    error
                        .suggest(attribute.name(), known().chain(["max_degree"]))
                        .help(FORM),
                );
            }
            self.advance();
        }
    }

    /// `#[max_degree(k)]`
    fn cap(&mut self, attributes: &mut Attributes) -> Parsed<()> {
        let start = self.advance();
        self.expect_in("[", FORM)?;
        let (Kind::Name(name), Kind::Symbol("("), Kind::Numeral(cap), Kind::Symbol(")")) = (
            self.peek(),
            self.peek_after(1),
            self.peek_after(2),
            self.peek_after(3),
        ) else {
            return self.fail(
                self.error("this attribute is not understood", "here")
                    .help(FORM),
            );
        };
        if name != "max_degree" {
            return self.fail(self.expected("`max_degree`").help(FORM));
        }
        self.at += 4;
        self.expect("]")?;
        let cap = (
            u64::try_from(&**cap).ok().unwrap_or(u64::MAX),
            self.since(start),
        );
        attributes.max_degree = Some(
            attributes
                .max_degree
                .map_or(cap, |earlier| earlier.min(cap)),
        );
        Ok(())
    }

    fn skip_attribute(&mut self) {
        while !self.eat("]") && *self.peek() != Kind::End && !self.starts_item[self.at] {
            self.advance();
        }
    }
}
