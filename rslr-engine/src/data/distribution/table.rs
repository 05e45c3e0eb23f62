//! A distribution as a table that a person can read.

use std::cmp::Reverse;
use std::fmt;

use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::Signed;
use rslr_runtime::Nat;

use super::Distribution;
use super::decimal::{decimal, square_root};
use super::moments::magnitudes;
use crate::data::probability::Probability;

const ROWS: usize = 32;
const BAR_WIDTH: usize = 32;
/// A longer value loses its middle, and a longer fraction is left to its decimal.
const VALUE_WIDTH: usize = 48;
const LINE_WIDTH: usize = 120;
const FRACTION_BITS: u64 = 40;

/// A [`Distribution`] as it prints, with options: a row for each result, with its fraction, its decimal and a bar.
///
/// A decimal that is rounded has a `≈`, and is never 0 or 1. If a row is too long to be exact, a line under the table
/// says so. Another line gives the [`sampling_distance`](Distribution::sampling_distance), unless that is 0.
///
/// ```
/// let both = rslr::rslr!(logic::and rand rand).distribution(())?;
/// let table = both.table().rows(1).labels(|n| format!("{n:#b}")).mean_of(|n| n);
/// assert_eq!(table.to_string(), "\
/// 0b0  3/4  0.7500  ████████████████████████████████
/// … and 1 more, none likelier, with 0.2500 in all
/// mean  1/4  0.2500");
/// assert!(both.table().counts(100).exact_by("--json").to_string().starts_with("0  75  0.7500"));
/// # Ok::<(), rslr::RunError>(())
/// ```
#[must_use]
pub struct Table<'d, T> {
    distribution: &'d Distribution<T>,
    rows: usize,
    label: Box<dyn Fn(&T) -> String + 'd>,
    samples: Option<u64>,
    mean: Option<String>,
    deviation: Option<String>,
    is_cumulative: bool,
    /// The most characters of a label.
    label_width: usize,
    unary: Option<Unary>,
    exact_by: &'d str,
}

/// How to read results that look unary.
struct Unary {
    /// The ones of each result.
    counts: Vec<u64>,
    /// The mean of the counts, in lowest terms.
    mean: (BigUint, BigUint),
}

/// One result in a [`Table`]. See [`Table::shown`] for an example.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TableRow<'d> {
    /// The result, in full. If the results [look unary](Table::mean_of), the count of ones follows, as in `7 = 3ones`.
    pub label: String,
    /// The probability of the result.
    pub probability: &'d Probability,
    /// The probability as a short decimal, with a `≈` if it is rounded.
    pub decimal: String,
    /// The length of the row's bar, where the longest bar has length 1.
    pub bar: f64,
}

impl<T: fmt::Debug> Distribution<T> {
    /// The table that `Display` prints, whose options can then be changed. See [`Table`] for an example.
    pub fn table(&self) -> Table<'_, T> {
        let label = Box::new(|value: &T| format!("{value:?}"));
        Table {
            distribution: self,
            rows: ROWS,
            label,
            samples: None,
            mean: None,
            deviation: None,
            is_cumulative: false,
            label_width: VALUE_WIDTH,
            unary: None,
            exact_by: "`{:?}`",
        }
    }
}

impl<T: fmt::Debug> fmt::Display for Distribution<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.table().rows(f.precision().unwrap_or(ROWS)).fmt(f)
    }
}

impl<'d, T> Table<'d, T> {
    /// Shows this mean below the rows. It may be negative.
    ///
    /// ```
    /// let coin = rslr::rslr!(rand).distribution(())?.map(|side| if side.is_zero() { -3 } else { 2 });
    /// assert_eq!(coin.table().mean(&coin.expectation(|&value| value)).footer(), ["mean  -1/2  -0.5000"]);
    /// # Ok::<(), rslr::RunError>(())
    /// ```
    pub fn mean(self, value: &BigRational) -> Self {
        let [numerator, denominator] = magnitudes(value);
        let sign = if value.is_negative() { "-" } else { "" };
        let forms: Vec<String> = mean(&numerator, &denominator)
            .split("  ")
            .map(|form| {
                form.strip_prefix('≈').map_or_else(
                    || format!("{sign}{form}"),
                    |digits| format!("≈{sign}{digits}"),
                )
            })
            .collect();
        Table {
            mean: Some(forms.join("  ")),
            ..self
        }
    }

