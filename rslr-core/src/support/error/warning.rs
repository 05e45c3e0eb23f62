//! Warnings: probable mistakes in a program that is accepted.

use std::fmt;
use std::sync::Arc;

use annotate_snippets::Level;

use super::{Diagnostic, Error, Label, printable};
use crate::support::source::{Source, Span};

/// A probable mistake in a program that is accepted. A warning prints with an excerpt, as an [`Error`] does.
///
/// ```
/// let program = rslr::compile("random::digits 8")?;
/// let warning = &program.warnings()[0];
/// assert_eq!(warning.message(), "`8` has 4 digits, so this counts 4; for eight, write `8ones`");
/// assert_eq!(warning.labels()[0].column(), 16);
/// assert_eq!(warning.help(), ["if its digits are what you mean, write `0b1000`"]);
/// # Ok::<(), rslr::Errors>(())
/// ```
#[derive(Clone)]
pub struct Warning(Error);

impl Warning {
    pub(crate) fn new(diagnostic: Diagnostic, sources: &[Arc<Source>]) -> Warning {
        Warning(diagnostic.resolve(sources))
    }

    /// What may be wrong, in one line.
    pub fn message(&self) -> &str {
        self.0.message()
    }

    /// The places involved. There is at least one, and the first is the code that the warning is about.
    pub fn labels(&self) -> &[Label] {
        self.0.labels()
    }

    /// Suggestions for how to fix or silence the warning.
    pub fn help(&self) -> &[String] {
        self.0.help()
    }
}

/// The span of the code that `warning` is about.
pub fn span_of_warning(warning: &Warning) -> Span {
    super::span_of(&warning.0)
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.render(
            f,
            Level::WARNING,
            Level::WARNING.primary_title(printable(self.message())),
        )
    }
}

impl fmt::Debug for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}
