//! Weighted sets of states, in which equal states merge.

use std::hash::{Hash, Hasher};

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxHasher;

use super::weight::Weight;
use crate::interpret::Cell;
use crate::ledger::Charge;
use crate::meter::Meter;

/// Rows of cells, each with a number: the order in which they were first seen.
pub(super) struct Rows {
    cells: Vec<Cell>,
    /// Where each row ends.
    ends: Vec<usize>,
    /// Each row's number, and enough of its hash to grow the table without reading the row.
    index: HashTable<(u32, u32)>,
    pub charge: Charge,
}

impl Rows {
    pub fn new(meter: &Meter<'_>) -> Rows {
        meter.ledger.add_work(50);
        Rows { cells: Vec::new(), ends: Vec::new(), index: HashTable::new(), charge: meter.charge(0) }
    }

    pub fn len(&self) -> usize {
        self.index.len()
    }

    pub fn get(&self, number: usize) -> &[Cell] {
        row_at(&self.cells, &self.ends, number)
    }

    /// The number of the row in `row`, which is left empty.
    pub fn number(&mut self, row: &mut Vec<Cell>) -> usize {
        // A large table is seldom in the cache.
        let distance = 25 * self.len().checked_ilog2().unwrap_or(0).saturating_sub(12) as usize;
        self.charge.ledger.add_work(20 + distance + Cell::reading_work(row));
        let mut hasher = FxHasher::default();
        Cell::hash_slice(row, &mut hasher);
        let hash = (hasher.finish().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32;
        let widen = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let (cells, ends, next) = (&self.cells, &self.ends, self.index.len());
        let equal =
            |&(number, known): &(u32, u32)| known == hash && row_at(cells, ends, number as usize) == &row[..];
        match self.index.entry(widen(hash), equal, |&(_, hash)| widen(hash)) {
            Entry::Occupied(known) => {
                row.clear();
                known.get().0 as usize
            }
            Entry::Vacant(vacant) => {
                vacant.insert((u32::try_from(next).expect("memory runs out before 2^32 states"), hash));
                self.charge.add(32 + size_of_val(&row[..]));
                self.cells.append(row);
                self.ends.push(self.cells.len());
                next
            }
        }
    }
}

fn row_at<'c>(cells: &'c [Cell], ends: &[usize], number: usize) -> &'c [Cell] {
    &cells[number.checked_sub(1).map_or(0, |before| ends[before])..ends[number]]
}

/// Distinct rows, each with a weight.
pub(super) struct Table {
    pub rows: Rows,
    pub weights: Vec<Weight>,
}

impl Table {
    pub fn new(meter: &Meter<'_>) -> Table {
        Table { rows: Rows::new(meter), weights: Vec::new() }
    }

    pub fn certain(mut row: Vec<Cell>, meter: &Meter<'_>) -> Table {
        let mut table = Table::new(meter);
        table.add(&mut row, Weight::ONE);
        table
    }

    pub fn len(&self) -> usize {
        self.weights.len()
    }

    /// Adds the row in `row`, which is left empty.
    pub fn add(&mut self, row: &mut Vec<Cell>, weight: Weight) {
        let number = self.rows.number(row);
        self.rows.charge.ledger.add_work(weight.bytes() / 4);
        if let Some(total) = self.weights.get_mut(number) {
            let before = total.bytes();
            total.add(weight, &self.rows.charge.ledger);
            self.rows.charge.ledger.add_work(total.bytes() / 2);
            self.rows.charge.add(total.bytes().saturating_sub(before));
        } else {
            self.rows.charge.add(weight.bytes());
            self.weights.push(weight);
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[Cell], &Weight)> {
        self.weights.iter().enumerate().map(|(number, weight)| (self.rows.get(number), weight))
    }
}
