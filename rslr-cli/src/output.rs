//! Results, as they are shown.

use std::io::{self, Write};

use rslr_runtime::{Distribution, Table, Value};

use crate::options::Base;

impl Base {
    pub fn show(self, value: &Value) -> String {
        match self {
            Base { binary: true, .. } => format!("{value:#b}"),
            Base { hex: true, .. } => format!("{value:#x}"),
            _ => value.to_string(),
        }
    }

    /// The table of `distribution`, with the mean if its results are numbers.
    pub fn table(self, distribution: &Distribution<Value>) -> Table<'_, Value> {
        let table = distribution.table().labels(move |value| self.show(value)).exact_by("--json");
        match distribution.iter().next() {
            Some((Value::Nat(_), _)) => {
                table.mean_of(|value| value.as_nat().expect("all results have one type"))
            }
            _ => table,
        }
    }
}

/// Writes `"outcomes":[…]` one at a time, since there may be millions.
pub fn write_outcomes(
    out: &mut dyn Write,
    outcomes: impl Iterator<Item = serde_json::Value>,
) -> io::Result<()> {
    write!(out, "\"outcomes\":[")?;
    for (index, outcome) in outcomes.enumerate() {
        write!(out, "{}{outcome}", if index == 0 { "" } else { "," })?;
    }
    write!(out, "]")
}
