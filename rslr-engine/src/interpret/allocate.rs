//! Gives each variable a register, so that few values need be moved.
//!
//! A block's result is made right where it is wanted, if the register's last value is dead by then. So a loop's state
//! is mostly changed in place. Any other variable gets a new register.

use rslr_core::ir::{Block, Code, Function, Operand, Var};
use rslr_core::support::stack::grow;

use super::instruction::{Register, Registers};

/// The place of a last use, for a variable that must keep its register.
const NEVER: u32 = u32::MAX;

pub(super) struct Allocator<'c> {
    code: &'c Code,
    pub registers: Registers,
    pub words: Vec<u64>,
    pub cells: usize,
    /// The register in which each variable is wanted.
    hints: Vec<Option<Register>>,
    /// What each register holds on the path that is being written, by [`Register::number`].
    holders: Vec<Option<Var>>,
    /// Each change to `holders`, with the holder before it.
    trail: Vec<(Register, Option<Var>)>,
    /// The place of the statement that is being written. Statements and the ends of blocks count, in the order of the text.
    place: u32,
    /// The place after which each variable is dead on all paths.
    last_uses: Vec<u32>,
    /// For the statement at each place, the last place inside it.
    ends: Vec<u32>,
}

impl<'c> Allocator<'c> {
    pub fn new(code: &'c Code, function: &Function) -> Self {
        let vars = function.vars.len();
        let mut allocator = Allocator {
            code,
            registers: Registers {
                first: function.vars.start as usize,
                vars: vec![Register::default(); vars],
                ..Registers::default()
            },
            words: Vec::new(),
            cells: 0,
            hints: vec![None; vars],
            holders: Vec::new(),
            trail: Vec::new(),
            place: 0,
            last_uses: vec![0; vars],
            ends: vec![0],
        };
        allocator.constant(0);
        allocator.survey(&function.body);
        allocator
    }

    fn survey(&mut self, block: &Block) {
        for statement in &block.statements {
            let place = self.note_uses(&statement.inputs);
            for inner in &statement.blocks {
                grow(|| self.survey(inner));
            }
            self.ends[place] = self.ends.len() as u32 - 1;
            for output in &statement.outputs {
                let index = self.index(*output);
                self.last_uses[index] = self.ends[place];
            }
        }
        self.note_uses(&block.results);
    }

    /// Adds a place at which these operands are used.
    fn note_uses(&mut self, operands: &[Operand]) -> usize {
        let place = self.ends.len();
        self.ends.push(0);
        for operand in operands {
            // A use that is not marked as the last has a later one, or is in a loop.
            let (var, last_use) = match *operand {
                Operand::Var(var) => (var, NEVER),
                Operand::Last(var) => (var, place as u32),
                Operand::Word(_) => continue,
            };
            let index = self.index(var);
            self.last_uses[index] = last_use;
        }
        place
    }

    fn index(&self, var: Var) -> usize {
        var.index() - self.registers.first
    }

    /// Goes on to the next statement, or to the end of a block.
    pub fn advance(&mut self) {
        self.place += 1;
    }

    pub fn is_used(&self, parameter: Var) -> bool {
        self.last_uses[self.index(parameter)] != 0
    }

    pub fn needs_cell(&self, var: Var) -> bool {
        self.code.kind(var).max().is_none()
    }

    pub fn fresh(&mut self, is_cell: bool) -> Register {
        let register = if is_cell {
            self.cells += 1;
            Register::cell(self.cells - 1)
        } else {
            self.words.push(0);
            Register::word(self.words.len() - 1)
        };
        self.holders
            .resize(self.holders.len().max(register.number() + 1), None);
        register
    }

    pub fn constant(&mut self, value: u64) -> Register {
        if let Some(register) = self.registers.constants.get(&value) {
            return *register;
        }
        let register = self.fresh(false);
        self.words[register.word_index()] = value;
        self.registers.constants.insert(value, register);
        register
    }

    pub fn read(&mut self, operand: Operand) -> Register {
        match operand {
            Operand::Word(value) => self.constant(value),
            _ => self.registers.of(operand),
        }
    }

    /// Frees the registers of the operands that are last uses.
    pub fn release(&mut self, operands: &[Operand]) {
        for operand in operands {
            if let Operand::Last(var) = *operand {
                self.hold(self.registers.of(var.into()), None);
            }
        }
    }

    /// Asks for the results of `block` to be made in `targets`.
    pub fn hint(&mut self, block: &Block, targets: &[Register]) {
        for (result, target) in block.results.iter().zip(targets) {
            if let Some(var) = result.var() {
                let index = self.index(var);
                self.hints[index] = Some(*target);
            }
        }
    }

    /// The register that `var` is wanted in, if what it holds is dead after the place `by`.
    fn hinted(&self, var: Var, by: u32) -> Option<Register> {
        self.hints[self.index(var)].filter(|hint| {
            let holder = self.holders[hint.number()];
            hint.is_cell() == self.needs_cell(var)
                && holder.is_none_or(|holder| self.last_uses[self.index(holder)] <= by)
        })
    }

    /// A register for an output of the current statement, which overwrites no input that has not been released. An
    /// edit of the cell `source` is best made in place.
    pub fn define(&mut self, var: Var, source: Option<Register>) -> Register {
        let in_place = source.map(Register::kept).filter(|kept| {
            source != Some(*kept) && self.needs_cell(var) && self.holders[kept.number()].is_none()
        });
        let register = self
            .hinted(var, self.place - 1)
            .or(in_place)
            .unwrap_or_else(|| self.fresh(self.needs_cell(var)));
        self.bind(var, register);
        register
    }

    /// A register for an output of the current branch. It holds that only once [`Self::bind`] says so.
    pub fn reserve(&mut self, var: Var) -> Register {
        self.hinted(var, self.ends[self.place as usize])
            .unwrap_or_else(|| self.fresh(self.needs_cell(var)))
    }

    /// A register that no other variable ever gets.
    pub fn parameter(&mut self, var: Var) -> Register {
        let register = self.fresh(self.needs_cell(var));
        self.bind(var, register);
        register
    }

    pub fn bind(&mut self, var: Var, register: Register) {
        let index = self.index(var);
        self.registers.vars[index] = register;
        self.hold(register, Some(var));
    }

    fn hold(&mut self, register: Register, holder: Option<Var>) {
        let before = std::mem::replace(&mut self.holders[register.number()], holder);
        self.trail.push((register, before));
    }

    /// The start of a block inside a statement.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Forgets what has happened to the registers since the `mark`.
    pub fn rewind(&mut self, mark: usize) {
        for (register, holder) in self.trail.drain(mark..).rev() {
            self.holders[register.number()] = holder;
        }
    }
}
