//! `rslr check`

use std::io::Write;

use rslr::{Bound, Compiled, Definition, Spelling};
use serde_json::{Map, Value, json};

use crate::failure::Failure;
use crate::load::load;
use crate::options::Check;
use crate::output::evaluated;

/// The most bytes in a report. A short `def` can have a huge type or long names, so the report can be far longer than
/// the program.
const REPORT_BYTES: usize = 32 << 20;

const ARITHMETIC: &str = "arithmetic";

pub fn check(options: &Check, out: &mut dyn Write) -> Result<(), Failure> {
    let loaded = load(&options.input)?;
    let entry = loaded.definitions.entry();
    let is_alone = options.input.entry.is_some();
    let lengths = if loaded.arguments.is_empty() {
        None
    } else {
        Some(loaded.program()?.lengths(&loaded.arguments)?)
    };
    let others = loaded
        .definitions
        .iter()
        .filter(|_| !is_alone)
        .map(|definition| (definition, None));
    let has_entry = entry.is_some();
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
    for (definition, lengths) in others.chain(entry.map(|entry| (entry, lengths.as_deref()))) {
        let report = Report::new(definition, loaded.definitions.spelling(), lengths);
        admit(&report.ty).and(admit(report.heading.as_deref().unwrap_or_default()))?;
        reports.push(report);
    }
    for report in &mut reports {
        // An entry that is asked for alone has the whole budget.
        let alone = is_alone.then(|| loaded.entry()).transpose()?;
        let Some(bounds) = alone
            .as_ref()
            .map(Compiled::bounds)
            .or_else(|| report.definition.bounds())
        else {
            continue;
        };
        report.bounds = vec![
            ("unrollings", bounds.unrollings()),
            ("coins", bounds.coins()),
            ("output bits", bounds.output_bits()),
            (ARITHMETIC, bounds.arithmetic()),
        ];
        report
            .bounds
            .iter()
            .try_for_each(|(_, bound)| admit(&bound.to_string()))?;
    }

    if options.json {
        let mut whole = reports
            .pop_if(|_| has_entry)
            .map(|report| report.json())
            .unwrap_or_default();
        whole.insert(
            "definitions".into(),
            reports.iter().map(Report::json).collect(),
        );
        return Ok(writeln!(out, "{}", Value::Object(whole))?);
    }
    let mut texts: Vec<String> = reports.iter().map(Report::text).collect();
    if reports
        .iter()
        .any(|report| !report.definition.primitives().is_empty())
    {
        texts.push("With primitives, a type may be one that the plain rules do not derive. `rslr expand` prints a plain term.".into());
    }
    Ok(writeln!(
        out,
        "{}",
        if texts.is_empty() {
            "no terms".into()
        } else {
            texts.join("\n\n")
        }
    )?)
}

struct Report<'a> {
    definition: Definition,
    /// The `def`'s name, with any template parameters. The final term has none.
    heading: Option<String>,
    ty: String,
    /// Each bound with its label. Only a first-order term has bounds.
    bounds: Vec<(&'static str, Bound)>,
    /// The lengths of the arguments, if any were given.
    lengths: Option<&'a [u64]>,
}

impl<'a> Report<'a> {
    fn new(definition: Definition, spelling: Spelling, lengths: Option<&'a [u64]>) -> Self {
        let (heading, ty) = (
            definition.heading(spelling),
            definition.ty().spelled(spelling).to_string(),
        );
        Report {
            definition,
            heading,
            ty,
            bounds: Vec::new(),
            lengths,
        }
    }

    fn text(&self) -> String {
        let line = |(name, bound): &(&str, Bound)| {
            format!(
                "\n  {name:11} ≤ {}",
                self.lengths
                    .map_or_else(|| bound.to_string(), |lengths| evaluated(bound, lengths))
            )
        };
        let heading = self.heading.as_deref().unwrap_or("the program");
        let primitives = self.definition.primitives();
        let shown = self
            .bounds
            .iter()
            .filter(|(name, _)| *name != ARITHMETIC || !primitives.is_empty());
        let text = format!(
            "{heading}: {}{}",
            self.ty,
            shown.map(line).collect::<String>()
        );
        if primitives.is_empty() {
            text
        } else {
            format!("{text}\n  primitives  {}", primitives.join(" "))
        }
    }

    fn json(&self) -> Map<String, Value> {
        let bound = |(name, bound): &(&str, Bound)| {
            let value = self.lengths.map(|lengths| bound.at(lengths).to_string());
            (
                name.replace(' ', "_"),
                json!({ "polynomial": bound.to_string(), "degree": bound.degree(), "value": value }),
            )
        };
        let bounds = (!self.bounds.is_empty()).then(|| {
            self.bounds
                .iter()
                .map(bound)
                .collect::<Map<String, Value>>()
        });
        Map::from_iter([
            ("name".into(), json!(self.definition.name())),
            ("type".into(), json!(self.ty)),
            ("bounds".into(), json!(bounds)),
            ("primitives".into(), json!(self.definition.primitives())),
        ])
    }
}
