//! `rslr run`

use std::io::Write;

use indicatif::ProgressBar;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rslr::{Compiled, Progress, Value};
use serde_json::json;

use crate::clock::Clock;
use crate::failure::Failure;
use crate::guard::Guard;
use crate::load::load;
use crate::options::Run;
use crate::progress::with_progress;
use crate::show::Shown;

/// The default of `--max-memory`.
const MEMORY_MIB: usize = 2048;
pub const ROWS: usize = 32;

pub fn run(options: &Run, clock: &Clock, out: &mut dyn Write) -> Result<(), Failure> {
    let loaded = load(&options.input)?;
    let (program, arguments) = (loaded.program()?, &loaded.arguments);
    let guard = Guard::new(clock, &options.allowance, memory(options)).with_trial(
        &program,
        program.lengths(arguments)?,
        options.samples.unwrap_or(1),
        &options.allowance,
    );
    match options.samples {
        Some(samples) => histogram(&program, arguments, samples, &guard, options, out),
        None => once(&program, arguments, &guard, options, out),
    }
}

fn once(
    program: &Compiled,
    arguments: &[Value],
    guard: &Guard<'_>,
    options: &Run,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    let seed = options
        .chance
        .coins
        .is_none()
        .then(|| options.chance.seed());
    let result = with_progress("running", None, |line| {
        let limits = guard.limits(line, show_steps);
        match seed {
            Some(seed) => {
                program.sample_under(&mut ChaCha8Rng::seed_from_u64(seed), arguments, limits)
            }
            None => program.replay_under(options.chance.coins(), arguments, limits),
        }
    });
    let result = result.map_err(|error| guard.failure(error))?;
    guard.admit(options.base.printing(&result))?;
    let text = with_progress("printing", None, |_| options.base.show(&result));
    if options.form.json {
        return Ok(writeln!(
            out,
            "{}",
            json!({ "result": text, "seed": seed.map(|seed| seed.to_string()) })
        )?);
    }
    Ok(writeln!(out, "{text}")?)
}

pub fn memory(options: &Run) -> usize {
    options.max_memory.unwrap_or(if options.allowance.force {
        usize::MAX
    } else {
        MEMORY_MIB
    })
}

pub fn show_samples(line: &ProgressBar, progress: Progress) {
    line.set_position(progress.samples);
}

pub fn show_steps(line: &ProgressBar, progress: Progress) {
    line.set_message(format!(
        "{} steps, {} MiB",
        progress.steps,
        progress.bytes >> 20
    ));
}

fn histogram(
    program: &Compiled,
    arguments: &[Value],
    samples: u64,
    guard: &Guard<'_>,
    options: &Run,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    let seed = options.chance.seed();
    let shares = with_progress("sampling", Some(samples), |line| {
        let limits = guard.limits(line, show_samples);
        program.frequencies(
            &mut ChaCha8Rng::seed_from_u64(seed),
            arguments,
            samples,
            limits,
        )
    });
    let shares = shares.map_err(|error| guard.failure(error))?;
    Shown {
        base: options.base,
        form: options.form,
        rows: ROWS,
        namer: program.namer(),
        samples: Some((samples, seed)),
        guard,
    }
    .write(&shares, out)
}
