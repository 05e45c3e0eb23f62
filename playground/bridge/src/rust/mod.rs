//! The same questions about Rust functions, on Rust's values.

mod arguments;
mod claims;

use rslr::{
    Distribution, ModelError, Polynomial, Progress, RustFunction, RustOutcome, load_rust, printable,
};
use serde_json::{Value as Json, json};

use self::arguments::split;
use crate::chart::chart;
use crate::editor::{SHOWN_DEFINITIONS, bound, colours};
use crate::outcomes::{Samples, sample};
use crate::problem::{Failure, PROGRAM, Problem, Result, clipped};
use crate::request::{Request, SHOWN_BITS, Task, filled, limits};
use crate::rows::Reading;

const LABEL_CHARACTERS: usize = 5000;
const MODEL_BYTES: usize = 200_000;
const NO_FUNCTION: &str = "no function has a model: put `#[rslr::polytime]` on one, or on a module";

/// The functions of the editor's text that have a model.
struct Functions(Vec<RustFunction>);

pub fn perform(request: &Request, watcher: &dyn Fn(Progress)) -> Result<Json> {
    let functions = load_rust(PROGRAM, &request.program).map(Functions);
    match request.task {
        Task::Check => Ok(check(functions.map_err(Failure::from), request)),
        Task::Dist => dist(functions?.entry(request)?, request, watcher),
        Task::Run => run(functions?.entry(request)?, request, watcher),
        Task::Model => model(functions?.entry(request)?, request),
        Task::Compare if request.claim == "panic" => claims::panics(&functions?, request, watcher),
        Task::Compare => claims::compare(&functions?, request, watcher),
        Task::Library | Task::Trace | Task::Unroll | Task::Derive => {
            Err(Failure::said("this view is for RSLR programs"))
        }
    }
}

impl Functions {
    /// The function at this path, or else the only one whose path ends so.
    fn named(&self, name: &str) -> Result<&RustFunction> {
        let mut ending = self
            .0
            .iter()
            .filter(|one| one.name().ends_with(&format!("::{name}")));
        let only = ending.next().filter(|_| ending.next().is_none());
        self.0
            .iter()
            .find(|one| one.name() == name)
            .or(only)
            .ok_or_else(|| {
                let names: Vec<&str> = self.0.iter().map(RustFunction::name).take(20).collect();
                Failure::said(match names[..] {
                    [] => NO_FUNCTION.into(),
                    _ => format!(
                        "`{name}` is not the name of exactly one function with a model: those are `{}`",
                        names.join("`, `")
                    ),
                })
            })
    }

    /// The request's function, or else the first: an edit may have renamed the one that was picked.
    fn entry(&self, request: &Request) -> Result<&RustFunction> {
        let picked = filled(&request.entry).and_then(|name| self.named(name).ok());
        (picked.or(self.0.first())).ok_or_else(|| Failure::said(NO_FUNCTION))
    }
}

fn check(functions: Result<Functions>, request: &Request) -> Json {
    let (functions, mut problems) = match functions {
        Ok(functions) => (functions, Vec::new()),
        Err(failure) => (Functions(Vec::new()), request.problems(failure)),
    };
    if functions.0.is_empty() && problems.is_empty() && filled(&request.program).is_some() {
        problems.push(Problem::warning(NO_FUNCTION.into()));
    }
    let entry = functions.entry(request).ok().map(RustFunction::name);
    let report = |function: &RustFunction| {
        let sizes = (entry == Some(function.name()))
            .then(|| function.sizes(&split(&request.arguments)).ok());
        let row = |(name, own): (&str, &Polynomial)| {
            let sizes = sizes.iter().flatten().find(|_| own.degree() > 0);
            bound(name, own, sizes.map(|sizes| own.at(sizes)))
        };
        let bounds = function.bounds();
        let bounds = [
            ("rounds", bounds.rounds()),
            ("draws", bounds.draws()),
            ("arithmetic", bounds.arithmetic()),
        ];
        let bounds = bounds
            .into_iter()
            .filter(|(name, own)| *name != "arithmetic" || own.to_string() != "0");
        json!({
            "name": function.name(),
            "heading": format!("{}({})", function.name(), function.parameters().join(", ")),
            "type": null,
            "arguments": function.parameters(),
            "bounds": bounds.map(row).collect::<Json>(),
            "primitives": [],
        })
    };
    json!({
        "colours": null,
        "problems": problems,
        "entry": entry,
        "definitions": functions.0.iter().take(SHOWN_DEFINITIONS).map(report).collect::<Json>(),
        "unlisted": functions.0.len().saturating_sub(SHOWN_DEFINITIONS),
        "slips": [],
    })
}

fn dist(function: &RustFunction, request: &Request, watcher: &dyn Fn(Progress)) -> Result<Json> {
    let (call, mut bottleneck) = (function.call(&split(&request.arguments))?, None);
    let limits = limits(watcher).on_refusal(|found| bottleneck = Some(function.locate(found)));
    let results = function
        .compiled()
        .distribution_within(call.arguments(), limits);
    let outcomes = call.outcomes(&results.map_err(|error| Failure::from(error).at(bottleneck))?)?;
    Ok(json!({ "chart": chart_of(request, (&outcomes, None))?, "warnings": [] }))
}

fn run(function: &RustFunction, request: &Request, watcher: &dyn Fn(Progress)) -> Result<Json> {
    let call = function.call(&split(&request.arguments))?;
    let Samples {
        first,
        shares,
        count,
    } = sample(request, &function.compiled(), &call.arguments(), watcher)?;
    let chart = chart_of(request, (&call.outcomes(&shares)?, Some(count)))?;
    Ok(json!({ "first": label(&call.outcome(&first)?), "chart": chart }))
}

/// The model, and the request's arguments as the numbers that it takes, if they fit.
fn model(function: &RustFunction, request: &Request) -> Result<Json> {
    let text = function.text();
    if text.len() > MODEL_BYTES {
        return Err(Failure::said(format!(
            "the model has {} bytes, and the page shows up to {MODEL_BYTES}: use `rslr expand`",
            text.len()
        )));
    }
    let numbers = function
        .call(&split(&request.arguments))
        .map(|call| call.arguments());
    let numbers: Vec<String> = numbers
        .iter()
        .flatten()
        .map(|number| format!("{number:#x}"))
        .collect();
    Ok(json!({ "text": text, "colours": colours(text), "arguments": numbers.join(" ") }))
}

fn label(outcome: &RustOutcome<'_>) -> String {
    clipped(&printable(&outcome.to_string()), LABEL_CHARACTERS)
}

fn chart_of(
    request: &Request,
    shares: (&Distribution<RustOutcome<'_>>, Option<u64>),
) -> Result<Json> {
    let reading = Reading {
        label: &label,
        in_full: &ToString::to_string,
        integer: &|outcome| {
            outcome
                .integer()
                .filter(|number| number.numer().bits() <= SHOWN_BITS)
        },
        numeral: &ToString::to_string,
    };
    chart(request, shares, &reading, |table, numbers| {
        table.mean(&numbers.mean())
    })
}

impl From<ModelError> for Failure {
    fn from(error: ModelError) -> Failure {
        match error {
            ModelError::Run(error) => error.into(),
            error => Failure::said(error.to_string()),
        }
    }
}
