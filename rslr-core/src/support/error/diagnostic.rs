//! An error while it is being put together.

use std::collections::HashSet;
use std::sync::Arc;

use super::{Error, ErrorKind, Label};
use crate::support::source::{Source, Span};

/// The most characters in one sentence of an error, which may quote a name or a type of any length.
const MAX_SENTENCE: usize = 2000;
/// The search for a near name ends once it has compared this many pairs of characters.
const COMPARED_PAIRS: usize = 500_000;

/// An [`Error`] whose places are still bare spans.
#[derive(Debug)]
#[must_use]
pub struct Diagnostic {
    kind: ErrorKind,
    message: String,
    labels: Vec<(Span, String)>,
    notes: Vec<String>,
    help: Vec<String>,
}

impl Diagnostic {
    /// Says `message` in the title, and `label` at the mistake.
    pub fn new(
        kind: ErrorKind,
        message: impl Into<String>,
        span: Span,
        label: impl Into<String>,
    ) -> Self {
        let labels = vec![(span, clipped(label))];
        Diagnostic {
            kind,
            message: clipped(message),
            labels,
            notes: Vec::new(),
            help: Vec::new(),
        }
    }

    /// Points at another place too.
    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, clipped(text)));
        self
    }

    /// Says why the rule is there.
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(clipped(text));
        self
    }

    /// Adds a suggestion for how to fix the error.
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help.push(clipped(text));
        self
    }

    /// Offers the candidate nearest to a misspelt `name`, if one is near.
    pub(crate) fn suggest<'a>(
        self,
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let length = name.chars().count();
        let (lowercase, most) = (
            name.to_lowercase(),
            (length / 3).max(1).min(length.saturating_sub(1)),
        );
        let mut compared = 0;
        let nearest = (candidates.into_iter())
            .filter(|candidate| *candidate != name && candidate.len().max(name.len()) <= 80)
            .filter(|candidate| candidate.chars().count().abs_diff(length) <= most)
            .map_while(|candidate| {
                let (distance, pairs) = distance(&lowercase, &candidate.to_lowercase());
                compared += pairs;
                (compared <= COMPARED_PAIRS).then_some((distance, candidate))
            })
            .filter(|&(distance, _)| distance <= most)
            .min();
        match nearest {
            Some((_, candidate)) => self.help(format!("did you mean `{candidate}`?")),
            None => self,
        }
    }

    pub(crate) fn has_help(&self) -> bool {
        !self.help.is_empty()
    }

    /// The kind of rule that is broken.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn span(&self) -> Span {
        self.labels[0].0
    }

    /// The one error for all mistakes in a file that may not be quoted, at the `use` that names it.
    pub(crate) fn concealed(import: Span) -> Self {
        Diagnostic::new(
            ErrorKind::Name,
            "this file is no valid program",
            import,
            "imported here",
        )
        .note("its errors are not shown, since its name does not end in `.rslr`")
    }

    /// The `diagnostics` without anything that tells of a concealed source.
    pub(crate) fn conceal(
        diagnostics: Vec<Diagnostic>,
        sources: &[Arc<Source>],
    ) -> Vec<Diagnostic> {
        let import_of = |span: &Span| sources[span.source.index()].concealed_by;
        let mut blamed = HashSet::new();
        let screen = |mut diagnostic: Diagnostic| match std::iter::successors(
            import_of(&diagnostic.span()),
            import_of,
        )
        .last()
        {
            Some(import) => blamed.insert(import).then(|| Diagnostic::concealed(import)),
            None => {
                diagnostic
                    .labels
                    .retain(|(span, _)| import_of(span).is_none());
                Some(diagnostic)
            }
        };
        diagnostics.into_iter().filter_map(screen).collect()
    }

    /// Ties each span to its text.
    pub fn resolve(self, sources: &[Arc<Source>]) -> Error {
        let Diagnostic {
            kind,
            message,
            labels,
            notes,
            help,
        } = self;
        let label = |(span, text): (Span, String)| Label {
            source: sources[span.source.index()].clone(),
            span,
            text,
        };
        Error {
            kind,
            message,
            labels: labels.into_iter().map(label).collect(),
            notes,
            help,
        }
    }
}

fn clipped(sentence: impl Into<String>) -> String {
    let sentence: String = sentence.into();
    let head = sentence.char_indices().nth(MAX_SENTENCE / 2);
    match (head, sentence.char_indices().nth_back(MAX_SENTENCE / 2 - 2)) {
        (Some((head, _)), Some((tail, _))) if head < tail => {
            format!("{}…{}", &sentence[..head], &sentence[tail..])
        }
        _ => sentence,
    }
}

/// The edits between two names, and about how many pairs of characters that compares. Their common start, which is
/// most of two numbered names, is skipped.
fn distance(left: &str, right: &str) -> (usize, usize) {
    let common = left
        .chars()
        .zip(right.chars())
        .take_while(|(left, right)| left == right);
    let start: usize = common.map(|(c, _)| c.len_utf8()).sum();
    let (left, right) = (&left[start..], &right[start..]);
    (
        strsim::osa_distance(left, right),
        (8 + left.len()) * (8 + right.len()),
    )
}
