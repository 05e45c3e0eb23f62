//! `rslr compare`

use std::io::{self, Write};

use rslr::{BigRational, Difference, Probability, RunError, Value};
use serde_json::{Map, json};

use crate::clock::Clock;
use crate::failure::Failure;
use crate::guard::Guard;
use crate::load::{load, tell_warnings};
use crate::options::{Compare, Input};
use crate::progress::{show_states, with_progress};

pub fn compare(options: &Compare, clock: &Clock, out: &mut dyn Write) -> Result<(), Failure> {
    let text = options
        .text
        .clone()
        .or_else(|| options.file.is_none().then(String::new));
    let loaded = load(&Input {
        words: options.file.iter().cloned().collect(),
        text,
        entry: None,
    })?;
    let inputs: Vec<(&str, u64)> = options
        .for_all
        .iter()
        .map(|(name, digits)| (name.as_str(), *digits))
        .collect();
    let comparison = loaded
        .definitions
        .compare(&options.left, &options.right, &inputs)
        .map_err(Failure::Rejected)?;
    tell_warnings(&comparison.warnings());

    let guard = Guard::new(clock, &options.allowance, options.room.max_memory);
    let difference = with_progress("working", None, |line| {
        comparison.difference_within(
            guard
                .limits(line, show_states)
                .states(options.room.max_states),
        )
    });
    let difference = difference.map_err(|error| match error {
            RunError::TooManyStates { limit } => Failure::limit(format!(
                "both the list of inputs and the decision diagram pass the limit of {limit} states: give --for-all fewer digits, or raise --max-states"
            )),
            error => guard.failure(error),
        })?;
    let verdict = match &options.at_most {
        Some(most) if difference.distance > *most => Err(Failure::Disproved(format!(
            "the distance is greater than {most}"
        ))),
        _ => Ok(()),
    };
    // The verdict takes priority: a closed pipe does not count as a failure, and would hide a disproved claim.
    verdict.and(report(difference, options, out).map_err(Failure::Output))
}

fn report(difference: Difference, options: &Compare, out: &mut dyn Write) -> io::Result<()> {
    let Difference {
        distance,
        witness,
        ratio,
        sampling_distance,
        ..
    } = difference;
    let witness: Vec<(String, String)> = witness
        .into_iter()
        .map(|(name, number)| (name, options.base.show(&Value::Nat(number))))
        .collect();
    let ratio = ratio.as_ref().map_or("inf".into(), BigRational::to_string);
    if options.json {
        let witness: Map<String, serde_json::Value> = witness
            .into_iter()
            .map(|(name, number)| (name, number.into()))
            .collect();
        writeln!(
            out,
            "{}",
            json!({ "distance": distance.to_string(), "witness": witness, "ratio": ratio })
        )?;
    } else {
        let witness: Vec<String> = witness
            .iter()
            .map(|(name, number)| format!("{name} = {number}"))
            .collect();
        writeln!(out, "distance  {}", with_magnitude(&distance))?;
        if !witness.is_empty() {
            writeln!(out, "witness   {}", witness.join(", "))?;
        }
        writeln!(out, "ratio     {ratio}")?;
        if sampling_distance != Probability::ZERO {
            writeln!(
                out,
                "draws are taken as exactly uniform: for sampling, the distance is within about {sampling_distance:.0e} of this"
            )?;
        }
    }
    Ok(())
}

/// A fraction, and its size where that is hard to see.
fn with_magnitude(probability: &Probability) -> String {
    match probability.complement() {
        _ if probability.denominator().bits() <= 10 => probability.to_string(),
        rest if rest < Probability::new(1_u32, 100_u32) => {
            format!("{probability}  ≈1 − {rest:.2e}")
        }
        _ => format!("{probability}  ≈{probability:.2e}"),
    }
}
