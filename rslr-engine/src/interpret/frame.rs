//! The variables of one call of a function.

use std::mem;

use rslr_core::ir::{Function, Operand, Var};
use rslr_runtime::Nat;

use super::Cell;
use crate::metering::ledger::Charge;
use crate::metering::meter::Meter;

pub(crate) struct Frame {
    first: usize,
    cells: Vec<Cell>,
    _charge: Charge,
}

impl Frame {
    pub fn new(function: &Function, meter: &Meter<'_>) -> Frame {
        let cells = vec![Cell::ZERO; function.vars.len()];
        Frame {
            first: function.vars.start as usize,
            _charge: meter.charge(16 + size_of_val(&cells[..])),
            cells,
        }
    }

    #[inline(always)]
    pub fn get(&self, var: Var) -> &Cell {
        &self.cells[var.index() - self.first]
    }

    #[inline(always)]
    fn cell(&mut self, var: Var) -> &mut Cell {
        &mut self.cells[var.index() - self.first]
    }

    #[inline(always)]
    pub fn set_word(&mut self, var: Var, word: u64) {
        match self.cell(var) {
            Cell::Word(old) => *old = word,
            old => *old = Cell::Word(word),
        }
    }

    pub fn set_all(&mut self, vars: &[Var], cells: impl IntoIterator<Item = Cell>) {
        vars.iter()
            .zip(cells)
            .for_each(|(var, cell)| *self.cell(*var) = cell);
    }

    #[inline(always)]
    pub fn copy_all(&mut self, vars: &[Var], cells: &[Cell]) {
        for (var, cell) in vars.iter().zip(cells) {
            match cell {
                Cell::Word(word) => self.set_word(*var, *word),
                _ => *self.cell(*var) = cell.clone(),
            }
        }
    }

    /// The operand's value. A word stays in its variable even at its last use.
    #[inline(always)]
    pub fn take(&mut self, operand: Operand) -> Cell {
        match operand {
            Operand::Word(word) => Cell::Word(word),
            Operand::Var(var) | Operand::Last(var) => match self.cell(var) {
                Cell::Word(word) => Cell::Word(*word),
                cell if matches!(operand, Operand::Last(_)) => mem::replace(cell, Cell::ZERO),
                cell => cell.clone(),
            },
        }
    }

    pub fn take_all(&mut self, operands: &[Operand]) -> Vec<Cell> {
        operands.iter().map(|operand| self.take(*operand)).collect()
    }

    #[inline(always)]
    pub fn edit(&mut self, number: Operand, output: Var, edit: impl FnOnce(Nat) -> Nat) {
        *self.cell(output) = Cell::number(edit(self.take(number).into_nat()));
    }

    /// Applies `short` to `number` and `argument` if the number fits a word, and otherwise applies `long`.
    #[inline(always)]
    pub fn read(
        &self,
        number: Operand,
        argument: u64,
        short: fn(u64, u64) -> u64,
        long: fn(&Nat, u64) -> u64,
    ) -> u64 {
        match number.var().map(|var| self.get(var)) {
            Some(Cell::Long(nat)) => long(nat, argument),
            _ => short(self.word(number), argument),
        }
    }

    #[inline(always)]
    pub fn as_word(&self, operand: Operand) -> Option<u64> {
        match operand {
            Operand::Word(word) => Some(word),
            Operand::Var(var) | Operand::Last(var) => {
                if let Cell::Word(word) = self.get(var) {
                    Some(*word)
                } else {
                    None
                }
            }
        }
    }

    #[inline(always)]
    pub fn word(&self, operand: Operand) -> u64 {
        self.as_word(operand).expect("this variable holds a word")
    }

    /// Gives each target the value of its source, all at once.
    pub fn pass(&mut self, sources: &[Operand], targets: &[Var]) {
        // Targets are numbered in order, so only a source that is an earlier target could be overwritten too soon.
        let overlaps = |(source, target): (&Operand, &Var)| {
            source
                .var()
                .is_some_and(|var| targets[0] <= var && var < *target)
        };
        if sources.iter().zip(targets).any(overlaps) {
            let cells = self.take_all(sources);
            return self.set_all(targets, cells);
        }
        for (source, target) in sources.iter().zip(targets) {
            match (self.as_word(*source), source) {
                (Some(word), _) => self.set_word(*target, word),
                (None, Operand::Last(var)) if matches!(self.get(*target), Cell::Word(_)) => self
                    .cells
                    .swap(var.index() - self.first, target.index() - self.first),
                (None, _) => *self.cell(*target) = self.take(*source),
            }
        }
    }
}