    /// Shows the standard deviation for this `variance` below the mean.
    ///
    /// ```
    /// let die = rslr::rslr!(random::digits 2ones).distribution(())?;
    /// assert_eq!(die.table().deviation(&die.variance()).footer(), ["standard deviation  ≈1.1180"]);
    /// # Ok::<(), rslr::RunError>(())
    /// ```
    pub fn deviation(self, variance: &BigRational) -> Self {
        let [numerator, denominator] = magnitudes(variance);
        Table {
            deviation: Some(square_root(&numerator, &denominator)),
            ..self
        }
    }

    /// Adds to each row the probability of a result that is at most its own, and of one that is at least its own.
    ///
    /// ```
    /// let coin = rslr::rslr!(rand).distribution(())?;
    /// assert!(coin.table().cumulative().to_string().contains("0  1/2  0.5000  1/2  0.5000    1  1.0000"));
    /// # Ok::<(), rslr::RunError>(())
    /// ```
    pub fn cumulative(self) -> Self {
        Table {
            is_cumulative: true,
            ..self
        }
    }

    /// Shortens a label only if it would fill more than a line.
    pub fn whole_labels(self) -> Self {
        Table {
            label_width: LINE_WIDTH,
            ..self
        }
    }

    /// Shows only the `rows` likeliest results, and at least one. The default is 32.
    pub fn rows(self, rows: usize) -> Self {
        Table {
            rows: rows.max(1),
            ..self
        }
    }

    /// Writes each result by `label`, in place of `Debug`.
    pub fn labels(self, label: impl Fn(&T) -> String + 'd) -> Self {
        Table {
            label: Box::new(label),
            ..self
        }
    }

    /// Shows each fraction as a count out of this many samples.
    pub fn counts(self, samples: u64) -> Self {
        Table {
            samples: Some(samples),
            ..self
        }
    }

    /// Adds a line with the mean of each result's `number`.
    ///
    /// The results *look unary* if every number is all ones in binary, and two of them are above 0. Then each row
    /// shows its count of ones too, and another line gives the mean of those counts.
    ///
    /// ```
    /// let heads = rslr::rslr!(random::successes<rand> 2ones).distribution(())?;
    /// let table = heads.table().mean_of(|n| n);
    /// assert_eq!(table.shown()[2].label, "3 = 2ones");
    /// assert_eq!(table.footer(), ["mean  5/4  1.2500", "the results look unary: their counts of ones have the mean  1"]);
    /// # Ok::<(), rslr::RunError>(())
    /// ```
    pub fn mean_of(self, number: impl Fn(&T) -> &Nat) -> Self {
        let distribution = self.distribution;
        let numbers = || distribution.iter().map(|(value, _)| number(value));
        let looks_unary = numbers().all(|number| *number == Nat::ones(number.bits()))
            && numbers().filter(|number| !number.is_zero()).count() >= 2;
        let unary = looks_unary.then(|| Unary {
            counts: numbers().map(Nat::bits).collect(),
            mean: distribution.mean_of(|value| number(value).bits().into()),
        });
        let (numerator, denominator) = distribution.mean_of(|value| number(value).into());
        Table {
            mean: Some(mean(&numerator, &denominator)),
            unary,
            ..self
        }
    }

    /// Sets what the table's footnote recommends for seeing the exact values, such as `"--json"`. The default is
    /// `{:?}`.
    pub fn exact_by(self, exact_by: &'d str) -> Self {
        Table { exact_by, ..self }
    }

