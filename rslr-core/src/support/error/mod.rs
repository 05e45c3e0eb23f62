//! Why a program is rejected, as data.

mod diagnostic;
mod render;
mod warning;

use std::ops::Deref;
use std::sync::Arc;
use std::{error, fmt, slice};

pub use diagnostic::Diagnostic;
pub use render::printable;
pub use warning::{Warning, span_of_warning};

use crate::support::source::{Source, Span};

/// The kind of rule that a program breaks.
///
/// ```
/// let errors = rslr::compile("let f = S1 in f (f 0)").unwrap_err();
/// assert_eq!(errors[0].kind(), rslr::ErrorKind::Affine);
/// assert_eq!(errors[0].kind().to_string(), "affine");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not in the grammar.
    Syntax,
    /// A name or a file is missing, private, or there twice.
    Name,
    /// Two types differ in shape, or a binder has none.
    Type,
    /// A non-modal value could decide how long something runs.
    Aspect,
    /// A function could be used twice.
    Affine,
    /// An entry has an argument or a result that is neither a number nor a tuple.
    Entry,
    /// The program is larger than a stated limit.
    Limit,
    /// The program's degree is above its `#[max_degree(k)]`.
    Degree,
    /// A Rust function uses something that `#[polytime]` cannot translate.
    Subset,
    /// A count or a length in a Rust function has no polynomial bound.
    Unbounded,
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            ErrorKind::Syntax => "syntax",
            ErrorKind::Name => "name",
            ErrorKind::Type => "type",
            ErrorKind::Aspect => "aspect",
            ErrorKind::Affine => "affine",
            ErrorKind::Entry => "entry",
            ErrorKind::Limit => "limit",
            ErrorKind::Degree => "degree",
            ErrorKind::Subset => "subset",
            ErrorKind::Unbounded => "unbounded",
        })
    }
}

/// One mistake in a program. It prints with an excerpt, as the macro's errors do; `{:#}` adds colour.
///
/// ```
/// let errors = rslr::compile("λcount:□N. cuont").unwrap_err();
/// let error = &errors[0];
/// assert_eq!(error.message(), "cannot find `cuont`");
/// assert_eq!(error.help(), ["did you mean `count`?"]);
/// assert!(error.notes().is_empty());
/// assert!(error.to_string().starts_with("rslr[name]: cannot find `cuont`"));
/// ```
#[derive(Clone)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    labels: Vec<Label>,
    notes: Vec<String>,
    help: Vec<String>,
}

impl Error {
    /// The kind of rule that is broken.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The places involved. There is at least one, and the first is the mistake itself.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// Notes on why the broken rule exists.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Suggestions for how to fix the error.
    pub fn help(&self) -> &[String] {
        &self.help
    }
}

/// Where the mistake itself is.
pub fn span_of(error: &Error) -> Span {
    error.labels[0].span
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl error::Error for Error {}

/// A place that an [`Error`] points at.
///
/// ```
/// let errors = rslr::compile("λcount:□N. cuont").unwrap_err();
/// let label = &errors[0].labels()[0];
/// assert_eq!((label.file(), label.line(), label.column()), ("<string>", 1, 12));
/// assert_eq!((label.excerpt(), label.text()), ("cuont", "not in scope"));
/// ```
#[derive(Clone)]
pub struct Label {
    source: Arc<Source>,
    span: Span,
    text: String,
}

impl Label {
    /// The name of the file, or `<string>`.
    pub fn file(&self) -> &str {
        &self.source.name
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.source.position(self.span.range().start).0
    }

    /// The column, in characters from 1.
    pub fn column(&self) -> usize {
        self.source.position(self.span.range().start).1
    }

    /// The piece of the program that is pointed at.
    pub fn excerpt(&self) -> &str {
        &self.source.text[self.span.range()]
    }

    /// What the error says about this place.
    pub fn text(&self) -> &str {
        &self.text
    }
}

impl fmt::Debug for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}:{}:{}: {}",
            printable(self.file()),
            self.line(),
            self.column(),
            printable(&self.text)
        )
    }
}

/// All of a program's mistakes, as a slice of at least one [`Error`].
///
/// ```
/// let errors = rslr::compile("(nowhere, 1 2)").unwrap_err();
/// let kinds: Vec<String> = errors.iter().map(|error| error.kind().to_string()).collect();
/// assert_eq!(kinds, ["name", "type"]);
/// ```
#[derive(Clone)]
pub struct Errors(Vec<Error>);

impl Errors {
    pub(crate) fn new(diagnostics: Vec<Diagnostic>, sources: &[Arc<Source>]) -> Self {
        Errors(
            diagnostics
                .into_iter()
                .map(|diagnostic| diagnostic.resolve(sources))
                .collect(),
        )
    }
}

/// The errors of a front end for another language, whose text is `source`.
pub fn errors_in(source: Arc<Source>, diagnostics: Vec<Diagnostic>) -> Errors {
    Errors::new(diagnostics, &[source])
}

impl Deref for Errors {
    type Target = [Error];

    fn deref(&self) -> &[Error] {
        &self.0
    }
}

impl<'a> IntoIterator for &'a Errors {
    type Item = &'a Error;
    type IntoIter = slice::Iter<'a, Error>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl fmt::Display for Errors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, error) in self.0.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { "\n\n" })?;
            fmt::Display::fmt(error, f)?;
        }
        Ok(())
    }
}

impl fmt::Debug for Errors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl error::Error for Errors {}
