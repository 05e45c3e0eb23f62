//! The probability of each result, by sending weight down the diagrams of all of its digits at once.
//!
//! A *row* has a node for the draws' condition, and one for each digit. Each variable splits a row in two, and equal
//! rows merge. At the bottom every node is a constant, and so each row is a result.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::arithmetic::known;
use super::build::Built;
use super::circuit::Variable;
use super::diagram::LEAF;
use super::edge::{Edge, FALSE, TRUE};
use crate::exact::table::Table;
use crate::exact::weight::Weight;
use crate::interpret::Cell;
use crate::metering::meter::{Meter, Run, Stop};

pub(super) struct Counter {
    /// The diagrams of the digits. The last root is the draws' condition.
    built: Built,
    /// The rows, by the level of their highest node.
    waiting: BTreeMap<u32, Table<Edge>>,
    rows: usize,
    /// The level that is being split, its rows, and how many of them are done.
    current: Option<(u32, Table<Edge>, usize)>,
    /// There are at least `2^free_digits` results, and at most `2^varying_digits`.
    free_digits: u32,
    varying_digits: u32,
    row: Vec<Edge>,
}

impl Counter {
    /// Starts a count. `odds` is one over the probability of the draws' condition.
    pub fn new(built: Built, odds: Weight, meter: &Meter<'_>) -> Counter {
        let (diagram, (condition, digits)) = (
            &built.diagram,
            built.roots.split_last().expect("there is a condition"),
        );
        // Digits that each flip with their own top variable take every value together.
        let flips = |digit: &&Edge| matches!(diagram.split(**digit, diagram.level(**digit)), [low, high] if low == !high);
        let tops: FxHashSet<u32> = digits
            .iter()
            .filter(flips)
            .map(|digit| diagram.level(*digit))
            .collect();
        let free_digits = if *condition == TRUE {
            tops.len() as u32
        } else {
            0
        };
        let varying_digits = digits.iter().filter(|digit| !digit.is_constant()).count() as u32;
        let row = built.roots.clone();
        let mut counter = Counter {
            built,
            waiting: BTreeMap::new(),
            rows: 0,
            current: None,
            free_digits,
            varying_digits,
            row,
        };
        // To start from the weight `odds` divides every result's weight by the probability of the condition.
        counter.put(odds, meter);
        counter
    }

    /// Continues the count, and gives the final rows, which hold only constants. Gives `None` early if there may be
    /// more than `most` results and more than `most` rows are held.
    pub fn resume(&mut self, meter: &mut Meter<'_>, most: usize) -> Run<Option<Table<Edge>>> {
        let exceeds = |digits: u32, most: usize| {
            1_usize
                .checked_shl(digits)
                .is_none_or(|results| results > most)
        };
        if exceeds(self.free_digits, meter.limits().states) {
            return Err(Stop::States);
        } else if exceeds(self.free_digits, most) {
            return Ok(None);
        }
        loop {
            // Levels are split from the top, so all rows that can merge at a level have merged before it is split.
            let (level, table, mut done) = match self.current.take().or_else(|| {
                self.waiting
                    .pop_first()
                    .map(|(level, table)| (level, table, 0))
            }) {
                Some((LEAF, results, _)) => return Ok(Some(results)),
                current => current.expect("the condition is possible"),
            };
            let shares = shares(&self.built.levels[level as usize].0);
            while done < table.len() {
                let is_crowded = self.rows > most && exceeds(self.varying_digits, most);
                let going = meter.advance(1, 40 + 4 * self.built.roots.len(), self.rows - done);
                if is_crowded || going.is_err() {
                    self.current = Some((level, table, done));
                    return going.map(|()| None);
                }
                self.split(
                    level,
                    table.rows.get(done),
                    &table.weights[done],
                    shares.as_ref(),
                    meter,
                );
                done += 1;
            }
            self.rows -= table.len();
        }
    }

    fn split(
        &mut self,
        level: u32,
        row: &[Edge],
        weight: &Weight,
        shares: Option<&[Weight; 2]>,
        meter: &Meter<'_>,
    ) {
        for side in [0, 1] {
            self.row.clear();
            self.row.extend(
                row.iter()
                    .map(|edge| self.built.diagram.split(*edge, level)[side]),
            );
            // The last node is the draws' condition. Where it is false a try has missed, and the row is dropped.
            if self.row.last() != Some(&FALSE) {
                self.put(
                    shares.map_or_else(|| weight.halved(), |shares| weight.times(&shares[side])),
                    meter,
                );
            }
        }
    }

    fn put(&mut self, weight: Weight, meter: &Meter<'_>) {
        let level = self
            .row
            .iter()
            .map(|edge| self.built.diagram.level(*edge))
            .min()
            .unwrap_or(LEAF);
        let table = self
            .waiting
            .entry(level)
            .or_insert_with(|| Table::new(meter));
        let before = table.len();
        table.add(&mut self.row, weight);
        self.rows += table.len() - before;
    }
}

/// The chances that a variable is false and that it is true, unless it is a coin.
fn shares(variable: &Variable) -> Option<[Weight; 2]> {
    let Variable::Biased {
        hits,
        ways,
        denominator,
        ..
    } = variable
    else {
        return None;
    };
    Some([ways - hits, hits.clone()].map(|count| Weight::new(count, denominator.clone())))
}

/// The numbers in each row, which have these `lengths`.
pub(super) fn numbers(rows: Table<Edge>, lengths: &[usize], meter: &mut Meter<'_>) -> Run<Table> {
    let mut table = Table::new(meter);
    for (mut row, weight) in rows.iter() {
        meter.count(10 * row.len());
        let mut number = |length: &usize| {
            let digits;
            (digits, row) = row.split_at(*length);
            let mut number = known(digits.iter()).expect("every node is a constant");
            rslr_runtime::nat::charge(&meter.ledger.0, &mut number);
            Cell::number(number)
        };
        table.add(
            &mut lengths.iter().map(&mut number).collect(),
            weight.clone(),
        );
        meter.advance(0, 50, table.len())?;
    }
    Ok(table)
}