    /// The rows that the table shows, for drawing them in another way.
    ///
    /// ```
    /// let die = rslr::rslr!(random::uniform 6).distribution(())?;
    /// let table = die.table().rows(2);
    /// let row = &table.shown()[1];
    /// assert_eq!(format!("{} {} {} {}", row.label, row.probability, row.decimal, row.bar), "1 1/6 ≈0.1667 1");
    /// assert_eq!(table.footer()[0], "… and 4 more, none likelier, with ≈0.6667 in all");
    /// # Ok::<(), rslr::RunError>(())
    /// ```
    pub fn shown(&self) -> Vec<TableRow<'d>> {
        let (shown, outcomes) = (self.likeliest(), &self.distribution.outcomes);
        let most = shown
            .iter()
            .map(|&index| &outcomes[index].1)
            .max()
            .expect("some result always happens");
        let row = |&index: &usize| {
            let (value, probability) = &outcomes[index];
            let count = self
                .unary
                .as_ref()
                .map(|unary| format!(" = {}ones", unary.counts[index]));
            TableRow {
                label: (self.label)(value) + &count.unwrap_or_default(),
                probability,
                decimal: decimal(probability.numerator(), probability.denominator()),
                bar: probability.to_f64() / most.to_f64(),
            }
        };
        shown.iter().map(row).collect()
    }

    /// The lines under the table's rows: what is left out, the mean, and the sampling distance. See
    /// [`shown`](Self::shown) for an example.
    pub fn footer(&self) -> Vec<String> {
        let mut lines = Vec::new();
        if let hidden @ 1.. = self.distribution.len().saturating_sub(self.rows) {
            let shown: Probability = self
                .likeliest()
                .into_iter()
                .map(|index| &self.distribution.outcomes[index].1)
                .sum();
            let rest = shown.complement();
            let rest = decimal(rest.numerator(), rest.denominator());
            lines.push(format!(
                "… and {hidden} more, none likelier, with {rest} in all"
            ));
        }
        lines.extend(self.mean.iter().map(|mean| format!("mean  {mean}")));
        lines.extend(
            self.deviation
                .iter()
                .map(|root| format!("standard deviation  {root}")),
        );
        if let Some(Unary {
            mean: (numerator, denominator),
            ..
        }) = &self.unary
        {
            lines.push(format!(
                "the results look unary: their counts of ones have the mean  {}",
                mean(numerator, denominator)
            ));
        }
        if let Some(exponent) = exponent_above(&self.distribution.sampling_distance) {
            lines.push(format!(
                "draws are taken as exactly uniform: sampling is within 2^-{exponent} in total variation"
            ));
        }
        lines.extend(
            self.distribution
                .note()
                .filter(|_| self.samples.is_none())
                .map(str::to_owned),
        );
        lines
    }

    /// Every result as a line of CSV, with its whole label. A label that a spreadsheet would take for a formula gets a `'`.
    ///
    /// ```
    /// let coin = rslr::rslr!(rand).distribution(())?;
    /// assert_eq!(coin.table().csv().to_string(), "value,numerator,denominator,decimal\n0,1,2,0.5\n1,1,2,0.5\n");
    /// # Ok::<(), rslr::RunError>(())
    /// ```
    pub fn csv(&self) -> impl fmt::Display {
        struct Csv<'t, 'd, T>(&'t Table<'d, T>);
        impl<T> fmt::Display for Csv<'_, '_, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let table = self.0;
                super::csv::write(
                    f,
                    table.distribution,
                    &table.label,
                    table.samples,
                    table.is_cumulative,
                )
            }
        }
        Csv(self)
    }

    /// The indices of the likeliest outcomes, in ascending order.
    fn likeliest(&self) -> Vec<usize> {
        let outcomes = &self.distribution.outcomes;
        let mut shown: Vec<usize> = (0..outcomes.len()).collect();
        if self.rows < shown.len() {
            shown.select_nth_unstable_by_key(self.rows, |&index| {
                (Reverse(&outcomes[index].1), index)
            });
            shown.truncate(self.rows);
            shown.sort_unstable();
        }
        shown
    }

    /// The count or the fraction, unless it is too long.
    fn exactly(&self, probability: &Probability) -> Option<String> {
        match self.samples {
            Some(samples) => {
                Some((probability.numerator() * samples / probability.denominator()).to_string())
            }
            None => {
                (probability.denominator().bits() <= FRACTION_BITS).then(|| probability.to_string())
            }
        }
    }
}

