//! Exact distributions and samples, as the rows of the command's tables.

use rslr::{Distribution, Probability, Progress, TableRow, Value};
use serde_json::{Value as Json, json};

use crate::problem::{Failure, Problem, Result};
use crate::request::{Call, Request, SHOWN_BITS, limits, word};

const ROWS: usize = 128;

pub fn dist(request: &Request, watcher: &dyn Fn(Progress)) -> Result<Json> {
    let Call { program, arguments } = request.call()?;
    let [given, of] = [&request.given, &request.of]
        .map(|field| Some(field.as_str()).filter(|it| !it.trim().is_empty()));
    let question = given
        .into_iter()
        .try_fold(program.question(), |question, text| question.given(text))?;
    let question = of
        .into_iter()
        .try_fold(question, |question, text| question.of(text))?;
    let mut bottleneck = None;
    let limits = limits(watcher).on_refusal(|found| bottleneck = Some(found));
    let distribution = question.distribution_within(arguments, limits);
    let distribution = distribution.map_err(|error| Failure::from(error).at(bottleneck))?;
    let (chart, warnings) = (
        chart(request, question.namer(), &distribution, fraction),
        question.warnings(),
    );
    Ok(json!({ "chart": chart, "warnings": Problem::of_warnings(&warnings, &request.program) }))
}

pub fn run(request: &Request, watcher: &dyn Fn(Progress)) -> Result<Json> {
    let Call { program, arguments } = request.call()?;
    let samples = word("the number of samples", &request.samples)?;
    if samples == 0 {
        return Err(Failure::said("the number of samples must be at least 1"));
    }
    let first = program.sample_under(&mut request.rng()?, &arguments, limits(watcher))?;
    let shares = program.frequencies(&mut request.rng()?, &arguments, samples, limits(watcher))?;
    let count =
        |share: &Probability| Some((share.numerator() * samples / share.denominator()).to_string());
    Ok(
        json!({ "first": request.show(&first), "chart": chart(request, program.namer(), &shares, count) }),
    )
}

/// A probability in full, unless it is too long to show.
pub fn fraction(probability: &Probability) -> Option<String> {
    (probability.denominator().bits() <= SHOWN_BITS).then(|| probability.to_string())
}

/// The rows and the footer, with the names that `namer` has for the results, or else with the mean if they are numbers.
fn chart(
    request: &Request,
    namer: Option<impl Fn(&Value) -> String>,
    distribution: &Distribution<Value>,
    exactly: impl Fn(&Probability) -> Option<String>,
) -> Json {
    let table = distribution
        .table()
        .rows(ROWS)
        .labels(|value| request.show(value));
    let is_short_number = |value: &Value| {
        value
            .as_nat()
            .is_some_and(|number| number.bits() <= SHOWN_BITS)
    };
    let table = match namer {
        Some(name) => table.labels(move |value| format!("{} {}", request.show(value), name(value))),
        None if distribution.iter().all(|(value, _)| is_short_number(value)) => {
            table.mean_of(|value| value.as_nat().expect("each is a number"))
        }
        None => table,
    };
    let row = |TableRow {
                   label,
                   probability,
                   decimal,
                   bar,
                   ..
               }| json!({ "label": label, "exactly": exactly(probability), "decimal": decimal, "bar": bar });
    json!({ "rows": table.shown().into_iter().map(row).collect::<Vec<_>>(), "footer": table.footer() })
}
