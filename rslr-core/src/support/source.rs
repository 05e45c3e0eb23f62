//! Program text, and places in it.

use std::ops::Range;
use std::sync::Arc;

use crate::support::index::index_type;
use crate::support::spelling::Spelling;

/// What ends a line or a `//` comment. Unicode's three stay in the text as they are, since a string may hold them.
pub(crate) const LINE_ENDS: [char; 4] = ['\n', '\u{85}', '\u{2028}', '\u{2029}'];

/// The text of one file, string or macro call.
#[derive(Clone, Debug)]
pub struct Source {
    /// The name by which error messages refer to this source.
    pub name: String,
    /// The text, with `\n` in place of each `\r\n` and each `\r`.
    pub text: String,
    /// The number of the text's first line.
    pub first_line: usize,
    /// How messages about this text write types.
    pub spelling: Spelling,
    /// Whether this crate wrote the text, from a program that was within the limits. It may be longer than they allow.
    pub generated: bool,
    /// Whether this source is a module of the standard library.
    pub is_library: bool,
    /// If no error may quote the text, the `use` that is blamed in its place.
    pub concealed_by: Option<Span>,
}

impl Source {
    /// A source that starts at line 1.
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        Source {
            name: name.into(),
            spelling: Spelling::of(&text),
            text,
            first_line: 1,
            generated: false,
            is_library: false,
            concealed_by: None,
        }
    }

    /// A source in which every byte stays where it is in `text`.
    pub(crate) fn in_place(name: &str, text: &str) -> Self {
        let text = text
            .strip_prefix('\u{feff}')
            .map_or_else(|| text.to_owned(), |rest| format!("   {rest}"));
        Source::new(name, &text.replace('\r', "\n"))
    }

    /// A source that this crate wrote.
    pub fn generated(text: &str) -> Self {
        Source {
            generated: true,
            ..Source::new("<generated>", text)
        }
    }

    /// The line and the column of a byte. Columns count characters, from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..offset];
        let line = self.first_line + before.matches(LINE_ENDS).count();
        (line, before[self.line_start(offset)..].chars().count() + 1)
    }

    pub(crate) fn line_start(&self, offset: usize) -> usize {
        self.text[..offset]
            .rmatch_indices(LINE_ENDS)
            .next()
            .map_or(0, |(at, end)| at + end.len())
    }

    pub(crate) fn line_end(&self, offset: usize) -> usize {
        self.text[offset..]
            .find(LINE_ENDS)
            .map_or(self.text.len(), |length| offset + length)
    }
}

index_type! {
    /// One of a program's sources. The program itself comes first, and its imports follow.
    SourceId in Vec<Arc<Source>>
}

impl SourceId {
    /// The program's own text.
    pub const PROGRAM: SourceId = SourceId::new(0);
}

/// Bytes of one of a program's sources.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    /// Which source.
    pub source: SourceId,
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// Whether it is in the program's own text, and not in an import.
    pub fn is_in_program(self) -> bool {
        self.source == SourceId::PROGRAM
    }

    /// From the start of `self` to the end of `last`.
    pub(crate) fn to(self, last: Span) -> Span {
        Span {
            end: last.end.max(self.end),
            ..self
        }
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}
