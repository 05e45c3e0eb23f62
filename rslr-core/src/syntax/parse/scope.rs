//! What the parser must know of names: after that of a template, `<` opens its arguments, and elsewhere it compares.

use std::collections::HashMap;

use super::{Parsed, Parser, Templates};
use crate::support::source::Span;
use crate::support::stack::grow;
use crate::syntax::ast::{Path, Pattern, PatternKind, Term};
use crate::syntax::token::Kind;

/// How far to look for the `>` after a name that is not known.
const LOOKAHEAD: usize = 200;

pub(super) struct Scope<'a> {
    templates: Templates<'a>,
    /// The variables in scope, in the order of their binders, and how many have each name.
    variables: Vec<String>,
    counts: HashMap<String, usize>,
    /// Whether a `>` closes a template's arguments here.
    pub is_in_template: bool,
    has_met_template: bool,
}

impl<'a> Scope<'a> {
    pub fn new(templates: Templates<'a>) -> Self {
        Scope {
            templates,
            variables: Vec::new(),
            counts: HashMap::new(),
            is_in_template: false,
            has_met_template: false,
        }
    }

    pub fn declare(&mut self, name: &str) {
        self.variables.push(name.to_owned());
        *self.counts.entry(name.to_owned()).or_default() += 1;
    }

    pub fn bind(&mut self, pattern: &Pattern) {
        match &*pattern.kind {
            PatternKind::Name(name) => self.declare(name),
            PatternKind::Wildcard => {}
            PatternKind::Tuple(parts) => parts.iter().for_each(|part| grow(|| self.bind(part))),
        }
    }

    pub fn depth(&self) -> usize {
        self.variables.len()
    }

    /// Ends the scope of all variables but the first `depth`.
    pub fn leave(&mut self, depth: usize) {
        for name in self.variables.drain(depth..) {
            self.counts.entry(name).and_modify(|count| *count -= 1);
        }
    }

    /// Whether `path` names a template, if it names anything.
    pub fn is_template(&self, path: &Path) -> Option<bool> {
        let is_variable = path.module.is_none()
            && self
                .counts
                .get(&path.name.text)
                .is_some_and(|count| *count > 0);
        if is_variable {
            Some(false)
        } else {
            (self.templates)(path)
        }
    }

    /// Whether a `>` that was meant as an operator may have been taken for the end of a template's arguments.
    pub fn may_have_closed_early(&self) -> bool {
        self.has_met_template
    }
}

impl Parser<'_> {
    /// The `< term , … >` after `path`, if it is a template.
    pub(super) fn template_arguments(&mut self, path: &Path) -> Parsed<Vec<Term>> {
        if self.symbol() != "<"
            || !self
                .scope
                .is_template(path)
                .unwrap_or_else(|| self.is_closed_soon(path))
        {
            return Ok(Vec::new());
        }
        self.scope.has_met_template = true;
        let arguments = self.enclosed(true, |parser| parser.list("<", ">", Self::term))?;
        if let Some(later) = self.intended_closer() {
            self.swapped_closers
                .push([self.tokens[self.at - 1].span, later]);
        }
        Ok(arguments)
    }

    /// In `any<die > 2> k` the first `>` has just ended the arguments. The spaces tell that the second was meant to.
    fn intended_closer(&self) -> Option<Span> {
        let touches =
            |index: usize| self.tokens[index - 1].span.end == self.tokens[index].span.start;
        if self.scope.is_in_template || touches(self.at - 1) {
            return None;
        }
        let mut depth = 0_usize;
        for (index, token) in self.tokens.iter().enumerate().skip(self.at).take(LOOKAHEAD) {
            match token.kind {
                Kind::Symbol(">") if depth == 0 && index > self.at => {
                    return (touches(index) && !touches(index + 1)).then_some(token.span);
                }
                Kind::Symbol("(" | "⟨" | "{") => depth += 1,
                Kind::Symbol(")" | "⟩" | "}") if depth > 0 => depth -= 1,
                Kind::Symbol(")" | "⟩" | "}" | ";" | "<") => break,
                _ => {}
            }
        }
        None
    }

    /// Parses what stands between brackets, which are those of a template or not.
    pub(super) fn enclosed<T>(
        &mut self,
        by_template: bool,
        parse: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.scope.is_in_template, by_template);
        let parsed = parse(self);
        self.scope.is_in_template = outer;
        parsed
    }

    /// A guess for a name that is not found, so that its only error is that one.
    fn is_closed_soon(&self, path: &Path) -> bool {
        let mut depth = 0_usize;
        for token in self.tokens[self.at..].iter().take(LOOKAHEAD) {
            match token.kind {
                Kind::Symbol(">") if depth == 0 => {
                    return !matches!(&*path.name.text, "true" | "false");
                }
                Kind::Symbol("(" | "⟨" | "{") => depth += 1,
                Kind::Symbol(")" | "⟩" | "}") if depth > 0 => depth -= 1,
                Kind::Symbol(")" | "⟩" | "}" | ";") => return false,
                _ => {}
            }
        }
        false
    }
}
