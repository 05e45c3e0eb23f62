//! A distribution, or the shares of some samples, as the page draws it: a summary, rows with bars, and a footer.

use std::collections::HashMap;
use std::fmt::{Debug, Write};

use rslr::{BigRational, Distribution, Probability, Table};
use serde_json::{Value as Json, json};

use crate::histogram::histogram;
use crate::problem::{Failure, Result};
use crate::request::{Request, SHOWN_BITS};
use crate::rows::{Reading, Row};

/// More results than this are drawn as a histogram.
const ROWS: usize = 128;
const CSV_BYTES: usize = 64 << 20;
/// How the label of a panic starts, and that of no value.
const PANIC: &str = "panic at ";

/// A probability in full, unless it is too long to show.
pub fn fraction(probability: &Probability) -> Option<String> {
    (probability.denominator().bits() <= SHOWN_BITS).then(|| probability.to_string())
}

/// The chart, or its CSV if the request is for that. `with_mean` adds the mean to the table of results that are integers.
pub fn chart<'d, T: Debug>(
    request: &Request,
    (distribution, samples): (&'d Distribution<T>, Option<u64>),
    reading: &'d Reading<'d, T>,
    with_mean: impl FnOnce(Table<'d, T>, &Distribution<BigRational>) -> Table<'d, T>,
) -> Result<Json> {
    let is_cumulative = request.show == "cumulative";
    let table = samples
        .into_iter()
        .fold(distribution.table(), Table::counts);
    if request.csv {
        let table = table.labels(reading.in_full);
        return csv(if is_cumulative {
            table.cumulative()
        } else {
            table
        });
    }
    let (is_wide, is_cut) = (distribution.len() > ROWS, request.show == "likeliest");
    let mut table = table
        .labels(reading.label)
        .rows(if is_cut { ROWS } else { usize::MAX });
    if distribution
        .iter()
        .all(|(result, _)| (reading.integer)(result).is_some())
    {
        let numbers = distribution.map(|result| (reading.integer)(result).unwrap_or_default());
        table = with_mean(table, &numbers).deviation(&numbers.variance());
    }
    let (summary, mut footer): (Vec<String>, Vec<String>) = (table.footer().into_iter())
        .partition(|line| line.starts_with("mean") || line.starts_with("standard deviation"));
    let is_grouped = is_wide && !is_cut;
    let mut rows = if is_grouped {
        let (rows, caption) = histogram(distribution, reading);
        footer.insert(0, caption);
        rows
    } else {
        let row = |row: rslr::TableRow<'_>| Row {
            last: row.label.clone(),
            label: row.label,
            probability: row.probability.clone(),
        };
        told_apart(table.shown().into_iter().map(row).collect())
    };
    let mut results = distribution.iter().map(|(result, _)| result);
    if results.next().and_then(reading.integer).is_some()
        && results
            .last()
            .is_some_and(|last| (reading.label)(last).starts_with(PANIC))
    {
        footer.push("there is no mean, since a panic is no number".into());
    }
    if is_cumulative {
        let mut so_far = Probability::ZERO;
        for row in &mut rows {
            so_far += &row.probability;
            let sign = if row.last.starts_with(PANIC) {
                "or"
            } else {
                "≤"
            };
            (row.label, row.probability) = (format!("{sign} {}", row.last), so_far.clone());
        }
    }
    let most = rows
        .iter()
        .map(|row| row.probability.to_f64())
        .fold(f64::MIN_POSITIVE, f64::max);
    let row = |row: &Row| {
        let share = &row.probability;
        let count = samples.map(|all| (share.numerator() * all / share.denominator()).to_string());
        json!({
            "label": row.label,
            "isPanic": row.last.starts_with(PANIC),
            "exactly": count.or_else(|| fraction(share)),
            "decimal": share.decimal(),
            "bar": share.to_f64() / most,
        })
    };
    let rows: Json = rows.iter().map(row).collect();
    Ok(json!({ "summary": summary, "isGrouped": is_grouped, "rows": rows, "footer": footer }))
}

/// Two numbers that are too long to show can have one description, so such rows get a number.
fn told_apart(mut rows: Vec<Row>) -> Vec<Row> {
    let mut alike: HashMap<String, Vec<usize>> = HashMap::new();
    for (index, row) in rows.iter().enumerate() {
        alike.entry(row.label.clone()).or_default().push(index);
    }
    for indices in alike.values().filter(|indices| indices.len() > 1) {
        for (rank, index) in (1..).zip(indices) {
            let row = &mut rows[*index];
            row.label += &format!(" #{rank}");
            row.last.clone_from(&row.label);
        }
    }
    rows
}

fn csv<T>(table: Table<'_, T>) -> Result<Json> {
    struct Limited(String);
    impl Write for Limited {
        fn write_str(&mut self, text: &str) -> std::fmt::Result {
            (self.0.len() + text.len() <= CSV_BYTES)
                .then(|| self.0 += text)
                .ok_or(std::fmt::Error)
        }
    }
    let mut file = Limited(String::new());
    write!(file, "{}", table.csv()).map_err(|_| {
        Failure::said(format!(
            "the file would pass the page's limit of {} MiB: use the command's `--csv`",
            CSV_BYTES >> 20
        ))
    })?;
    Ok(json!({ "csv": file.0 }))
}
