//! `rslr check` on a `.rs` file.

use std::io::Write;

use rslr::{Polynomial, RustFunction};
use serde_json::{Map, json};

use super::Loaded;
use crate::failure::Failure;
use crate::options::Check;
use crate::output::amount;

pub(super) fn check(loaded: &Loaded, options: &Check, out: &mut dyn Write) -> Result<(), Failure> {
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
