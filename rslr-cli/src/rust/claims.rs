//! `rslr compare` on a `.rs` file, and `rslr panics`.

use std::ffi::OsStr;
use std::io::{self, Write};
use std::path::Path;

use rslr::{BigUint, Claim, Contrast, ModelError, RunError, RustFunction, printable};
use serde_json::json;

use super::{functions_in, is_short_for, pick, refuse};
use crate::claims::{
    CONTRASTS, RAND, Report, as_list, as_object, contrast_limits, telling_witness, verdict,
    with_magnitude,
};
use crate::clock::Clock;
use crate::failure::{Failure, tell};
use crate::guard::Guard;
use crate::load::is_rust;
use crate::options::{Compare, Panics};
use crate::progress::{show_states, with_progress};

/// The claim about `function`, on the inputs that `conditions` keep. A lone path, or the end of a function's, is no term.
fn claim<'f>(
    function: &'f RustFunction,
    conditions: &[String],
    functions: &'f [RustFunction],
) -> Result<Claim<'f, Vec<String>, String>, Failure> {
    conditions
        .iter()
        .try_fold(function.claim(), |claim, condition| {
            let is_path = condition.contains("::") && !condition.contains(' ')
                || functions
                    .iter()
                    .any(|other| is_short_for(condition, other.name()));
            match pick(functions, Some(condition), "--where") {
                Ok(test) => {
                    warn_of_panics(test);
                    Ok(claim.only(test))
                }
                Err(unknown) if is_path => Err(unknown),
                Err(_) => Ok(claim.only_term(condition)),
            }
        })
}

/// A condition that panics leaves its input out, which may be just the input that matters.
fn warn_of_panics(test: &RustFunction) {
    let found = test.claim().panics_within(contrast_limits).ok();
    if let Some((witness, panic)) = found.and_then(|found| found.witness.zip(found.panic)) {
        let (name, input) = (test.name(), as_list(&witness.named));
        tell(&printable(&format!(
            "warning: `{name}` panics on some inputs, which are left out. On {input}: {panic}"
        )));
    }
}

fn draws(function: &RustFunction) -> BigUint {
    function.bounds().draws().at(&[])
}

fn failure(error: ModelError, guard: &Guard<'_>) -> Failure {
    match error {
        ModelError::Run(RunError::TooManyStates { limit }) => Failure::limit(format!(
            "both the list of inputs and the decision diagram pass the limit of {limit} states: use narrower types and shorter arrays, or raise --max-states"
        )),
        ModelError::Run(error) => guard.failure(error),
        error => error.into(),
    }
}

pub(super) fn compare(
    file: &OsStr,
    options: &Compare,
    clock: &Clock,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    refuse(options.base, &[("--for-all", !options.for_all.is_empty())])?;
    let functions = functions_in(file)?;
    let (left, right) = (
        pick(&functions, Some(&options.left), "--left")?,
        pick(&functions, Some(&options.right), "--right")?,
    );
    let plain = claim(left, &options.conditions, &functions)?;
    let claim = options
        .ratio()
        .into_iter()
        .fold(plain.clone(), |plain, ratio| plain.ratio(ratio.clone()));
    let guard = Guard::new(clock, &options.allowance, options.room.max_memory);
    let difference = with_progress("working", None, |line| {
        claim.compare_within(
            right,
            guard
                .limits(line, show_states)
                .states(options.room.max_states),
        )
    });
    let difference = difference.map_err(|error| failure(error, &guard))?;
    let contrasts = telling_witness(&difference).and_then(|(witness, is_of_delta)| {
        if is_of_delta { &claim } else { &plain }
            .contrast(right, witness, CONTRASTS, contrast_limits())
            .ok()
    });
    let shown = |row: Contrast<Option<String>>| Contrast {
        result: row.result.unwrap_or("panic".into()),
        left: row.left,
        right: row.right,
    };
    Report {
        contrasts: contrasts.into_iter().flatten().map(shown).collect(),
        difference: difference.map(|witness| witness.named),
        rand_draws: draws(left) + draws(right),
    }
    .write(options, out)
}

pub fn panics(options: &Panics, clock: &Clock, out: &mut dyn Write) -> Result<(), Failure> {
    if !is_rust(Path::new(&options.file)) {
        return Err(Failure::Usage(
            "`panics` takes a .rs file, since an RSLR program never panics".into(),
        ));
    }
    let functions = functions_in(&options.file)?;
    let function = pick(&functions, options.entry.as_deref(), "--entry")?;
    let claim = claim(function, &options.conditions, &functions)?;
    let guard = Guard::new(clock, &options.allowance, options.room.max_memory);
    let found = with_progress("working", None, |line| {
        claim.panics_within(|| {
            guard
                .limits(line, show_states)
                .states(options.room.max_states)
        })
    });
    let found = found.map_err(|error| failure(error, &guard))?;
    let printed = write_panics(
        &found,
        (draws(function) != BigUint::ZERO).then_some(RAND),
        options.json,
        out,
    );
    verdict(
        "the probability of a panic",
        &found.probability,
        Some(&options.at_most),
        printed,
    )
}

fn write_panics(
    found: &rslr::Panics<Vec<String>>,
    note: Option<&str>,
    is_json: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let witness = found.witness.as_ref().map(|witness| &witness.named);
    if is_json {
        let panic = found.panic.as_ref().map(
            |panic| json!({ "line": panic.line(), "column": panic.column(), "why": panic.why() }),
        );
        let mut whole = json!({ "probability": found.probability.to_string(), "witness": witness.map(as_object), "panic": panic });
        if let Some(note) = note {
            whole["note"] = note.into();
        }
        return writeln!(out, "{whole}");
    }
    let lines = [
        Some(format!(
            "probability  {}",
            with_magnitude(&found.probability)
        )),
        witness
            .filter(|witness| !witness.is_empty())
            .map(|witness| format!("witness      {}", as_list(witness))),
        found
            .panic
            .as_ref()
            .map(|panic| printable(&panic.to_string())),
        note.map(String::from),
    ];
    lines
        .iter()
        .flatten()
        .try_for_each(|line| writeln!(out, "{line}"))
}
