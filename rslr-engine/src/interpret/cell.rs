//! What a variable of the intermediate form holds while it is interpreted.

use std::cell::OnceCell;
use std::hash::{BuildHasher, Hash, Hasher};
use std::mem;
use std::rc::Rc;

use rslr_core::ir::FunctionId;
use rslr_core::language::primitive::price;
use rslr_runtime::{Nat, nat};
use rustc_hash::FxBuildHasher;

use crate::metering::ledger::{Charge, Ledger};
use crate::metering::meter::{MOST_WORK, units};

/// What an allocator keeps beside each block.
const HEADER: usize = 16;

/// The value of one variable. Equal values have equal cells, which lets an exact distribution merge its states.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cell {
    Word(u64),
    /// A number that does not fit a word.
    Long(Nat),
    /// A closure, or a stack of saved numbers.
    Record(Rc<Record>),
}

/// Some cells. A chain of records may be as long as a number, so nothing here recurs along one.
#[derive(Debug)]
pub(crate) struct Record {
    /// For a closure, its code.
    function: FunctionId,
    cells: Vec<Cell>,
    /// The record's hash, cached so that hashing a chain does not walk it.
    hash: OnceCell<u64>,
    charge: Charge,
}

impl Cell {
    pub const ZERO: Cell = Cell::Word(0);

    #[inline]
    pub fn number(nat: Nat) -> Cell {
        nat::to_word(&nat).map_or(Cell::Long(nat), Cell::Word)
    }

    pub fn closure(function: FunctionId, captures: Vec<Cell>, ledger: &Ledger) -> Cell {
        let charge = ledger.charge(Record::bytes(captures.capacity()));
        Cell::Record(Rc::new(Record {
            function,
            cells: captures,
            hash: OnceCell::new(),
            charge,
        }))
    }

    #[inline]
    pub fn into_nat(self) -> Nat {
        match self {
            Cell::Word(word) => nat::from_word(word),
            Cell::Long(nat) => nat,
            Cell::Record(_) => unreachable!("this variable holds a number"),
        }
    }

    /// The function that a closure runs, and its first arguments.
    pub fn into_call(self) -> (FunctionId, Vec<Cell>) {
        let Cell::Record(mut closure) = self else {
            unreachable!("this variable holds a closure")
        };
        let captures = match Rc::get_mut(&mut closure) {
            Some(owned) => mem::take(&mut owned.cells),
            None => closure.cells.clone(),
        };
        (closure.function, captures)
    }

    /// Changes a stack, of which the constant 0 is the empty one.
    pub fn edit_stack<T>(&mut self, ledger: &Ledger, edit: impl FnOnce(&mut Vec<Cell>) -> T) -> T {
        let shared = match self {
            Cell::Record(stack) if Rc::strong_count(stack) == 1 => None,
            Cell::Record(stack) => Some(stack.cells.clone()),
            _ => Some(Vec::new()),
        };
        if let Some(cells) = shared {
            ledger.add_work(10 * cells.len());
            *self = Cell::closure(FunctionId::default(), cells, ledger);
        }
        let Cell::Record(stack) = self else {
            unreachable!("it was just made one")
        };
        let stack = Rc::get_mut(stack).expect("it has one owner");
        let result = edit(&mut stack.cells);
        stack.charge.set(Record::bytes(stack.cells.capacity()));
        result
    }

    /// The work of hashing or comparing these, up to [`MOST_WORK`]. A record counts its own.
    pub fn reading_work(cells: &[Cell]) -> usize {
        let work = |cell: &Cell| {
            if let Cell::Long(nat) = cell {
                80 + units(price::reading(nat))
            } else {
                10
            }
        };
        cells
            .iter()
            .map(work)
            .fold(0, usize::saturating_add)
            .min(MOST_WORK)
    }

    fn as_record(&self) -> Option<&Rc<Record>> {
        if let Cell::Record(record) = self {
            Some(record)
        } else {
            None
        }
    }
}

impl Record {
    fn bytes(cells: usize) -> usize {
        size_of::<Record>() + cells * size_of::<Cell>() + 3 * HEADER
    }

    fn digest(&self) -> u64 {
        let mut waiting = Vec::new();
        let mut record = self;
        loop {
            if let Some(hash) = self.hash.get() {
                return *hash;
            }
            let unhashed = record
                .cells
                .iter()
                .filter_map(Cell::as_record)
                .filter(|inner| inner.hash.get().is_none());
            let known = waiting.len();
            waiting.extend([record].into_iter().chain(unhashed.map(Rc::as_ref)));
            if waiting.len() == known + 1 {
                waiting.pop();
                record
                    .charge
                    .ledger
                    .add_work(50 + Cell::reading_work(&record.cells));
                record
                    .hash
                    .get_or_init(|| FxBuildHasher.hash_one((record.function, &record.cells)));
            }
            record = waiting.pop().unwrap_or(self);
        }
    }
}

impl Hash for Record {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.digest());
    }
}

impl PartialEq for Record {
    fn eq(&self, other: &Record) -> bool {
        let (mut pair, mut waiting) = (Some((self, other)), Vec::new());
        while let Some((left, right)) = pair {
            left.charge
                .ledger
                .add_work(20 + Cell::reading_work(&left.cells));
            if left.function != right.function || left.digest() != right.digest() {
                return false;
            }
            for (left, right) in left.cells.iter().zip(&right.cells) {
                match (left, right) {
                    (Cell::Record(left), Cell::Record(right)) if Rc::ptr_eq(left, right) => {}
                    (Cell::Record(left), Cell::Record(right)) => waiting.push((&**left, &**right)),
                    _ if left != right => return false,
                    _ => {}
                }
            }
            pair = waiting.pop();
        }
        true
    }
}

impl Eq for Record {}

impl Drop for Record {
    fn drop(&mut self) {
        while let Some(cell) = self.cells.pop() {
            if let Cell::Record(mut inner) = cell
                && let Some(owned) = Rc::get_mut(&mut inner)
            {
                self.cells.append(&mut owned.cells);
            }
        }
    }
}
