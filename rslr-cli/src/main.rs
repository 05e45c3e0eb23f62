//! The `rslr` command.

mod arguments;
mod chance;
mod check;
mod claims;
mod clock;
mod compare;
mod dist;
mod failure;
mod guard;
mod load;
mod options;
mod output;
mod paper;
mod progress;
mod results;
mod run;
mod rust;
mod show;

use std::env;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use rslr::printable;

use self::clock::Clock;
use self::failure::Failure;
use self::options::{Allowance, Cli, Verb};

fn main() -> ExitCode {
    let outcome = parse().and_then(|verb| {
        let clock = Clock::start(verb.allowance().and_then(Allowance::time), report);
        let mut out = BufWriter::new(clock.stopped_by(io::stdout()));
        let outcome = perform(&verb, &clock, &mut out);
        clock.stop();
        outcome.and(out.flush().map_err(Failure::from))
    });
    outcome.map_or_else(report, |()| 0).into()
}

/// Tells of a failure, in JSON too if that is wanted, and gives the status.
fn report(failure: Failure) -> u8 {
    // The words are searched, and not the options, since they may be what failed to parse.
    let wants_json = env::args_os()
        .take_while(|word| word != "--")
        .any(|word| word == "--json");
    if let Some(errors) = failure.json().filter(|_| wants_json) {
        _ = writeln!(io::stdout(), "{errors}");
    }
    failure.report()
}

fn parse() -> Result<Verb, Failure> {
    Cli::try_parse().map(|cli| cli.verb).map_err(|error| {
        // clap quotes the words as they are, so the error to show is the one that their printable forms give.
        let words = env::args_os().map(|word| printable(&word.to_string_lossy()));
        Failure::Options(Cli::try_parse_from(words).err().unwrap_or(error))
    })
}

fn perform(verb: &Verb, clock: &Clock, out: &mut dyn Write) -> Result<(), Failure> {
    if let Some(outcome) = rust::perform(verb, clock, out) {
        return outcome;
    }
    match verb {
        Verb::Check(options) => check::check(options, out),
        Verb::Run(options) => run::run(options, clock, out),
        Verb::Dist(options) => dist::dist(options, clock, out),
        Verb::Compare(options) => compare::compare(options, clock, out),
        Verb::Panics(options) => rust::panics(options, clock, out),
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
