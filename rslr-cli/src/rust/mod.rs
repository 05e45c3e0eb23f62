//! `check`, `run`, `dist` and `expand` on a `.rs` file.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rslr::{
    Distribution, Polynomial, Probability, RustFunction, RustOutcome, Table, load_rust, printable,
};
use serde_json::{Map, Value, json};

use crate::clock::Clock;
use crate::failure::Failure;
use crate::guard::Guard;
use crate::load::{is_rust, text_of};
use crate::options::{Base, Check, Dist, Input, Method, Run, Verb};
use crate::output::{amount, write_outcomes};
use crate::progress::{show_states, with_progress};
use crate::run::{ROWS, memory, show_samples, show_steps};

/// Performs the verb, if it is one of the four and its input is a `.rs` file.
pub fn perform(verb: &Verb, clock: &Clock, out: &mut dyn Write) -> Option<Result<(), Failure>> {
    match verb {
        Verb::Check(options) => load(&options.input).map(|loaded| check(&loaded?, options, out)),
        Verb::Run(options) => load(&options.input).map(|loaded| run(&loaded?, options, clock, out)),
        Verb::Dist(options) => {
            load(&options.input).map(|loaded| dist(&loaded?, options, clock, out))
        }
        Verb::Expand(options) => load(&options.input).map(|loaded| expand(&loaded?, out)),
        _ => None,
    }
}

struct Loaded {
    /// The function that `--entry` names, or else all.
    functions: Vec<RustFunction>,
    arguments: Vec<String>,
}

fn load(input: &Input) -> Option<Result<Loaded, Failure>> {
    let (file, words) = input
        .words
        .split_first()
        .filter(|(file, _)| input.text.is_none() && is_rust(Path::new(file)))?;
    let name = file.to_string_lossy();
    let load = || {
        let mut functions =
            load_rust(&name, &text_of(&name, File::open(file))?).map_err(Failure::Rejected)?;
        if functions.is_empty() {
            return Err(Failure::Usage(format!(
                "`{name}` has no function with a model: put `#[rslr::polytime]` on one"
            )));
        }
        if let Some(entry) = &input.entry {
            let found = functions
                .iter()
                .position(|function| function.name() == entry);
            let found = found.ok_or_else(|| {
                Failure::Usage(format!(
                    "there is no function `{entry}` for --entry{}",
                    choices(&functions)
                ))
            })?;
            functions = vec![functions.swap_remove(found)];
        }
        let arguments = words.iter().map(|word| {
            word.to_str()
                .map(str::to_owned)
                .ok_or_else(|| Failure::Usage("an argument is not UTF-8".into()))
        });
        Ok(Loaded {
            functions,
            arguments: arguments.collect::<Result<_, _>>()?,
        })
    };
    Some(load())
}

fn choices(functions: &[RustFunction]) -> String {
    format!(
        "; the file has `{}`",
        functions
            .iter()
            .map(RustFunction::name)
            .take(20)
            .collect::<Vec<_>>()
            .join("`, `")
    )
}

impl Loaded {
    fn entry(&self) -> Result<&RustFunction, Failure> {
        match &self.functions[..] {
            [only] => Ok(only),
            several => Err(Failure::Usage(format!(
                "pick a function with --entry{}",
                choices(several)
            ))),
        }
    }
}

/// Rejects the options that speak of RSLR's numbers.
fn refuse(base: Base, others: &[(&str, bool)]) -> Result<(), Failure> {
    let bases = [
        ("--binary", base.binary),
        ("--hex", base.hex),
        ("--bytes", base.bytes),
    ];
    match bases.iter().chain(others).find(|(_, is_given)| *is_given) {
        Some((option, _)) => Err(Failure::Usage(format!(
            "{option} is for RSLR programs, and not for a .rs file"
        ))),
        None => Ok(()),
    }
}

fn check(loaded: &Loaded, options: &Check, out: &mut dyn Write) -> Result<(), Failure> {
    let sizes = (!loaded.arguments.is_empty())
        .then(|| Ok::<_, Failure>(loaded.entry()?.sizes(&loaded.arguments)?))
        .transpose()?;
    let value = |bound: &Polynomial| sizes.as_ref().map(|sizes| bound.at(sizes));
    fn bounds(function: &RustFunction) -> [(&str, &Polynomial); 3] {
        let bounds = function.bounds();
        [
            ("rounds", bounds.rounds()),
            ("draws", bounds.draws()),
            ("arithmetic", bounds.arithmetic()),
        ]
    }
    if options.json {
        let report = |function: &RustFunction| {
            let bounds = bounds(function).map(|(name, bound)| (name.into(), json!({ "polynomial": bound.to_string(), "degree": bound.degree(), "value": value(bound).map(|value| value.to_string()) })));
            json!({ "name": function.name(), "bounds": Map::from_iter(bounds) })
        };
        let mut whole = loaded.entry().map_or_else(|_| json!({}), report);
        whole["definitions"] = loaded
            .functions
            .iter()
            .filter(|_| options.input.entry.is_none())
            .map(report)
            .collect();
        return Ok(writeln!(out, "{whole}")?);
    }
    let line = |(name, bound): (&str, &Polynomial)| {
        let value = value(bound)
            .filter(|_| bound.degree() > 0)
            .map(|value| format!(" = {}", amount(&value)));
        format!("\n  {name:10} ≤ {bound}{}", value.unwrap_or_default())
    };
    let reports: Vec<String> = loaded
        .functions
        .iter()
        .map(|function| format!("{}{}", function.name(), bounds(function).map(line).concat()))
        .collect();
    Ok(writeln!(out, "{}", reports.join("\n\n"))?)
}

