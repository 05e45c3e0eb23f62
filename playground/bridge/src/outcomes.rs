//! Exact distributions and samples.

use std::cell::Cell;

use rslr::{BigRational, Compiled, Distribution, Nat, Progress, RunError, Value};
use serde_json::{Value as Json, json};

use crate::chart::chart;
use crate::problem::{Failure, Problem, Result};
use crate::request::{Call, Request, SHOWN_BITS, WORK, filled, limits, word};
use crate::rows::Reading;

/// So many samples tell what ten times as many, or more, will cost.
const TRIAL: u64 = 1000;

pub fn dist(request: &Request, watcher: &dyn Fn(Progress)) -> Result<Json> {
    let Call { program, arguments } = request.call()?;
    let mut question = program.question();
    if let Some(condition) = filled(&request.given) {
        question = question.given(condition)?;
    }
    if let Some(function) = filled(&request.of) {
        question = question.of(function)?;
    }
    let mut bottleneck = None;
    let limits = limits(watcher).on_refusal(|found| bottleneck = Some(found));
    let distribution = question.distribution_within(arguments, limits);
    let distribution = distribution.map_err(|error| Failure::from(error).at(bottleneck))?;
    let chart = chart_of(request, question.namer(), (&distribution, None))?;
    Ok(
        json!({ "chart": chart, "warnings": Problem::of_warnings(&question.warnings(), &request.program) }),
    )
}

pub fn run(request: &Request, watcher: &dyn Fn(Progress)) -> Result<Json> {
    let Call { program, arguments } = request.call()?;
    let Samples {
        first,
        shares,
        count,
    } = sample(request, &program, &arguments, watcher)?;
    let chart = chart_of(request, program.namer(), (&shares, Some(count)))?;
    Ok(json!({ "first": request.show(&first), "chart": chart }))
}

pub struct Samples {
    pub first: Value,
    pub shares: Distribution<Value>,
    pub count: u64,
}

pub fn sample(
    request: &Request,
    program: &Compiled,
    arguments: &[Value],
    watcher: &dyn Fn(Progress),
) -> Result<Samples> {
    let count = word("the number of samples", &request.samples)?;
    if count == 0 {
        return Err(Failure::said("the number of samples must be at least 1"));
    }
    let first = program.sample_under(&mut request.rng()?, arguments, limits(watcher))?;
    let last = Cell::new(Progress::default());
    let watcher = |now| {
        last.set(now);
        watcher(now);
    };
    let too_many = |fitting: u64| {
        // It is only an estimate, so it keeps one digit.
        let unit = 10_u64.pow(fitting.max(1).ilog10());
        Failure::said(format!(
            "{count} samples are more than the page's limits allow: about {} fit. The `rslr` command has limits that you can raise",
            fitting / unit * unit
        ))
    };
    let take = |count| match program.frequencies(
        &mut request.rng()?,
        arguments,
        count,
        limits(&watcher),
    ) {
        Err(RunError::TooMuchWork { .. } | RunError::TooMuchMemory { .. }) => {
            Err(too_many(last.get().samples))
        }
        shares => Ok(shares?),
    };
    if count >= 10 * TRIAL {
        take(TRIAL)?;
        let fitting = WORK * TRIAL / last.get().work.max(1);
        if count / 2 > fitting {
            return Err(too_many(fitting));
        }
    }
    Ok(Samples {
        first,
        shares: take(count)?,
        count,
    })
}

/// The chart, with the names that `namer` has for the results. Those that have names are no numbers.
fn chart_of(
    request: &Request,
    namer: Option<impl Fn(&Value) -> String>,
    shares: (&Distribution<Value>, Option<u64>),
) -> Result<Json> {
    let integer = |value: &Value| {
        let number = value
            .as_nat()
            .filter(|number| namer.is_none() && number.bits() <= SHOWN_BITS);
        number.cloned().map(BigRational::from)
    };
    let reading = Reading {
        label: &|value| match &namer {
            Some(name) => format!("{} {}", request.show(value), name(value)),
            None => request.show(value),
        },
        in_full: &|value| request.in_full(value),
        integer: &integer,
        numeral: &|number| {
            request.in_base(&number.to_string().parse::<Nat>().expect("it is natural"))
        },
    };
    chart(request, shares, &reading, |table, _| {
        table.mean_of(|value| value.as_nat().expect("each is a number"))
    })
}
