//! What each piece of a text is, for an editor's colours.

use std::collections::HashMap;
use std::ops::Range;

use super::{Imports, Shared, check_types};
use crate::language::types::Aspect;
use crate::support::error::ErrorKind;
use crate::support::source::SourceId;
use crate::support::source::{Source, Span};
use crate::syntax::{Kind, lex};
use crate::tree::Module;

/// What a piece of a program is. See [`highlight`] for an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Highlight {
    /// A reserved word, or `λ`.
    Keyword,
    /// `S0`, `S1`, `P` or `rand`.
    Constant,
    /// A numeral or a string.
    Literal,
    /// A comment or an attribute.
    Comment,
    /// A modal variable, or the mark `□`.
    Modal,
    /// A non-modal variable, or the mark `■`.
    Safe,
}

/// The bytes of `text` that deserve a colour, in order. No two overlap.
///
/// The text may have errors, and no imported file is read. Aspects come from the checker, so the variables of an item
/// that does not parse get no colour.
///
/// ```
/// use rslr::Highlight::{Constant, Keyword, Modal, Safe};
///
/// let text = "fn x: []N. recursion x x (fn _ y. S1 y)";
/// let pieces: Vec<_> = rslr::highlight(text).into_iter().map(|(bytes, kind)| (&text[bytes], kind)).collect();
/// assert_eq!(pieces[..2], [("fn", Keyword), ("x", Modal)]);
/// assert_eq!(pieces[6..], [("y", Safe), ("S1", Constant), ("y", Safe)]);
/// ```
pub fn highlight(text: &str) -> Vec<(Range<usize>, Highlight)> {
    let source = Source::in_place("<string>", text);
    let (mut pieces, mut end) = (Vec::new(), 0);
    let mut errors = Vec::new();
    let tokens = lex(&source, SourceId::PROGRAM, &mut errors);
    if errors.iter().any(|error| error.kind() == ErrorKind::Limit) && tokens.len() <= 2 {
        // The lexer may have given up, and then what lies between its tokens is no comment.
        return pieces;
    }
    let aspects = aspects(source.clone());
    for token in tokens {
        let bytes = if token.kind == Kind::End {
            text.len()..text.len()
        } else {
            token.span.range()
        };
        pieces.extend(
            comments(&source.text, end..bytes.start).map(|bytes| (bytes, Highlight::Comment)),
        );
        end = bytes.end;
        let kind = match token.kind {
            Kind::Name(name) => match aspects.get(&(token.span, name)) {
                Some(Aspect::Modal) => Highlight::Modal,
                Some(Aspect::NonModal) => Highlight::Safe,
                None => continue,
            },
            Kind::Symbol("□") => Highlight::Modal,
            Kind::Symbol("■") => Highlight::Safe,
            Kind::Symbol("S0" | "S1" | "P" | "rand") => Highlight::Constant,
            Kind::Symbol(word) if word.starts_with(|c: char| c.is_ascii_alphabetic()) => {
                Highlight::Keyword
            }
            Kind::Numeral(_) | Kind::String(_) => Highlight::Literal,
            Kind::Doc(_) | Kind::AllowWarnings | Kind::Attribute { .. } => Highlight::Comment,
            Kind::Symbol(_) | Kind::Restriction | Kind::Invalid | Kind::End => continue,
        };
        pieces.push((bytes, kind));
    }
    pieces
}

/// The aspect of each variable in a text that may have errors, by the place and the name of each occurrence. A
/// variable with an error has none.
fn aspects(source: Source) -> HashMap<(Span, String), Aspect> {
    let (outcome, occurrences) = check_types(
        source.into(),
        Shared::new(Module::default(), &Imports::default()),
    );
    (occurrences.into_iter())
        .map(|(var, span)| (&outcome.module[var], span))
        .filter(|(variable, _)| !variable.ty.is_unknown())
        .map(|(variable, span)| ((span, variable.name.clone()), variable.aspect))
        .collect()
}

/// The part of a `gap` between two tokens from its first comment to its last.
fn comments(text: &str, gap: Range<usize>) -> Option<Range<usize>> {
    let inside = &text[gap.clone()];
    Some(gap.start + inside.find('/')?..gap.start + inside.trim_end().len())
}
