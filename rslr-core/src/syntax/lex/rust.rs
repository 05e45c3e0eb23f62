//! Attributes and visibilities. What is between their brackets is Rust, so each becomes one token.

use unicode_ident::is_xid_continue;

use super::Lexer;
use crate::support::source::LINE_ENDS;
use crate::syntax::token::Kind;

impl Lexer<'_> {
    /// Lexes an attribute, from its `#`. Only `#[max_degree(k)]` is RSLR's own, and is left to the parser.
    pub(super) fn attribute(&mut self) {
        let after_sign = self.rest()[1..].trim_start();
        let after_bang = after_sign.strip_prefix('!').map(str::trim_start);
        let brackets = after_bang.unwrap_or(after_sign);
        let contents = brackets.strip_prefix('[').unwrap_or_default().trim_start();
        let (name, after_name) =
            contents.split_at(contents.find(|c| !is_xid_continue(c)).unwrap_or(0));
        if name.is_empty() || name == "max_degree" && after_bang.is_none() {
            self.at += 1;
            return self.push(Kind::Symbol("#"));
        }
        self.at = self.text.len() - brackets.len();
        let is_comment = name == "doc" && after_name.trim_start().starts_with('=');
        match (self.skip_brackets(), after_bang) {
            (false, _) => self.invalid(self.error("this attribute never ends", "it needs a `]`")),
            (true, None) => self.push(Kind::Attribute {
                name: name.to_owned(),
                is_comment,
            }),
            (true, Some(_)) if is_comment => {}
            (true, Some(_))
                if name == "allow" && names_warnings(&self.text[self.start..self.at]) =>
            {
                self.push(Kind::AllowWarnings)
            }
            (true, Some(_)) => self.errors.push(
                self.error(
                    "a program takes no inner attribute but `#![allow(warnings)]`",
                    "here",
                )
                .help(
                    "put it on each `pub def`, without the `!`, or on a Rust module round the call",
                ),
            ),
        }
    }

    /// Lexes the brackets of `pub(crate)` or a similar visibility, from the `(`.
    pub(super) fn restriction(&mut self) {
        let is_closed = self.skip_brackets();
        let contents = self.text[self.start + 1..self.at]
            .trim_end_matches(')')
            .trim();
        let has_path = contents
            .strip_prefix("in")
            .is_some_and(|path| path.starts_with(|c| !is_xid_continue(c)));
        if is_closed && (has_path || ["crate", "super", "self"].contains(&contents)) {
            return self.push(Kind::Restriction);
        }
        let error = self.error("this is no visibility", "here");
        self.invalid(
            error.help("write `pub`, `pub(crate)`, `pub(super)`, `pub(self)` or `pub(in path)`"),
        );
    }

    /// Moves past the bracket that closes the one at hand, and says whether there is one.
    fn skip_brackets(&mut self) -> bool {
        let mut depth = 0_usize;
        loop {
            self.at += match self.text.as_bytes()[self.at..] {
                [] => return false,
                [b')' | b']' | b'}', ..] if depth == 1 => {
                    self.at += 1;
                    return true;
                }
                [b'(' | b'[' | b'{', ..] => {
                    depth += 1;
                    1
                }
                [b')' | b']' | b'}', ..] => {
                    depth -= 1;
                    1
                }
                [b'\'', b'\\', _, b'\'', ..] => 4,
                [b'\'', _, b'\'', ..] => 3,
                [b'"', ..] => string_length(self.rest()),
                [b'r', b'"' | b'#', ..] => raw_string_length(self.rest()),
                [b'/', b'/', ..] => self.rest().find(LINE_ENDS).unwrap_or(self.rest().len()),
                _ => 1,
            };
        }
    }
}

/// Whether this attribute names all warnings, or the lint under which rustc shows the macro's.
pub(crate) fn names_warnings(attribute: &str) -> bool {
    // A `reason` may hold any word.
    let lints = attribute.split('"').next().unwrap_or_default();
    let mut words = lints.split(|c: char| !c.is_alphanumeric() && !matches!(c, '_' | ':'));
    words.any(|word| matches!(word, "warnings" | "deprecated_in_future"))
}

/// The bytes of the string that starts `text`, with its quotes.
pub fn string_length(text: &str) -> usize {
    let mut is_escaped = true;
    let ends = |c: char| {
        let was_escaped = std::mem::replace(&mut is_escaped, false);
        is_escaped = c == '\\' && !was_escaped;
        c == '"' && !was_escaped
    };
    text.find(ends).map_or(text.len(), |quote| quote + 1)
}

/// The bytes of the raw string that starts `text`. If `text` starts with a raw name instead, the bytes of its `r#`.
fn raw_string_length(text: &str) -> usize {
    let quoted = text[1..].trim_start_matches('#');
    let opening = text.len() - quoted.len();
    let Some(contents) = quoted.strip_prefix('"') else {
        return opening;
    };
    let closing = format!("\"{}", &text[1..opening]);
    contents
        .find(&closing)
        .map_or(text.len(), |length| opening + 1 + length + closing.len())
}
