//! An error while it is being put together.

use std::collections::HashSet;
use std::sync::Arc;

use super::{Error, ErrorKind, Label};
use crate::source::{Source, Span};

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
    pub fn new(kind: ErrorKind, message: impl Into<String>, span: Span, label: impl Into<String>) -> Self {
        let labels = vec![(span, label.into())];
        Diagnostic { kind, message: message.into(), labels, notes: Vec::new(), help: Vec::new() }
    }

    /// Points at another place too.
    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    /// Says why the rule is there.
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    /// Offers a way out.
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help.push(text.into());
        self
    }

    /// Offers the candidate nearest to a misspelt `name`, if one is near.
    pub(crate) fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        let length = name.chars().count();
        let nearest = candidates
            .into_iter()
            .filter(|candidate| *candidate != name && candidate.len().max(name.len()) <= 80)
            .map(|candidate| {
                (strsim::osa_distance(&name.to_lowercase(), &candidate.to_lowercase()), candidate)
            })
            .filter(|&(distance, _)| distance <= (length / 3).max(1) && distance < length)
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
        Diagnostic::new(ErrorKind::Name, "this file is no valid program", import, "imported here")
            .note("its errors are not shown, since its name does not end in `.rslr`")
    }

    /// The `diagnostics` without anything that tells of a concealed source.
    pub(crate) fn conceal(diagnostics: Vec<Diagnostic>, sources: &[Arc<Source>]) -> Vec<Diagnostic> {
        let import_of = |span: &Span| sources[span.source as usize].concealed_by;
        let mut blamed = HashSet::new();
        let screen = |mut diagnostic: Diagnostic| match std::iter::successors(
            import_of(&diagnostic.span()),
            import_of,
        )
        .last()
        {
            Some(import) => blamed.insert(import).then(|| Diagnostic::concealed(import)),
            None => {
                diagnostic.labels.retain(|(span, _)| import_of(span).is_none());
                Some(diagnostic)
            }
        };
        diagnostics.into_iter().filter_map(screen).collect()
    }

    /// Ties each span to its text.
    pub fn resolve(self, sources: &[Arc<Source>]) -> Error {
        let Diagnostic { kind, message, labels, notes, help } = self;
        let label = |(span, text): (Span, String)| Label {
            source: sources[span.source as usize].clone(),
            span,
            text,
        };
        Error { kind, message, labels: labels.into_iter().map(label).collect(), notes, help }
    }
}
