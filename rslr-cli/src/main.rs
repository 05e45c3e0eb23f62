//! The `rslr` command.

mod arguments;
mod chance;
mod check;
mod compare;
mod dist;
mod failure;
mod guard;
mod load;
mod options;
mod output;
mod paper;
mod progress;
mod run;

use std::env;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use rslr::printable;

use self::failure::Failure;
use self::options::{Cli, Verb};

fn main() -> ExitCode {
    let mut out = BufWriter::new(io::stdout().lock());
    let outcome = parse().and_then(|verb| perform(&verb, &mut out));
    // The words are searched, and not the options, since they may be what failed to parse.
    let wants_json = env::args_os().take_while(|word| word != "--").any(|word| word == "--json");
    if let Some(errors) = outcome.as_ref().err().filter(|_| wants_json).and_then(Failure::json) {
        _ = writeln!(out, "{errors}");
    }
    match outcome.and(out.flush().map_err(Failure::from)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

fn parse() -> Result<Verb, Failure> {
    Cli::try_parse().map(|cli| cli.verb).map_err(|error| {
        // clap quotes the words as they are, so the error to show is the one that their printable forms give.
        let words = env::args_os().map(|word| printable(&word.to_string_lossy()));
        Failure::Options(Cli::try_parse_from(words).err().unwrap_or(error))
    })
}

fn perform(verb: &Verb, out: &mut dyn Write) -> Result<(), Failure> {
    match verb {
        Verb::Check(options) => check::check(options, out),
        Verb::Run(options) => run::run(options, out),
        Verb::Dist(options) => dist::dist(options, out),
        Verb::Compare(options) => compare::compare(options, out),
        Verb::Expand(options) => paper::expand(options, out),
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
