//! A distribution as a table that a person can read.

use std::cmp::Reverse;
use std::fmt;

use rslr_core::probability::Probability;

use super::Distribution;

const ROWS: usize = 32;
const BAR_WIDTH: usize = 32;
/// A longer value loses its middle, and a longer fraction is left to its decimal.
const VALUE_WIDTH: usize = 48;
const FRACTION_BITS: u64 = 40;

/// Values are written as `Debug` has them, which is decimal for numbers and covers tuples.
impl<T: fmt::Debug> fmt::Display for Distribution<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fraction = |probability: &Probability| {
            if probability.denominator().bits() <= FRACTION_BITS {
                probability.to_string()
            } else {
                String::new()
            }
        };
        let limit = f.precision().unwrap_or(ROWS).max(1);
        self.write_table(f, limit, &fraction)
    }
}

impl<T: fmt::Debug> Distribution<T> {
    /// The table of frequencies in this many samples, with counts in place of fractions.
    #[doc(hidden)]
    pub fn histogram(&self, samples: u64) -> String {
        let mut text = String::new();
        let count = |share: &Probability| (share.numerator() * samples / share.denominator()).to_string();
        self.write_table(&mut text, ROWS, &count).expect("a string takes any text");
        text
    }

    fn write_table(
        &self,
        f: &mut dyn fmt::Write,
        limit: usize,
        exactly: &dyn Fn(&Probability) -> String,
    ) -> fmt::Result {
        // The likeliest rows are shown, in the order of their values.
        let mut shown: Vec<usize> = (0..self.len()).collect();
        let mut hidden = Vec::new();
        if limit < shown.len() {
            shown.select_nth_unstable_by_key(limit, |&index| (Reverse(&self.outcomes[index].1), index));
            hidden = shown.split_off(limit);
            shown.sort_unstable();
        }
        let shown: Vec<&(T, Probability)> = shown.into_iter().map(|index| &self.outcomes[index]).collect();
        let likeliest =
            shown.iter().map(|(_, probability)| probability).max().expect("some result always happens");
        let cells = |(value, probability): &&(T, Probability)| {
            [
                shortened(format!("{value:?}")),
                exactly(probability),
                decimal(probability),
                bar(probability.share_of(likeliest).to_f64()),
            ]
        };
        let rows: Vec<[String; 4]> = shown.iter().map(cells).collect();
        let widths =
            [0, 1, 2].map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
        for (index, row) in rows.iter().enumerate() {
            let columns = row.iter().zip(widths).filter(|(_, width)| *width > 0);
            let line: String =
                columns.map(|(cell, width)| format!("{cell:>width$}  ")).chain([row[3].clone()]).collect();
            write!(f, "{}{}", if index == 0 { "" } else { "\n" }, line.trim_end())?;
        }
        if !hidden.is_empty() {
            let rest: Probability = hidden.iter().map(|&index| &self.outcomes[index].1).sum();
            write!(f, "\n… and {} more, none likelier, with {} in all", hidden.len(), decimal(&rest))?;
        }
        Ok(())
    }
}

fn decimal(probability: &Probability) -> String {
    if probability.to_f64() >= 0.001 { format!("{probability:.4}") } else { format!("{probability:.2e}") }
}

fn shortened(text: String) -> String {
    let characters: Vec<char> = text.chars().collect();
    match characters.len().checked_sub(VALUE_WIDTH) {
        None | Some(0) => text,
        Some(excess) => characters[..VALUE_WIDTH / 2]
            .iter()
            .chain(&['…'])
            .chain(&characters[VALUE_WIDTH / 2 + excess + 1..])
            .collect(),
    }
}

fn bar(share: f64) -> String {
    let eighths = (share * (8 * BAR_WIDTH) as f64).round() as usize;
    "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8]
}
