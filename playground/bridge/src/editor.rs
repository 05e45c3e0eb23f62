//! What is shown while the user types: colours, problems, types, bounds and the library's items.

use rslr::{Bound, Definition, Definitions, Spelling, Value};
use serde_json::{Value as Json, json};

use crate::places::Units;
use crate::problem::{Problem, clipped};
use crate::request::Request;

const SHOWN_DEFINITIONS: usize = 100;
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

pub fn check(request: &Request) -> Json {
    let (text, units) = (&request.program, Units::of(&request.program));
    let colour = |(bytes, kind)| json!({ "range": units.range(bytes), "kind": format!("{kind:?}").to_lowercase() });
    let colours: Vec<Json> = rslr::highlight(text).into_iter().map(colour).collect();
    let definitions = match request.definitions() {
        Ok(definitions) => definitions,
        Err(failure) => {
            let problems = failure.problems(text);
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
    let bound = |(name, bound): (&str, Bound)| {
        let value = lengths
            .filter(|_| bound.degree() > 0)
            .map(|lengths| match bound.at(lengths) {
                value if value.bits() > 128 => format!("over 2^{}", value.bits() - 1),
                value => value.to_string(),
            });
        json!({ "name": name, "polynomial": clipped(&bound.to_string(), SHOWN_CHARACTERS), "value": value })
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
