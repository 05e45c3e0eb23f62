//! Weighted sets of states, in which equal states merge.

use std::hash::{Hash, Hasher};

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxHasher;

use super::weight::Weight;
use crate::interpret::Cell;
use crate::metering::ledger::Charge;
use crate::metering::meter::Meter;

/// The work of getting to a row, besides that of reading it.
pub(super) const ROW: usize = 20;

/// What a row is made of.
pub(super) trait Item: Hash + Eq + Sized {
    /// The work of hashing or comparing a row.
    fn reading_work(row: &[Self]) -> usize;
}

impl Item for Cell {
    fn reading_work(row: &[Cell]) -> usize {
        Cell::reading_work(row)
    }
}

/// Rows, each with a number: the order in which they were first seen.
pub(super) struct Rows<T = Cell> {
    cells: Vec<T>,
    /// Where each row ends.
    ends: Vec<usize>,
    /// Each row's number, and enough of its hash to grow the table without reading the row.
    index: HashTable<(u32, u32)>,
    pub charge: Charge,
}

impl<T: Item> Rows<T> {
    pub fn new(meter: &Meter<'_>) -> Self {
        meter.ledger.add_work(50);
        Rows {
            cells: Vec::new(),
            ends: Vec::new(),
            index: HashTable::new(),
            charge: meter.charge(0),
        }
    }

    pub fn len(&self) -> usize {
        self.index.len()
    }

    pub fn get(&self, number: usize) -> &[T] {
        row_at(&self.cells, &self.ends, number)
    }

    /// [`Self::number`], for a row that is likely to have this one. To look there first spares a search of the index.
    #[inline]
    pub fn number_near(&mut self, row: &mut Vec<T>, guess: usize) -> usize {
        if guess < self.len() && self.get(guess) == &row[..] {
            row.clear();
            return guess;
        }
        self.number(row)
    }

    /// The number of the row in `row`, which is left empty.
    pub fn number(&mut self, row: &mut Vec<T>) -> usize {
        self.charge.ledger.add_work(ROW + T::reading_work(row));
        let mut hasher = FxHasher::default();
        T::hash_slice(row, &mut hasher);
        let hash = (hasher.finish().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32;
        let widen = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let (cells, ends, next) = (&self.cells, &self.ends, self.index.len());
        let equal = |&(number, known): &(u32, u32)| {
            known == hash && row_at(cells, ends, number as usize) == &row[..]
        };
        match self
            .index
            .entry(widen(hash), equal, |&(_, hash)| widen(hash))
        {
            Entry::Occupied(known) => {
                row.clear();
                known.get().0 as usize
            }
            Entry::Vacant(vacant) => {
                vacant.insert((
                    u32::try_from(next).expect("memory runs out before 2^32 states"),
                    hash,
                ));
                self.charge.add(32 + size_of_val(&row[..]));
                self.cells.append(row);
                self.ends.push(self.cells.len());
                next
            }
        }
    }
}

impl Rows {
    /// The number of the row that is this `word` alone, if it is one of the first two. Most questions have the answer
    /// yes or no, and so need no hash.
    #[inline(always)]
    pub fn early_word(&self, word: u64) -> Option<usize> {
        let ([1, 2, ..], [Cell::Word(first), Cell::Word(second), ..]) =
            (&self.ends[..], &self.cells[..])
        else {
            return None;
        };
        ((*first == word) | (*second == word)).then_some(usize::from(*second == word))
    }
}

fn row_at<'c, T>(cells: &'c [T], ends: &[usize], number: usize) -> &'c [T] {
    &cells[number.checked_sub(1).map_or(0, |before| ends[before])..ends[number]]
}

/// Distinct rows, each with a weight.
pub(super) struct Table<T = Cell> {
    pub rows: Rows<T>,
    pub weights: Vec<Weight>,
}

impl<T: Item> Table<T> {
    pub fn new(meter: &Meter<'_>) -> Self {
        Table {
            rows: Rows::new(meter),
            weights: Vec::new(),
        }
    }

    pub fn certain(mut row: Vec<T>, meter: &Meter<'_>) -> Self {
        let mut table = Table::new(meter);
        table.add(&mut row, Weight::ONE);
        table
    }

    pub fn len(&self) -> usize {
        self.weights.len()
    }

    /// Adds the row in `row`, which is left empty.
    pub fn add(&mut self, row: &mut Vec<T>, weight: Weight) {
        let number = self.rows.number(row);
        self.add_to(number, weight);
    }

    /// Adds `weight` to the row that has this `number`. If it is new, it must be the first without a weight.
    #[inline]
    pub fn add_to(&mut self, number: usize, weight: Weight) {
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

    pub fn iter(&self) -> impl Iterator<Item = (&[T], &Weight)> + Clone {
        self.weights
            .iter()
            .enumerate()
            .map(|(number, weight)| (self.rows.get(number), weight))
    }
}
