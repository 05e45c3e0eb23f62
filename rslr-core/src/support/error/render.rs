//! The one renderer of errors, for rustc and for terminals.

use std::ops::Range;
use std::{fmt, mem};

use annotate_snippets::{
    Annotation, AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet, Title,
};

use super::{Error, Label};
use crate::support::source::SourceId;
use crate::support::source::{LINE_ENDS, Source};

/// Where notes wrap. rustc indents a macro's message, and wraps nothing.
const PROSE_WIDTH: usize = 88;
/// The most bytes that one excerpt is drawn from. Past it, each label gets a glimpse of its own line.
const EXCERPT_BYTES: usize = 16 << 10;
/// The characters of a glimpse on either side of where its label starts.
const GLIMPSE: usize = 48;

/// The text with a visible stand-in for each character that would steer a terminal, or the direction of writing.
///
/// ```
/// assert_eq!(rslr::printable("\x1b[2Jλ"), "␛[2Jλ");
/// ```
pub fn printable(text: &str) -> String {
    text.chars().map(stand_in).collect()
}

fn stand_in(c: char) -> char {
    match c {
        '\0'..='\x1f' => char::from_u32(u32::from('␀') + u32::from(c)).unwrap_or(c),
        '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => c,
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let title = Level::ERROR
            .with_name("rslr")
            .primary_title(printable(&self.message))
            .id(self.kind.to_string());
        self.render(f, Level::ERROR, title)
    }
}

impl Error {
    pub(super) fn render(
        &self,
        f: &mut fmt::Formatter<'_>,
        level: Level<'_>,
        title: Title<'_>,
    ) -> fmt::Result {
        let mut sources: Vec<SourceId> = Vec::new();
        for label in &self.labels {
            if !sources.contains(&label.span.source) {
                sources.push(label.span.source);
            }
        }
        let (mut groups, mut group) = (Vec::new(), Group::with_title(title));
        for element in sources.into_iter().flat_map(|source| self.excerpts(source)) {
            let is_place = matches!(element, Element::Origin(_));
            group = group.element(element);
            // A glimpse has no path, which only the first excerpt of a group may lack.
            if is_place {
                groups.push(mem::replace(&mut group, Group::with_level(level.clone())));
            }
        }
        let notes = self
            .notes
            .iter()
            .map(|note| Level::NOTE.message(wrap(note)));
        groups.push(
            group
                .elements(notes)
                .elements(self.help.iter().map(|help| Level::HELP.message(wrap(help)))),
        );
        let renderer = if f.alternate() {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        f.write_str(&renderer.render(&groups))
    }

    /// The labelled lines of one source.
    fn excerpts(&self, source: SourceId) -> Vec<Element<'_>> {
        let kinds = [AnnotationKind::Primary]
            .into_iter()
            .chain(std::iter::repeat(AnnotationKind::Context));
        let labels: Vec<(&Label, AnnotationKind)> = self
            .labels
            .iter()
            .zip(kinds)
            .filter(|(label, _)| label.span.source == source)
            .collect();
        let source = &*labels[0].0.source;
        let starts = || labels.iter().map(|(label, _)| label.span.range().start);
        let lines = source.line_start(starts().min().unwrap_or(0))
            ..source.line_end(starts().max().unwrap_or(0));
        if lines.len() <= EXCERPT_BYTES {
            return vec![
                snippet(source, lines, &labels)
                    .path(printable(&source.name))
                    .into(),
            ];
        }
        let alone = |&(label, kind): &(&Label, AnnotationKind)| {
            let start = label.span.range().start;
            let (line, column) = source.position(start);
            let origin = Origin::path(printable(&source.name))
                .line(line)
                .char_column(column);
            [
                origin.into(),
                snippet(source, glimpse(&source.text, start), &[(label, kind)]).into(),
            ]
        };
        labels.iter().flat_map(alone).collect()
    }
}

/// The part of a line round `offset`.
fn glimpse(text: &str, offset: usize) -> Range<usize> {
    fn length(characters: impl Iterator<Item = char>) -> usize {
        characters
            .take(GLIMPSE)
            .take_while(|c| !LINE_ENDS.contains(c))
            .map(char::len_utf8)
            .sum()
    }
    offset - length(text[..offset].chars().rev())..offset + length(text[offset..].chars())
}

fn snippet<'s>(
    source: &Source,
    shown: Range<usize>,
    labels: &[(&Label, AnnotationKind)],
) -> Snippet<'s, Annotation<'s>> {
    let until = |end: usize| -> String {
        let characters = source.text[shown.start..end.min(shown.end)].chars();
        let shown = |c| match c {
            '\t' => c,
            _ if LINE_ENDS.contains(&c) => '\n',
            _ => stand_in(c),
        };
        characters.map(shown).collect()
    };
    let annotations = labels.iter().map(|(label, kind)| {
        let Range { start, end } = label.span.range();
        // Underlining a term's first line says as much as a frame round all of them.
        let end = end.min(source.line_end(start));
        kind.span(until(start).len()..until(end).len())
            .label(printable(&label.text))
    });
    Snippet::source(until(shown.end))
        .line_start(source.position(shown.start).0)
        .annotations(annotations)
}

/// Breaks lines between words, but never inside backticks.
fn wrap(text: &str) -> String {
    let mut quoted = false;
    let words = text.split(|c: char| {
        quoted ^= c == '`';
        c == ' ' && !quoted
    });
    let mut wrapped = String::new();
    let mut column = 0;
    for word in words {
        let width = word.chars().count();
        if column > 0 {
            let fits = column + 1 + width <= PROSE_WIDTH;
            wrapped.push(if fits { ' ' } else { '\n' });
            column = if fits { column + 1 } else { 0 };
        }
        wrapped.extend(word.chars().map(stand_in));
        column += width;
    }
    wrapped
}
