//! Why the command stops, and with which status.

use std::io::{self, Write};
use std::time::Duration;

use clap::builder::styling::AnsiColor;
use rslr::semantics::SemanticsError;
use rslr::{Error, ErrorKind, Errors, Label, ModelError, ReadError, RunError, printable};
use serde_json::json;

#[derive(Debug)]
pub enum Failure {
    Rejected(Errors),
    /// A limit, or a file that is not text.
    Refused(ErrorKind, String),
    /// A limit that an exact answer has passed, with where its states peaked and what can be done.
    Hopeless {
        message: String,
        note: Option<String>,
        help: Vec<&'static str>,
    },
    Usage(String),
    /// A wrong use, whose message has lines of its own.
    Explained(String),
    /// A condition that cannot hold.
    Impossible(RunError),
    /// An answer has been printed, and is not the one that was claimed.
    Disproved(String),
    /// A command line that does not parse, or that asks for help.
    Options(clap::Error),
    Output(io::Error),
}

impl Failure {
    pub fn limit(message: String) -> Failure {
        Failure::Refused(ErrorKind::Limit, message)
    }

    pub fn too_much_work(limit: u64, cause: &str) -> Failure {
        Failure::limit(format!(
            "the limit is {limit} units of work, but {cause}. Raise --max-work, or use --force"
        ))
    }

    pub fn too_long(limit: Duration, cause: &str) -> Failure {
        Failure::limit(format!(
            "the limit is {} s, but {cause}. Raise --max-seconds, or use --force",
            limit.as_secs_f64()
        ))
    }

    pub fn unreadable(name: &str, cause: &ReadError) -> Failure {
        let message = format!("cannot read `{name}`: {cause}");
        if let ReadError::Io(_) = cause {
            Failure::Usage(message)
        } else {
            Failure::Refused(cause.kind(), message)
        }
    }

    /// Writes the failure to standard error, and gives the status to exit with.
    pub fn report(self) -> u8 {
        let style = AnsiColor::BrightRed.on_default().bold();
        let titled = |message: String| format!("{style}error{style:#}: {}", printable(&message));
        let (message, status) = match self {
            // The reader closed the pipe, so it has all that it wanted.
            Failure::Output(cause) if cause.kind() == io::ErrorKind::BrokenPipe => return 0,
            Failure::Output(cause) => (titled(format!("cannot write the output: {cause}")), 1),
            Failure::Rejected(errors) => (format!("{errors:#}"), 1),
            Failure::Refused(_, message) | Failure::Disproved(message) => (titled(message), 1),
            Failure::Hopeless {
                message,
                note,
                help,
            } => {
                let note = note
                    .iter()
                    .map(|note| format!("\n  = note: {}", printable(note)));
                let help = help.iter().map(|help| format!("\n  = help: {help}"));
                (titled(message) + &note.chain(help).collect::<String>(), 1)
            }
            Failure::Impossible(error) => (titled(error.to_string()), 1),
            Failure::Explained(message) => {
                let mut lines = message.lines();
                let first = titled(lines.next().unwrap_or_default().into());
                (
                    lines.fold(first, |text, line| text + "\n" + &printable(line)),
                    2,
                )
            }
            Failure::Usage(message) => (titled(message), 2),
            Failure::Options(error) => error.exit(),
        };
        tell(&message);
        status
    }

    /// What a caller who asked for JSON gets on standard output.
    pub fn json(&self) -> Option<String> {
        let placeless = |kind: &str, message: &str| {
            vec![json!({ "kind": kind, "message": message, "labels": [], "notes": [], "help": [] })]
        };
        let errors = match self {
            Failure::Rejected(errors) => errors.iter().map(error_json).collect(),
            Failure::Refused(kind, message) => placeless(&kind.to_string(), message),
            Failure::Hopeless {
                message,
                note,
                help,
            } => {
                let mut errors = placeless(&ErrorKind::Limit.to_string(), message);
                (errors[0]["notes"], errors[0]["help"]) = (json!(note.as_slice()), json!(help));
                errors
            }
            Failure::Impossible(error) => placeless("condition", &error.to_string()),
            Failure::Usage(message) | Failure::Explained(message) => placeless("usage", message),
            Failure::Options(error) if error.use_stderr() => {
                let text = error.render().to_string();
                placeless(
                    "usage",
                    text.trim_start_matches("error: ")
                        .split("\n\n")
                        .next()
                        .unwrap_or(&text),
                )
            }
            Failure::Options(_) | Failure::Output(_) | Failure::Disproved(_) => return None,
        };
        // JSON may hold some control characters as they are, but it may be read on a terminal too.
        let escaped = |c: char| match c.to_string() {
            plain if printable(&plain) == plain => plain,
            _ => format!("\\u{:04x}", u32::from(c)),
        };
        Some(
            json!({ "errors": errors })
                .to_string()
                .chars()
                .map(escaped)
                .collect(),
        )
    }
}

/// Writes a line to standard error, with colour only where a terminal wants it. Standard error may be closed.
pub fn tell(message: &str) {
    _ = writeln!(anstream::stderr(), "{message}");
}

fn error_json(error: &Error) -> serde_json::Value {
    let label = |label: &Label| json!({ "file": label.file(), "line": label.line(), "column": label.column(), "text": label.text() });
    let labels: Vec<_> = error.labels().iter().map(label).collect();
    json!({ "kind": error.kind().to_string(), "message": error.message(), "labels": labels, "notes": error.notes(), "help": error.help() })
}

impl From<io::Error> for Failure {
    fn from(cause: io::Error) -> Failure {
        Failure::Output(cause)
    }
}

impl From<RunError> for Failure {
    fn from(error: RunError) -> Failure {
        match error {
            RunError::TooManyStates { limit } => Failure::limit(format!(
                "the exact answer passes the limit of {limit} states. Raise --max-states"
            )),
            RunError::TooMuchMemory { limit } => Failure::limit(format!(
                "the program passes the limit of {} MiB of memory. Raise --max-memory",
                limit >> 20
            )),
            RunError::TooMuchWork { limit } => {
                Failure::too_much_work(limit, "the program takes more")
            }
            RunError::ImpossibleCondition | RunError::NoInput => Failure::Impossible(error),
            RunError::TooLarge { .. } => Failure::limit(error.to_string()),
            wrong_use => Failure::Usage(wrong_use.to_string()),
        }
    }
}

impl From<SemanticsError> for Failure {
    fn from(error: SemanticsError) -> Failure {
        match error {
            SemanticsError::OverBudget { .. } => {
                Failure::limit(format!("{error}: use a smaller term, or raise --budget"))
            }
            SemanticsError::ImpossibleCondition => RunError::ImpossibleCondition.into(),
            wrong_use => Failure::Usage(wrong_use.to_string()),
        }
    }
}

impl From<ModelError> for Failure {
    fn from(error: ModelError) -> Failure {
        match error {
            ModelError::Run(error) => error.into(),
            ModelError::Claim(why) => Failure::Explained(why),
            fault => Failure::Refused(ErrorKind::Unbounded, fault.to_string()),
        }
    }
}
