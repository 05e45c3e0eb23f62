//! `rslr run`

use std::collections::BTreeMap;
use std::io::Write;

use num_bigint::BigUint;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rslr_core::probability::Probability;
use rslr_runtime::{Compiled, Distribution, Value};
use serde_json::json;

use crate::failure::Failure;
use crate::load::load;
use crate::options::Run;
use crate::progress::with_progress;
use crate::values::Shown;

/// Some ten minutes of the interpreter's time.
const MAX_UNROLLINGS: u64 = 10_000_000_000;
/// Where each unrolling may keep a closure or a number, this many are some gigabytes.
const MAX_KEPT: u64 = 20_000_000;
/// A longer number takes minutes to print.
const MAX_OUTPUT_BITS: u64 = 1 << 28;
/// The most distinct results in a histogram, and the most bits in all of them.
const MAX_RESULTS: u64 = 1 << 24;
const MAX_HISTOGRAM_BITS: u64 = 1 << 35;

pub fn run(options: &Run, out: &mut dyn Write) -> Result<(), Failure> {
    let loaded = load(&options.input)?;
    let (program, arguments) = (loaded.program()?, &loaded.arguments);
    if !options.force {
        refuse_long_work(&program, &program.lengths(arguments)?, options.samples.unwrap_or(1))?;
    }
    let shown = |value: Value| Shown { value, binary: options.binary };
    if let Some(coins) = &options.chance.coins {
        let result = with_progress("running", None, |_| program.replay(coins.iter().copied(), arguments))?;
        return print(out, &shown(result), None, options.json);
    }
    let seed = options.chance.seed();
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let Some(samples) = options.samples else {
        let result = with_progress("running", None, |_| program.sample(&mut rng, arguments))?;
        return print(out, &shown(result), Some(seed), options.json);
    };

    let mut counts: BTreeMap<Shown, u64> = BTreeMap::new();
    with_progress("sampling", Some(samples), |line| {
        line.wrap_iter(0..samples).try_for_each(|_| {
            program.sample(&mut rng, arguments).map(|value| *counts.entry(shown(value)).or_default() += 1)
        })
    })?;
    if options.json {
        let outcomes: Vec<_> = counts
            .iter()
            .map(|(value, count)| json!({ "value": format!("{value:?}"), "count": count }))
            .collect();
        return Ok(writeln!(
            out,
            "{}",
            json!({ "outcomes": outcomes, "samples": samples, "seed": seed.to_string() })
        )?);
    }
    let shares = counts.into_iter().map(|(value, count)| (value, Probability::new(count, samples)));
    Ok(writeln!(out, "{}", Distribution::from_outcomes(shares.collect()).histogram(samples))?)
}

fn print(out: &mut dyn Write, result: &Shown, seed: Option<u64>, json: bool) -> Result<(), Failure> {
    let text = with_progress("printing", None, |_| format!("{result:?}"));
    Ok(writeln!(
        out,
        "{}",
        if json {
            json!({ "result": text, "seed": seed.map(|seed| seed.to_string()) }).to_string()
        } else {
            text
        }
    )?)
}

fn refuse_long_work(program: &Compiled, lengths: &[u64], samples: u64) -> Result<(), Failure> {
    let (unrollings, output) = (program.bounds().unrollings(), program.bounds().output_bits());
    let (rounds, digits) = (unrollings.at(lengths), output.at(lengths));
    let work = (program.work(lengths) + 1_u32) * samples;
    let results = u32::try_from(&digits * program.ty().uncurried().1.leaves())
        .map_or(u64::MAX, |bits| 2_u64.saturating_pow(bits))
        .min(samples);
    let bound = format!("its unrollings are bounded by {unrollings} = {}", amount(&rounds));
    let (danger, cause) = if work > MAX_UNROLLINGS.into() {
        let size =
            (program.work(lengths) > rounds).then(|| format!(", it expands to {} nodes", program.size()));
        let times = (samples > 1).then(|| format!(", it is run {samples} times"));
        (
            "take hours",
            format!(
                "{bound}{}{}, and the limit is {MAX_UNROLLINGS}",
                size.unwrap_or_default(),
                times.unwrap_or_default()
            ),
        )
    } else if rounds > MAX_KEPT.into() && program.grows_with_unrollings() {
        (
            "exhaust memory",
            format!("{bound}, each may keep a function or a number, and the limit for that is {MAX_KEPT}"),
        )
    } else if digits > MAX_OUTPUT_BITS.into() {
        (
            "exhaust memory",
            format!(
                "its output bits are bounded by {output} = {}, and the limit is {MAX_OUTPUT_BITS}",
                amount(&digits)
            ),
        )
    } else if results > MAX_RESULTS || &digits * results > MAX_HISTOGRAM_BITS.into() {
        ("exhaust memory", format!("the histogram may hold {results} results of {output} = {digits} bits"))
    } else {
        return Ok(());
    };
    Err(Failure::Refused(format!("this could {danger}: {cause}. Use --force to run it anyway")))
}

/// A count, or its magnitude if it is too long to read.
pub fn amount(count: &BigUint) -> String {
    if count.bits() <= 128 { count.to_string() } else { format!("about 2^{}", count.bits() - 1) }
}
