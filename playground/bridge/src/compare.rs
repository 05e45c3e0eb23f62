//! Two terms, on all inputs.

use rslr::{Difference, Probability, Progress, Value};
use serde_json::{Value as Json, json};

use crate::chart::fraction;
use crate::problem::{Failure, Problem, Result};
use crate::request::{Request, SHOWN_BITS, limits};

pub fn compare(request: &Request, watcher: &dyn Fn(Progress)) -> Result<Json> {
    let definitions = request.definitions()?;
    if request.left.trim().is_empty() || request.right.trim().is_empty() {
        return Ok(Json::Null);
    }
    let comparison =
        definitions.compare(&request.left, &request.right, &inputs(&request.for_all)?)?;
    let Difference {
        distance,
        witness,
        ratio,
        sampling_distance,
        ..
    } = comparison.difference_within(limits(watcher))?;
    let input = |(name, number)| format!("{name} = {}", request.show(&Value::Nat(number)));
    Ok(json!({
        "distance": fraction(&distance).unwrap_or_else(|| format!("≈{distance:e}")),
        "witness": witness.into_iter().map(input).collect::<Vec<_>>(),
        "ratio": ratio.map_or("∞".into(), |ratio| match ratio.numer().bits() {
            ..=SHOWN_BITS => ratio.to_string(),
            bits => format!("a fraction of {bits} binary digits"),
        }),
        "samplingDistance": (sampling_distance != Probability::ZERO).then(|| format!("{sampling_distance:.0e}")),
        "warnings": Problem::of_warnings(&comparison.warnings(), &request.program),
    }))
}

/// `a:64, b: 8` has the inputs `a` and `b`.
fn inputs(text: &str) -> Result<Vec<(&str, u64)>> {
    let words: Vec<&str> = text
        .split([' ', ',', ':'])
        .filter(|word| !word.is_empty())
        .collect();
    let inputs = words
        .chunks(2)
        .map(|input| Some((input[0], input.get(1)?.parse().ok()?)));
    inputs.collect::<Option<_>>().ok_or_else(|| {
        Failure::said("write each input as a name and its number of digits, as in `a:64 b:8`")
    })
}
