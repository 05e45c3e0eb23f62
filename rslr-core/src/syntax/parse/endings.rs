//! Where a `;` or an `in` is missing. The parser notices only at a later token, which may be lines away.
//!
//! The layout of the text decides no more than where the error points.

use super::{Parsed, Parser};
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::source::Span;
use crate::syntax::token::Kind;

impl Parser<'_> {
    /// Takes the `ending` of what began at the token `start`. On failure it shows the whole `form`.
    pub(super) fn end_with(
        &mut self,
        ending: &str,
        start: usize,
        form: Option<&str>,
    ) -> Parsed<()> {
        if self.eat(ending) {
            return Ok(());
        }
        let is_cut_off = *self.peek() == Kind::End || self.starts_item[self.at];
        let swallowed = is_cut_off.then(|| self.outdented_after(start)).flatten();
        let error = match self.line_end_before(swallowed.unwrap_or(self.at)) {
            Some(end) => {
                let message = format!("expected `{ending}` after `{}`", self.excerpt(end));
                Diagnostic::new(
                    ErrorKind::Syntax,
                    message,
                    end,
                    format!("add `{ending}` after this"),
                )
            }
            None => self.expected(&format!("`{ending}`")),
        };
        self.fail(form.into_iter().fold(error, Diagnostic::help))
    }

    /// The token before that at `place`, if a line ends between the two.
    pub(super) fn line_end_before(&self, place: usize) -> Option<Span> {
        let before = self.tokens[place.checked_sub(1)?].span;
        let gap = self
            .text
            .get(before.end as usize..self.tokens[place].span.start as usize)?;
        gap.contains('\n').then_some(before)
    }

    /// The first token since `start` that was read as an argument, though it starts a line no further right than that one's.
    fn outdented_after(&self, start: usize) -> Option<usize> {
        let indentation = |place: usize| {
            let before = self
                .text
                .get(..self.tokens[place].span.start as usize)
                .unwrap_or_default();
            let line = before.rsplit('\n').next().unwrap_or_default();
            line.len() - line.trim_start().len()
        };
        let (own, mut depth) = (indentation(start), 0_usize);
        (start + 1..self.at).find(|&place| {
            let ends_term = match self.tokens[place - 1].kind {
                Kind::Symbol("(" | "⟨" | "{" | "[") => {
                    depth += 1;
                    false
                }
                Kind::Symbol(")" | "⟩" | "}" | "]") => {
                    depth = depth.saturating_sub(1);
                    true
                }
                Kind::Symbol(symbol) => matches!(symbol, "rand" | "S0" | "S1" | "P"),
                _ => true,
            };
            let starts_term = match self.tokens[place].kind {
                Kind::Symbol(symbol) => {
                    matches!(symbol, "(" | "⟨" | "[" | "fn" | "rand" | "S0" | "S1" | "P")
                }
                _ => true,
            };
            depth == 0
                && ends_term
                && starts_term
                && self.line_end_before(place).is_some()
                && indentation(place) <= own
        })
    }
}
