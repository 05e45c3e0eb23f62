//! What is shown while the user types: colours, problems, types, bounds and the library's items.

use std::fmt::Display;

use rslr::{BigUint, Bound, Definition, Definitions, Spelling, Value};
use serde_json::{Value as Json, json};

use crate::places::Units;
use crate::problem::{Problem, clipped};
use crate::request::Request;

pub const SHOWN_DEFINITIONS: usize = 100;
const SHOWN_CHARACTERS: usize = 1000;

pub fn library() -> Json {
    let items_of = |(module, definitions): (&str, Definitions)| {
        let item = |item: Definition| {
            json!({
                "module": module,
                "name": item.name(),
                "heading": item.heading(Spelling::Paper),
                "arguments": item.argument_names(),
                "type": item.ty().to_string(),
                "doc": item.doc(),
            })
        };
        definitions.iter().map(item).collect::<Vec<_>>()
    };
    rslr::library().flat_map(items_of).collect()
}

pub fn colours(text: &str) -> Json {
    let units = Units::of(text);
    let colour = |(bytes, kind)| json!({ "range": units.range(bytes), "kind": format!("{kind:?}").to_lowercase() });
    rslr::highlight(text).into_iter().map(colour).collect()
}

/// One bound, with its `value` at the arguments if it depends on them.
pub fn bound(name: &str, polynomial: &impl Display, value: Option<BigUint>) -> Json {
    let value = value.map(|value| match value.bits() {
        ..=128 => value.to_string(),
        bits => format!("over 2^{}", bits - 1),
    });
    json!({ "name": name, "polynomial": clipped(&polynomial.to_string(), SHOWN_CHARACTERS), "value": value })
}

pub fn check(request: &Request) -> Json {
    let (text, colours) = (&request.program, colours(&request.program));
    let definitions = match request.definitions() {
        Ok(definitions) => definitions,
        Err(failure) => {
            let problems = request.problems(failure);
            return json!({ "colours": colours, "problems": problems, "definitions": [], "slips": [] });
        }
    };
    let warnings = Problem::of_warnings(&definitions.warnings(), text);
    let call = request.call_in(&definitions).ok();
    let lengths = call
        .as_ref()
        .and_then(|call| call.program.lengths(&call.arguments).ok());
    let slips = call.map(|call| {
        call.program
            .argument_warnings(Value::split(&request.arguments))
    });
    let slip = |(index, slip): (usize, String)| {
        Problem::warning(format!("argument {}: {slip}", index + 1))
    };

    let spelling = definitions.spelling();
    let entry = definitions
        .entry()
        .map(|entry| report(&entry, spelling, lengths.as_deref()));
    let others = definitions
        .iter()
        .take(SHOWN_DEFINITIONS)
        .map(|other| report(&other, spelling, None));
    json!({
        "colours": colours,
        "problems": warnings,
        "definitions": entry.into_iter().chain(others).collect::<Vec<_>>(),
        "unlisted": definitions.iter().skip(SHOWN_DEFINITIONS).count(),
        "slips": slips.into_iter().flatten().map(slip).collect::<Vec<_>>(),
    })
}

/// What `rslr check` says of it, with the bounds' values at these `lengths`.
fn report(definition: &Definition, spelling: Spelling, lengths: Option<&[u64]>) -> Json {
    let bound = |(name, own): (&str, Bound)| {
        let lengths = lengths.filter(|_| own.degree() > 0);
        bound(name, &own, lengths.map(|lengths| own.at(lengths)))
    };
    let bounds = definition.bounds().into_iter().flat_map(|bounds| {
        let arithmetic =
            (!definition.primitives().is_empty()).then(|| ("arithmetic", bounds.arithmetic()));
        [
            ("unrollings", bounds.unrollings()),
            ("coins", bounds.coins()),
            ("output bits", bounds.output_bits()),
        ]
        .into_iter()
        .chain(arithmetic)
    });
    json!({
        "name": definition.name(),
        "heading": definition.heading(spelling).map(|heading| clipped(&heading, SHOWN_CHARACTERS)),
        "type": clipped(&definition.ty().spelled(spelling).to_string(), SHOWN_CHARACTERS),
        "arguments": definition.argument_names(),
        "bounds": bounds.map(bound).collect::<Vec<_>>(),
        "primitives": definition.primitives(),
    })
}