fn expand(loaded: &Loaded, out: &mut dyn Write) -> Result<(), Failure> {
    if !loaded.arguments.is_empty() {
        return Err(Failure::Usage(
            "`expand` takes no arguments for the function".into(),
        ));
    }
    Ok(write!(out, "{}", loaded.entry()?.text())?)
}

fn table<'d>(
    outcomes: &'d Distribution<RustOutcome<'d>>,
    rows: usize,
) -> Table<'d, RustOutcome<'d>> {
    let table = outcomes
        .table()
        .labels(|outcome| printable(&outcome.to_string()))
        .rows(rows)
        .exact_by("--json")
        .whole_labels();
    if outcomes
        .iter()
        .any(|(outcome, _)| outcome.integer().is_none())
    {
        return table;
    }
    table.mean(&outcomes.expectation(|outcome| outcome.integer().unwrap_or_default()))
}

fn write_json(
    outcomes: &Distribution<RustOutcome<'_>>,
    key: &str,
    weight: impl Fn(&Probability) -> Value,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    write!(out, "{{")?;
    Ok(write_outcomes(out, outcomes.iter().map(|(outcome, probability)| json!({ "value": outcome.to_string(), key: weight(probability) })))?)
}

fn dist(
    loaded: &Loaded,
    options: &Dist,
    clock: &Clock,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    refuse(
        options.base,
        &[
            ("--given", !options.given.is_empty()),
            ("--of", options.of.is_some()),
            ("--by", !matches!(options.by, Method::Exact)),
        ],
    )?;
    let function = loaded.entry()?;
    let (call, program) = (function.call(&loaded.arguments)?, function.compiled());
    let guard = Guard::new(clock, &options.allowance, options.room.max_memory);
    let results = with_progress("working", None, |line| {
        program.distribution_within(
            call.arguments(),
            guard
                .limits(line, show_states)
                .states(options.room.max_states),
        )
    });
    let outcomes = call.outcomes(&results.map_err(|error| guard.failure(error))?)?;
    if !options.json {
        return Ok(writeln!(out, "{}", table(&outcomes, options.rows.into()))?);
    }
    write_json(
        &outcomes,
        "probability",
        |probability| probability.to_string().into(),
        out,
    )?;
    if let Some(note) = outcomes.note() {
        write!(out, ",\"note\":{}", json!(note))?;
    }
    Ok(writeln!(out, "}}")?)
}

fn run(loaded: &Loaded, options: &Run, clock: &Clock, out: &mut dyn Write) -> Result<(), Failure> {
    refuse(options.base, &[("--coins", options.chance.coins.is_some())])?;
    let function = loaded.entry()?;
    let (call, program) = (function.call(&loaded.arguments)?, function.compiled());
    let (guard, seed) = (
        Guard::new(clock, &options.allowance, memory(options)),
        options.chance.seed(),
    );
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let Some(samples) = options.samples else {
        let result = with_progress("running", None, |line| {
            program.sample_under(&mut rng, call.arguments(), guard.limits(line, show_steps))
        });
        let text = call
            .outcome(&result.map_err(|error| guard.failure(error))?)?
            .to_string();
        return Ok(writeln!(
            out,
            "{}",
            if options.json {
                json!({ "result": text, "seed": seed.to_string() }).to_string()
            } else {
                printable(&text)
            }
        )?);
    };
    let shares = with_progress("sampling", Some(samples), |line| {
        program.frequencies(
            &mut rng,
            call.arguments(),
            samples,
            guard.limits(line, show_samples),
        )
    });
    let shares = call.outcomes(&shares.map_err(|error| guard.failure(error))?)?;
    if !options.json {
        return Ok(writeln!(out, "{}", table(&shares, ROWS).counts(samples))?);
    }
    write_json(
        &shares,
        "count",
        |share| {
            u64::try_from(share.numerator() * samples / share.denominator())
                .ok()
                .into()
        },
        out,
    )?;
    Ok(writeln!(
        out,
        ",\"samples\":{samples},\"seed\":\"{seed}\"}}"
    )?)
}
