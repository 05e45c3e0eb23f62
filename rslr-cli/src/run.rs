//! `rslr run`

use std::collections::BTreeMap;
use std::io::Write;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rslr_core::probability::Probability;
use rslr_runtime::{Distribution, Value};
use serde_json::json;

use crate::failure::Failure;
use crate::load::load;
use crate::options::Run;
use crate::output::write_outcomes;
use crate::progress::with_progress;
use crate::refusal;

pub fn run(options: &Run, out: &mut dyn Write) -> Result<(), Failure> {
    let loaded = load(&options.input)?;
    let (program, arguments) = (loaded.program()?, &loaded.arguments);
    if !options.force {
        let (lengths, samples) = (program.lengths(arguments)?, options.samples.unwrap_or(1));
        refusal::for_time(&program, &lengths, samples)?;
        refusal::for_memory(&program, &lengths, samples)?;
    }
    if let Some(coins) = &options.chance.coins {
        let result = with_progress("running", None, |_| program.replay(coins.iter().copied(), arguments))?;
        return print(out, &result, None, options);
    }
    let seed = options.chance.seed();
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let Some(samples) = options.samples else {
        let result = with_progress("running", None, |_| program.sample(&mut rng, arguments))?;
        return print(out, &result, Some(seed), options);
    };

    let mut counts: BTreeMap<Value, u64> = BTreeMap::new();
    with_progress("sampling", Some(samples), |line| {
        line.wrap_iter(0..samples).try_for_each(|_| {
            program.sample(&mut rng, arguments).map(|value| *counts.entry(value).or_default() += 1)
        })
    })?;
    if options.json {
        let outcomes =
            counts.iter().map(|(value, count)| json!({ "value": options.base.show(value), "count": count }));
        write!(out, "{{")?;
        write_outcomes(out, outcomes)?;
        return Ok(writeln!(out, ",\"samples\":{samples},\"seed\":\"{seed}\"}}")?);
    }
    let shares = counts.into_iter().map(|(value, count)| (value, Probability::new(count, samples)));
    Ok(writeln!(
        out,
        "{}",
        options.base.table(&Distribution::from_outcomes(shares.collect())).counts(samples)
    )?)
}

fn print(out: &mut dyn Write, result: &Value, seed: Option<u64>, options: &Run) -> Result<(), Failure> {
    let text = with_progress("printing", None, |_| options.base.show(result));
    if options.json {
        return Ok(writeln!(
            out,
            "{}",
            json!({ "result": text, "seed": seed.map(|seed| seed.to_string()) })
        )?);
    }
    Ok(writeln!(out, "{text}")?)
}
