//! The one renderer of errors, for rustc and for terminals.

use std::fmt;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Error, Label};

/// Where notes wrap. rustc indents a macro's message, and wraps nothing.
const PROSE_WIDTH: usize = 88;

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let title = Level::ERROR.with_name("rslr").primary_title(&self.message).id(self.kind.to_string());
        let mut sources: Vec<u32> = Vec::new();
        for label in &self.labels {
            if !sources.contains(&label.span.source) {
                sources.push(label.span.source);
            }
        }
        let group = Group::with_title(title)
            .elements(sources.into_iter().map(|source| self.excerpt(source)))
            .elements(self.notes.iter().map(|note| Level::NOTE.message(wrap(note))))
            .elements(self.help.iter().map(|help| Level::HELP.message(wrap(help))));
        let renderer = if f.alternate() { Renderer::styled() } else { Renderer::plain() };
        f.write_str(&renderer.render(&[group]))
    }
}

impl Error {
    /// The labelled lines of one source.
    fn excerpt(&self, source: u32) -> Snippet<'_, Annotation<'_>> {
        let labels: Vec<(usize, &Label)> =
            self.labels.iter().enumerate().filter(|(_, label)| label.span.source == source).collect();
        let source = &labels[0].1.source;
        let ranges = || labels.iter().map(|(_, label)| label.span.range());
        let start = source.line_start(ranges().map(|range| range.start).min().unwrap_or(0));
        let end = source.line_end(ranges().map(|range| range.end).max().unwrap_or(0));
        let annotations = labels.iter().map(|&(index, label)| {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            let range = label.span.range();
            // Underlining a term's first line says as much as a frame round all of them.
            let last = range.end.min(source.line_end(range.start));
            kind.span(range.start - start..last - start).label(&label.text)
        });
        Snippet::source(&source.text[start..end])
            .path(&source.name)
            .line_start(source.position(start).0)
            .annotations(annotations)
    }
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
        wrapped.extend(word.chars().map(|c| if c.is_control() { '\u{fffd}' } else { c }));
        column += width;
    }
    wrapped
}