impl<T> fmt::Display for Table<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut rows, mut is_abridged, shown) = (Vec::new(), false, self.likeliest());
        let is_shown = |index| shown.binary_search(&index).is_ok();
        let mut tails = self
            .is_cumulative
            .then(|| self.distribution.cumulative_where(is_shown));
        for TableRow {
            label,
            probability,
            bar,
            ..
        } in self.shown()
        {
            let is_long = label.chars().count() > self.label_width;
            is_abridged |= is_long;
            let mut row = vec![if is_long { shortened(label) } else { label }];
            let tails = tails.as_mut().and_then(Iterator::next);
            for share in [probability]
                .into_iter()
                .chain(tails.iter().flat_map(|(_, tails)| tails))
            {
                let exactly = self.exactly(share);
                is_abridged |= exactly.is_none();
                row.extend([
                    exactly.unwrap_or_default(),
                    decimal(share.numerator(), share.denominator()),
                ]);
            }
            rows.push((row, blocks(bar)));
        }
        write_rows(f, &rows, self.is_cumulative)?;
        self.footer()
            .iter()
            .try_for_each(|line| write!(f, "\n{line}"))?;
        if is_abridged {
            write!(
                f,
                "\nsome rows are too long to be exact here: {} prints them in full",
                self.exact_by
            )?;
        }
        Ok(())
    }
}

impl<T> fmt::Debug for Table<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Each row's cells are aligned to the right, and its bar is as it comes. A heading stands over a fraction and its decimal.
fn write_rows(
    f: &mut fmt::Formatter<'_>,
    rows: &[(Vec<String>, String)],
    has_headings: bool,
) -> fmt::Result {
    let width = |column: usize| {
        rows.iter()
            .map(|(cells, _)| cells[column].chars().count())
            .max()
            .unwrap_or(0)
    };
    let mut widths: Vec<usize> = (0..rows[0].0.len()).map(width).collect();
    if has_headings {
        write!(f, "{:1$}", "", widths[0])?;
        for (heading, pair) in ["exactly", "at most", "at least"]
            .into_iter()
            .zip(widths[1..].chunks_mut(2))
        {
            let fraction = if pair[0] > 0 { pair[0] + 2 } else { 0 };
            pair[1] = pair[1].max(heading.len().saturating_sub(fraction));
            write!(f, "  {heading:>0$}", fraction + pair[1])?;
        }
        writeln!(f)?;
    }
    for (index, (cells, bar)) in rows.iter().enumerate() {
        let columns = cells.iter().zip(&widths).filter(|(_, width)| **width > 0);
        let line: String = columns
            .map(|(cell, width)| format!("{cell:>width$}  "))
            .chain([bar.clone()])
            .collect();
        write!(
            f,
            "{}{}",
            if index == 0 { "" } else { "\n" },
            line.trim_end()
        )?;
    }
    Ok(())
}

/// The largest `k` for which `2^−k` is at least this, unless it is 0.
fn exponent_above(probability: &Probability) -> Option<u64> {
    (*probability != Probability::ZERO)
        .then(|| (probability.denominator() / probability.numerator()).bits() - 1)
}

fn mean(numerator: &BigUint, denominator: &BigUint) -> String {
    if numerator.bits().max(denominator.bits()) > 2 * FRACTION_BITS {
        decimal(numerator, denominator)
    } else if *denominator == BigUint::ONE {
        numerator.to_string()
    } else {
        format!(
            "{numerator}/{denominator}  {}",
            decimal(numerator, denominator)
        )
    }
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

fn blocks(bar: f64) -> String {
    let eighths = (bar * (8 * BAR_WIDTH) as f64).round() as usize;
    "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8]
}
