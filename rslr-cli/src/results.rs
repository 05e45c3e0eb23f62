//! A distribution, or the shares of some samples, as a table, as JSON or as CSV.

use std::fmt::Debug;
use std::io::{self, Write};

use rslr::{BigRational, Distribution, Probability, Table};
use serde_json::{Value, json};

use crate::failure::tell;
use crate::options::Form;

/// Squaring longer results could take far more time than finding them did.
pub const SQUARED_DIGITS: u64 = 1 << 16;

pub struct Results<'d, T> {
    pub distribution: &'d Distribution<T>,
    pub text: &'d dyn Fn(&T) -> String,
    /// The results as numbers, if they are that, and short enough to square.
    pub numbers: Option<Distribution<BigRational>>,
    /// How many samples there were, and their seed.
    pub samples: Option<(u64, u64)>,
}

impl<'d, T: Debug> Results<'d, T> {
    pub fn write(
        &self,
        form: Form,
        table: impl FnOnce() -> Table<'d, T>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        if form.json {
            return self.json(form.cumulative, out);
        } else if form.csv {
            return self.csv(form.cumulative, out);
        }
        let table = self.numbers.iter().fold(table(), |table, numbers| {
            table.deviation(&numbers.variance())
        });
        let table = self
            .samples
            .iter()
            .fold(table, |table, (samples, _)| table.counts(*samples));
        writeln!(
            out,
            "{}",
            if form.cumulative {
                table.cumulative()
            } else {
                table
            }
        )
    }

    /// Each result with its probability, and then any two that are cumulative.
    fn rows(&self, is_cumulative: bool) -> impl Iterator<Item = (String, Vec<Probability>)> {
        let mut tails = is_cumulative.then(|| self.distribution.cumulative());
        self.distribution.iter().map(move |(value, probability)| {
            let tails = tails
                .as_mut()
                .and_then(Iterator::next)
                .into_iter()
                .flat_map(|(_, tails)| tails);
            (
                (self.text)(value),
                [probability.clone()].into_iter().chain(tails).collect(),
            )
        })
    }

    fn count(&self, share: &Probability) -> Option<u64> {
        (share.numerator() * self.samples?.0 / share.denominator())
            .try_into()
            .ok()
    }

    /// The outcomes are written one at a time, since there may be millions.
    fn json(&self, is_cumulative: bool, out: &mut dyn Write) -> io::Result<()> {
        let keys = [
            self.samples.map_or("probability", |_| "count"),
            "at_most",
            "at_least",
        ];
        write!(out, "{{\"outcomes\":[")?;
        for (index, (value, shares)) in self.rows(is_cumulative).enumerate() {
            let mut outcome = json!({ "value": value });
            for (key, share) in keys.into_iter().zip(&shares) {
                outcome[key] = self
                    .count(share)
                    .map_or_else(|| share.to_string().into(), Value::from);
            }
            write!(out, "{}{outcome}", if index == 0 { "" } else { "," })?;
        }
        let mut rest = Vec::new();
        if let Some((samples, seed)) = self.samples {
            rest.extend([
                ("samples", json!(samples)),
                ("seed", json!(seed.to_string())),
            ]);
        } else {
            let distance = Some(self.distribution.sampling_distance())
                .filter(|distance| **distance != Probability::ZERO);
            rest.extend(
                distance.map(|distance| ("sampling_distance", json!(distance.to_string()))),
            );
            rest.extend(self.distribution.note().map(|note| ("note", json!(note))));
        }
        if let Some(numbers) = &self.numbers {
            rest.extend([
                ("mean", json!(numbers.mean().to_string())),
                ("standard_deviation", json!(numbers.standard_deviation())),
            ]);
        }
        write!(out, "]")?;
        rest.iter()
            .try_for_each(|(key, value)| write!(out, ",\"{key}\":{value}"))?;
        writeln!(out, "}}")
    }

    fn csv(&self, is_cumulative: bool, out: &mut dyn Write) -> io::Result<()> {
        let table = self.distribution.table().labels(self.text);
        let table = self
            .samples
            .iter()
            .fold(table, |table, (samples, _)| table.counts(*samples));
        write!(
            out,
            "{}",
            if is_cumulative {
                table.cumulative()
            } else {
                table
            }
            .csv()
        )?;
        self.distribution
            .note()
            .filter(|_| self.samples.is_none())
            .into_iter()
            .for_each(tell);
        Ok(())
    }
}
