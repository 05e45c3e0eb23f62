//! `rslr check`

use std::io::Write;

use rslr_core::check::entry_error;
use rslr_core::checked::{DefId, Module};
use rslr_runtime::bounds::Bound;
use serde_json::{Map, Value, json};

use crate::failure::Failure;
use crate::load::load;
use crate::options::Check;
use crate::output::evaluated;

/// A short `def` can have a huge type or long names, so the report can be far longer than the program.
const REPORT_BYTES: usize = 32 << 20;

pub fn check(options: &Check, out: &mut dyn Write) -> Result<(), Failure> {
    let loaded = load(&options.input)?;
    let module = &*loaded.module;
    let lengths =
        if loaded.arguments.is_empty() { None } else { Some(loaded.program()?.lengths(&loaded.arguments)?) };
    let defs: Vec<DefId> =
        module.items.iter().copied().filter(|_| options.input.entry.is_none()).chain(loaded.entry).collect();
    let mut room = REPORT_BYTES;
    let mut admit = |text: &str| {
        room = room.checked_sub(text.len()).ok_or_else(|| {
            Failure::limit(format!(
                "the report is longer than the limit of {REPORT_BYTES} bytes: pick a `def` with --entry"
            ))
        })?;
        Ok::<(), Failure>(())
    };
    let mut reports = Vec::new();
    for &def in &defs {
        let lengths = lengths.as_deref().filter(|_| loaded.entry == Some(def));
        let report = Report::new(module, def, lengths);
        admit(&report.ty).and(admit(report.heading.as_deref().unwrap_or_default()))?;
        reports.push(report);
    }
    let entries: Vec<DefId> =
        defs.iter().copied().filter(|def| entry_error(module, *def).is_none()).collect();
    let first_order = reports.iter_mut().filter(|report| entries.binary_search(&report.def).is_ok());
    for (report, bounds) in first_order.zip(rslr_core::bounds::of(module, &entries)) {
        let named = [
            ("unrollings", bounds.unrollings()),
            ("coins", bounds.coins()),
            ("output bits", bounds.output_bits()),
        ];
        named.iter().try_for_each(|(_, bound)| admit(&bound.to_string()))?;
        report.bounds = named.into();
    }

    if options.json {
        let entry = reports.pop_if(|report| loaded.entry == Some(report.def));
        let mut whole = entry.map(|report| report.json(module)).unwrap_or_default();
        whole.insert("definitions".into(), reports.iter().map(|report| report.json(module)).collect());
        return Ok(writeln!(out, "{}", Value::Object(whole))?);
    }
    let texts: Vec<String> = reports.iter().map(Report::text).collect();
    Ok(writeln!(out, "{}", if texts.is_empty() { "no terms".into() } else { texts.join("\n\n") })?)
}

struct Report<'a> {
    def: DefId,
    /// The final term has none.
    heading: Option<String>,
    ty: String,
    /// Only a first-order term has any.
    bounds: Vec<(&'static str, Bound)>,
    /// Those of its arguments, if it has been given any.
    lengths: Option<&'a [u64]>,
}

impl<'a> Report<'a> {
    fn new(module: &Module, def: DefId, lengths: Option<&'a [u64]>) -> Self {
        let spelling = module.sources[0].spelling;
        let heading = (module.final_term != Some(def)).then(|| module.heading(def, spelling));
        Report { def, heading, ty: module[def].ty.spelled(spelling).to_string(), bounds: Vec::new(), lengths }
    }

    fn text(&self) -> String {
        let line = |(name, bound): &(&str, Bound)| {
            format!(
                "\n  {name:11} ≤ {}",
                self.lengths.map_or_else(|| bound.to_string(), |lengths| evaluated(bound, lengths))
            )
        };
        let heading = self.heading.as_deref().unwrap_or("the program");
        format!("{heading}: {}{}", self.ty, self.bounds.iter().map(line).collect::<String>())
    }

    fn json(&self, module: &Module) -> Map<String, Value> {
        let bound = |(name, bound): &(&str, Bound)| {
            let value = self.lengths.map(|lengths| bound.at(lengths).to_string());
            (
                name.replace(' ', "_"),
                json!({ "polynomial": bound.to_string(), "degree": bound.degree(), "value": value }),
            )
        };
        let bounds =
            (!self.bounds.is_empty()).then(|| self.bounds.iter().map(bound).collect::<Map<String, Value>>());
        let name = self.heading.as_ref().map(|_| &module[self.def].name);
        Map::from_iter([
            ("name".into(), json!(name)),
            ("type".into(), json!(self.ty)),
            ("bounds".into(), json!(bounds)),
        ])
    }
}
