//! The `rslr` command.

mod check;
mod dist;
mod failure;
mod load;
mod options;
mod output;
mod paper;
mod progress;
mod refusal;
mod run;
mod values;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::failure::Failure;
use self::options::{Cli, Verb};

fn main() -> ExitCode {
    let verb = Cli::parse().verb;
    let mut out = BufWriter::new(io::stdout().lock());
    let outcome = perform(&verb, &mut out);
    match outcome.and(out.flush().map_err(Failure::from)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

fn perform(verb: &Verb, out: &mut dyn Write) -> Result<(), Failure> {
    match verb {
        Verb::Check(options) => or_json_errors(options.json, out, |out| check::check(options, out)),
        Verb::Run(options) => or_json_errors(options.json, out, |out| run::run(options, out)),
        Verb::Dist(options) => or_json_errors(options.json, out, |out| dist::dist(options, out)),
        Verb::Trace(options) => paper::trace(options, out),
        Verb::Unroll(options) => paper::unroll(options, out),
        Verb::Derive(options) => paper::derive(options, out),
        Verb::Completions { shell } => {
            // The generator panics if it cannot write.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "rslr", &mut script);
            Ok(out.write_all(&script)?)
        }
    }
}

/// A caller who asked for JSON gets a rejected program's errors that way too.
fn or_json_errors(
    json: bool,
    out: &mut dyn Write,
    verb: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let outcome = verb(out);
    if let (true, Err(Failure::Rejected(errors))) = (json, &outcome) {
        writeln!(out, "{}", failure::json(errors))?;
    }
    outcome
}
