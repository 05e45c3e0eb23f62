//! `rslr dist` and `rslr run` on a `.rs` file.

use std::io::Write;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rslr::{Distribution, RustOutcome, printable};
use serde_json::json;

use super::{Loaded, refuse};
use crate::clock::Clock;
use crate::failure::Failure;
use crate::guard::Guard;
use crate::options::{Dist, Form, Method, Run};
use crate::progress::{show_states, with_progress};
use crate::results::{Results, SQUARED_DIGITS};
use crate::run::{ROWS, memory, show_samples, show_steps};

fn write(
    outcomes: &Distribution<RustOutcome<'_>>,
    form: Form,
    rows: usize,
    samples: Option<(u64, u64)>,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    let is_short = |(outcome, _): (&RustOutcome<'_>, _)| {
        outcome
            .integer()
            .is_some_and(|number| number.numer().bits() <= SQUARED_DIGITS)
    };
    let numbers = (!form.csv && outcomes.iter().all(is_short))
        .then(|| outcomes.map(|outcome| outcome.integer().unwrap_or_default()));
    let results = Results {
        distribution: outcomes,
        text: &RustOutcome::to_string,
        numbers,
        samples,
    };
    let table = || {
        let table = outcomes
            .table()
            .labels(|outcome| printable(&outcome.to_string()))
            .rows(rows)
            .exact_by("--json")
            .whole_labels();
        results
            .numbers
            .iter()
            .fold(table, |table, numbers| table.mean(&numbers.mean()))
    };
    Ok(results.write(form, table, out)?)
}

pub(super) fn dist(
    loaded: &Loaded,
    options: &Dist,
    clock: &Clock,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    refuse(
        options.base,
        &[
            ("--given", !options.given.is_empty()),
            ("--of", options.of.is_some()),
            ("--by", !matches!(options.by, Method::Exact)),
        ],
    )?;
    let function = loaded.entry()?;
    let (call, program) = (function.call(&loaded.arguments)?, function.compiled());
    let guard = Guard::new(clock, &options.allowance, options.room.max_memory);
    let results = with_progress("working", None, |line| {
        program.distribution_within(
            call.arguments(),
            guard
                .limits(line, show_states)
                .states(options.room.max_states),
        )
    });
    let hopeless = |error| guard.hopeless(error, Some(function), !loaded.arguments.is_empty());
    let outcomes = call.outcomes(&results.map_err(hopeless)?)?;
    write(&outcomes, options.form, options.rows.into(), None, out)
}

pub(super) fn run(
    loaded: &Loaded,
    options: &Run,
    clock: &Clock,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    refuse(options.base, &[("--coins", options.chance.coins.is_some())])?;
    let function = loaded.entry()?;
    let (call, program) = (function.call(&loaded.arguments)?, function.compiled());
    let (guard, seed) = (
        Guard::new(clock, &options.allowance, memory(options)),
        options.chance.seed(),
    );
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let Some(samples) = options.samples else {
        let result = with_progress("running", None, |line| {
            program.sample_under(&mut rng, call.arguments(), guard.limits(line, show_steps))
        });
        let text = call
            .outcome(&result.map_err(|error| guard.failure(error))?)?
            .to_string();
        return Ok(writeln!(
            out,
            "{}",
            if options.form.json {
                json!({ "result": text, "seed": seed.to_string() }).to_string()
            } else {
                printable(&text)
            }
        )?);
    };
    let shares = with_progress("sampling", Some(samples), |line| {
        program.frequencies(
            &mut rng,
            call.arguments(),
            samples,
            guard.limits(line, show_samples),
        )
    });
    let shares = call.outcomes(&shares.map_err(|error| guard.failure(error))?)?;
    write(&shares, options.form, ROWS, Some((samples, seed)), out)
}
