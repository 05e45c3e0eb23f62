//! Two terms, on all inputs.

use rslr::{BigUint, Contrast, Difference, Limits, Nat, Probability, Progress, Value};
use serde_json::{Value as Json, json};

use crate::chart::fraction;
use crate::problem::{Failure, Problem, Result};
use crate::request::{Request, SHOWN_BITS, filled, limits};

/// The most results that are shown at a witness.
pub const CONTRASTS: usize = 5;

/// What is only an extra is left out if it takes more than about a second.
pub fn brief_limits() -> Limits<'static> {
    Limits::new().work(300_000_000).bytes(128 << 20)
}

pub fn compare(request: &Request, watcher: &dyn Fn(Progress)) -> Result<Json> {
    let definitions = request.definitions()?;
    let Some((left, right)) = filled(&request.left).zip(filled(&request.right)) else {
        return Ok(Json::Null);
    };
    let (inputs, ranges) = inputs(&request.for_all)?;
    let inputs: Vec<(&str, u64)> = inputs
        .iter()
        .map(|(name, digits)| (&**name, *digits))
        .collect();
    let mut conditions = ranges
        .iter()
        .map(String::as_str)
        .chain(filled(&request.r#where));
    let plain = conditions.try_fold(
        definitions.compare(left, right, &inputs)?,
        |kept, condition| kept.only(condition),
    )?;
    let comparison = request
        .ratio()?
        .map_or_else(|| plain.clone(), |ratio| plain.ratio(ratio));
    let difference = comparison.difference_within(limits(watcher))?;
    let contrasts = (difference.distance != Probability::ZERO).then(|| {
        plain
            .contrast(&difference.witness, CONTRASTS, brief_limits())
            .ok()
    });
    let input = |(name, number)| format!("{name} = {}", request.show(&Value::Nat(number)));
    let mut answer = report(
        &difference.map(|witness| witness.into_iter().map(input).collect()),
        &contrasts.flatten().unwrap_or_default(),
        |result| request.show(result),
    );
    answer["warnings"] = json!(Problem::of_warnings(
        &comparison.warnings(),
        &request.program
    ));
    Ok(answer)
}

/// A probability as a fraction, with its decimal where its size is hard to see.
pub fn with_decimal(probability: &Probability) -> String {
    match (fraction(probability), probability.denominator().bits()) {
        (Some(fraction), ..=6) => fraction,
        (Some(fraction), ..=128) => format!("{fraction}  {}", probability.decimal()),
        _ => probability.decimal(),
    }
}

/// What a comparison found. The `contrasts` are those at the witness of the distance.
pub fn report<T>(
    found: &Difference<Vec<String>>,
    contrasts: &[Contrast<T>],
    show: impl Fn(&T) -> String,
) -> Json {
    let row = |row: &Contrast<T>| {
        [
            show(&row.result),
            with_decimal(&row.left),
            with_decimal(&row.right),
        ]
    };
    let distance = &found.sampling_distance;
    json!({
        "distance": with_decimal(&found.distance),
        "witness": found.witness,
        "ratio": found.ratio.as_ref().map_or("∞".into(), |ratio| match ratio.numer().bits() {
            ..=SHOWN_BITS => ratio.to_string(),
            bits => format!("a fraction of {bits} binary digits"),
        }),
        "epsilon": found.ratio.as_ref().map(|_| found.epsilon()),
        "delta": found.delta.as_ref().map(|delta| json!({ "probability": with_decimal(&delta.probability), "witness": delta.witness })),
        "contrasts": contrasts.iter().map(row).collect::<Vec<_>>(),
        "caveats": Vec::from_iter((*distance != Probability::ZERO).then(|| {
            format!("Draws are taken as exactly uniform: for sampling, the distance is within about {distance:.0e} of this.")
        })),
        "warnings": [],
    })
}

/// A name and its digits.
type Input = (String, u64);

/// The inputs, and the conditions that keep some below a number. `a:64, s<13` has two inputs.
fn inputs(text: &str) -> Result<(Vec<Input>, Vec<String>)> {
    let spaced = text
        .replace(':', " : ")
        .replace('<', " < ")
        .replace(',', " ");
    let (mut words, mut ranges) = (spaced.split_whitespace(), Vec::new());
    let inputs = std::iter::from_fn(|| {
        let (name, mut word) = (words.next()?, words.next());
        let sign = word.take_if(|word| matches!(*word, ":" | "<"));
        let number = word.or_else(|| words.next());
        let digits = match sign {
            Some("<") => number
                .and_then(|number| number.parse::<Nat>().ok())
                .map(|below| {
                    ranges.push(format!("{name} < {below:#x}"));
                    (BigUint::from(below).max(BigUint::ONE) - 1_u8).bits()
                }),
            _ => number.and_then(|number| number.parse().ok()),
        };
        Some(digits.map(|digits| (name.to_owned(), digits)))
    });
    let inputs = inputs.collect::<Option<_>>().ok_or_else(|| {
        Failure::said(format!(
            "cannot read `{text}` as inputs: write each as a name and its number of digits, as in `a:64 b:8`, or as a \
             name below a number, as in `s<13`"
        ))
    })?;
    Ok((inputs, ranges))
}
