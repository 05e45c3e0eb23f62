//! `rslr compare`

use std::io::Write;

use rslr::{BigUint, Comparison, Contrast, Definitions, Errors, Nat, RunError, Value};

use crate::claims::{CONTRASTS, Report, contrast_limits, telling_witness};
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
    let plain = comparison(&loaded.definitions, options).map_err(Failure::Rejected)?;
    let comparison = options
        .ratio()
        .map_or_else(|| plain.clone(), |ratio| plain.ratio(ratio.clone()));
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
            RunError::TooManyStates { limit } if !options.for_all.is_empty() => Failure::limit(format!(
                "both the list of inputs and the decision diagram pass the limit of {limit} states: give --for-all fewer digits, or raise --max-states"
            )),
            error if options.for_all.is_empty() => guard.hopeless(error, None, false),
            error => guard.failure(error),
        })?;
    let contrasts = telling_witness(&difference).and_then(|(witness, is_of_delta)| {
        if is_of_delta { &comparison } else { &plain }
            .contrast(witness, CONTRASTS, contrast_limits())
            .ok()
    });
    let shown = |Contrast {
                     result,
                     left,
                     right,
                 }| Contrast {
        result: options.base.show(&result),
        left,
        right,
    };
    let named = |(name, number): (String, Nat)| (name, options.base.show(&Value::Nat(number)));
    Report {
        contrasts: contrasts.into_iter().flatten().map(shown).collect(),
        difference: difference.map(|witness| witness.into_iter().map(named).collect()),
        rand_draws: BigUint::ZERO,
    }
    .write(options, out)
}

fn comparison(definitions: &Definitions, options: &Compare) -> Result<Comparison, Errors> {
    let inputs: Vec<(&str, u64)> = options
        .for_all
        .iter()
        .map(|input| (input.name.as_str(), input.digits))
        .collect();
    let whole = definitions.compare(&options.left, &options.right, &inputs)?;
    let ranges = options
        .for_all
        .iter()
        .filter_map(|input| Some(format!("{} < {:#x}", input.name, input.below.as_ref()?)));
    ranges
        .chain(options.conditions.iter().cloned())
        .try_fold(whole, |kept, condition| kept.only(&condition))
}
