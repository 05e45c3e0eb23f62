//! Claims about Rust functions, for all inputs.

use rslr::{BigUint, Claim, Probability, Progress, RustFunction, Witness};
use serde_json::{Value as Json, json};

use super::Functions;
use crate::compare::{CONTRASTS, brief_limits, report, with_decimal};
use crate::problem::{Problem, Result};
use crate::request::{Request, filled, limits};

const TERM: &str = "The condition is read as RSLR: nothing overflows, and `a - b` stops at 0. For Rust's arithmetic, name a function.";
const EXACT: &str = "Draws are taken as exact. One that `rand` makes is off by at most 2^-48.";

pub fn compare(
    functions: &Functions,
    request: &Request,
    watcher: &dyn Fn(Progress),
) -> Result<Json> {
    let Some((left, right)) = filled(&request.left).zip(filled(&request.right)) else {
        return Ok(Json::Null);
    };
    let (left, right) = (functions.named(left)?, functions.named(right)?);
    let (plain, warnings) = claim(functions, left, request);
    let claim = request
        .ratio()?
        .into_iter()
        .fold(plain.clone(), Claim::ratio);
    let difference = claim.compare_within(right, limits(watcher))?;
    let contrasts = (difference.distance != Probability::ZERO).then(|| {
        plain
            .contrast(right, &difference.witness, CONTRASTS, brief_limits())
            .ok()
    });
    let mut answer = report(
        &difference.map(|witness| named(&witness)),
        &contrasts.flatten().unwrap_or_default(),
        |result| result.as_deref().unwrap_or("panic").into(),
    );
    answer["warnings"] = json!(warnings);
    answer["caveats"] = caveats(functions, &[left, right], request);
    Ok(answer)
}

pub fn panics(
    functions: &Functions,
    request: &Request,
    watcher: &dyn Fn(Progress),
) -> Result<Json> {
    let function = functions.entry(request)?;
    let (claim, warnings) = claim(functions, function, request);
    let found = claim.panics_within(|| limits(watcher))?;
    Ok(json!({
        "function": function.name(),
        "probability": with_decimal(&found.probability),
        "witness": found.witness.as_ref().map(named).unwrap_or_default(),
        "panic": found.panic.map(|panic| panic.to_string()),
        "caveats": caveats(functions, &[function], request),
        "warnings": warnings,
    }))
}

/// The claim about `function` on the inputs that the request keeps, and a warning if its condition panics on some.
fn claim<'f>(
    functions: &'f Functions,
    function: &'f RustFunction,
    request: &Request,
) -> (Claim<'f, Vec<String>, String>, Vec<Problem>) {
    let Some(condition) = filled(&request.r#where) else {
        return (function.claim(), Vec::new());
    };
    let Ok(test) = functions.named(condition) else {
        return (function.claim().only_term(condition), Vec::new());
    };
    let found = test.claim().panics_within(brief_limits).ok();
    let warning = found
        .and_then(|found| found.witness.zip(found.panic))
        .map(|(witness, panic)| {
            Problem::warning(format!(
                "`{condition}` panics on some inputs, which are left out. On {witness}: {panic}"
            ))
        });
    (function.claim().only(test), Vec::from_iter(warning))
}

fn named(witness: &Witness<Vec<String>>) -> Vec<String> {
    witness
        .named
        .iter()
        .map(|(name, value)| format!("{name} = {value}"))
        .collect()
}

/// Where a claim about `subjects` may differ from what their Rust does.
fn caveats(functions: &Functions, subjects: &[&RustFunction], request: &Request) -> Json {
    let is_term = filled(&request.r#where).is_some_and(|text| functions.named(text).is_err());
    let draws = |subject: &&RustFunction| subject.bounds().draws().at(&[]) != BigUint::ZERO;
    let term = is_term.then_some(TERM);
    let exact = subjects.iter().any(draws).then_some(EXACT);
    term.into_iter().chain(exact).collect()
}
