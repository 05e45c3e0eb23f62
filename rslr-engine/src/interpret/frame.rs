//! The registers of one call of a function.

use std::mem;

use rslr_runtime::{Nat, nat};

use super::Cell;
use super::instruction::{Register, Routine};
use crate::metering::ledger::Charge;
use crate::metering::meter::Meter;

pub(crate) struct Frame {
    pub(super) words: Vec<u64>,
    pub(super) cells: Vec<Cell>,
    /// The words that the open loops have yet to go through, each with its length. The next is the last.
    pub digits: Vec<(u64, u64)>,
    charge: Charge,
}

/// A frame's registers, borrowed apart so that the interpreter's loop can keep their addresses at hand.
pub(crate) struct View<'f> {
    pub(super) words: &'f mut [u64],
    pub(super) cells: &'f mut [Cell],
    pub digits: &'f mut Vec<(u64, u64)>,
    pub(super) charge: &'f mut Charge,
}

impl Frame {
    pub fn new(routine: &Routine, meter: &Meter<'_>) -> Frame {
        let bytes = size_of_val(&routine.words[..]) + routine.cells * size_of::<Cell>();
        Frame {
            words: routine.words.clone(),
            cells: (0..routine.cells).map(|_| Cell::ZERO).collect(),
            digits: Vec::new(),
            charge: meter.charge(32 + bytes),
        }
    }

    #[inline(always)]
    pub fn view(&mut self) -> View<'_> {
        View {
            words: &mut self.words,
            cells: &mut self.cells,
            digits: &mut self.digits,
            charge: &mut self.charge,
        }
    }
}

impl View<'_> {
    /// The view for a shorter time. A slow path takes this, so that the original's address is never needed.
    #[inline(always)]
    pub fn lend(&mut self) -> View<'_> {
        View {
            words: self.words,
            cells: self.cells,
            digits: self.digits,
            charge: self.charge,
        }
    }

    #[inline(always)]
    pub(super) fn word(&self, register: Register) -> u64 {
        self.words[register.word_index()]
    }

    #[inline(always)]
    pub(super) fn cell(&mut self, register: Register) -> &mut Cell {
        &mut self.cells[register.cell_index()]
    }

    /// The register's value, if that fits a word.
    #[inline(always)]
    pub fn as_word(&self, register: Register) -> Option<u64> {
        if !register.is_cell() {
            Some(self.word(register))
        } else if let Cell::Word(word) = self.cells[register.cell_index()] {
            Some(word)
        } else {
            None
        }
    }

    /// What `look` sees in the register's number.
    #[inline(always)]
    pub(super) fn look<T>(&self, register: Register, look: impl FnOnce(&Nat) -> T) -> T {
        match self.as_word(register) {
            Some(word) => look(&nat::from_result(word)),
            None => match &self.cells[register.cell_index()] {
                Cell::Long(nat) => look(nat),
                _ => unreachable!("this register holds a number"),
            },
        }
    }

    /// A copy of the register's value.
    #[inline(always)]
    pub fn get(&self, register: Register) -> Cell {
        match self.as_word(register) {
            Some(word) => Cell::Word(word),
            None => self.cells[register.cell_index()].clone(),
        }
    }

    /// The register's value, which leaves it at its last use unless it is a word.
    #[inline(always)]
    pub fn take(&mut self, register: Register) -> Cell {
        match self.as_word(register) {
            Some(word) => Cell::Word(word),
            None if register.is_moved() => mem::replace(self.cell(register), Cell::ZERO),
            None => self.cell(register).clone(),
        }
    }

    pub fn take_all(&mut self, registers: &[Register]) -> Vec<Cell> {
        registers.iter().map(|source| self.take(*source)).collect()
    }

    #[inline(always)]
    pub fn set_word(&mut self, register: Register, word: u64) {
        if !register.is_cell() {
            return self.words[register.word_index()] = word;
        }
        match self.cell(register) {
            Cell::Word(old) => *old = word,
            old => *old = Cell::Word(word),
        }
    }

    #[inline(always)]
    pub fn set(&mut self, register: Register, cell: Cell) {
        match cell {
            Cell::Word(word) => self.set_word(register, word),
            _ => *self.cell(register) = cell,
        }
    }

    pub fn set_all(&mut self, registers: &[Register], cells: impl IntoIterator<Item = Cell>) {
        for (register, cell) in registers.iter().zip(cells) {
            self.set(*register, cell);
        }
    }

    #[inline(always)]
    pub fn copy_all(&mut self, registers: &[Register], cells: &[Cell]) {
        for (register, cell) in registers.iter().zip(cells) {
            match cell {
                Cell::Word(word) => self.set_word(*register, *word),
                _ => *self.cell(*register) = cell.clone(),
            }
        }
    }
}
