//! Why there is no answer, and likely mistakes, as the page shows them.

use rslr::semantics::SemanticsError;
use rslr::{Bottleneck, Error, Errors, Label, RunError, Warning, printable};
use serde::Serialize;

use crate::places::range_of;

/// What errors call the editor's text.
pub const PROGRAM: &str = "<program>";

pub type Result<T> = std::result::Result<T, Failure>;

pub enum Failure {
    Rejected(Errors),
    Said(String),
    /// A limit that a distribution has passed, and where.
    Peaked(String, Box<Bottleneck>),
}

impl Failure {
    pub fn said(message: impl Into<String>) -> Failure {
        Failure::Said(message.into())
    }

    pub fn at(self, bottleneck: Option<Bottleneck>) -> Failure {
        match (self, bottleneck) {
            (Failure::Said(message), Some(found)) => Failure::Peaked(message, Box::new(found)),
            (failure, _) => failure,
        }
    }

    pub fn problems(self, program: &str, is_rust: bool) -> Vec<Problem> {
        match self {
            Failure::Rejected(errors) => errors
                .iter()
                .map(|error| Problem::of_error(error, program))
                .collect(),
            Failure::Said(message) => vec![Problem::error(message)],
            Failure::Peaked(message, bottleneck) => {
                let note = bottleneck
                    .to_string()
                    .replacen(&format!("{PROGRAM}:"), "line ", 1);
                let help = [
                    bottleneck.is_result().then_some(if is_rust { "return only what you need" } else { "ask only for what you need, with an event or a function" }),
                    bottleneck.is_combination().then_some("keep fewer values at once: fold each draw into a total as soon as it is made"),
                    Some("the view Samples estimates any distribution"),
                ];
                vec![Problem {
                    notes: vec![printable(&note)],
                    help: help.into_iter().flatten().map(String::from).collect(),
                    ..Problem::error(message)
                }]
            }
        }
    }
}

impl From<Errors> for Failure {
    fn from(errors: Errors) -> Failure {
        Failure::Rejected(errors)
    }
}

impl From<RunError> for Failure {
    fn from(error: RunError) -> Failure {
        let limit = match error {
            RunError::TooManyStates { limit } => format!("{limit} states"),
            RunError::TooMuchMemory { limit } => format!("{} MiB of memory", limit >> 20),
            RunError::TooMuchWork { limit } => format!("{limit} units of work"),
            RunError::Arguments(cause) => {
                return Failure::said(format!("{cause}: change the field Arguments"));
            }
            error => return Failure::said(error.to_string()),
        };
        Failure::said(format!(
            "this passes the page's limit of {limit}. The `rslr` command has limits that you can raise"
        ))
    }
}

impl From<SemanticsError> for Failure {
    fn from(error: SemanticsError) -> Failure {
        Failure::said(match error {
            SemanticsError::OverBudget { .. } => format!("{error}: use a smaller term"),
            _ => error.to_string(),
        })
    }
}

#[derive(Serialize)]
pub struct Problem {
    severity: &'static str,
    kind: Option<String>,
    message: String,
    places: Vec<Place>,
    notes: Vec<String>,
    help: Vec<String>,
}

#[derive(Serialize)]
struct Place {
    /// A field or a module, unless it is the editor's text.
    file: Option<String>,
    line: usize,
    range: Option<[usize; 2]>,
    excerpt: String,
    text: String,
}

impl Problem {
    /// The lines of the `message` after the first are its help.
    pub fn error(message: String) -> Problem {
        let (message, help) = message.split_once('\n').unwrap_or((&message, ""));
        let help = help.lines().map(printable).collect::<Vec<_>>().join("\n");
        let message = printable(message);
        Problem {
            severity: "error",
            kind: None,
            message,
            places: vec![],
            notes: vec![],
            help: Vec::from_iter(Some(help).filter(|help| !help.is_empty())),
        }
    }

    pub fn warning(message: String) -> Problem {
        Problem {
            severity: "warning",
            ..Problem::error(message)
        }
    }

    fn of_error(error: &Error, program: &str) -> Problem {
        let is_for_the_page = |help: &String| !help.contains("`Compiler::");
        Problem {
            kind: Some(error.kind().to_string()),
            places: places(error.labels(), program),
            notes: sentences(error.notes()),
            help: sentences(error.help())
                .into_iter()
                .filter(is_for_the_page)
                .collect(),
            ..Problem::error(error.message().into())
        }
    }

    pub fn of_warnings(warnings: &[Warning], program: &str) -> Vec<Problem> {
        let problem = |warning: &Warning| {
            let (places, help) = (places(warning.labels(), program), sentences(warning.help()));
            Problem {
                places,
                help,
                ..Problem::warning(warning.message().into())
            }
        };
        warnings.iter().map(problem).collect()
    }
}

fn places(labels: &[Label], program: &str) -> Vec<Place> {
    let place = |label: &Label| {
        let is_in_editor = label.file() == PROGRAM;
        Place {
            file: (!is_in_editor).then(|| label.file().to_owned()),
            line: label.line(),
            range: is_in_editor.then(|| range_of(label, program)),
            excerpt: printable(&clipped(label.excerpt(), 40).replace('\n', " ")),
            text: printable(label.text()),
        }
    };
    labels.iter().map(place).collect()
}

fn sentences(texts: &[String]) -> Vec<String> {
    texts.iter().map(|text| printable(text)).collect()
}

/// The first so many characters, and `…` for any more.
pub fn clipped(text: &str, characters: usize) -> String {
    text.char_indices()
        .nth(characters)
        .map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}
