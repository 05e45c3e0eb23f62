//! `rslr check`

use std::io::Write;

use rslr_core::bounds::{Bound, Bounds};
use rslr_core::check::entry_error;
use rslr_core::checked::{DefId, Module};
use serde_json::{Map, Value, json};

use crate::failure::Failure;
use crate::load::load;
use crate::options::Check;
use crate::refusal::evaluated;

pub fn check(options: &Check, out: &mut dyn Write) -> Result<(), Failure> {
    let loaded = load(&options.input)?;
    let module = &*loaded.module;
    let lengths =
        if loaded.arguments.is_empty() { None } else { Some(loaded.program()?.lengths(&loaded.arguments)?) };
    let defs: Vec<DefId> =
        module.items.iter().copied().filter(|_| options.input.entry.is_none()).chain(loaded.entry).collect();
    let entries: Vec<DefId> =
        defs.iter().copied().filter(|def| entry_error(module, *def).is_none()).collect();
    let all_bounds = Bounds::of(module, &entries);
    let reports = defs.iter().map(|&def| Report {
        module,
        def,
        bounds: entries.binary_search(&def).ok().map(|index| &all_bounds[index]),
        lengths: lengths.as_deref().filter(|_| loaded.entry == Some(def)),
    });

    if options.json {
        let (entry, items): (Vec<Report<'_>>, Vec<Report<'_>>) =
            reports.partition(|report| loaded.entry == Some(report.def));
        let mut whole = entry.first().map(Report::json).unwrap_or_default();
        whole.insert("definitions".into(), items.iter().map(Report::json).collect());
        return Ok(writeln!(out, "{}", Value::Object(whole))?);
    }
    let texts: Vec<String> = reports.map(|report| report.text()).collect();
    Ok(writeln!(out, "{}", if texts.is_empty() { "no terms".into() } else { texts.join("\n\n") })?)
}

struct Report<'a> {
    module: &'a Module,
    def: DefId,
    /// For a first-order term.
    bounds: Option<&'a Bounds>,
    /// Those of its arguments, if it has been given any.
    lengths: Option<&'a [u64]>,
}

impl Report<'_> {
    fn name(&self) -> Option<String> {
        (self.module.final_term != Some(self.def))
            .then(|| self.module.heading(self.def, self.module.sources[0].spelling))
    }

    fn ty(&self) -> String {
        self.module[self.def].ty.spelled(self.module.sources[0].spelling).to_string()
    }

    fn bounds(&self) -> impl Iterator<Item = (&'static str, Bound)> {
        self.bounds.into_iter().flat_map(|bounds| {
            [
                ("unrollings", bounds.unrollings()),
                ("coins", bounds.coins()),
                ("output bits", bounds.output_bits()),
            ]
        })
    }

    fn text(&self) -> String {
        let line = |(name, bound): (&str, Bound)| {
            format!(
                "\n  {name:11} ≤ {}",
                self.lengths.map_or_else(|| bound.to_string(), |lengths| evaluated(&bound, lengths))
            )
        };
        format!(
            "{}: {}{}",
            self.name().unwrap_or("the program".into()),
            self.ty(),
            self.bounds().map(line).collect::<String>()
        )
    }

    fn json(&self) -> Map<String, Value> {
        let bound = |(name, bound): (&str, Bound)| {
            let value = self.lengths.map(|lengths| bound.at(lengths).to_string());
            (
                name.replace(' ', "_"),
                json!({ "polynomial": bound.to_string(), "degree": bound.degree(), "value": value }),
            )
        };
        let bounds = self.bounds.map(|_| self.bounds().map(bound).collect::<Map<String, Value>>());
        let name = self.name().map(|_| &self.module[self.def].name);
        Map::from_iter([
            ("name".into(), json!(name)),
            ("type".into(), json!(self.ty())),
            ("bounds".into(), json!(bounds)),
        ])
    }
}
