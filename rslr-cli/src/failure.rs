//! Why the command stops, and with which status.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::builder::styling::AnsiColor;
use rslr_core::error::{Error, Errors, Label};
use rslr_core::semantics::SemanticsError;
use rslr_runtime::RunError;
use serde_json::json;

#[derive(Debug)]
pub enum Failure {
    Rejected(Errors),
    /// A limit, or a file that is not text.
    Refused(String),
    Usage(String),
    Output(io::Error),
}

impl Failure {
    pub fn report(self) -> ExitCode {
        let style = AnsiColor::BrightRed.on_default().bold();
        let titled = |message: String| format!("{style}error{style:#}: {message}");
        let (message, status) = match self {
            // The reader has all that it wanted.
            Failure::Output(cause) if cause.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
            Failure::Output(cause) => (titled(format!("cannot write the output: {cause}")), 1),
            Failure::Rejected(errors) => (format!("{errors:#}"), 1),
            Failure::Refused(message) => (titled(message), 1),
            Failure::Usage(message) => (titled(message), 2),
        };
        tell(&message);
        ExitCode::from(status)
    }
}

/// Writes a line to standard error, with colour only where a terminal wants it. It may be closed too.
pub fn tell(message: &str) {
    _ = writeln!(anstream::stderr(), "{message}");
}

pub fn json(errors: &Errors) -> serde_json::Value {
    let label = |label: &Label| json!({ "file": label.file(), "line": label.line(), "column": label.column(), "text": label.text() });
    let error = |error: &Error| {
        let labels: Vec<_> = error.labels().iter().map(label).collect();
        json!({ "kind": error.kind().to_string(), "message": error.message(), "labels": labels, "notes": error.notes(), "help": error.help() })
    };
    json!({ "errors": errors.iter().map(error).collect::<Vec<_>>() })
}

impl From<io::Error> for Failure {
    fn from(cause: io::Error) -> Failure {
        Failure::Output(cause)
    }
}

impl From<RunError> for Failure {
    fn from(error: RunError) -> Failure {
        let ways_out = "use shorter arguments, sample with `rslr run --samples N`, or raise";
        match error {
            RunError::TooManyStates { limit } => Failure::Refused(format!(
                "the distribution passes the limit of {limit} states: {ways_out} --max-states"
            )),
            RunError::TooMuchMemory { limit } => Failure::Refused(format!(
                "the distribution passes the limit of {} MiB of memory: {ways_out} --max-memory",
                limit >> 20
            )),
            wrong_use => Failure::Usage(wrong_use.to_string()),
        }
    }
}

impl From<SemanticsError> for Failure {
    fn from(error: SemanticsError) -> Failure {
        match error {
            SemanticsError::OverBudget { .. } => {
                Failure::Refused(format!("{error}: use shorter arguments, or raise --budget"))
            }
            wrong_use => Failure::Usage(wrong_use.to_string()),
        }
    }
}
